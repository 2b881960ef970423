"""Compare Methods: every method's backtest on one buffer, or their record over many."""

import math
from typing import Any

import numpy as np

from odoo import fields, models

from ... import engine
from ...display import comparison, sentences
from ...engine.common.packing import notes_to_list
from ...models.demand.request import demand_requests

CHUNK_SIZE = 40
SCORES = ("mape", "mase", "rmsse", "bias", "tracking_signal", "spec")
# The notes that say why a method did not run.
REFUSAL = "fallback_"


class CompareMethods(models.TransientModel):
    _name = "ddmrp.forecast.comparison"
    _inherit = "ddmrp.forecast.background"
    _description = "Compare Methods"
    _transient_max_hours = 72

    include_slow = fields.Boolean(
        string="Include Slow Methods",
        help="Also test ARIMA, Prophet and the neural network. They take seconds for each "
        "buffer, and all methods are then tested on fewer past periods.",
    )
    line_ids = fields.One2many(
        comodel_name="ddmrp.forecast.comparison.line",
        inverse_name="comparison_id",
        string="Methods",
        help="How each method did, the best first.",
    )
    summary = fields.Text(readonly=True, help="What the comparison found.")
    chart = fields.Json(
        readonly=True, help="The best methods' forecasts, or all methods' errors."
    )
    statistics = fields.Html(
        readonly=True, help="Whether the differences are more than chance."
    )

    def action_compare(self) -> dict[str, Any]:
        return self._launch()

    def _chunk_size(self, buffer: models.Model) -> int:
        return 1 if self.include_slow else CHUNK_SIZE

    def _reset(self) -> None:
        super()._reset()
        self.line_ids.unlink()
        self.write({"summary": False, "chart": False, "statistics": False})

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        slow = (
            [key for key in engine.METHODS if key != "thorough"]
            if self.include_slow
            else None
        )
        compared = engine.compare_methods(demand_requests(buffers.sudo()), slow)
        if self.buffer_count == 1:
            self._show_one(buffers, compared[0])
            return [], {}
        # For each method, keep its error relative to the moving average's, and whether it ran.
        return [
            {
                t.method: [1 - t.gain, not t.fallback]
                for t in one.trials
                if math.isfinite(t.gain)
            }
            for one in compared
        ], {}

    def _show_one(self, buffer: models.Model, compared: engine.Comparison) -> None:
        writer = sentences.Writer(self.env, compared.period, buffer.currency_id)
        trials = sorted(
            compared.trials,
            key=lambda t: (bool(t.fallback), t.scores.rmse if t.scores else 0),
        )
        lines = []
        for trial in trials:
            refusals = [
                n for n in notes_to_list(trial.notes) if n["code"].startswith(REFUSAL)
            ]
            scores = vars(trial.scores) if trial.scores and not trial.fallback else {}
            line = {
                name: comparison.score(self.env, scores.get(name)) for name in SCORES
            }
            line["gain"] = comparison.gain(
                self.env, None if trial.fallback else trial.gain
            )
            line["remark"] = writer.notes(refusals[:1]) if trial.fallback else ""
            lines.append((trial.method, line))
        self._create_lines(lines)
        self.summary = comparison.summary_of_one(self.env, compared)
        self.chart = comparison.forecasts(self.env, trials, buffer.product_uom.name)

    def _finish(self) -> None:
        if self.buffer_count == 1:
            return
        rows = [row for row in self._outputs() if row]
        ran = {
            key: sum(row[key][1] for row in rows if key in row)
            for key in engine.METHODS
        }
        keys = [key for key, count in ran.items() if count]
        if not keys:
            self.summary = self.env._(
                "These buffers have too little history to test on."
            )
            return
        errors = np.array([[row.get(key, [np.nan])[0] for key in keys] for row in rows])
        ranking = engine.rank_methods(errors)
        order = np.argsort(np.nanmean(errors, axis=0), kind="stable").tolist()
        lines = []
        for column in order:
            missed = len(rows) - ran[keys[column]]
            line = {
                "win_share": sentences.percent(self.env, ranking.wins[column]),
                "gain": comparison.gain(self.env, 1 - np.nanmean(errors[:, column])),
                "remark": missed
                and self.env._("Gave way to a simpler method on %s.", missed),
            }
            lines.append((keys[column], line))
        self._create_lines(lines)
        self.summary = comparison.summary_of_many(
            self.env, ranking, keys, order[0], len(rows)
        )
        self.chart = comparison.error_quartiles(self.env, ranking, keys, order)
        self.statistics = comparison.tests(self.env, ranking, keys, order)

    def _create_lines(self, lines: list[tuple[str, dict[str, Any]]]) -> None:
        self.line_ids.create(
            [
                {
                    **line,
                    "remark": line["remark"] or False,
                    "method": key,
                    "comparison_id": self.id,
                }
                for key, line in lines
            ]
        )
