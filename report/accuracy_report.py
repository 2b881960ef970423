from functools import partial
from typing import Any

from odoo import api, models

from ..display import sentences, svg
from .words import wrappable

TOTALS = ("actual_value", "error_value", "baseline_error_value", "override_gain_value")


class AccuracyReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.accuracy_report"
    _description = "Accuracy Report"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        buffers = self.env["stock.buffer"].browse(docids)
        buffers.check_access("read")
        scored = buffers.filtered("live_periods")
        shown = scored._shown_scores()
        lately = self.env["ddmrp.forecast.score"].union(
            *(shown[buffer][-buffer.live_periods :] for buffer in scored)
        )
        return {
            "docs": buffers,
            "scored": scored.sorted(lambda b: (not b.live_out_of_control, b.live_gain)),
            "totals": {
                currency: {name: sum(scores.mapped(name)) for name in TOTALS}
                for currency, scores in lately.grouped("currency_id").items()
            },
            "percent": partial(sentences.percent, self.env),
            "quantity": partial(sentences.quantity, self.env),
            "wrappable": wrappable,
            "layout": partial(svg.layout, self.env),
        }
