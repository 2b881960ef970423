# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Generated situations that real warehouses have, and that a plain sum of moves gets wrong."""

from dataclasses import replace
from datetime import datetime, time, timedelta

import numpy as np

from odoo import fields, models

from .bulk import write_moves
from .supply import Flow

LUMPED, VAN, PROJECTS, RETURNED = "WOR-302", "WOR-303", "TOO-405", "TOO-402"
NOTES = {
    LUMPED: "Ten days of its sales were lately booked in one lump.",
    VAN: "For eight weeks it has been sold from a van, which brings back what is left.",
    PROJECTS: "Three large orders were bought for their customer, and only passed through.",
    RETURNED: "Some deliveries came back to the quarantine, and half of that was released.",
}
LUMPED_DAYS = slice(-22, -12)
VAN_DAYS, VAN_SPARE = 56, 100
PROJECT_DAYS_AGO, PROJECT_QUANTITY = (130, 75, 18), 240
RETURNS = 4


def divert(buffer: models.Model, flow: Flow) -> Flow:
    """Return ``flow`` with only its plain deliveries, and write those made from the van."""
    shipped = flow.shipped.copy()
    if note := NOTES.get(flow.item.code):
        buffer.product_id.description = f"{flow.item.note} {note}"
    if flow.item.code == LUMPED:
        lump = shipped[LUMPED_DAYS].sum()
        shipped[LUMPED_DAYS] = 0
        shipped[LUMPED_DAYS.stop - 1] = lump
    elif flow.item.code == VAN:
        _sell_from_van(buffer, shipped[-VAN_DAYS:])
        shipped[-VAN_DAYS:] = 0
    return replace(flow, shipped=shipped)


def add_orders_and_returns(buffers: models.Model) -> None:
    """Add the sales that were bought to order, and the returns. Deliveries must exist."""
    for buffer in buffers:
        if buffer.product_id.default_code == PROJECTS:
            for days_ago in PROJECT_DAYS_AGO:
                _buy_to_order(buffer, days_ago)
        elif buffer.product_id.default_code == RETURNED:
            _return_to_quarantine(buffer)


def _beside(buffer: models.Model, name: str) -> models.Model:
    parent = buffer.warehouse_id.view_location_id
    return parent.create({"name": name, "usage": "internal", "location_id": parent.id})


def _sell_from_van(buffer: models.Model, sold: np.ndarray) -> None:
    stock, van = buffer.location_id, _beside(buffer, "Van")
    customers = buffer.env.ref("stock.stock_location_customers")
    (days,) = sold.nonzero()
    dates = np.datetime64(fields.Date.today()) - len(sold) + days
    products, spare = (
        np.full(len(days), buffer.product_id.id),
        np.full(len(days), VAN_SPARE),
    )
    for source, target, hour, quantities, reference in (
        (stock, van, 8, sold[days] + spare, "Demo van loading"),
        (van, customers, 12, sold[days], "Demo delivery"),
        (van, stock, 17, spare, "Demo van unloading"),
    ):
        moments = dates + np.timedelta64(hour, "h")
        write_moves(source, target, products, moments, quantities, reference)


def _move(
    buffer: models.Model,
    source: models.Model,
    target: models.Model,
    quantity: float,
    **values: object,
) -> models.Model:
    move = buffer.env["stock.move"].create(
        {
            "product_id": buffer.product_id.id,
            "product_uom_qty": quantity,
            "location_id": source.id,
            "location_dest_id": target.id,
            **values,
        }
    )
    return move._action_confirm(merge=False)


def _finish(move: models.Model, moment: datetime) -> None:
    move.write({"quantity": move.product_uom_qty, "picked": True})
    move._action_done()
    move.date = move.move_line_ids.date = moment
    move.picking_id.date_done = moment


def _buy_to_order(buffer: models.Model, days_ago: int) -> None:
    house = buffer.warehouse_id
    shipped = datetime.combine(fields.Date.today() - timedelta(days_ago), time(12))
    delivery = _move(
        buffer,
        buffer.location_id,
        buffer.env.ref("stock.stock_location_customers"),
        PROJECT_QUANTITY,
        warehouse_id=house.id,
        picking_type_id=house.out_type_id.id,
        procure_method="make_to_order",
    )
    order = delivery.created_purchase_line_ids.order_id
    order.button_confirm()
    order.date_order = order.date_approve = shipped - timedelta(days=buffer.dlt + 1)
    order.order_line.date_planned = shipped - timedelta(days=1)
    _finish(order.order_line.move_ids, shipped - timedelta(days=1))
    _finish(delivery, shipped)


def _return_to_quarantine(buffer: models.Model) -> None:
    quarantine, house = _beside(buffer, "Quarantine"), buffer.warehouse_id
    deliveries = buffer.env["stock.move"].search(
        [
            ("product_id", "=", buffer.product_id.id),
            ("location_dest_id.usage", "=", "customer"),
            ("product_qty", ">=", 4),
            ("date", "<", fields.Date.today() - timedelta(days=14)),
        ],
        order="date desc",
        limit=RETURNS,
    )
    for delivery in deliveries[::-1]:
        links = {
            "origin_returned_move_id": delivery.id,
            "picking_type_id": house.in_type_id.id,
        }
        returned = _move(buffer, delivery.location_dest_id, quarantine, 4, **links)
        _finish(returned, delivery.date + timedelta(days=3))
        internal = {"picking_type_id": house.int_type_id.id}
        released = _move(buffer, quarantine, buffer.location_id, 2, **internal)
        _finish(released, delivery.date + timedelta(days=3, hours=3))
