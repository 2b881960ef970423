"""What is known of a vendor's items on any day, from which each day's `Items` are made."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...common.arrays import Flags, Floats, Ints
from .items import Items, Tier

# An item's usual demand is that of so many days after an order arrives.
DEMAND_DAYS = 28
_SHARED = (
    "price",
    "holding",
    "shortage",
    "multiple",
    "least",
    "weight",
    "volume",
    "tiers",
)


@dataclass(frozen=True, eq=False)
class Assortment:
    """A row for each item. A step is a calendar day, and step 0 is today.

    Attributes:
        demand: The expected demand on each step. It is 0 beyond the last.
        selling_days: The days after its arrival within which an order must sell.
        backorders: Whether customers wait for what is short.
        price, holding, shortage, multiple, least, weight, volume, tiers: As in `Items`.
    """

    demand: Floats
    selling_days: Ints
    backorders: Flags
    price: Floats
    holding: Floats
    shortage: Floats
    multiple: Floats
    least: Floats
    weight: Floats
    volume: Floats
    tiers: Sequence[Sequence[Tier]] = field(default_factory=tuple)

    def sold(self, first: Ints | int, end: Ints) -> Floats:
        """Return each item's demand from step `first` to the step before `end`."""
        rows, last = np.arange(len(self.demand)), self.demand.shape[1]
        before, after = (self._total[rows, np.minimum(n, last)] for n in (first, end))
        return np.asarray(after - before)

    def on(
        self,
        step: int,
        arrival: Ints,
        flow: Floats,
        needed: Floats,
        tops: Floats,
        may_order: Flags,
    ) -> Items:
        """Return the items on `step`, given the three `tops` of each, and when an order arrives."""
        red, yellow, green = tops
        until_arrival = self.sold(step, arrival)
        left = np.where(
            self.backorders, flow - until_arrival, np.maximum(flow - until_arrival, 0)
        )
        most = self.sold(arrival, arrival + self.selling_days) - left
        return Items(
            flow=flow,
            needed=needed,
            reorder_level=yellow,
            green=green - yellow,
            # A yellow zone may also bridge a closure, and a red one stand in for a yellow.
            safety=np.clip(yellow - until_arrival, red / 2, red),
            daily=self.sold(arrival, arrival + DEMAND_DAYS) / DEMAND_DAYS,
            lead_days=np.asarray(arrival - step, np.float64),
            left=left,
            most=most * (may_order & (green > 0) & (self.price > 0)),
            **{name: getattr(self, name) for name in _SHARED},
        )

    @cached_property
    def _total(self) -> Floats:
        return np.pad(self.demand.cumsum(axis=1), ((0, 0), (1, 0)))
