"""What the buffer form shows of the result in use."""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from .. import engine
from ..display import charts


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_method_name = fields.Char(related="forecast_result_id.method_name")
    forecast_reason = fields.Text(related="forecast_result_id.forecast_reason")
    forecast_accuracy = fields.Text(related="forecast_result_id.accuracy_summary")
    forecast_gain = fields.Float(related="forecast_result_id.gain")
    forecast_chart = fields.Json(related="forecast_result_id.forecast_chart")
    histogram_chart = fields.Json(related="forecast_result_id.histogram_chart")
    cost_chart = fields.Json(related="forecast_result_id.cost_chart")
    red_zone_reason = fields.Text(related="forecast_result_id.red_zone_reason")
    red_zone_needs_figures = fields.Boolean(related="forecast_result_id.needs_figures")
    held_result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        string="Waiting for Review",
        compute="_compute_held_result_id",
        help="A newer forecast that the approval policy holds back.",
    )
    ahead_chart = fields.Json(
        compute="_compute_ahead_chart",
        help="The zones over the coming year, as the forecast moves them.",
    )

    def _compute_held_result_id(self) -> None:
        waiting = [("buffer_id", "in", self.ids), ("state", "=", "held")]
        held = self.env["ddmrp.forecast.result"].search(waiting).grouped("buffer_id")
        for buffer in self:
            buffer.held_result_id = held.get(
                buffer._origin, self.env["ddmrp.forecast.result"]
            )[:1]

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_ahead_chart(self) -> None:
        self.ahead_chart = False
        for buffer in self.filtered("forecast_result_id"):
            if buffer.replenish_method != "replenish_override":
                buffer.ahead_chart = buffer._origin.sudo()._draw_projected_zones()

    def _draw_projected_zones(self) -> charts.Chart:
        result, method = self.forecast_result_id, self.adu_calculation_method
        outlook, today = result._outlook(), self.warehouse_id._forecast_today()
        days = [today + timedelta(weeks=3 * step) for step in range(18)]
        # Assume that the part of the ADU that is not forecast stays constant.
        share = method.uses_forecast * (
            method.factor_future if method.method == "blended" else 1
        )
        horizon = self._get_horizon_adu_future_demand()
        rest = result.adu - share * outlook.adu(result.date, horizon)
        adus = [max(rest + share * outlook.adu(day, horizon), 0) for day in days]
        sizing = engine.Sizing(adu=result.adu, **result.inputs["sizing"])
        zones = engine.zones_ahead(outlook, sizing, days, adus)
        return charts.projected_zones(self.env, days, zones, self.product_uom.name)

    @api.depends_context("ddmrp_show_product")
    def _compute_display_name(self) -> None:
        """Show the product and location in pickers, where the buffer's number says too little."""
        super()._compute_display_name()
        if self.env.context.get("ddmrp_show_product"):
            for buffer in self:
                place = buffer.location_id.display_name
                buffer.display_name = f"{buffer.product_id.display_name} ({place})"

    @api.model
    def _search_display_name(self, operator: str, value: object) -> Domain:
        domain = Domain(super()._search_display_name(operator, value))
        if operator == "ilike" and self.env.context.get("ddmrp_show_product"):
            domain |= Domain("product_id", "ilike", value)
        return domain

    def action_red_zone_calculator(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.calculator"]._open_for(self))
