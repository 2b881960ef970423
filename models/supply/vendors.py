"""Whom Odoo buys a buffer's orders from, in which unit and at what price."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import compress
from math import inf
from typing import Any

from odoo import models

from .own_source import own_offer
from .prices import without_tax


def supply_offers(buffer: models.Model) -> models.Model:
    """Return the lines of the product's vendor list that hold for this buffer."""
    offers = buffer.product_id.seller_ids
    if len(offers) == 1 and offers.company_id.id in (False, buffer.company_id.id):
        return offers
    return buffer._get_product_sellers().filtered("partner_id.active")


@dataclass(frozen=True)
class Quote:
    """The line that Odoo would put on a request for quotation.

    Attributes:
        offer: The line of the vendor list. It is empty if there is no vendor.
        quantity, unit: In the unit that the vendor sells.
        price: For one such unit, after the discount and without tax. It is 0 if no price holds.
        tax_factor: The amount with tax, for each unit of money without it.
    """

    offer: models.Model
    quantity: float
    unit: models.Model
    price: float
    currency: models.Model
    tax_factor: float = 1.0
    payment_term: models.Model | None = None


class Vendors:
    """One buffer's vendor list, as its buy ``rule`` reads it.

    A year has many orders, so Odoo is asked only once for each set of lines that hold.
    Quantities are in the product's unit.
    """

    def __init__(self, buffer: models.Model, rule: models.Model) -> None:
        self._buffer, self._rule, self._product = buffer, rule, buffer.product_id
        self._unit = buffer.procure_uom_id or buffer.product_uom
        self.listed = self._product._prepare_sellers()
        self._own = own_offer(buffer)
        if vendor := self._own.partner_id:
            self.listed = self._own | self.listed.filtered(
                lambda o: o.partner_id == vendor
            )
        self._limits = [
            (
                offer.product_uom_id._compute_quantity(
                    offer.min_qty,
                    buffer.product_uom,
                    round=False,
                    raise_if_failure=False,
                ),
                offer.date_start or date.min,
                offer.date_end or date.max - timedelta(1),
            )
            for offer in self.listed
        ]
        self._offers: dict[tuple[bool, ...], models.Model] = {}
        self._quotes: dict[tuple[Any, ...], Quote] = {}

    def changes(self) -> list[date]:
        """Return the days on which a line begins to hold, or holds no longer."""
        return sorted(
            {d for _least, a, b in self._limits for d in (a, b + timedelta(1))}
        )

    def first(self, day: date) -> models.Model:
        """Return the first line that holds on this day. ``ddmrp`` takes its lead time."""
        return (
            self.listed.browse(compress(self.listed.ids, self._holding(inf, day)))
            or self.listed
        )[:1]

    def offer(self, quantity: float, due: date) -> models.Model:
        """Return the line whose vendor gets an order that is due on this day."""
        if len(self.listed) < 2:
            return self.listed
        if (holding := self._holding(quantity, due)) not in self._offers:
            self._offers[holding] = self._rule._get_matching_supplier(
                self._product,
                self._amount(quantity),
                self._unit,
                self._buffer.company_id,
                {
                    "date_planned": datetime.combine(due, time.min),
                    "supplierinfo_id": self._own,
                },
            )
        return self._offers[holding]

    def possible(self, due: date) -> models.Model:
        """Return the lines that an order of any size could get."""
        sizes = {max(least, 0.01) for least, _first, _last in self._limits}
        return self.listed.browse().union(*(self.offer(size, due) for size in sizes))

    def quote(self, quantity: float, due: date, ordered: date | None = None) -> Quote:
        """Price an order. Without the day ``ordered``, Odoo counts back from ``due``."""
        if not (offer := self.offer(quantity, due)):
            currency = self._buffer.company_id.currency_id
            return Quote(offer, self._amount(quantity), self._unit, 0.0, currency)
        key = offer, self._holding(quantity, ordered or due - timedelta(offer.delay))
        if key not in self._quotes:
            self._quotes[key] = self._ask(offer, quantity, due, ordered)
        quote = self._quotes[key]
        units = self._unit._compute_quantity(self._amount(quantity), quote.unit)
        return replace(quote, quantity=units)

    def _ask(
        self, offer: models.Model, quantity: float, due: date, ordered: date | None
    ) -> Quote:
        """Let Odoo prepare a request for quotation and its line, in memory."""
        buffer, env = self._buffer, self._buffer.env
        values = {
            "supplier": offer,
            "date_planned": datetime.combine(due, time.min),
            "date_order": ordered and datetime.combine(ordered, time.min),
        }
        head = self._rule._prepare_purchase_order(buffer.company_id, set(), [values])
        order, lines = env["purchase.order"].new(head), env["purchase.order.line"]
        line = lines._prepare_purchase_order_line_from_procurement(
            self._product,
            self._amount(quantity),
            self._unit,
            buffer.location_id,
            buffer.name,
            buffer.name,
            buffer.company_id,
            values,
            order,
        )
        # A delivery weekday has moved the order's date after its price was chosen.
        order.date_order = head["date_order"]
        names = ("product_id", "product_qty", "product_uom_id")
        draft = lines.new({"order_id": order, **{name: line[name] for name in names}})
        price = line["price_unit"] * (1 - line["discount"] / 100)
        taxes = env["account.tax"].browse(line["tax_ids"][0][2])
        billed = taxes.with_context(round_base=False).compute_all(
            price or 1, order.currency_id._origin, line["product_qty"], self._product
        )
        net, gross = billed["total_excluded"], billed["total_included"]
        return Quote(
            draft.selected_seller_id._origin or offer,
            line["product_qty"],
            offer.product_uom_id,
            without_tax(price, taxes, order.currency_id._origin, self._product),
            order.currency_id._origin,
            gross / net if net else 1.0,
            order.payment_term_id._origin,
        )

    def _amount(self, quantity: float) -> float:
        """Convert to the unit in which the buffer procures."""
        return float(self._buffer.product_uom._compute_quantity(quantity, self._unit))

    def _holding(self, quantity: float, day: date) -> tuple[bool, ...]:
        return tuple(
            quantity >= least - 1e-9 and first <= day <= last
            for least, first, last in self._limits
        )
