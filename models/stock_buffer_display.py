"""What the buffer form shows of the result in use."""

from typing import Any

from odoo import fields, models


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_date = fields.Date(related="forecast_result_id.date", string="Forecast On")
    forecast_method_name = fields.Char(related="forecast_result_id.method_name")
    forecast_reason = fields.Text(related="forecast_result_id.forecast_reason")
    forecast_accuracy = fields.Text(related="forecast_result_id.accuracy_summary")
    forecast_gain = fields.Float(related="forecast_result_id.gain")
    forecast_chart = fields.Json(related="forecast_result_id.forecast_chart")
    cost_chart = fields.Json(related="forecast_result_id.cost_chart")
    red_zone_reason = fields.Text(related="forecast_result_id.red_zone_reason")
    red_zone_needs_figures = fields.Boolean(related="forecast_result_id.needs_figures")

    def action_red_zone_calculator(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.calculator"]._open_for(self))
