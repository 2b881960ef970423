"""What becomes of stock that demand has left behind.

A buffer can lower its zones, but it cannot send stock back. So a unit is held until it
sells, expires, or has lain for a year. What it has lost in value by then is the planner's
obsolescence rate, which is part of the holding cost.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.arrays import Floats, running_total
from .futures import Futures
from .terms import Terms


@dataclass(frozen=True, eq=False)
class Clearance:
    """The sale of leftover stock, with `rates` as the expected demand of each day."""

    rates: Floats
    expires: bool  # whether what is left after the last day is thrown away

    @classmethod
    def starting(cls, day: float, futures: Futures, terms: Terms) -> "Clearance":
        """The clearance that begins `day` working days from now."""
        expires = 0 < terms.shelf_life <= terms.year
        days = max(round(terms.shelf_life if expires else terms.year), 1)
        rates = futures.mean.take(round(day) + np.arange(days), mode="clip")
        return cls(rates, expires)

    @cached_property
    def _curve(self) -> tuple[Floats, Floats]:
        """The quantity sold by each day, and the unit-days of selling that quantity."""
        sold = running_total(self.rates + 1e-9 * (self.rates.max() or 1e-9))
        days = np.arange(len(sold))
        return sold, days * sold - running_total(sold[1:] + sold[:-1]) / 2

    def of(self, stock: Floats, level: Floats | float) -> tuple[Floats, Floats]:
        """Return the unit-days for which `stock` is held, and the units that expire.

        Args:
            stock: Units.
            level: Demand as a multiple of `rates`.

        Ten units that sell at one a day are held for five days on average:

        >>> held, _ = Clearance(np.ones(30), False).of(np.array([10.0]), 1.0)
        >>> held.round(3).tolist()
        [50.0]
        """
        sold, unit_days = self._curve
        level = np.maximum(level, 1e-9)
        left = np.maximum(stock - level * sold[-1], 0)
        held = level * np.interp(stock / level, sold, unit_days) + left * len(
            self.rates
        )
        return held, left * self.expires
