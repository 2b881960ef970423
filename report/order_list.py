"""What the buffers recommend to order today, grouped by who supplies it, with values."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from odoo import models

from ..models.supply.terms import OrderTerms, procure_unit_size
from ..models.supply.vendors import Quote

# The kinds of supply, in the order in which they are printed.
KINDS = ("purchased", "manufactured", "distributed")


@dataclass(frozen=True)
class Line:
    """One buffer's order. ``quantity`` and ``price`` are in the vendor's unit, if any."""

    buffer: models.Model
    quantity: float
    unit: models.Model
    price: float
    currency: models.Model
    # The line of the vendor's price list. It is empty for goods that are not bought.
    offer: models.Model
    at_cost: bool
    kind: str = "purchased"

    @property
    def value(self) -> float:
        return float(self.currency.round(self.quantity * self.price))

    @property
    def source(self) -> models.Model:
        """The vendor, the warehouse that makes it, or the location that it comes from."""
        buffer = self.buffer
        if self.kind == "purchased":
            return self.offer.partner_id
        if self.kind == "distributed":
            return OrderTerms(buffer).source_location
        return buffer.warehouse_id


@dataclass(frozen=True)
class Order:
    """The lines that have one source and one currency."""

    kind: str
    lines: list[Line]

    @property
    def currency(self) -> models.Model:
        return self.lines[0].currency

    @property
    def value(self) -> float:
        return sum(line.value for line in self.lines)

    @property
    def company_value(self) -> float:
        """The value in the company's currency, at today's rate."""
        company = self.lines[0].buffer.company_id
        return float(self.currency._convert(self.value, company.currency_id, company))

    @property
    def title(self) -> str:
        source = self.lines[0].source
        env, name = source.env, source.display_name
        if self.kind == "purchased":
            return str(
                env._("Buy from %s", name) if source else env._("Buy: no vendor is set")
            )
        if self.kind == "distributed":
            return str(
                env._("Transfer from %s", name)
                if source
                else env._("Transfer: no source is known")
            )
        return str(env._("Make in %s", name))


def _line(buffer: models.Model) -> Line:
    """Price an order as Odoo's purchase order would be priced, or else at the unit cost."""
    terms, company = OrderTerms(buffer), buffer.company_id
    amount = buffer.procure_recommended_qty
    unit, offer = buffer.procure_uom_id or buffer.product_uom, terms.offer()
    quote = Quote(offer, amount, unit, 0.0, company.currency_id)
    if terms.kind == "purchased":
        quote = terms.quote(amount * procure_unit_size(buffer))
    cost = company.currency_id._convert(
        buffer.sizing_cost, quote.currency, company, round=False
    )
    price = quote.price or buffer.product_uom._compute_price(cost, quote.unit)
    return Line(
        buffer,
        quote.quantity,
        quote.unit,
        price,
        quote.currency,
        quote.offer,
        not quote.price,
        terms.kind,
    )


def order_lists(buffers: models.Model) -> list[dict[str, Any]]:
    """Return, for each company with something to order, its orders and their totals.

    Within a kind of supply, the order with the most urgent buffer comes first.
    """
    due = buffers.filtered(lambda b: b.active and b.procure_recommended_qty > 0)
    lists = []
    for company, own in due.sorted().grouped("company_id").items():
        grouped = defaultdict(list)
        # The reader may see the buffers, but perhaps not each vendor's record.
        for line in map(_line, own.sudo().with_company(company)):
            grouped[line.kind, line.source, line.currency].append(line)
        orders = [Order(key[0], lines) for key, lines in grouped.items()]
        orders.sort(key=lambda order: KINDS.index(order.kind))
        totals: dict[str, float] = defaultdict(float)
        for order in orders:
            totals[order.kind] += order.company_value
        lists.append({"company": company, "orders": orders, "totals": dict(totals)})
    return lists
