"""A buffer's link to its result, and what happens when it opts in or out."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ..base.failure_text import FailureText
from .adu import refresh_adus
from .buffer_copy import OWNER, changed_by
from .estimates import publish_estimates


def _remember_adu_methods(
    selection: models.Model, old_methods: dict[models.Model, models.Model]
) -> None:
    """Store the old ADU method on each buffer that has just switched to the forecast."""
    for method, buffers in old_methods.items():
        if not method.sudo().uses_forecast:
            switched = buffers.sudo().filtered("adu_uses_forecast")
            switched.previous_adu_method_id = method


def _forget_unrenewed(buffers: models.Model, were_enabled: models.Model) -> None:
    """Forget the result of a buffer that opts out, or that opts in with an old result.

    Runs skip a buffer that is opted out, so its result may be far out of date.
    """
    enabled = buffers.filtered("forecast_enabled")
    if left := (buffers & were_enabled) - enabled:
        left._forecast_forget()
    if stale := (enabled - were_enabled).filtered(
        lambda b: (
            b.forecast_result_id
            and b.forecast_result_id.date < b.warehouse_id._forecast_today()
        )
    ):
        stale._forecast_forget()
        refresh_adus(stale.filtered("adu_uses_forecast"))


def _restore_adu_methods(selection: models.Model) -> models.Model:
    """Give back the ADU method from before the forecast. Return the buffers that had one."""
    returning = selection.filtered(
        lambda buffer: (
            buffer.adu_uses_forecast
            and buffer.previous_adu_method_id
            and not buffer.previous_adu_method_id.uses_forecast
        )
    )
    for method, buffers in returning.grouped("previous_adu_method_id").items():
        buffers.adu_calculation_method = method
    return returning


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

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

    @api.constrains("forecast_result_id")
    def _check_forecast_result(self) -> None:
        for buffer in self.sudo().filtered("forecast_result_id"):
            if buffer.forecast_result_id.buffer_id != buffer:
                raise ValidationError(
                    self.env._("A buffer can only use its own forecast.")
                )

    def write(self, vals: dict[str, Any]) -> bool:
        foreign = changed_by(self, vals, OWNER)
        moved = foreign | changed_by(self, vals, ("location_id",))
        switching = bool(vals.keys() & {"adu_calculation_method", "red_zone_method"})
        old_methods = self.grouped("adu_calculation_method") if switching else {}
        were_enabled = self.filtered("forecast_enabled") if switching else self.browse()
        done = bool(super().write(vals))
        if forecast := moved.filtered("forecast_result_id"):
            # The forecast was for another product, location or company.
            forecast.sudo()._forecast_forget()
        if moved:
            foreign.sudo()._forecast_reset(vals, typed=True)
            (moved - foreign).sudo()._forecast_reset(vals, typed=False)
            moved.filtered("forecast_enabled")._calc_adu()
        if "active" in vals:
            publish_estimates(self.sudo().filtered("forecast_result_id"))
        if switching:
            _remember_adu_methods(self, old_methods)
            if "forecast_result_id" not in vals:
                _forget_unrenewed(self.sudo(), were_enabled)
        return done

    def _forecast_forget(self) -> None:
        """Take the results of these buffers out of use, with all that followed from them."""
        live = [("buffer_id", "in", self.ids), ("state", "in", ("applied", "held"))]
        self.sudo().forecast_result_id.search(live).state = "replaced"
        self.write({"forecast_result_id": False, "forecast_failure": False})
        publish_estimates(self)

    def _forecast_opt_out(self) -> None:
        """Go back to the previous ADU method, or a moving average, and the classic red zone."""
        restored = _restore_adu_methods(self)
        # Those without a red zone method of their own have now left the forecast.
        out = restored.filtered(lambda buffer: not buffer.forecast_enabled)
        buffers = self.filtered("forecast_enabled")
        if forecasting := buffers.filtered("adu_uses_forecast"):
            methods = self.env["product.adu.calculation.method"]
            forecasting.adu_calculation_method = methods._forecast_past_method()
        buffers.red_zone_method = "classic"
        buffers._forecast_forget()
        buffers._forecast_refresh_position()
        out._forecast_refresh_position()
        self.filtered("previous_adu_method_id").previous_adu_method_id = False

    def action_revert_forecast(self) -> None:
        self.check_access("write")
        self.forecast_result_id.action_revert()
