"""A buffer's link to its result, and what happens when it opts in or out."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.fields import Domain

from .failure_text import FailureText
from .stock_buffer_copy import OWNER

OPTED_IN = Domain("adu_calculation_method.uses_forecast", "=", True) | Domain(
    "red_zone_method", "!=", "classic"
)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_enabled = fields.Boolean(
        string="Uses Forecast",
        compute="_compute_forecast_enabled",
        search="_search_forecast_enabled",
        help="The ADU or the red zone of this buffer comes from the forecast.",
    )
    forecast_result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        string="Forecast",
        readonly=True,
        copy=False,
        index="btree_not_null",
        help="The stored result that this buffer's ADU and red zone come from.",
    )
    forecast_failure = FailureText(
        readonly=True,
        copy=False,
        help="Why the last forecast failed. The buffer keeps its last good values.",
    )
    previous_adu_method_id = fields.Many2one(
        comodel_name="product.adu.calculation.method",
        string="ADU Method Before the Forecast",
        readonly=True,
        copy=False,
        help="Stop Using the Forecast gives the buffer this method back.",
    )

    @api.depends("adu_calculation_method.uses_forecast", "red_zone_method")
    def _compute_forecast_enabled(self) -> None:
        for buffer in self:
            buffer.forecast_enabled = (
                buffer.adu_uses_forecast or buffer.red_zone_method != "classic"
            )

    def _search_forecast_enabled(self, operator: str, value: object) -> Domain:
        return OPTED_IN if operator == "in" else NotImplemented

    @api.constrains("forecast_result_id")
    def _check_forecast_result(self) -> None:
        for buffer in self.sudo().filtered("forecast_result_id"):
            if buffer.forecast_result_id.buffer_id != buffer:
                raise ValidationError(
                    self.env._("A buffer can only use its own forecast.")
                )

    def write(self, vals: dict[str, Any]) -> bool:
        foreign = self._changed_by(vals, OWNER)
        moved = foreign | self._changed_by(vals, ("location_id",))
        switching = bool(vals.keys() & {"adu_calculation_method", "red_zone_method"})
        old_methods = self.grouped("adu_calculation_method") if switching else {}
        were_enabled = self.filtered("forecast_enabled") if switching else self.browse()
        done = bool(super().write(vals))
        if forecast := moved.filtered("forecast_result_id"):
            # The forecast was for another product, location or company.
            forecast.sudo()._forecast_forget()
        if moved:
            foreign.sudo()._reset_product_fields(vals, typed=True)
            (moved - foreign).sudo()._reset_product_fields(vals, typed=False)
            moved.filtered("forecast_enabled")._calc_adu()
        if "active" in vals:
            self.sudo()._hand_over(to_buffer=bool(vals["active"]))
            self.sudo().filtered("forecast_result_id")._publish_estimates()
        if switching:
            self._remember_adu_methods(old_methods)
            if "forecast_result_id" not in vals:
                self.sudo()._forget_unrenewed(were_enabled)
        return done

    @api.model
    def _remember_adu_methods(
        self, old_methods: dict[models.Model, models.Model]
    ) -> None:
        """Store the old ADU method on each buffer that has just switched to the forecast."""
        for method, buffers in old_methods.items():
            if not method.sudo().uses_forecast:
                switched = buffers.sudo().filtered("adu_uses_forecast")
                switched.previous_adu_method_id = method

    def _forget_unrenewed(self, were_enabled: models.Model) -> None:
        """Forget the result of a buffer that opts out, or that opts in with an old result.

        Runs skip a buffer that is opted out, so its result may be far out of date.
        """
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

    def _forecast_forget(self) -> None:
        """Take the results of these buffers out of use, with all that followed from them."""
        self._reset_live_accuracy()
        live = [("buffer_id", "in", self.ids), ("state", "in", ("applied", "held"))]
        self.sudo().forecast_result_id.search(live).state = "replaced"
        self.write({"forecast_result_id": False, "forecast_failure": False})
        self._publish_estimates()
        self._sync_exceptions()

    def _forecast_opt_out(self) -> None:
        """Go back to the previous ADU method, or a moving average, and the classic red zone."""
        restored = self._restore_adu_methods()
        # Those without a red zone method of their own have now left the forecast.
        out = restored.filtered(lambda buffer: not buffer.forecast_enabled)
        buffers = self.filtered("forecast_enabled")
        if forecasting := buffers.filtered("adu_uses_forecast"):
            methods = self.env["product.adu.calculation.method"]
            forecasting.adu_calculation_method = methods._get_past_method()
        buffers.red_zone_method = "classic"
        buffers._forecast_forget()
        buffers._forecast_refresh_position()
        out._forecast_refresh_position()
        self.filtered("previous_adu_method_id").previous_adu_method_id = False

    def _restore_adu_methods(self) -> models.Model:
        """Give back the ADU method from before the forecast. Return the buffers that had one."""
        returning = self.filtered(
            lambda buffer: (
                buffer.adu_uses_forecast
                and buffer.previous_adu_method_id
                and not buffer.previous_adu_method_id.uses_forecast
            )
        )
        for method, buffers in returning.grouped("previous_adu_method_id").items():
            buffers.adu_calculation_method = method
        return returning

    def action_revert_forecast(self) -> None:
        self.check_access("write")
        self.forecast_result_id.action_revert()
