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
                switched = buffers.sudo().filtered("adu_uses_forecast")
                switched.previous_adu_method_id = method
        if "forecast_result_id" not in vals:
            self.sudo()._forget_unrenewed(enabled)
        return done

    def _forget_unrenewed(self, were_enabled: models.Model) -> None:
        """No run renews a result while its buffer is out, so an old one must not come into use."""
        enabled = self.filtered("forecast_enabled")
        if left := (self & were_enabled) - enabled:
            left._forecast_forget()
        if stale := (enabled - were_enabled).filtered(
            lambda b: (
                b.forecast_result_id
                and b.forecast_result_id.date < b.warehouse_id._forecast_today()
            )
        ):
            stale._forecast_forget()
            stale.filtered("adu_uses_forecast")._forecast_refresh_adu()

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
