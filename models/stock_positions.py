"""What buffers hold and have on order now, read in bulk by ``ddmrp``'s rules.

The caller checks the user's rights.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from odoo import models

from ..engine.analysis.projection import OpenOrder
from .stock_buffer_bookings import OPEN

DAY = timedelta(days=1)


@dataclass
class Position:
    """One buffer's stock and open orders. Steps are days from today.

    ``documents`` has the record of each of ``orders``. ``lots`` are the stock that
    expires, as days left and units. ``unconfirmed`` is the part that is only requested.
    """

    stock: float = 0.0
    orders: list[OpenOrder] = field(default_factory=list)
    documents: list[models.Model] = field(default_factory=list)
    lots: list[tuple[int, float]] = field(default_factory=list)
    unconfirmed: float = 0.0

    @property
    def total(self) -> float:
        return self.stock + sum(order.quantity for order in self.orders)

    def order_name(self, index: int) -> str:
        """Return the name of the purchase, manufacturing order or transfer."""
        record = self.documents[index]
        if record._name == "purchase.order.line":
            return str(record.order_id.name)
        order = record.purchase_line_id.order_id or record.production_id
        return str((order or record.picking_id or record).display_name)


def read_positions(buffers: models.Model) -> dict[int, Position]:
    """Return the positions by buffer id. An overdue order is taken to arrive today."""
    positions = {buffer.id: Position() for buffer in buffers}
    if buffers:
        _read_stock(buffers, positions)
        _read_moves(buffers, positions)
        _read_requests(buffers, positions)
    return positions


def _inside(location: models.Model, buffer: models.Model) -> bool:
    return bool((location.parent_path or "").startswith(buffer.location_id.parent_path))


def _step(buffer: models.Model, moment: datetime) -> int:
    house = buffer.warehouse_id
    return max(int((house._forecast_day(moment) - house._forecast_today()).days), 0)


def _read_stock(buffers: models.Model, positions: dict[int, Position]) -> None:
    quants = buffers.env["stock.quant"]
    expires = "removal_date" in quants._fields
    held = defaultdict(list)
    for product, location, *lot, quantity in quants._read_group(
        [
            ("product_id", "in", buffers.product_id.ids),
            ("location_id", "child_of", buffers.location_id.ids),
        ],
        ["product_id", "location_id", *(["lot_id"] if expires else [])],
        ["quantity:sum"],
    ):
        held[product].append((location, expires and lot[0].removal_date, quantity))
    for buffer in buffers:
        position = positions[buffer.id]
        for location, removal, quantity in held[buffer.product_id]:
            if _inside(location, buffer):
                position.stock += quantity
                if removal and quantity > 0:
                    position.lots.append((_step(buffer, removal), quantity))


def _read_moves(buffers: models.Model, positions: dict[int, Position]) -> None:
    ends = ["location_id", "location_dest_id", "location_final_id"]
    moves = buffers.env["stock.move"].search_fetch(
        [("product_id", "in", buffers.product_id.ids), ("state", "in", OPEN)],
        ["product_id", "product_qty", "date", *ends],
    )
    by_product = moves.grouped("product_id")
    for buffer in buffers:
        coming = [
            move
            for move in by_product.get(buffer.product_id, ())
            if not _inside(move.location_id, buffer)
            and any(_inside(move[end], buffer) for end in ends[1:])
        ]
        if not coming:
            continue
        position, limit = positions[buffer.id], buffer._get_incoming_supply_date_limit()
        for move in coming:
            step = _step(buffer, move.date)
            counted = min(max(math.ceil((move.date - limit) / DAY), 0), step + 1)
            position.orders.append(OpenOrder(step, move.product_qty, counted))
            position.documents.append(move)


def _read_requests(buffers: models.Model, positions: dict[int, Position]) -> None:
    states = buffers._get_unconfirmed_po_states()
    for line in buffers.env["purchase.order.line"].search(
        [("buffer_ids", "in", buffers.ids), ("state", "in", states)]
    ):
        for buffer in line.buffer_ids:
            if position := positions.get(buffer.id):
                step = _step(buffer, line.date_planned or line.date_order)
                position.orders.append(OpenOrder(step, line.product_uom_qty))
                position.documents.append(line)
                position.unconfirmed += line.product_uom_qty
