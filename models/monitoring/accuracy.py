"""How accurate a buffer's forecasts have been lately."""

from typing import Any

from odoo import api, fields, models
from odoo.tools import SQL

from ...display import accuracy

SHOWN_SCORES = 104
LIVE = {
    "live_periods": 0,
    "live_tracking_signal": 0.0,
    "live_out_of_control": False,
    "live_gain": 0.0,
}
# Updates the live_* fields from the last 13 weeks of scores, or 12 months if monthly.
# The gain compares squared errors, as the backtest's gain does.
REFRESH = """
    WITH live AS (
        SELECT buffer.id, lately.*, last.out_of_control
          FROM stock_buffer buffer,
       LATERAL (SELECT * FROM ddmrp_forecast_score
                 WHERE buffer_id = buffer.id ORDER BY date DESC LIMIT 1) last,
       LATERAL (SELECT count(*)::int AS periods,
                       COALESCE(round(sum(actual - forecast)
                           / NULLIF(round(avg(abs(actual - forecast)), 3), 0), 2),
                           0)::float8 AS signal,
                       COALESCE(round(1 - sqrt(sum((actual - forecast) ^ 2)
                           / NULLIF(sum((actual - baseline) ^ 2), 0)), 3), 0)::float8 AS gain
                  FROM ddmrp_forecast_score
                 WHERE buffer_id = buffer.id AND product_id = buffer.product_id
                   AND date > last.date_to - CASE last.period WHEN 'month' THEN 366 ELSE 91 END
               ) lately
         WHERE buffer.id = ANY(%s)
    )
    UPDATE stock_buffer buffer
       SET live_periods = periods, live_tracking_signal = signal,
           live_out_of_control = out_of_control, live_gain = gain
      FROM live
     WHERE buffer.id = live.id
       AND (live_periods, live_tracking_signal, live_out_of_control, live_gain)
           IS DISTINCT FROM (periods, signal, out_of_control, gain)
 RETURNING buffer.id
"""


def _shown_scores(buffers: models.Model) -> dict[models.Model, models.Model]:
    """Each buffer's latest scores, oldest first."""
    scores = buffers.env["ddmrp.forecast.score"]
    groups = scores._read_group(
        [("buffer_id", "in", buffers.ids)],
        ["buffer_id", "product_id"],
        ["id:array_agg"],
    )
    latest = {
        buffer: sorted(ids)[-SHOWN_SCORES:]
        for buffer, product, ids in groups
        if product == buffer.product_id
    }
    every = [id_ for ids in latest.values() for id_ in ids]
    return {b: scores.browse(latest.get(b, ())).with_prefetch(every) for b in buffers}


def score_issued(buffers: models.Model, results: models.Model) -> None:
    """Score past forecasts against the periods that have closed since.

    A buffer that is not opted in has used no forecast, so it gets no score.
    """
    results = results.filtered("buffer_id.forecast_enabled")
    if results and (scored := buffers.env["ddmrp.forecast.score"]._record(results)):
        buffers.flush_model([*LIVE, "product_id"])
        rows = buffers.env.execute_query(SQL(REFRESH, scored))
        changed = buffers.browse(row[0] for row in rows)
        changed.invalidate_recordset(list(LIVE))
        changed.modified(list(LIVE))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    live_periods = fields.Integer(
        string="Periods Scored",
        aggregator="avg",
        readonly=True,
        copy=False,
        help="How many issued forecasts were compared with demand lately: "
        "in 13 weeks, or in 12 months if the buffer is forecast by month.",
    )
    live_tracking_signal = fields.Float(
        string="Tracking Signal",
        readonly=True,
        copy=False,
        aggregator="avg",
        help="Demand less forecast lately, added up and counted in average errors. "
        "Positive if the forecast was too low, negative if it was too high.",
    )
    live_out_of_control = fields.Boolean(
        string="Out of Limits",
        readonly=True,
        copy=False,
        help="The forecast has been off to one side by more than chance explains.",
    )
    live_gain = fields.Float(
        string="Live Gain over Moving Average",
        readonly=True,
        copy=False,
        aggregator="avg",
        help="How much smaller the error of the issued forecasts was lately than that "
        "of a 90-day moving average. Negative if it was larger.",
    )
    control_chart = fields.Json(
        compute="_compute_forecast_live_display",
        help="The errors of the issued forecasts, and whether they lean to one side.",
    )
    live_summary = fields.Text(
        string="How It Did",
        compute="_compute_forecast_live_display",
        help="How the forecasts that were in use compare with the demand that followed.",
    )
    override_effect = fields.Char(
        string="Effect of Overrides",
        compute="_compute_forecast_live_display",
        help="Whether overrides brought the forecast closer to demand, in the chart's periods.",
    )
    exception_ids = fields.One2many(
        comodel_name="ddmrp.forecast.exception",
        inverse_name="buffer_id",
        domain=[("state", "=", "open")],
        string="Exceptions",
        help="What needs your attention on this buffer.",
    )

    @api.depends(*LIVE)
    @api.depends_context("lang")
    def _compute_forecast_live_display(self) -> None:
        self.control_chart = self.live_summary = self.override_effect = False
        scored = self.filtered("live_periods")
        shown = _shown_scores(scored._origin)
        for buffer in scored:
            if not (scores := shown[buffer._origin]):
                continue
            overridden = scores.filtered("overridden")
            buffer.control_chart = accuracy.control_chart(self.env, scores)
            buffer.live_summary = accuracy.summary(
                self.env, scores[-buffer.live_periods :], buffer.live_gain
            )
            if overridden:
                buffer.override_effect = accuracy.override_effect(self.env, overridden)

    def action_view_scores(self) -> dict[str, Any]:
        self.check_access("read")
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_accuracy"
        )
        views = [(False, kind) for kind in ("list", "pivot", "graph")]
        return {**action, "views": views, "domain": [("buffer_id", "in", self.ids)]}

    def _forecast_follow_up(self, results: models.Model) -> None:
        super()._forecast_follow_up(results)
        score_issued(self, results)
        # Exceptions come after the scores, because some are found from them.
        self.env["ddmrp.forecast.exception"].sudo()._sync(self.sudo())

    def _forecast_forget(self) -> None:
        self.filtered("live_periods").write(LIVE)
        super()._forecast_forget()
        self.env["ddmrp.forecast.exception"].sudo()._sync(self.sudo())
