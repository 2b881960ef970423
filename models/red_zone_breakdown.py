"""The red zone of a result and of a buffer, as figures that add up to it.

The figures are worked out from the stored result when they are shown. No run pays for them.
"""

from markupsafe import Markup

from odoo import api, fields, models

from .. import engine
from ..display import sentences
from ..display.red_zone import Breakdown, rounded
from ..engine.analysis.red_zone_parts import split_red_zone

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
        compute="_compute_red_zone_breakdown",
        sanitize=False,
        help=HELP,
    )

    @api.depends("sizing", "red_zone_qty")
    @api.depends_context("lang")
    def _compute_red_zone_breakdown(self) -> None:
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


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    red_zone_breakdown = fields.Html(
        string="Red Zone in Figures",
        compute="_compute_red_zone_breakdown",
        compute_sudo=True,
        sanitize=False,
        help=HELP,
    )

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_red_zone_breakdown(self) -> None:
        self.red_zone_breakdown = False
        for buffer in self.filtered(lambda b: b._origin.forecast_result_id):
            buffer.red_zone_breakdown = buffer._origin._explain_red_zone()

    def _explain_red_zone(self, *, printed: bool = False) -> Markup:
        """Explain the red zone in use. Zones that were typed in have no explanation."""
        self.ensure_one()
        if self.replenish_method == "replenish_override":
            return Markup()
        result, sized = self.forecast_result_id, self._has_sized_red_zone()
        # A result that another rule made says nothing about a classic red zone.
        speaks = sized or result.red_zone_method == "classic"
        return Breakdown(
            sentences.Writer(self.env, result.period or "day", self.currency_id),
            self._red_zone_parts(),
            result.sizing if speaks else None,
            quantity_digits(self.env),
        ).html(wide=printed, printed=printed)

    def _red_zone_parts(self) -> dict[str, float]:
        """Return quantities that add up to ``red_zone_qty``, by what they are for."""
        if self._has_sized_red_zone():
            result = self.forecast_result_id
            parts = result._red_zone_parts()
            if self._red_zone_misfits():
                parts["changed"] = self._interim_red_zone() - result.red_zone_qty
        else:
            parts = {"base": self.red_base_qty, "safety": self.red_safety_qty}
        parts["adjustment"] = sum(parts.values()) * (self._factor("rzaf_applied") - 1)
        rest = self.red_zone_qty - sum(parts.values())
        if rest < 0 and self._ending():
            name = "ending"
        else:
            # An adjusted red zone in whole units is rounded up, by less than one.
            most = 1 if parts["adjustment"] else self.product_uom.rounding
            name = "rounding" if abs(rest) <= most else "changed"
        return {**parts, name: parts.get(name, 0) + rest}
