"""What a buffer takes from the one that it borrows its history from."""

from collections import defaultdict
from datetime import date
from typing import Any

from odoo import models
from odoo.fields import Domain


def lender_inputs(buffer: models.Model) -> list[Any] | bool:
    """Return the lender and the factor, and then the planner's edits to it if it has any."""
    lender = buffer.history_lender_id.sudo()
    if not lender:
        return False
    edits = [
        lender.correction_ids._as_rows(),
        lender.override_ids._as_rows(),
        str(lender.product_id.demand_end_date or ""),
        lender.events_stamp,
    ]
    return [lender.id, buffer.history_lender_factor, *(edits if any(edits) else ())]


def borrowers(lenders: models.Model) -> models.Model:
    """Return the buffers that borrow from these."""
    active = lenders.sudo().with_context(active_test=True)
    return active.search([("history_lender_id", "in", lenders.ids)])


def handover_days(buffers: models.Model) -> dict[int, set[date]]:
    """Return the days on which each buffer's lender sent it stock, by the buffer's id.

    When a warehouse moves, its stock leaves the old buffer. That is no demand to borrow.
    """
    days: dict[int, set[date]] = defaultdict(set)
    moved = buffers.sudo().filtered(
        lambda b: b.history_lender_id.product_id == b.product_id
    )
    by_route = moved.grouped(lambda b: (b.history_lender_id.location_id, b.location_id))
    for (old, new), group in by_route.items():
        ends = (
            "location_dest_id",
            "location_final_id",
            "move_dest_ids.location_dest_id",
        )
        domain = Domain.OR(Domain(end, "child_of", new.id) for end in ends) & Domain(
            [
                ("state", "=", "done"),
                ("product_id", "in", group.product_id.ids),
                ("location_id", "child_of", old.id),
                "!",
                ("location_dest_id", "child_of", old.id),
            ]
        )
        moves = group.env["stock.move"].with_context(active_test=False)
        sent = moves.search_fetch(domain, ["product_id", "date"]).grouped("product_id")
        for buffer in group:
            warehouse = buffer.history_lender_id.warehouse_id
            days[buffer._origin.id] = {
                warehouse._forecast_day(move.date)
                for move in sent.get(buffer.product_id, ())
            }
    return days
