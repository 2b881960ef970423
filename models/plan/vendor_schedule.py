"""What a vendor is to deliver: its open orders as they are now, and the stored plan."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from odoo import models
from odoo.fields import Domain

from ..supply.receipts import expected_at
from . import purchases


class Delivery(NamedTuple):
    """The product and the quantity are in the vendor's words and unit.

    ``order`` is the purchase order, which a planned delivery does not have.
    """

    arrival: date
    product: str
    quantity: float
    unit: models.Model
    buffer: models.Model
    ordered: date
    order: models.Model | None = None


def deliveries(vendor: models.Model, planned: models.Model) -> list[Delivery]:
    """Return all deliveries by their day. ``planned`` has the vendor's lines of the plan."""
    env = planned.env
    ours = Domain("order_id.partner_id.commercial_partner_id", "=", vendor.id)
    ours &= Domain("product_id.buffer_ids", "!=", False)
    lines = env["purchase.order.line"]
    found = lines.search(ours & purchases.still_open(env["stock.buffer"]))
    rows = [
        *_open(found.sudo(), planned),
        *_planned(planned, _ordered_since(lines, ours, planned)),
    ]
    return sorted(rows, key=lambda row: (row.arrival, row.product))


def _open(lines: models.Model, planned: models.Model) -> Iterator[Delivery]:
    offers = {line.product_id: line.offer_id for line in planned.sudo()}
    for line in lines:
        if not (buffer := purchases.buffer_of(line)):
            continue
        offer = offers.get(line.product_id) or line.selected_seller_id
        name = line.product_id.with_context(seller_id=offer.id).display_name
        unit, day = line.product_uom_id, buffer.warehouse_id._forecast_day
        sold = offer.product_uom_id or unit
        for document, units in purchases.deliveries(line):
            due = line.date_planned if document == line else expected_at(document)
            yield Delivery(
                day(due),
                name,
                unit._compute_quantity(units, sold, raise_if_failure=False),
                sold,
                buffer,
                day(line.date_order),
                line.order_id,
            )


def _ordered_since(
    lines: models.Model, ours: Domain, planned: models.Model
) -> dict[models.Model, float]:
    """Return, by buffer, the units that were ordered after its plan was made."""
    since: dict[models.Model, float] = defaultdict(float)
    if not planned:
        return since
    made = {line.buffer_id: line.planned_on for line in planned}
    later = Domain("create_date", ">=", min(made.values()))
    new = lines.search(ours & later & Domain("state", "!=", "cancel")).sudo()
    payments = planned.env["ddmrp.forecast.plan.payment"]
    known = payments.search([("purchase_line_id", "in", new.ids)]).purchase_line_id
    for line in new - known:
        buffer = purchases.buffer_of(line)
        created = buffer and buffer.warehouse_id._forecast_day(line.create_date)
        # What was bought for one customer takes the place of no planned order.
        if buffer in made and created >= made[buffer] and line.buffer_ids:
            since[buffer] += line.product_uom_qty
    return since


def _planned(
    lines: models.Model, ordered: dict[models.Model, float]
) -> Iterator[Delivery]:
    """Take what has been ``ordered`` by now off each buffer's first planned orders."""
    for line in lines:
        placed = min(ordered[line.buffer_id], line.quantity)
        ordered[line.buffer_id] -= placed
        if line.uom_id.compare(placed, line.quantity) < 0:
            yield Delivery(
                line.arrival_date,
                line.vendor_product,
                line.vendor_quantity * (1 - placed / line.quantity),
                line.vendor_uom_id,
                line.buffer_id,
                line.date,
            )
