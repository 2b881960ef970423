"""The real purchase lines of buffers: whose they are, and what is still to come on them.

The caller checks the user's rights.
"""

from odoo import models
from odoo.fields import Domain

from ..demand.bookings import OPEN
from ..supply.terms import buffer_around


def still_open(buffers: models.Model) -> Domain:
    """Select the purchase lines that are only requested, or not yet fully received."""
    requested = Domain("state", "in", buffers._get_unconfirmed_po_states())
    return requested | Domain("move_ids.state", "in", OPEN)


def buffer_of(line: models.Model) -> models.Model:
    """Return the one buffer that a line counts for, if there is any.

    It is the buffer that the goods go to, or else the one that ``ddmrp`` linked it to.
    """
    buffers = line.product_id.buffer_ids.filtered(
        lambda buffer: buffer.active and buffer.company_id == line.company_id
    )
    for place in line.move_ids.location_final_id | line.move_ids.location_dest_id:
        if found := buffer_around(place, buffers):
            return found
    return (line.buffer_ids & buffers)[:1]


def deliveries(line: models.Model) -> list[tuple[models.Model, float]]:
    """Return what is still to come, in the line's unit, with the record that dates it."""
    if line.state != "purchase":
        return [(line, line.product_qty)] if line.product_qty > 0 else []
    coming = [
        (move, units_of(move))
        for move in line.move_ids
        if move.state in OPEN and _is_receipt(move)
    ]
    return [(move, units) for move, units in coming if units > 0]


def receipts(line: models.Model) -> models.Model:
    """Return the moves that have arrived, the latest first."""
    done = line.move_ids.filtered(lambda m: m.state == "done" and _is_receipt(m))
    return done.sorted("date", reverse=True)


def units_of(move: models.Model) -> float:
    """Return the move's quantity in the unit of its purchase line."""
    units = move.quantity if move.state == "done" else move.product_uom_qty
    unit = move.purchase_line_id.product_uom_id
    return float(move.product_uom._compute_quantity(units, unit, round=False))


def _is_receipt(move: models.Model) -> bool:
    ours = move.product_id == move.purchase_line_id.product_id
    return bool(ours and not move._is_purchase_return())
