"""A vendor's buffers, as the engine takes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis import buying, projection
from ...engine.analysis.buying.assortment import DEMAND_DAYS
from ...engine.analysis.buying.items import Tier
from ...engine.common.calendars import DAYS_A_YEAR
from ...engine.inventory.order_rules import OrderRules
from ..results.expected import ExpectedDemand
from ..settings.zone_settings import counted_in_units
from .needs import Need


def unit_costs(buffer: models.Model) -> tuple[float, float]:
    """Return what a unit short loses, and what holding a unit costs for a day."""
    if result := buffer.forecast_enabled and buffer.forecast_result_id:
        sizing = engine.Sizing(adu=0, **result.inputs["sizing"])
        return sizing.unit_shortage_cost, sizing.unit_holding_cost / DAYS_A_YEAR
    cost, rate = buffer.sizing_cost, buffer._forecast_settings()["holding_rate"]
    return max(buffer.sizing_price - cost, 0) * (cost > 0), cost * rate / DAYS_A_YEAR


@dataclass(frozen=True, eq=False)
class Item:
    """One buffer on an order. Quantities and prices are for the product's unit.

    Attributes:
        tiers: Its prices by rising quantity, in the order's currency.
        rate: What one unit of the company's currency is worth in the order's.
        sized: Whether the vendor has terms for the size of an order.
    """

    need: Need
    tiers: list[Tier]
    rate: float
    sized: bool

    @property
    def buffer(self) -> models.Model:
        return self.need.buffer

    @property
    def unit(self) -> models.Model:
        """The unit that the vendor sells."""
        return self.need.offer.product_uom_id

    @cached_property
    def unit_size(self) -> float:
        return float(
            self.unit._compute_quantity(1, self.buffer.product_uom, round=False)
        )

    def amount(self, quantity: float) -> float:
        """Convert to the vendor's unit, as Odoo does."""
        return float(
            self.buffer.product_uom._compute_quantity(round(quantity, 6), self.unit)
        )

    @property
    def amount_tiers(self) -> list[Tier]:
        """The prices for the vendor's unit."""
        return [
            (self.amount(least), price * self.unit_size) for least, price in self.tiers
        ]

    @cached_property
    def rules(self) -> OrderRules:
        """The buffer's rules. Under terms, an order is also of whole packs that have a price."""
        rules = self.need.terms.rules
        if not self.has_terms:
            return rules
        whole = (
            self.unit_size if counted_in_units(self.buffer) or self.unit_size > 1 else 0
        )
        least = max(rules.least_order, self.tiers[0][0] if self.tiers else 0)
        return OrderRules(rules.multiple or whole, least, tolerance=rules.tolerance)

    @property
    def has_terms(self) -> bool:
        return self.sized or any(least > self.unit_size for least, _price in self.tiers)

    @cached_property
    def needed(self) -> float:
        need = self.need
        if not (self.has_terms and need.quantity):
            return need.quantity
        # A request that has lifted the net flow out of the yellow zone needs no top-up.
        return float(self.rules.size(need.quantity)) * (
            need.flow < self.buffer.top_of_yellow
        )

    @cached_property
    def lead_days(self) -> int:
        terms = self.need.terms
        return (
            terms.arrival(self.need.offer)
            if terms.may_be_delayed
            else terms.plain_due()
        )

    @cached_property
    def selling_days(self) -> int:
        """The days after its arrival within which an order must sell."""
        days = self.buffer.company_id.ddmrp_excess_days
        return int(min(days, self.need.terms.rules.shelf_life or days))

    @cached_property
    def costs(self) -> tuple[float, float]:
        """``unit_costs`` in the order's currency. Without a cost, the price is held."""
        margin, holding = (self.rate * cost for cost in unit_costs(self.buffer))
        rate = self.buffer.company_id.ddmrp_holding_rate / DAYS_A_YEAR
        return margin, holding or rate * self.price

    @property
    def price(self) -> float:
        return self.tiers[0][1] if self.tiers else 0.0

    def figures(self) -> dict[str, float]:
        """Return this item's part of ``buying.Assortment``."""
        buffer, (margin, holding) = self.buffer, self.costs
        return {
            "selling_days": self.selling_days,
            "backorders": self.need.terms.rules.backorders,
            "price": self.price,
            "holding": holding,
            "shortage": margin * (buffer.red_zone_method != "classic"),
            "multiple": float(self.rules.multiple),
            "least": float(self.rules.least_order),
            "weight": buffer.product_id.weight,
            "volume": buffer.product_id.volume,
        }


def assortment_of(items: Sequence[Item], last_arrival: int) -> buying.Assortment:
    """Return the items with enough demand for orders that arrive until that step."""
    rows = [item.figures() for item in items]
    days = last_arrival + max(DEMAND_DAYS, *(item.selling_days for item in items))
    demand = [
        projection.daily_demand(
            ExpectedDemand(item.buffer).rates, item.need.terms.today, days
        )
        for item in items
    ]
    return buying.Assortment(
        np.array(demand),
        **{name: np.array([row[name] for row in rows]) for name in rows[0]},
        tiers=[item.tiers[1:] for item in items],
    )


def engine_items(items: Sequence[Item]) -> buying.Items:
    """Return the items as they stand today."""
    arrival = np.array([item.lead_days for item in items])
    tops = [
        [item.buffer[name] for item in items]
        for name in ("red_zone_qty", "top_of_yellow", "top_of_green")
    ]
    return assortment_of(items, int(arrival.max())).on(
        0,
        arrival,
        np.array([item.need.flow for item in items]),
        np.array([item.needed for item in items], float),
        np.array(tops),
        np.array([item.need.may_order for item in items]),
    )
