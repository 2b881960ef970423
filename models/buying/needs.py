"""Which buffers are bought from whom, and what each of them needs by itself."""

from collections import defaultdict
from dataclasses import dataclass

from odoo import models

from ..plan.position import Position, read_positions
from ..supply.reviews import is_open, vendor_days
from ..supply.terms import OrderTerms, procure_unit_size

# A vendor, and the warehouse that receives the order.
OrderKey = tuple[models.Model, models.Model]


@dataclass(frozen=True, eq=False)
class Need:
    """Quantities are in the product's unit.

    Attributes:
        offer: The line of the vendor list that Odoo would buy by.
        flow: The net flow, with what is only requested.
        quantity: What the buffer by itself orders, or would order on an order day.
        may_order: False between its own reviews, and once another buffer replaces it.
    """

    terms: OrderTerms
    position: Position
    offer: models.Model
    flow: float
    quantity: float
    may_order: bool

    @property
    def buffer(self) -> models.Model:
        return self.terms.buffer


def fresh_positions(buffers: models.Model) -> dict[int, Position]:
    """Return the positions, and refresh each net flow that stock or supply has left behind.

    ``ddmrp`` refreshes by night, so an order that was confirmed today would be missing.
    """
    positions = read_positions(buffers)

    def is_stale(buffer: models.Model) -> bool:
        position, unit = positions[buffer.id], buffer.product_uom
        confirmed = position.total - position.stock - position.unconfirmed
        # To Order may be that of a day with no review, or leave out a request since deleted.
        flow = buffer.net_flow_position
        wanted = (buffer.top_of_green - flow - position.unconfirmed) * (
            flow < buffer.top_of_yellow
        )
        to_order = buffer._adjust_procure_qty(wanted) if wanted > 0 else 0
        return bool(
            unit.compare(position.stock, buffer.product_location_qty_available_not_res)
            or unit.compare(confirmed, buffer.incoming_total_qty)
            or unit.compare(to_order, buffer.procure_recommended_qty)
        )

    buffers.filtered(is_stale)._forecast_refresh_position()
    return positions


def read_needs(buffers: models.Model) -> dict[OrderKey, list[Need]]:
    """Return the needs of those that are bought. Call it with full rights, in their company."""
    bought = buffers.filtered(lambda buffer: OrderTerms(buffer).kind == "purchased")
    positions, needs = fresh_positions(bought), defaultdict(list)
    for buffer in bought:
        need = need_of(OrderTerms(buffer), positions[buffer.id])
        if vendor := need.offer.partner_id.commercial_partner_id:
            needs[vendor, buffer.warehouse_id].append(need)
    return dict(needs)


def need_of(terms: OrderTerms, position: Position) -> Need:
    buffer = terms.buffer
    flow = buffer.net_flow_position + position.unconfirmed
    replaced = "replaced_by_id" in buffer._fields and buffer.replaced_by_id
    may_order = not replaced and (
        not terms.review_days
        or is_open(buffer.next_review_date, terms.today, terms.review_days)
    )
    quantity = buffer.procure_recommended_qty * procure_unit_size(buffer)
    if may_order and flow < buffer.top_of_yellow and not vendor_days(terms, 1)[0]:
        quantity = float(terms.rules.size(buffer.top_of_green - flow))
    return Need(
        terms, position, terms.offer(quantity or None), flow, quantity, may_order
    )
