"""The accuracy of an issued forecast in one closed period. It stays after the result goes."""

from datetime import date, timedelta
from typing import Any

from odoo import api, fields, models
from odoo.tools import SQL, format_date

from ... import engine
from ...display import labels
from ...engine.analysis import monitoring
from ...engine.history.ledger import Ledger
from ..base import bulk

# For each new result: its history, its buffer's last score, and the results that have
# been in use since, found by following each one to the one that it replaced.
DUE = """
    WITH RECURSIVE due AS (
        SELECT made.id, made.previous_id, last.date_to,
               CASE WHEN last.date_to >= earlier.date - 31
                    THEN last.ewma / NULLIF(last.ewma_limit, 0) END AS drift
          FROM ddmrp_forecast_result made
          JOIN ddmrp_forecast_result earlier ON earlier.id = made.previous_id
          LEFT JOIN LATERAL (
               SELECT date_to, ewma, ewma_limit FROM ddmrp_forecast_score
                WHERE buffer_id = made.buffer_id ORDER BY date DESC LIMIT 1) last ON TRUE
         WHERE made.id = ANY(%s) AND made.method IS NOT NULL
           AND (last.date_to + 1 < (made.rates->>'start')::date) IS NOT FALSE
    ), chain AS (
        SELECT id AS due_id, previous_id AS id, date_to FROM due
         UNION ALL
        SELECT chain.due_id, used.previous_id, chain.date_to
          FROM chain JOIN ddmrp_forecast_result used USING (id)
         WHERE (COALESCE(used.accepted_on, used.date) > chain.date_to + 1) IS NOT FALSE
    )
    SELECT made.buffer_id, made.period, made.outlook->'ledger', due.date_to, due.drift,
           (made.inputs->'sizing'->>'unit_cost')::float8, issued.days, issued.rates
      FROM due JOIN ddmrp_forecast_result made USING (id)
      JOIN (SELECT due_id,
                   array_agg(COALESCE(accepted_on, date) ORDER BY id) AS days,
                   jsonb_agg(rates ORDER BY id) AS rates
              FROM chain JOIN ddmrp_forecast_result USING (id) GROUP BY due_id
           ) issued ON issued.due_id = due.id
"""


class ForecastScore(models.Model):
    _name = "ddmrp.forecast.score"
    _inherit = "ddmrp.forecast.guard"
    _description = "Accuracy of an Issued Forecast"
    _order = "date desc, id"
    _log_access = False

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        ondelete="cascade",
        help="The buffer that was forecast.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id", store=True)
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(
        comodel_name="product.product", help="The buffer's product at the time."
    )
    category_id = fields.Many2one(related="product_id.categ_id")
    warehouse_id = fields.Many2one(related="buffer_id.warehouse_id")
    date = fields.Date(
        string="From", required=True, index=True, help="The period's first day."
    )
    date_to = fields.Date(string="To", required=True, help="The period's last day.")
    period = fields.Selection(
        selection=labels.PERIODS, help="Whether this is a day, a week or a month."
    )
    actual = fields.Float(
        string="Demand",
        digits="Product Unit",
        help="What was really asked for. During a stock-out it is an estimate.",
    )
    forecast = fields.Float(
        digits="Product Unit", help="The forecast that was in use, overrides included."
    )
    statistical = fields.Float(
        string="Without Overrides",
        digits="Product Unit",
        help="What the forecast would have been without overrides.",
    )
    baseline = fields.Float(
        string="Moving Average",
        digits="Product Unit",
        help="What a 90-day average said when the period began.",
    )
    overridden = fields.Boolean(help="An override changed this period's forecast.")
    ewma = fields.Float(
        string="Running Error",
        aggregator=None,
        help="Demand less forecast, averaged with the latest periods counting most (EWMA).",
    )
    ewma_limit = fields.Float(
        string="Limit",
        aggregator=None,
        help="Chance alone rarely takes the running error further than this from zero.",
    )
    out_of_control = fields.Boolean(
        string="Out of Limits", help="The running error was beyond its limit."
    )
    actual_value = fields.Monetary(string="Demand at Cost", help="The demand, at cost.")
    error_value = fields.Monetary(
        string="Forecast Error",
        help="How far off the forecast was either way, at cost.",
    )
    baseline_error_value = fields.Monetary(
        string="Moving Average Error",
        help="How far off a 90-day average was either way, at cost.",
    )
    bias_value = fields.Monetary(
        string="Demand over Forecast",
        help="Demand less forecast, at cost. Negative if the forecast was too high.",
    )
    override_gain_value = fields.Monetary(
        string="Gain from Overrides",
        help="The error that overrides avoided, at cost. Negative if they added to it.",
    )

    _one_a_period = models.UniqueIndex("(buffer_id, date)")

    @api.depends("product_id", "date")
    def _compute_display_name(self) -> None:
        for score in self:
            day = format_date(self.env, score.date)
            score.display_name = f"{score.product_id.display_name}, {day}"

    @api.model
    def _record(self, results: models.Model) -> list[int]:
        """Score the periods that closed before ``results``. Return the scored buffers' ids."""
        results.flush_model()
        self.flush_model()
        buffers = {buffer.id: buffer for buffer in results.buffer_id}
        calendars = {
            warehouse: warehouse._forecast_calendar()
            for warehouse in results.buffer_id.warehouse_id
        }
        rows = []
        for found in self.env.execute_query(SQL(DUE, results.ids)):
            buffer_id, period, ledger, last, drift, cost, days, rates = found
            buffer = buffers[buffer_id]
            scores = monitoring.score_periods(
                Ledger.from_dict(ledger),
                period,
                calendars[buffer.warehouse_id],
                list(zip(days, map(engine.Rates.from_dict, rates), strict=True)),
                last + timedelta(1) if last else date.min,
                drift or 0.0,
            )
            shared = {
                "buffer_id": buffer_id,
                "company_id": buffer.company_id.id,
                "product_id": buffer.product_id.id,
                "period": period,
            }
            rows += [shared | self._columns(score, cost or 0.0) for score in scores]
        bulk.insert(self, rows)
        return list({row["buffer_id"] for row in rows})

    @api.model
    def _columns(self, score: monitoring.PeriodScore, cost: float) -> dict[str, Any]:
        error = abs(score.actual - score.forecast)
        figures = {
            "actual": score.actual,
            "forecast": score.forecast,
            "statistical": score.statistical,
            "baseline": score.baseline,
            "actual_value": cost * score.actual,
            "error_value": cost * error,
            "baseline_error_value": cost * abs(score.actual - score.baseline),
            "bias_value": cost * (score.actual - score.forecast),
            "override_gain_value": cost
            * (abs(score.actual - score.statistical) - error),
        }
        columns = {name: round(value, 4) for name, value in figures.items()}
        return columns | {
            "date": score.first,
            "date_to": score.last,
            "overridden": columns["forecast"] != columns["statistical"],
            "ewma": score.ewma,
            "ewma_limit": score.limit,
            "out_of_control": abs(score.ewma) > score.limit,
        }

    def action_open_buffer(self) -> dict[str, Any]:
        return dict(self.buffer_id._get_records_action())
