"""The classic red zone: ADU x lead time x its factor x (1 + variability factor)."""

from . import expected_cost
from .buffer import Buffer, Choice


def size(buffer: Buffer) -> Choice:
    """Where costs are known, `expected_cost` puts a price on it."""
    priced = expected_cost.size(buffer)
    if isinstance(priced, Choice):
        return Choice(buffer.classic.red, cost=priced.cost, cheapest=priced.cheapest)
    return Choice(buffer.classic.red)
