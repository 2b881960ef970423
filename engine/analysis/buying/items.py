"""A vendor's items, and what one more unit of each is worth.

Nothing is simulated again. An item's zones already say how uncertain its demand is: its
reorder level is where waiting a day would lose as much margin as holding an order for a day
costs. That fixes one point of a logistic curve, which gives the risk at any other level.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...common.arrays import Floats

TINY = 1e-9
# The risk at the reorder level of an item whose shortage has no price, and its bounds.
_USUAL_RISK, _LEAST_RISK, _MOST_RISK = 0.05, 0.001, 0.3

# A price for a unit, from a quantity on.
Tier = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Items:
    """One figure for each item. Days are calendar days, and money is in the order's currency.

    Attributes:
        flow: The net flow, with what is already requested.
        needed: What the buffer by itself would order today.
        reorder_level, green: The top of yellow, and the height of the green zone.
        safety: The part of the reorder level above the expected demand until an order arrives.
        daily: The expected demand of a day after that.
        lead_days: The days until an order arrives.
        left: The stock that is expected then, without this order.
        price: The price of a unit in the smallest order.
        holding: The cost of keeping a unit for a day.
        shortage: The cost of a unit short. With 0, the item takes part by its days of cover.
        most: The largest order that will still sell.
        multiple, least: An order is a multiple of the one, and at least the other.
        weight, volume: Of one unit.
        tiers: For each item, its lower prices, by rising quantity. It may be empty.
    """

    flow: Floats
    needed: Floats
    reorder_level: Floats
    green: Floats
    safety: Floats
    daily: Floats
    lead_days: Floats
    left: Floats
    price: Floats
    holding: Floats
    shortage: Floats
    most: Floats
    multiple: Floats
    least: Floats
    weight: Floats
    volume: Floats
    tiers: Sequence[Sequence[Tier]] = field(default_factory=tuple)

    def prices(self, quantities: Floats) -> Floats:
        """Return the price of a unit in orders of these sizes."""
        prices = self.price.copy()
        for item, tiers in enumerate(self.tiers):
            for least, price in tiers:
                if quantities[item] >= least - TINY:
                    prices[item] = price
        return prices

    def risk(self, level: Floats, days: float) -> Floats:
        """Return the chance of running out from `level`, if the next order is `days` later.

        `level` has a row for each item, and any number of columns.
        """
        mean = self.reorder_level - self.safety + self.daily * days
        # Over weeks, the error of the level outweighs the noise, and it grows with time.
        scale = self._scale * (self.lead_days + max(days, 1)) / (self.lead_days + 1)
        distance = (level - mean[:, None]) / scale[:, None]
        return np.asarray(1 / (1 + np.exp(np.clip(distance, -50, 50))))

    def worth(self, level: Floats, days: float) -> Floats:
        """Return what a unit at `level` gains in shortage avoided, less its holding."""
        gain = self.unit_shortage[:, None] * self.risk(level, days)
        return np.asarray(gain - self.holding[:, None] * self.days_held(level))

    def days_held(self, level: Floats) -> Floats:
        """Return how long a unit at `level` waits on the shelf, behind the safety stock."""
        above = np.maximum(level - self.reorder_level[:, None], 0)
        return np.asarray(above / np.maximum(self.daily, TINY)[:, None])

    def early_cost(self, ordered: Floats, more: Floats) -> Floats:
        """Return the cost of holding `more` units, bought beside `ordered` before they are due."""
        middle = self.flow + ordered + more / 2
        return np.asarray(self.holding * more * self.days_held(middle[:, None])[:, 0])

    def loss_by_waiting(self, days: float) -> Floats:
        """Return the margin that is at risk if each item's order is put off by `days`."""
        risk = self.risk(self.flow[:, None], (1 + days) / 2)[:, 0]
        return np.asarray(self.unit_shortage * self.daily * days * risk)

    def rounded_up(self, quantities: Floats) -> Floats:
        """Return the smallest allowed orders that hold `quantities`."""
        wanted = np.maximum(quantities, self.least)
        packs = np.ceil(wanted / self.step - 1e-6) * self.step
        return np.where(quantities > TINY, packs, 0)

    def rounded_down(self, quantities: Floats) -> Floats:
        """Return the largest allowed orders within `quantities`."""
        packs = np.floor(quantities / self.step + 1e-6) * self.step
        return np.where(packs >= self.least - TINY, np.maximum(packs, 0), 0)

    @cached_property
    def step(self) -> Floats:
        """The multiple, or else the hundredth of a unit to which Odoo rounds."""
        return np.where(self.multiple > 0, self.multiple, 0.01)

    @cached_property
    def _cycle_cost(self) -> Floats:
        """The cost of holding a unit for as long as a green zone lasts."""
        days = np.clip(self.green / np.maximum(self.daily, TINY), 1, 365)
        return np.asarray(np.maximum(self.holding, TINY) * days)

    @cached_property
    def unit_shortage(self) -> Floats:
        return np.where(
            self.shortage > 0, self.shortage, self._cycle_cost / _USUAL_RISK
        )

    @cached_property
    def _scale(self) -> Floats:
        risk = np.clip(self._cycle_cost / self.unit_shortage, _LEAST_RISK, _MOST_RISK)
        margin = np.maximum(self.safety - self.daily, self.daily / 2)
        return np.asarray(np.maximum(margin / np.log(1 / risk - 1), TINY))
