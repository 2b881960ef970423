"""Today's order to one vendor, under that vendor's terms."""

import math
from typing import NamedTuple

import numpy as np

from ...common.arrays import Flags, Floats
from .items import TINY, Items
from .lots import fill
from .terms import VendorTerms, containers


class Proposal(NamedTuple):
    """An order, whether or not it should be placed today.

    Attributes:
        reasons: Why each item has more or less than it needs: "minimum", "container",
            "freight", "price" or "trimmed". It is "needed" or empty for the others.
        savings: For an item that reaches a lower price, what that saves after holding.
        due: Whether placing it today costs less than waiting for the next chance.
        at_risk: The margin that waiting would put at risk.
        unmet: The minimums that only stock which will not sell could reach.
    """

    quantities: Floats
    reasons: list[str]
    savings: Floats
    due: bool
    at_risk: float
    unmet: list[str]


def propose(items: Items, terms: VendorTerms) -> Proposal:
    """Return the best order for today. Without terms, it is what the buffers need."""
    return fill_to_target(items, terms, items.needed, np.zeros(len(items.flow), bool))


def fill_to_target(
    items: Items, terms: VendorTerms, given: Floats, kept: Flags
) -> Proposal:
    """Like `propose`, but the items that are `kept` stay at their `given` quantities."""
    draft = _Draft(items, terms, given, kept)
    draft.reach_prices()
    draft.reach_minimums()
    draft.spread_freight()
    draft.fill_containers()
    quantities = draft.quantities
    at_risk = float(items.loss_by_waiting(terms.wait_days).sum())
    # What was added for the terms would be bought later if the order waited.
    holding = float(items.holding @ quantities) * terms.wait_days
    padded = quantities.sum() > items.needed.sum() * (1 + TINY) and (
        terms.is_binding or terms.freight > 0
    )
    due = at_risk >= holding if padded else True
    unmet = terms.unmet(items, quantities) if quantities.any() else []
    due = bool(due and items.needed.any() and quantities.any() and not unmet)
    return Proposal(quantities, draft.reasons(), draft.savings, due, at_risk, unmet)


class _Draft:
    """An order that grows from what is needed, one term after another."""

    def __init__(
        self, items: Items, terms: VendorTerms, given: Floats, kept: Flags
    ) -> None:
        self.items, self.terms, self.kept = items, terms, kept
        self.quantities: Floats = np.where(kept, given, items.needed)
        sellable = np.maximum(items.rounded_down(items.most), items.needed)
        self.highest: Floats = np.where(kept, given, sellable)
        self.savings = np.zeros(len(given))
        self._reasons = np.where(self.quantities > 0, "needed", "").astype(object)

    def reasons(self) -> list[str]:
        return list(self._reasons)

    def reach_prices(self) -> None:
        """Raise each line to a lower price, if that saves more than the holding costs."""
        items, before = self.items, self.quantities
        best, now = before.copy(), items.prices(before)
        for tier in range(max(map(len, items.tiers), default=0)):
            least = [own[tier][0] if tier < len(own) else 0 for own in items.tiers]
            tried = np.maximum(items.rounded_up(np.array(least, float)), before)
            saving = (now - items.prices(tried)) * tried - items.early_cost(
                before, tried - before
            )
            better = (
                (before > 0) & (tried <= self.highest) & (saving > self.savings + TINY)
            )
            best[better], self.savings[better] = tried[better], saving[better]
        self._take(best, "price")

    def reach_minimums(self) -> None:
        # More units may lower a price, and with it the order's value.
        for _round in range(4):
            for name in self.terms.unmet(self.items, self.quantities):
                measure, least = self.terms.minimums(self.items, self.quantities)[name]
                self._take(self._filled(measure, least), "minimum")

    def spread_freight(self) -> None:
        """Order more if the freight that this saves outweighs the holding.

        That is up to the economic order quantity, or to the value that ships for free.
        """
        items, terms = self.items, self.terms
        if not terms.freight_of(items, self.quantities) or terms.load(
            items, self.quantities
        ):
            return
        prices = items.prices(self.quantities)
        days = math.sqrt(2 * terms.freight / self._a_day(items.holding))
        tries = [self._filled(prices, days * self._a_day(prices))]
        if terms.free_above:
            free = self.quantities
            for _round in range(3):
                free = self._filled(items.prices(free), terms.free_above, free)
            tries.append(free)
        self._take(min([self.quantities, *tries], key=self._cost_a_day), "freight")

    def fill_containers(self) -> None:
        """Fill the last container, or trim the order so that it is not needed."""
        items, terms = self.items, self.terms
        shares = terms.container_shares(items)
        if not shares.any():
            return
        count = containers(terms.load(items, self.quantities))
        full = self._packed(self.quantities, self.highest, count)
        # An item that takes no room, or that the buyer has set, is not trimmed.
        fixed = self.quantities * (self.kept | ~shares.any(axis=0))
        if count > 1 and terms.load(items, fixed) <= count - 1:
            trimmed = self._packed(fixed, self.quantities, count - 1)
            trimmed = self._packed(trimmed, self.highest, count - 1)
            cheaper = self._cost_a_day(trimmed) < self._cost_a_day(full)
            if cheaper and not terms.unmet(items, trimmed):
                full = trimmed
        self._reasons[full < self.quantities - TINY] = "trimmed"
        self._take(full, "container")

    def _take(self, quantities: Floats, reason: str) -> None:
        self._reasons[quantities > self.quantities + TINY] = reason
        self.quantities = quantities

    def _filled(
        self, measure: Floats, goal: float, start: Floats | None = None
    ) -> Floats:
        start, days = (
            self.quantities if start is None else start,
            self._lasts(measure, goal),
        )
        return fill(
            self.items, start, self.highest, measure[None], goal, days, exceed=True
        )

    def _packed(self, start: Floats, highest: Floats, count: int) -> Floats:
        shares = self.terms.container_shares(self.items)
        days = min(self._lasts(row, count) for row in shares)
        return fill(self.items, start, highest, shares, count, days, exceed=False)

    def _a_day(self, measure: Floats) -> float:
        """Return how much of a measure a day's demand comes to. It is never zero."""
        return max(float(measure @ self.items.daily), TINY)

    def _lasts(self, measure: Floats, total: float) -> float:
        """Return the days until the next order, after one of this size."""
        days = total / self._a_day(measure)
        return float(np.clip(days, self.terms.wait_days, 365))

    def _cost_a_day(self, quantities: Floats) -> float:
        """Return the freight, holding and shortage of always ordering this much."""
        items = self.items
        days = float(items.price @ quantities) / self._a_day(items.price)
        days = max(days, self.terms.wait_days)
        holding = items.early_cost(0 * quantities, quantities).sum()
        # Needed units that are left out must wait for the next order.
        missing = np.maximum(items.needed - quantities, 0)
        level = (items.flow + quantities + missing / 2)[:, None]
        short = (items.unit_shortage * missing) @ items.risk(level, days)[:, 0]
        return float(
            (self.terms.freight_of(items, quantities) + holding + short) / days
        )
