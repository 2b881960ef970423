"""What the buffer form shows of the result in use."""

from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_date = fields.Date(related="forecast_result_id.date", string="Forecast On")
    forecast_method_name = fields.Char(related="forecast_result_id.method_name")
    forecast_reason = fields.Text(related="forecast_result_id.forecast_reason")
    forecast_accuracy = fields.Text(related="forecast_result_id.accuracy_summary")
    forecast_gain = fields.Float(related="forecast_result_id.gain")
    forecast_chart = fields.Json(related="forecast_result_id.forecast_chart")
    histogram_chart = fields.Json(related="forecast_result_id.histogram_chart")
    cost_chart = fields.Json(related="forecast_result_id.cost_chart")
    red_zone_reason = fields.Text(related="forecast_result_id.red_zone_reason")
    red_zone_needs_figures = fields.Boolean(related="forecast_result_id.needs_figures")

    @api.depends_context("ddmrp_show_product")
    def _compute_display_name(self) -> None:
        """Where buffers are picked, their number alone says too little."""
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
