"""Results that wait for review show what using them would give today.

The engine sizes zones before closures, end dates and other add-ons' adjustments. So a held
result is applied and rolled back, and shows the figures that its buffer then had. The
figures that it was sized with are kept, because results are compared by those.
"""

from odoo import api, fields, models

from ..base.bulk import in_batches
from ..base.transactions import dry_run
from .result import FIGURES, OLD_FIGURES, TOPS


def held_results(buffers: models.Model) -> models.Model:
    waiting = [("buffer_id", "in", buffers.ids), ("state", "=", "held")]
    return buffers.env["ddmrp.forecast.result"].sudo().search(waiting)


def _live_figures(buffer: models.Model) -> dict[str, float]:
    return {name: buffer[name] for name in FIGURES}


def _average_stock(figures: dict[str, float]) -> float:
    green = figures["top_of_green"] - figures["top_of_yellow"]
    return figures["red_zone_qty"] + green / 2


def compare_with_buffer(result: models.Model) -> None:
    """Store what the buffer has now, and the money between that and the result."""
    buffer = result.buffer_id.with_company(result.company_id)
    old = _live_figures(buffer)
    stock = _average_stock(result._shown_figures()) - _average_stock(old)
    value = stock * buffer.sizing_cost
    values = dict(zip(OLD_FIGURES, old.values(), strict=True))
    result.write({**values, "stock_value_change": value, "at_stake": abs(value)})


def refresh_held(selection: models.Model) -> None:
    """Bring the figures of those that are held up to date. One that fails keeps its own."""
    for results in in_batches(selection.filtered(lambda r: r.state == "held")):
        with dry_run(results.env):
            failures = results._apply_isolated()
            given = {
                result: _live_figures(result.buffer_id)
                for result in results
                if result.buffer_id.id not in failures
            }
        for result, figures in given.items():
            sized = {name: result._sized(name) for name in TOPS}
            tops = {name: figures.pop(name) for name in TOPS}
            result.write({**tops, "review_figures": {"sized": sized, "given": figures}})
            compare_with_buffer(result)


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    new_adu = fields.Float(
        string="New ADU",
        digits="Average Daily Usage",
        compute="_compute_new_figures",
        help="The ADU that this result gives its buffer.",
    )
    new_red_zone_qty = fields.Float(
        string="New Red",
        digits="Product Unit",
        compute="_compute_new_figures",
        help="The red zone that this result gives its buffer.",
    )

    @api.depends("review_figures", "adu", "red_zone_qty")
    def _compute_new_figures(self) -> None:
        for result in self:
            shown = result._shown_figures()
            result.new_adu = shown["adu"]
            result.new_red_zone_qty = shown["red_zone_qty"]

    def _shown_figures(self) -> dict[str, float]:
        given = (self.review_figures or {}).get("given", {})
        return {name: given.get(name, self[name]) for name in FIGURES}
