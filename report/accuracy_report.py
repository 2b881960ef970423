from functools import partial
from typing import Any

from odoo import api, models

from ..display import labels
from ..display.pictures import Picture
from ..models.monitoring.accuracy import _shown_scores
from .shared import report_values

TOTALS = ("actual_value", "error_value", "baseline_error_value", "override_gain_value")
# The tables list every buffer. Only this many get a control chart, the worst first.
MOST_CHARTED = 40
# The statistical pictures take a page for each buffer, so only this many get them.
MOST_DIAGNOSED = 5


def _drawn(pictures: list[Picture]) -> list[Picture]:
    """Leave out the empty pictures. If all are empty, keep them, because they say why."""
    return [one for one in pictures if one["chart"] or one["rows"]] or pictures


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
        shown = _shown_scores(scored)
        lately = self.env["ddmrp.forecast.score"].union(
            *(shown[buffer][-buffer.live_periods :] for buffer in scored)
        )
        scored = scored.sorted(lambda b: (not b.live_out_of_control, b.live_gain))
        forecast = buffers.filtered("forecast_result_id")
        unscored = (forecast - scored).sorted("forecast_gain")
        # Odoo computes a field for all records that it fetched together, so set these apart.
        diagnosed = (
            (scored | unscored)
            .filtered("forecast_result_id")[:MOST_DIAGNOSED]
            .with_prefetch()
        )
        detailed = (scored[:MOST_CHARTED] | diagnosed).with_prefetch()
        limit_note = self.env._(
            "Details follow for the least accurate buffers only. To see all the pictures "
            "of other buffers, print at most %s at a time.",
            MOST_DIAGNOSED,
        )
        return values | {
            "scored": scored,
            "unscored": unscored,
            "detailed": detailed,
            "diagnostics": {
                buffer: _drawn(buffer.forecast_result_id.get_diagnostic_pictures())
                for buffer in diagnosed
            },
            "portfolio": buffers.get_portfolio_pictures() if len(forecast) > 1 else [],
            "limit_note": len(scored | unscored) > MOST_DIAGNOSED and limit_note,
            "method_name": partial(labels.method_name, self.env),
            "totals": {
                currency: {name: sum(scores.mapped(name)) for name in TOTALS}
                for currency, scores in lately.grouped("currency_id").items()
            },
        }
