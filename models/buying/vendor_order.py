"""Today's order to one vendor for one warehouse. Nothing here places it.

Call all of it with full rights, in the order's company.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from odoo import api, models
from odoo.fields import Domain

from ...engine.analysis import buying
from ...engine.common.arrays import Floats
from ..supply.closed_days import may_come_from
from ..supply.vendor_terms import MOST_WEEKS, rhythm_of, size_terms_of
from .items import Item, engine_items
from .needs import Need, read_needs
from .prices import PriceList


class VendorOrder:
    """Money is in the order's currency, and quantities are in each product's unit.

    Attributes:
        allowed: What the cash limit leaves of the order, if it cuts it.
    """

    def __init__(
        self, vendor: models.Model, warehouse: models.Model, needs: Sequence[Need]
    ) -> None:
        self.vendor, self.warehouse, self.needs = vendor, warehouse, needs
        self.company, self.currency = vendor.env.company, vendor.ddmrp_currency_id
        self.today: date = warehouse._forecast_today()
        self.allowed: Floats | None = None

    @cached_property
    def rate(self) -> float:
        """What one unit of the company's currency is worth in the order's."""
        own = self.company.currency_id
        return float(own._convert(1, self.currency, self.company, round=False))

    @cached_property
    def items(self) -> list[Item]:
        prices = PriceList(self.vendor, self.currency)
        sized = size_terms_of(self.vendor) != buying.VendorTerms()
        return [
            Item(
                need,
                prices.tiers(
                    need.offer, need.terms.vendors.listed, need.buffer.product_id
                ),
                self.rate,
                sized,
            )
            for need in self.needs
        ]

    @cached_property
    def figures(self) -> buying.Items:
        return engine_items(self.items)

    @cached_property
    def _order_steps(self) -> list[int]:
        """The next two days on which the vendor takes an order."""
        if not (rhythm := rhythm_of(self.vendor)):
            return [0, 1]
        calendar = self.warehouse._forecast_calendar()
        flags = rhythm.flags(calendar, self.today, 21 * MOST_WEEKS)
        return [int(step) for step in np.flatnonzero(flags)[:2]]

    @property
    def next_day(self) -> date:
        return self.today + timedelta(self._order_steps[0])

    @cached_property
    def terms(self) -> buying.VendorTerms:
        first, second = self._order_steps
        return replace(size_terms_of(self.vendor), wait_days=first or second)

    @property
    def has_need(self) -> bool:
        """A quick test. If it is false, nothing else has to be worked out."""
        return any(need.quantity for need in self.needs)

    @cached_property
    def proposal(self) -> buying.Proposal:
        return buying.propose(self.figures, self.terms)

    @property
    def is_due(self) -> bool:
        """Whether to order today."""
        return self.status == "due"

    @property
    def status(self) -> str:
        """One of "nothing", "blocked", "wait", "later", "cash" and "due"."""
        if not (self.has_need and self.figures.needed.any()):
            return "nothing"
        if not self.proposal.due:
            return "blocked" if self.proposal.unmet else "wait"
        if self.next_day > self.today:
            return "later"
        return "due" if self.allowed is None or self.allowed.any() else "cash"

    @property
    def quantities(self) -> Floats:
        """The order. While it is better to wait, this is only what the buffers need."""
        if not self.proposal.due:
            return self.figures.needed
        cut = self.allowed is not None and self.allowed.any()
        return (
            self.allowed
            if cut and self.allowed is not None
            else self.proposal.quantities
        )

    @property
    def margin_at_risk(self) -> float:
        """The margin that waiting for the next chance to order puts at risk."""
        figures = self.figures
        units = figures.loss_by_waiting(self.terms.wait_days) / figures.unit_shortage
        return float(units @ [item.costs[0] for item in self.items])

    def amounts(self) -> dict[Item, float]:
        """Return the lines of the order, each in the vendor's unit."""
        pairs = zip(self.items, self.quantities.tolist(), strict=True)
        return {item: item.amount(quantity) for item, quantity in pairs if quantity > 0}


def vendor_orders(
    env: api.Environment, vendors: models.Model | None = None
) -> list[VendorOrder]:
    """Return the orders of the present company, to these vendors or to all."""
    company, buffers = (
        env.company,
        env["stock.buffer"].sudo().with_context(active_test=True),
    )
    wanted = Domain("company_id", "=", company.id) & Domain(
        "product_id.seller_ids", "!=", False
    )
    # Branches can be very many. Odoo's rules are asked about one only when it must order.
    wanted &= Domain("item_type", "!=", "distributed") | Domain(
        "procure_recommended_qty", ">", 0
    )
    if vendors is not None and not company.ddmrp_cash_limit:
        wanted &= Domain.OR(
            may_come_from((company.id, "purchased", v.id)) for v in vendors
        )
    found = buffers.search(wanted)
    needs = read_needs(found.with_company(company))
    orders = [VendorOrder(*key, some) for key, some in needs.items()]
    if company.ddmrp_cash_limit:
        _cut_to_cash(
            [order for order in orders if order.is_due],
            company.sudo()._ddmrp_cash_left(),
        )
    return [order for order in orders if vendors is None or order.vendor in vendors]


def _cut_to_cash(orders: list[VendorOrder], cash: float) -> None:
    whole = [(one.figures, one.terms, one.quantities, 1 / one.rate) for one in orders]
    for order, allowed in zip(orders, buying.within_cash(whole, cash), strict=True):
        if not np.allclose(allowed, order.quantities):
            order.allowed = allowed
