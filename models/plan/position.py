"""The position: the one answer to what a buffer has, and what is coming.

It is read in bulk by ``ddmrp``'s rules. What was supplied for one customer is left out.
The caller checks the user's rights.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from odoo import models

from ...engine.analysis.projection import OpenOrder
from ..demand.bookings import OPEN, has_own_supply
from ..demand.history import unit_factor
from ..supply.receipts import expected_at, pegged_quantities, reserved_quantity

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

    def vendor(self, index: int) -> models.Model:
        """Return the vendor of an order. It is empty unless that is a purchase."""
        record = self.documents[index]
        line = record.purchase_line_id if record._name == "stock.move" else record
        return line.order_id.partner_id.commercial_partner_id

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


def _products(buffers: models.Model) -> models.Model:
    """Return the products that these buffers count as theirs, with those that they replace."""
    if "replacement_for_ids" not in buffers._fields:
        return buffers.product_id
    replaced = buffers.filtered("use_replacement_for_buffer_status").replacement_for_ids
    return (buffers | buffers._recursive_replacement_for_ids(replaced)).product_id


def counted_by_successor(buffer: models.Model) -> bool:
    """Whether the position of the buffer that replaces this one holds its stock too."""
    if "replaced_by_id" not in buffer._fields:
        return False
    successor = buffer.replaced_by_id
    return bool(successor.active and successor.use_replacement_for_buffer_status)


def _inside(location: models.Model, buffer: models.Model) -> bool:
    return bool((location.parent_path or "").startswith(buffer.location_id.parent_path))


def step_of(buffer: models.Model, moment: datetime) -> int:
    house = buffer.warehouse_id
    return max(int((house._forecast_day(moment) - house._forecast_today()).days), 0)


def _read_stock(buffers: models.Model, positions: dict[int, Position]) -> None:
    quants = buffers.env["stock.quant"]
    expires = "removal_date" in quants._fields
    held = defaultdict(list)
    for product, location, *lot, quantity in quants._read_group(
        [
            ("product_id", "in", _products(buffers).ids),
            ("location_id", "child_of", buffers.location_id.ids),
        ],
        ["product_id", "location_id", *(["lot_id"] if expires else [])],
        ["quantity:sum"],
    ):
        held[product].append((location, expires and lot[0].removal_date, quantity))
    for buffer in buffers:
        position = positions[buffer.id]
        for product in _products(buffer):
            for location, removal, quantity in held[product]:
                if _inside(location, buffer):
                    units = quantity * unit_factor(buffer, product.id)
                    position.stock += units
                    if removal and units > 0:
                        position.lots.append((step_of(buffer, removal), units))


def _read_moves(buffers: models.Model, positions: dict[int, Position]) -> None:
    ends = ["location_id", "location_dest_id", "location_final_id"]
    moves = buffers.env["stock.move"].search_fetch(
        [("product_id", "in", _products(buffers).ids), ("state", "in", OPEN)],
        ["product_id", "product_qty", "date", *ends],
    )
    by_product = moves.grouped("product_id")
    for buffer in buffers:
        coming = [
            move
            for product in _products(buffer)
            for move in by_product.get(product, ())
            if not _inside(move.location_id, buffer)
            and any(_inside(move[end], buffer) for end in ends[1:])
        ]
        position = positions[buffer.id]
        position.stock -= sum(
            reserved_quantity(move)
            for move in by_product.get(buffer.product_id, ())
            if move.state in ("assigned", "partially_available")
            and _inside(move.location_id, buffer)
            and has_own_supply(buffer, move)
        )
        if not coming:
            continue
        pegged = pegged_quantities(
            buffer,
            moves.browse([move.id for move in coming]).with_prefetch(
                moves._prefetch_ids
            ),
        )
        limit = buffer._get_incoming_supply_date_limit()
        for move in coming:
            step = step_of(buffer, expected_at(move))
            counted = min(max(math.ceil((move.date - limit) / DAY), 0), step + 1)
            if (units := move.product_qty - pegged.get(move, 0)) > 0:
                units *= unit_factor(buffer, move.product_id.id)
                position.orders.append(OpenOrder(step, units, counted))
                position.documents.append(move)


def _read_requests(buffers: models.Model, positions: dict[int, Position]) -> None:
    states = buffers._get_unconfirmed_po_states()
    for line in buffers.env["purchase.order.line"].search(
        [("buffer_ids", "in", buffers.ids), ("state", "in", states)]
    ):
        for buffer in line.buffer_ids:
            if position := positions.get(buffer.id):
                step = step_of(buffer, line.date_planned or line.date_order)
                position.orders.append(OpenOrder(step, line.product_uom_qty))
                position.documents.append(line)
                position.unconfirmed += line.product_uom_qty
