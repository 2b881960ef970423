"""The classic red zone: ADU x lead time x its factor x (1 + variability factor)."""

from ..buffer import Buffer, Choice
from . import expected_cost


def size(buffer: Buffer) -> Choice:
    return expected_cost.priced(buffer, buffer.classic.red)
