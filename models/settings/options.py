"""The choice of a forecasting method and its settings, on an ADU method or a buffer."""

import re
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ... import engine
from ...display import labels
from ...engine.forecasting.options import HIGHEST_ORDERS

MAX_WINDOW_DAYS = 3650


def engine_options(inputs: dict[str, Any]) -> engine.Options:
    """Convert the dictionary from ``_forecast_options`` to the engine's options."""
    return engine.Options(
        arima_order=tuple(inputs["arima_order"]) or None,
        arima_transform=inputs["arima_transform"],
        arima_calendar=inputs["arima_calendar"],
        combination=tuple(inputs["combination"]),
    )


class ForecastOptions(models.AbstractModel):
    _name = "ddmrp.forecast.options"
    _description = "Forecasting Method and Its Settings"

    forecast_method = fields.Selection(selection=labels.forecast_methods)
    forecast_period = fields.Selection(selection=labels.PERIOD_CHOICES)
    forecast_window_days = fields.Integer(
        string="Window (days)",
        default=90,
        help="How many past days the moving average covers.",
    )
    forecast_combination_ids = fields.Many2many(
        comodel_name="ddmrp.forecast.method",
        string="Methods to Combine",
        domain=[("key", "not in", ("combination", "thorough"))],
        help="The forecast is the average of these methods' forecasts.",
    )
    arima_order = fields.Char(
        string="ARIMA Orders",
        help="The orders (p,d,q), or (p,d,q)(P,D,Q) with a season, such as (0,1,1)(1,1,0). "
        "If empty, they are chosen for you.",
    )
    arima_transform = fields.Selection(
        selection=[("none", "None"), ("log", "Logarithm"), ("box_cox", "Box-Cox")],
        string="Transformation",
        default="none",
        help="Use one when demand swings more widely the higher it is.",
    )
    arima_calendar = fields.Boolean(
        string="Calendar Effects",
        help="Allow for Easter and the number of working days, where they prove to matter.",
    )

    def _forecast_arima_order(self) -> list[int]:
        text = self.arima_order or ""
        orders = [int(number) for number in re.findall(r"\d+", text)]
        if re.search(r"[^0-9\s(),;]", text) or len(orders) not in (0, 3, 6):
            raise ValidationError(
                self.env._(
                    "Type ARIMA orders like (0,1,1) or (0,1,1)(1,1,0), not “%s”.", text
                )
            )
        highest = tuple(HIGHEST_ORDERS.values())
        if any(order > most for order, most in zip(orders, highest, strict=False)):
            raise ValidationError(
                self.env._(
                    "The ARIMA orders can be at most %s.",
                    "({},{},{})({},{},{})".format(*highest),
                )
            )
        return orders + [0, 0, 0] if len(orders) == 3 else orders

    def _forecast_options(self) -> dict[str, Any]:
        """The method and its settings, as JSON. An empty recordset gives the defaults."""
        return {
            "method": self.forecast_method or "auto",
            "window_days": self.forecast_window_days or None,
            "combination": sorted(self.forecast_combination_ids.mapped("key")),
            "arima_order": self._forecast_arima_order(),
            "arima_transform": self.arima_transform or "none",
            "arima_calendar": self.arima_calendar,
        }

    @api.constrains("forecast_window_days", "forecast_combination_ids", "arima_order")
    def _check_forecast_options(self) -> None:
        for record in self:
            if not 1 <= record.forecast_window_days <= MAX_WINDOW_DAYS:
                raise ValidationError(
                    self.env._("The window must be from 1 to %s days.", MAX_WINDOW_DAYS)
                )
            record._forecast_arima_order()
