"""A buffer's ADU, as figures that add up to it. They are worked out when they are shown."""

from dataclasses import replace

from odoo import api, fields, models

from ...display import adu as display
from .adu import Adu, rates_in_use, waits_for_approval
from .factors import parents_extra_adu


def _forecast_steps(buffer: models.Model) -> dict[str, float]:
    """Return the forecast's ADU after each thing that moves it, in turn."""
    adu, rates = Adu(buffer), rates_in_use(buffer)
    today, span = buffer.warehouse_id._forecast_today(), adu.booking_span()
    usual = buffer.forecast_result_id._usual_rates() or rates
    overrides = tuple(one for one in rates.overrides if not one.is_life_cycle)
    held = "approval" if waits_for_approval(buffer) else "dead_band"
    return {
        "forecast": replace(usual, overrides=()).adu(today, span),
        "events": replace(rates, overrides=()).adu(today, span),
        "overrides": replace(rates, overrides=overrides).adu(today, span),
        "life_cycle": rates.adu(today, span),
        "orders": adu.forecast(rates),
        held: buffer._calc_adu_future_demand(),
    }


def adu_parts(buffer: models.Model) -> dict[str, float]:
    """Return quantities a day that add up to the buffer's ADU, by where they come from."""
    steps = _forecast_steps(buffer) if buffer.adu_uses_forecast else {}
    if steps and buffer.adu_calculation_method.method == "blended":
        steps["blend"] = buffer._calc_adu_blended()
    steps["waiting" if steps else "method"] = Adu(buffer).in_use()
    steps["adjustment"] = buffer.adu - parents_extra_adu(buffer)
    steps["parents"] = buffer.adu
    # Rounding each step, and not each part, keeps the sum exact.
    field = buffer._fields["adu"]
    levels = [0.0, *(field.convert_to_cache(one, buffer) for one in steps.values())]
    return {name: levels[n + 1] - levels[n] for n, name in enumerate(steps)}


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    adu_breakdown = fields.Html(
        string="ADU in Figures",
        compute="_compute_forecast_adu_breakdown",
        compute_sudo=True,
        sanitize=False,
        help="How the average daily usage is worked out.",
    )

    @api.depends("forecast_result_id", "adu")
    @api.depends_context("lang")
    def _compute_forecast_adu_breakdown(self) -> None:
        self.adu_breakdown = False
        for shown in self.filtered(lambda b: b._origin.forecast_result_id):
            buffer = shown._origin.with_company(shown.company_id)
            days = Adu(buffer).booking_span()
            shown.adu_breakdown = display.breakdown(buffer, adu_parts(buffer), days)
