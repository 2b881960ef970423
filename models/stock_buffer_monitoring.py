"""How accurate a buffer's forecasts have been lately, and which exceptions it has."""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.tools import SQL

from ..display import accuracy
from ..display.catalogue import ENGLISH
from ..engine import Code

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
MAINTAINER = "ddmrp.group_stock_buffer_maintainer"
# A tracking signal over n periods is out of limits above this factor times sqrt(n).
# Over 13 periods, 1 in 30 unbiased forecasts exceeds that. The usual fixed limit of 4
# would flag 4 in 10.
TRACKING_FACTOR = 2.5
# Live accuracy is judged only after this many scored periods.
LEAST_PERIODS = 8
# A forecast is worse than the moving average if its error is larger by this share.
WORSE_BY = 0.1
# A forecast is renewed when its period closes, and is stale a week after that.
STALE_DAYS = {"day": 8, "week": 14, "month": 38}
IDLE_CODES = (Code.DORMANT, Code.NO_DEMAND)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    live_periods = fields.Integer(
        string="Periods Scored",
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
        compute="_compute_live_display",
        help="The errors of the issued forecasts, and whether they lean to one side.",
    )
    live_summary = fields.Text(
        string="How It Did",
        compute="_compute_live_display",
        help="How the forecasts that were in use compare with the demand that followed.",
    )
    override_effect = fields.Char(
        string="Effect of Overrides",
        compute="_compute_live_display",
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
    def _compute_live_display(self) -> None:
        self.control_chart = self.live_summary = self.override_effect = False
        scored = self.filtered("live_periods")
        shown = scored._origin._shown_scores()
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

    def _shown_scores(self) -> dict[models.Model, models.Model]:
        """Each buffer's latest scores, oldest first."""
        scores = self.env["ddmrp.forecast.score"]
        groups = scores._read_group(
            [("buffer_id", "in", self.ids)],
            ["buffer_id", "product_id"],
            ["id:array_agg"],
        )
        latest = {
            buffer: sorted(ids)[-SHOWN_SCORES:]
            for buffer, product, ids in groups
            if product == buffer.product_id
        }
        every = [id_ for ids in latest.values() for id_ in ids]
        return {b: scores.browse(latest.get(b, ())).with_prefetch(every) for b in self}

    def action_view_scores(self) -> dict[str, Any]:
        self.check_access("read")
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_accuracy"
        )
        views = [(False, kind) for kind in ("list", "pivot", "graph")]
        return {**action, "views": views, "domain": [("buffer_id", "in", self.ids)]}

    def _score_issued(self, results: models.Model) -> None:
        """Score past forecasts against the periods that have closed since.

        A buffer that is not opted in has used no forecast, so it gets no score.
        """
        results = results.filtered("buffer_id.forecast_enabled")
        if results and (scored := self.env["ddmrp.forecast.score"]._record(results)):
            self.flush_model([*LIVE, "product_id"])
            rows = self.env.execute_query(SQL(REFRESH, scored))
            changed = self.browse(row[0] for row in rows)
            changed.invalidate_recordset(list(LIVE))
            changed.modified(list(LIVE))

    def _reset_live_accuracy(self) -> None:
        self.filtered("live_periods").write(LIVE)

    def _sync_exceptions(self) -> None:
        self.env["ddmrp.forecast.exception"].sudo()._sync(self.sudo())

    @api.model
    def _stale_domain(self) -> Domain:
        today = fields.Date.today()
        old = Domain.OR(
            Domain("period", "=", period) & Domain("date", "<", today - timedelta(days))
            for period, days in STALE_DAYS.items()
        )
        return Domain("forecast_enabled", "=", True) & Domain(
            "forecast_result_id", "any", old
        )

    def _find_exceptions(self) -> dict[str, dict[str, Any]]:
        """Return the details of this buffer's present exceptions, by kind."""
        found: dict[str, dict[str, Any]] = {}
        if self.forecast_failure:
            found["failed"] = {
                "code": "failed",
                "values": {"error": self.with_context(lang=ENGLISH).forecast_failure},
            }
        if not (result := self.forecast_result_id):
            return found
        age = (fields.Date.today() - result.date).days
        if age > STALE_DAYS[result.period] and not self.forecast_failure:
            found["stale"] = {"code": "stale", "values": {"days": age}}
        if result.needs_figures:
            found["missing_figures"] = {"notes": result.sizing["notes"][:1]}
        notes = result.notes or []
        if shifts := [note for note in notes if note["code"] == Code.LEVEL_SHIFT]:
            found["level_shift"] = {"notes": shifts}
        if peaks := [note for note in notes if note["code"] == Code.PEAK_LAST_YEAR]:
            found["peak"] = {"notes": peaks}
        if fallbacks := [
            note for note in notes if note["code"].startswith("fallback_")
        ]:
            found["fallback"] = {"notes": fallbacks[:1]}
        if idle := [note for note in notes if note["code"] in IDLE_CODES]:
            # For an item without demand, the other exceptions are not worth a planner's time.
            # A coming peak is the exception: the item may sell only then.
            found = {k: found[k] for k in ("failed", "stale", "peak") if k in found}
            if (on_hand := self.product_location_qty_available_not_res) > 0:
                values = {"cost": on_hand * self.sizing_cost}
                found["dormant"] = {"notes": idle, "code": "stock", "values": values}
        elif not shifts:
            # Skipped after a level shift, which already explains the errors.
            found |= self._find_accuracy_exceptions()
        if not idle:
            found |= self._find_history_exceptions() | self._find_supply_exceptions()
        if "dormant" not in found:
            found |= self._find_plan_exceptions()
        return found

    def _find_accuracy_exceptions(self) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {}
        proven, signal = self.live_periods >= LEAST_PERIODS, self.live_tracking_signal
        if proven and abs(signal) > TRACKING_FACTOR * self.live_periods**0.5:
            found["bias"] = {
                "code": "too_low" if signal > 0 else "too_high",
                "values": {"signal": signal},
            }
        elif self.live_out_of_control:
            found["control"] = {"code": "control"}
        gain = self.live_gain if proven else self.forecast_result_id.gain
        if gain < -WORSE_BY:
            found["worse"] = {"code": "worse", "values": {"share": -gain}}
        return found

    def _responsible_planner(self) -> models.Model:
        """Return the first user who can maintain this buffer.

        The order is: the buffer's planner, a policy's planner, the product's
        responsible, and any DDMRP manager.
        """
        company = self.company_id
        policies = self.env["ddmrp.forecast.policy"].browse(
            id_ for id_, _own in self._policies_above()[::-1]
        )
        candidates = (
            self.planner_id,
            *(policy.planner_id for policy in policies),
            self.product_id.with_company(company).responsible_id,
            *self.env.ref("ddmrp.group_ddmrp_manager").user_ids.sorted("id"),
        )
        able = (
            u
            for u in candidates
            if u.active and company in u.company_ids and u._has_group(MAINTAINER)
        )
        return next(able, self.env["res.users"])
