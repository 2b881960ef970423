from odoo import api, fields, models
from odoo.exceptions import ValidationError

# The moving average that stands in for a forecast, and that forecasts are compared with.
BASELINE_DAYS = 90
MAX_HORIZON_DAYS = 3650


class ProductAduCalculationMethod(models.Model):
    _name = "product.adu.calculation.method"
    _inherit = ["product.adu.calculation.method", "ddmrp.forecast.options"]

    source_future = fields.Selection(selection="_forecast_source_selection")
    uses_forecast = fields.Boolean(
        compute="_compute_uses_forecast",
        store=True,
        help="Some or all of the ADU comes from the forecast.",
    )
    forecast_method = fields.Selection(
        default="auto",
        help="Automatic tests several methods on each buffer's own history and combines "
        "those that suit it. A buffer can pin another method.",
    )
    forecast_period = fields.Selection(
        default="auto",
        help="Demand is added up by this period before it is forecast.",
    )

    @api.model
    def _forecast_source_selection(self) -> list[tuple[str, str]]:
        return [
            *self._get_source_selection(),
            ("forecast", self.env._("Use the Forecast")),
        ]

    @api.depends("method", "source_future")
    def _compute_uses_forecast(self) -> None:
        for method in self:
            method.uses_forecast = (
                method.method in ("future", "blended")
                and method.source_future == "forecast"
            )

    @api.constrains("method", "horizon_past", "horizon_future", "source_future")
    def _check_horizon(self) -> None:
        """A forecast needs no future horizon: it then covers each buffer's lead time."""
        forecasting = self.filtered("uses_forecast")
        for method in forecasting:
            if method.method == "blended" and not method.horizon_past:
                raise ValidationError(self.env._("Please indicate a Past Horizon."))
            if not 0 <= method.horizon_future <= MAX_HORIZON_DAYS:
                raise ValidationError(
                    self.env._(
                        "The future horizon must be from 0 to %s days.",
                        MAX_HORIZON_DAYS,
                    )
                )
        super(ProductAduCalculationMethod, self - forecasting)._check_horizon()

    @api.model
    def _forecast_past_method(self) -> models.Model:
        """A moving average of stock moves that every company can use; made if there is none."""
        values = {"method": "past", "source_past": "actual", "company_id": False}
        return self.search(
            [(name, "=", value) for name, value in values.items()], limit=1
        ) or (
            self.sudo().create(
                {
                    **values,
                    "name": self.env._("Past (%s days)", BASELINE_DAYS),
                    "horizon_past": BASELINE_DAYS,
                }
            )
        )

    def _forecast_convert_to_past(self) -> None:
        for method in self:
            method.write(
                {
                    "method": "past",
                    "source_past": method.source_past or "actual",
                    "horizon_past": method.horizon_past or BASELINE_DAYS,
                }
            )
