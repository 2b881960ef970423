"""Remembers the ADU method that a buffer had before the forecast, and returns to it."""

from typing import Any

from odoo import fields, models


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    previous_adu_method_id = fields.Many2one(
        comodel_name="product.adu.calculation.method",
        string="ADU Method Before the Forecast",
        readonly=True,
        copy=False,
        help="Stop Using the Forecast gives the buffer this method back.",
    )

    def write(self, vals: dict[str, Any]) -> bool:
        if not vals.keys() & {"adu_calculation_method", "red_zone_method"}:
            return bool(super().write(vals))
        before = self.grouped("adu_calculation_method")
        enabled = self.filtered("forecast_enabled")
        done = bool(super().write(vals))
        for method, buffers in before.items():
            if not method.sudo().uses_forecast:
                buffers.filtered("adu_uses_forecast").previous_adu_method_id = method
        # No run renews the result of a buffer that left, so it must not come back into use.
        left = enabled.filtered(lambda buffer: not buffer.forecast_enabled)
        if left and "forecast_result_id" not in vals:
            left.sudo()._forecast_forget()
        return done

    def _forecast_opt_out(self) -> None:
        returning = self.filtered(
            lambda buffer: (
                buffer.adu_uses_forecast
                and buffer.previous_adu_method_id
                and not buffer.previous_adu_method_id.uses_forecast
            )
        )
        for method, buffers in returning.grouped("previous_adu_method_id").items():
            buffers.adu_calculation_method = method
        # With no red zone method of their own, these are out already.
        out = returning.filtered(lambda buffer: not buffer.forecast_enabled)
        super()._forecast_opt_out()
        out._forecast_refresh_position()
        self.filtered("previous_adu_method_id").previous_adu_method_id = False
