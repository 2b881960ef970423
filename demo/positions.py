# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Open orders that put the sized buffers in all three colours."""

import math
from datetime import timedelta

from odoo import Command, fields, models

from .catalogue import fictional_company
from .item import random_for
from .orders import ORIGIN, Order, manufacture, purchase

RED_SHARE, YELLOW_SHARE = 0.2, 0.3
# This product has an order that is due in so many days, for so many days of its demand.
BOOKED, BOOKED_AHEAD, BOOKED_DAYS = "TOO-401", 10, 30


def refresh(buffers: models.Model) -> None:
    """Let ``ddmrp`` work out net flow and priority."""
    for buffer in buffers:
        buffer.cron_actions()


def open_orders(buffers: models.Model) -> None:
    """Add supply or a delivery to each buffer; its net flow must be up to date.

    Made products go first, since their orders are demand for their components.
    """
    customer = fictional_company(buffers.env, "Example Retail Stores", customer_rank=1)
    booked = buffers.filtered(lambda b: b.product_id.default_code == BOOKED)
    _deliver(
        customer, {b: math.ceil(BOOKED_DAYS * b.adu) for b in booked}, BOOKED_AHEAD
    )
    refresh(booked)
    targets = _targets(buffers.filtered("top_of_green"))
    for kind, supply in (("manufactured", manufacture), ("purchased", purchase)):
        orders, deliveries = [], {}
        for buffer, target in targets.items():
            if buffer.item_type != kind:
                continue
            gap = target - buffer.net_flow_position
            if gap >= max(buffer.procure_min_qty / 2, 1):
                orders.append(_order(buffer, gap))
            elif gap < 0 and target < buffer.top_of_yellow:
                deliveries[buffer] = math.ceil(-gap)
        supply(orders)
        _deliver(customer, deliveries)
        if kind == "manufactured":
            components = buffers.product_id.bom_ids.bom_line_ids.product_id
            refresh(buffers & components.buffer_ids)


def _targets(buffers: models.Model) -> dict[models.Model, float]:
    """Return the net flow to aim for. The buffers with the least stock become red."""
    ranked = buffers.sorted(lambda b: b.net_flow_position / max(b.top_of_red, 1))
    targets = {}
    for rank, buffer in enumerate(ranked):
        share = rank / len(ranked)
        if share < RED_SHARE:
            low, high = 0.0, buffer.top_of_red
        elif share < RED_SHARE + YELLOW_SHARE:
            low, high = buffer.top_of_red, buffer.top_of_yellow
        else:
            low, high = buffer.top_of_yellow, buffer.top_of_green
        if not low <= buffer.net_flow_position < high:
            depth = random_for(buffer.product_id.name).uniform(0.4, 0.85)
            targets[buffer] = low + depth * (high - low)
    return targets


def _order(buffer: models.Model, quantity: float) -> Order:
    """An order that is about half way through its lead time."""
    placed = fields.Datetime.today() - timedelta(days=buffer.dlt // 2)
    return Order(buffer, buffer._adjust_procure_qty(math.ceil(quantity)), placed)


def _deliver(
    customer: models.Model, quantities: dict[models.Model, int], days: int = 0
) -> None:
    """Confirm a delivery that is due in ``days``."""
    if not quantities:
        return
    picking_type = next(iter(quantities)).warehouse_id.out_type_id
    customer.env["stock.picking"].create(
        {
            "partner_id": customer.id,
            "picking_type_id": picking_type.id,
            "origin": ORIGIN,
            "move_ids": [
                Command.create(
                    {
                        "product_id": buffer.product_id.id,
                        "product_uom_qty": quantity,
                        "date": fields.Datetime.now() + timedelta(days),
                    }
                )
                for buffer, quantity in quantities.items()
            ],
        }
    ).action_confirm()
