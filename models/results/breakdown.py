"""The red zone of a result and of a buffer, as figures that add up to it.

The figures are worked out from the stored result when they are shown. No run pays for them.
"""

from markupsafe import Markup

from odoo import api, fields, models

from ... import engine
from ...display import sentences
from ...display.red_zone import Breakdown, rounded
from ...engine.analysis.red_zone_parts import split_red_zone
from .factors import adjustment_factor
from .zones import SizedZones, has_sized_red_zone

HELP = (
    "Why the red zone is this size: what each part of it is for, its risk and its cost."
)


def quantity_digits(env: api.Environment) -> int:
    return int(env["decimal.precision"].precision_get("Product Unit"))


def parts_to_show(parts: dict[str, float], *, whole_units: bool) -> dict[str, float]:
    """Keep the parts of a red zone in whole units whole. A classic one is not rounded."""
    return rounded(parts, 0) if whole_units and "base" not in parts else parts


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    # Every text in it is escaped where it is put together.
    red_zone_breakdown = fields.Html(
        string="Red Zone in Figures",
        compute="_compute_forecast_red_zone_breakdown",
        sanitize=False,
        help=HELP,
    )

    @api.depends("sizing", "red_zone_qty")
    @api.depends_context("lang")
    def _compute_forecast_red_zone_breakdown(self) -> None:
        self.red_zone_breakdown = False
        digits = quantity_digits(self.env)
        for result in self.filtered("sizing"):
            parts = result._red_zone_parts()
            breakdown = Breakdown(result._writer(), parts, result.sizing, digits)
            result.red_zone_breakdown = breakdown.html()

    def _red_zone_parts(self) -> dict[str, float]:
        """Return quantities that add up to ``red_zone_qty``, by what they are for."""
        self.ensure_one()
        sized = self.sizing["quantity"]
        try:
            sizing = engine.Sizing(adu=self.adu, **self.inputs["sizing"])
            parts = split_red_zone(self._outlook(), sizing, self.sizing)
        except engine.EngineError:
            # The stored forecast can no longer be sized. The next run says why.
            parts = {"whole": sized}
        parts = parts_to_show(parts, whole_units=self.whole_units)
        rest = self.red_zone_qty - sum(parts.values())
        kept = abs(self.red_zone_qty - sized) > self.product_id.uom_id.rounding
        return {**parts, "dead_band" if kept else "rounding": rest}


def explain_red_zone(buffer: models.Model, *, printed: bool = False) -> Markup:
    """Explain the red zone in use. Zones that were typed in have no explanation."""
    buffer.ensure_one()
    if buffer.replenish_method == "replenish_override":
        return Markup()
    result, sized = buffer.forecast_result_id, has_sized_red_zone(buffer)
    # A result that another rule made says nothing about a classic red zone.
    speaks = sized or result.red_zone_method == "classic"
    return Breakdown(
        sentences.Writer(buffer.env, result.period or "day", buffer.currency_id),
        red_zone_parts(buffer),
        result.sizing if speaks else None,
        quantity_digits(buffer.env),
    ).html(wide=printed, printed=printed)


def red_zone_parts(buffer: models.Model) -> dict[str, float]:
    """Return quantities that add up to ``red_zone_qty``, by what they are for."""
    if has_sized_red_zone(buffer):
        result = buffer.forecast_result_id
        parts = result._red_zone_parts()
        if SizedZones(buffer).needs_resizing():
            parts["changed"] = SizedZones(buffer).resized_red() - result.red_zone_qty
    else:
        parts = {"base": buffer.red_base_qty, "safety": buffer.red_safety_qty}
    parts["adjustment"] = sum(parts.values()) * (
        adjustment_factor(buffer, "rzaf_applied") - 1
    )
    rest, product = buffer.red_zone_qty - sum(parts.values()), buffer.product_id
    if rest < 0 and (product.demand_end_date or product.demand_launch_date):
        name = "ending"
    else:
        # An adjusted red zone in whole units is rounded up, by less than one.
        most = 1 if parts["adjustment"] else buffer.product_uom.rounding
        name = "rounding" if abs(rest) <= most else "changed"
    return {**parts, name: parts.get(name, 0) + rest}


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    red_zone_breakdown = fields.Html(
        string="Red Zone in Figures",
        compute="_compute_forecast_red_zone_breakdown",
        compute_sudo=True,
        sanitize=False,
        help=HELP,
    )

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_forecast_red_zone_breakdown(self) -> None:
        self.red_zone_breakdown = False
        for buffer in self.filtered(lambda b: b._origin.forecast_result_id):
            buffer.red_zone_breakdown = explain_red_zone(buffer._origin)
