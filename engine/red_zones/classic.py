"""The classic red zone: ADU x lead time x its factor x (1 + variability factor)."""

from . import expected_cost
from .buffer import Buffer, Choice


def size(buffer: Buffer) -> Choice:
    return expected_cost.priced(buffer, buffer.classic.red)
