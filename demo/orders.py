# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Confirmed purchase and manufacturing orders, made by the ORM and dated back."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from odoo import Command, models

ORIGIN = "Generated"


@dataclass(frozen=True)
class Order:
    """A quantity ordered for a buffer; ``arrived`` is None while it is open.

    If it is ``redated``, the buyer has changed its expected date to the day that it came.
    """

    buffer: models.Model
    quantity: float
    placed: datetime
    arrived: datetime | None = None
    redated: bool = False

    @property
    def due(self) -> datetime:
        """When the buffer's lead time says that it should arrive."""
        return self.placed + timedelta(days=self.buffer.dlt)


def purchase(orders: list[Order]) -> None:
    """Confirm a purchase order for each vendor and date. Receive those that arrived."""
    if not orders:
        return
    env = orders[0].buffer.env
    groups = defaultdict(list)
    for order in sorted(orders, key=lambda order: order.placed):
        vendor = order.buffer.main_supplier_id
        groups[vendor, order.placed, order.arrived].append(order)
    purchases = env["purchase.order"].create(
        [
            {
                "partner_id": vendor.id,
                "date_order": placed,
                "origin": ORIGIN,
                "user_id": env.ref("base.user_admin").id,
                "order_line": [Command.create(_line_values(line)) for line in lines],
            }
            for (vendor, placed, _arrived), lines in groups.items()
        ]
    )
    purchases.button_confirm()
    arrivals = {}
    for record, [order, *_others] in zip(purchases, groups.values(), strict=True):
        record.date_approve, arrived = order.placed, order.arrived
        if order.redated:
            record.order_line.date_planned = arrived
        if arrived:
            arrivals[record.picking_ids] = arrived
    receipts = env["stock.picking"].union(*arrivals)
    receipts.move_ids.picked = True
    receipts._action_done()
    for receipt, arrived in arrivals.items():
        receipt.date_done = arrived
        _date_back(receipt.move_ids, arrived)


def manufacture(orders: list[Order]) -> None:
    """Confirm a manufacturing order for each, and finish those that arrived."""
    if not orders:
        return
    orders = sorted(orders, key=lambda order: order.placed)
    env = orders[0].buffer.env
    productions = env["mrp.production"].create(
        [
            {
                "product_id": order.buffer.product_id.id,
                "product_qty": order.quantity,
                "buffer_id": order.buffer.id,
                "date_start": order.placed,
                "date_deadline": order.due,
                "origin": ORIGIN,
                "user_id": env.ref("base.user_admin").id,
            }
            for order in orders
        ]
    )
    productions.action_confirm()
    finished = {
        production: order
        for production, order in zip(productions, orders, strict=True)
        if order.arrived
    }
    if finished:
        env["mrp.production"].union(*finished).button_mark_done()
    for production, order in finished.items():
        production.with_context(force_date=True).write(
            {"date_start": order.placed, "date_finished": order.arrived}
        )
        _date_back(
            production.move_raw_ids | production.move_finished_ids, order.arrived
        )


def _line_values(order: Order) -> dict:
    product = order.buffer.product_id
    return {
        "product_id": product.id,
        "product_qty": order.quantity,
        "price_unit": product.standard_price,
        "date_planned": order.due,
        "buffer_ids": [Command.link(order.buffer.id)],
    }


def _date_back(moves: models.Model, moment: datetime | None) -> None:
    moves.date = moment
    moves.move_line_ids.date = moment
