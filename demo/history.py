# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Write the past: receipts, production, consumption and deliveries."""

from datetime import datetime, time

import numpy as np

from odoo import fields, models

from . import untidy
from .bulk import write_moves
from .orders import Order, manufacture, purchase
from .supply import Flow

# Within a day, goods come in before they are used.
RECEIVED, PRODUCED, SHIPPED = time(7), time(9), time(12)
PURCHASE_ORDERS, MANUFACTURING_ORDERS = 12, 4


def write_history(buffers: models.Model, flows: list[Flow], with_orders: bool) -> None:
    """Write each buffer's flow as done moves.

    With ``with_orders``, the latest lots go through real purchase and manufacturing
    orders, from which lead times can be measured, and a few products get untidy moves.
    """
    env = buffers.env
    products = {
        flow.item.code: buffer.product_id
        for buffer, flow in zip(buffers, flows, strict=True)
    }
    received: list[tuple] = []
    produced: list[tuple] = []
    consumed: list[tuple] = []
    purchases: list[Order] = []
    productions: list[Order] = []
    for buffer, flow in zip(buffers, flows, strict=True):
        made = bool(flow.item.components)
        hour = PRODUCED if made else RECEIVED
        count = (MANUFACTURING_ORDERS if made else PURCHASE_ORDERS) * with_orders
        split = max(len(flow.lots) - count, 0)
        days = np.array([lot.arrived for lot in flow.lots[:split]], "datetime64[D]")
        sizes = np.array([lot.quantity for lot in flow.lots[:split]], float)
        (produced if made else received).append((buffer.product_id.id, days, sizes))
        for code, quantity in flow.item.components.items():
            consumed.append((products[code].id, days, sizes * quantity))
        (productions if made else purchases).extend(
            Order(
                buffer,
                lot.quantity,
                datetime.combine(lot.ordered, hour),
                datetime.combine(lot.arrived, hour),
                redated=bool(flow.item.delay),
            )
            for lot in flow.lots[split:]
        )
    stock = buffers.location_id
    workshop = buffers[0].product_id.property_stock_production
    vendors = env.ref("stock.stock_location_suppliers")
    customers = env.ref("stock.stock_location_customers")
    _write(vendors, stock, received, RECEIVED, "Generated receipt")
    purchase(purchases)
    manufacture(productions)
    _write(stock, workshop, consumed, PRODUCED, "Generated consumption")
    _write(workshop, stock, produced, PRODUCED, "Generated production")
    if with_orders:
        flows = list(map(untidy.divert, buffers, flows))
    shipped = [_shipments(products[flow.item.code].id, flow) for flow in flows]
    _write(stock, customers, shipped, SHIPPED, "Demo delivery")
    if with_orders:
        untidy.add_orders_and_returns(buffers)


def _shipments(product_id: int, flow: Flow) -> tuple:
    days = np.flatnonzero(flow.shipped)
    return product_id, np.datetime64(flow.item.start) + days, flow.shipped[days]


def _write(
    source: models.Model,
    destination: models.Model,
    series: list[tuple],
    hour: time,
    reference: str,
) -> None:
    """Write ``(product id, days, quantities)`` series, none of it later than now."""
    if not series:
        return
    product_ids, days, quantities = zip(*series, strict=True)
    write_moves(
        source,
        destination,
        np.repeat(product_ids, [len(part) for part in days]),
        np.minimum(
            np.concatenate(days) + np.timedelta64(hour.hour, "h"),
            np.datetime64(fields.Datetime.now()),
        ),
        np.concatenate(quantities),
        reference,
    )
