"""The moves behind one period of a history, with those that were left out and why."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.tools import format_date

from ... import engine
from ...display.history import KINDS
from ...models.demand.history import History, read_move_entries, read_move_history
from ...models.demand.moves.place import Entry
from ...models.demand.request import demand_requests


class HistoryMove(models.TransientModel):
    _name = "ddmrp.forecast.move"
    _inherit = "ddmrp.forecast.guard"
    _description = "Move Behind a Period of Demand History"
    _order = "counts desc, date, id"
    _rec_name = "reference"

    review_id = fields.Many2one(
        comodel_name="ddmrp.forecast.review",
        required=True,
        index=True,
        ondelete="cascade",
        help="The history that this move is part of.",
    )
    company_id = fields.Many2one(related="review_id.company_id")
    move_id = fields.Many2one(
        comodel_name="stock.move", ondelete="cascade", help="The stock move, if any."
    )
    date = fields.Date(help="The day on which it counts, in the warehouse's time zone.")
    booked_on = fields.Datetime(
        related="move_id.date", string="Booked On", help="The date on the stock move."
    )
    reference = fields.Char(help="The transfer, order or till session.")
    origin = fields.Char(related="move_id.origin", help="The order behind the move.")
    location_id = fields.Many2one(related="move_id.location_id", string="From")
    location_dest_id = fields.Many2one(related="move_id.location_dest_id", string="To")
    kind = fields.Selection(
        selection=KINDS, string="Why", help="Why it counts, or why it is left out."
    )
    quantity = fields.Float(
        digits="Product Unit", aggregator=None, help="In the unit of the buffer."
    )
    demand = fields.Float(
        digits="Product Unit", help="What it adds to the recorded demand of the period."
    )
    counts = fields.Boolean(help="Whether it is part of the recorded demand.")

    @api.model
    def _open_for(self, period: models.Model) -> dict[str, Any]:
        review = period.review_id
        review.buffer_id.check_access("read")
        buffer = review.buffer_id.sudo().with_company(review.company_id)
        history = read_move_history(buffer)[buffer.id]
        first, last = (
            (d - history.start).days for d in (period.date_from, period.date_to)
        )
        days = range(max(first, 0), last + 1)
        entries = sorted(
            self._period_entries(buffer, history, days),
            key=lambda entry: entry.move_id or 0,
        )
        shifted = period.recorded - sum(entry.demand for entry in entries)
        closes = buffer.warehouse_id._forecast_calendar() != engine.WorkCalendar()
        if closes and not buffer.product_uom.is_zero(shifted):
            entries.append(self._total(buffer, "closed_day", days.start, shifted))
        moves = buffer.env["stock.move"].browse({e.move_id for e in entries} - {None})
        references = {move.id: move.reference for move in moves}
        # The buffer's history is read with full rights, and so are the moves behind it.
        lines = self.sudo().create(
            [
                {
                    "review_id": review.id,
                    "move_id": entry.move_id,
                    "reference": references.get(entry.move_id, entry.reference),
                    "date": history.start + timedelta(entry.day),
                    "kind": entry.kind,
                    "quantity": entry.quantity,
                    "demand": entry.demand,
                    "counts": bool(entry.demand),
                }
                for entry in entries
            ]
        )
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_history_moves"
        )
        name = self.env._(
            "Moves from %(first)s to %(last)s",
            first=format_date(self.env, period.date_from),
            last=format_date(self.env, period.date_to),
        )
        domain = [("id", "in", lines.ids)]
        return {**action, "name": name, "display_name": name, "domain": domain}

    @api.model
    def _period_entries(
        self, buffer: models.Model, moves: History, days: range
    ) -> Iterator[Entry]:
        """Yield what counts on these ``days``, and what was booked on them and does not."""
        own = buffer._forecast_history()[buffer.id].daily
        [request] = demand_requests(buffer)
        borrowed = ~np.isclose(request.daily, own, equal_nan=True)
        imported = ~np.isclose(own, moves.daily) & ~borrowed
        for kind, flags in (("imported", imported), ("borrowed", borrowed)):
            if total := np.nansum((request.daily * flags)[days.start : days.stop]):
                yield self._total(buffer, kind, days.start, float(total))
        for entry in read_move_entries(buffer):
            if entry.day not in days:
                if entry.booked in days:
                    kind = "other_period" if entry.demand else entry.kind
                    day = entry.day if entry.day >= 0 else entry.booked
                    yield entry._replace(kind=kind, day=day, demand=0.0)
            elif entry.demand and (imported[entry.day] or borrowed[entry.day]):
                yield entry._replace(kind="replaced", demand=0.0)
            else:
                yield entry

    @api.model
    def _total(self, buffer: models.Model, kind: str, day: int, total: float) -> Entry:
        return Entry(None, buffer.product_id.id, kind, day, day, abs(total), total)

    def action_open_document(self) -> dict[str, Any]:
        """Open the transfer or order of this move, or else the move or the buffer."""
        self.ensure_one()
        self.check_access("read")
        move = self.move_id
        document = (
            move.picking_id
            or move.raw_material_production_id
            or move.production_id
            or move.unbuild_id
            or move.scrap_id
            or move
            or self.review_id.buffer_id
        )
        document.check_access("read")
        return dict(document._get_records_action())
