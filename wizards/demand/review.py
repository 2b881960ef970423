"""Demand History: each period as recorded and as used, with the planner's corrections."""

from dataclasses import replace
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import charts
from ...models.base.transactions import explain
from ...models.demand.request import demand_requests


class ReviewHistory(models.TransientModel):
    _name = "ddmrp.forecast.review"
    _inherit = "ddmrp.forecast.guard"
    _description = "Demand History"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        ondelete="cascade",
        help="Whose history it is.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    adu = fields.Float(related="buffer_id.adu")
    red_zone_qty = fields.Float(
        related="buffer_id.red_zone_qty",
        help="The red zone that the buffer has now.",
        string="Red Zone",
    )
    history_lender_id = fields.Many2one(related="buffer_id.history_lender_id")
    note = fields.Char(
        compute="_compute_note",
        help="Why a correction does not count in the ADU and zones now, if it does not.",
    )
    chart = fields.Json(
        readonly=True, help="Demand as recorded, and as the forecast uses it."
    )
    period_ids = fields.One2many(
        comodel_name="ddmrp.forecast.review.period",
        inverse_name="review_id",
        string="Periods",
        help="Every period of the history.",
    )

    @api.depends_context("lang")
    def _compute_display_name(self) -> None:
        self.display_name = self.env._("Demand History")

    @api.depends("period_ids")
    @api.depends_context("lang")
    def _compute_note(self) -> None:
        for review in self:
            review.note = review.buffer_id._forecast_edit_note()

    @api.model
    def _open_for(self, buffer: models.Model) -> dict[str, Any]:
        buffer.check_access("read")
        review = self.create({"buffer_id": buffer.id})
        review._load_periods()
        return dict(review._get_records_action())

    def _load_periods(self) -> None:
        """Clean the history again, and list its periods.

        Cleaning does not depend on the forecasting method, so a quick method is used.
        """
        buffer = self.buffer_id
        buffer.check_access("read")
        trusted = buffer.sudo().with_company(buffer.company_id)
        try:
            [request] = demand_requests(trusted)
            [outlook] = engine.forecast_demand([replace(request, method="auto")])
        except engine.EngineError as error:
            raise UserError(explain(error, buffer)) from error
        rows = sorted(
            outlook.periods(),
            key=lambda r: (
                bool(r.reason),
                r.reason not in ("event", "override"),
                r.first,
            ),
            reverse=True,
        )
        self.period_ids.unlink()
        self.period_ids.create([self._prepare_period(row) for row in rows])
        self.chart = charts.cleaning(self.env, outlook, buffer.product_uom.name)

    def _prepare_period(self, row: Any) -> dict[str, Any]:
        decisions = self.buffer_id.correction_ids.filtered(
            lambda edit: edit.date_from <= row.last and row.first <= edit.date_to
        )
        recorded, used = row.recorded or 0.0, row.used or 0.0
        return {
            "review_id": self.id,
            "date_from": row.first,
            "date_to": row.last,
            "recorded": recorded,
            "correction": used - recorded,
            "used": used,
            "reason": row.reason,
            "decision_ids": decisions.ids,
            "comment": decisions.sorted("id")[-1:].reason,
            "quantity": recorded if recorded > 0 else used,
        }
