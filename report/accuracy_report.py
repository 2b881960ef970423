from typing import Any

from odoo import api, models

from .shared import report_values

TOTALS = ("actual_value", "error_value", "baseline_error_value", "override_gain_value")


class AccuracyReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.accuracy_report"
    _description = "Accuracy Report"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        buffers = self.env["stock.buffer"].browse(docids)
        values = report_values(buffers)
        scored = buffers.filtered("live_periods")
        shown = scored._shown_scores()
        lately = self.env["ddmrp.forecast.score"].union(
            *(shown[buffer][-buffer.live_periods :] for buffer in scored)
        )
        return values | {
            "scored": scored.sorted(lambda b: (not b.live_out_of_control, b.live_gain)),
            "totals": {
                currency: {name: sum(scores.mapped(name)) for name in TOTALS}
                for currency, scores in lately.grouped("currency_id").items()
            },
        }
