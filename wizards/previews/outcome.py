"""Results in Money: the saving since the switch, and the cost of one more point of service."""

from collections import Counter
from datetime import date
from typing import Any

import numpy as np

from odoo import fields, models
from odoo.exceptions import UserError
from odoo.tools import SQL

from ... import engine
from ...display import outcome as wording
from ...display.sentences import Writer
from ...engine.analysis import outcome
from ...engine.common.calendars import working_days_a_year
from ...models.demand.request import demand_requests
from ...models.previews.replay import replay_adu_rule, replay_case
from ...models.results.profile import ensure_profiles

CHUNK = 50
MOST_DAYS = 730
# Each buffer's latest run of scored periods. A gap of a month means that it had stopped.
SWITCHED = """
    SELECT buffer_id, max(date) FROM (
        SELECT buffer_id, date,
               date - lag(date_to) OVER (PARTITION BY buffer_id ORDER BY date) AS gap
          FROM ddmrp_forecast_score WHERE buffer_id = ANY(%s)) scored
     WHERE gap IS NULL OR gap > 31 GROUP BY buffer_id
"""


def switch_days(buffers: models.Model) -> dict[int, date]:
    """Return, by buffer id, the day from which its forecasts have been in use.

    Old results are deleted, but their scores stay.
    """
    buffers.env["ddmrp.forecast.score"].flush_model()
    issued = {b.id: b.forecast_result_id.date for b in buffers if b.forecast_result_id}
    return issued | dict(buffers.env.execute_query(SQL(SWITCHED, buffers.ids)))


def service_curve(buffer: models.Model) -> outcome.ServiceCurve | None:
    """Read the cost curve of the result in use, from its red zone upwards."""
    result = buffer.forecast_result_id
    sized = result and result.sizing
    # Monte Carlo's curve is for one lead time, and not for a year.
    if not (sized and sized["curve"]) or sized["method"] == "monte_carlo":
        return None
    sizing, curve = engine.Sizing(adu=0, **result.inputs["sizing"]), sized["curve"]
    if not (sizing.unit_cost > 0 and sizing.unit_shortage_cost):
        return None
    now = sized["quantity"]
    reds = np.array([now, *(red for red in curve["red_zones"] if red > now)])
    holding, shortage = (
        np.interp(reds, curve["red_zones"], curve[name])
        for name in ("holding", "shortage")
    )
    missed = shortage / sizing.unit_shortage_cost * sizing.unit_cost
    days = working_days_a_year(buffer.warehouse_id._forecast_calendar())
    demand = result.adu * days * sizing.unit_cost
    rows = reds * sizing.unit_cost, missed, holding, shortage
    return outcome.ServiceCurve(
        float(max(demand, missed[0])), *(row.tolist() for row in rows)
    )


class Outcome(models.TransientModel):
    _name = "ddmrp.forecast.outcome"
    _inherit = "ddmrp.forecast.background"
    _description = "Results in Money"
    _transient_max_hours = 72

    buffer_ids: models.Model

    currency_id = fields.Many2one(
        comodel_name="res.currency", readonly=True, help="The company's currency."
    )
    days = fields.Integer(
        string="Days Compared",
        readonly=True,
        help="From the first delivery under the new zones to yesterday, in the buffer "
        "that has the most.",
    )
    real_cost = fields.Monetary(
        string="What Happened",
        readonly=True,
        help="The cost of holding, shortages and orders, from your stock moves.",
    )
    former_cost = fields.Monetary(
        string="Former Settings",
        readonly=True,
        help="The same cost in a replay of the former settings, over the same days.",
    )
    saving_low = fields.Monetary(
        string="Saves at Least",
        readonly=True,
        help="The lower end of the likely saving (9 in 10).",
    )
    saving_high = fields.Monetary(
        string="Saves at Most",
        readonly=True,
        help="The upper end of the likely saving (9 in 10).",
    )
    saving_summary = fields.Text(readonly=True, help="What the switch has saved.")
    point_stock = fields.Monetary(
        string="More Stock",
        readonly=True,
        help="The least stock, at cost, that would give the higher service.",
    )
    point_cost = fields.Monetary(
        string="Net Cost a Year",
        readonly=True,
        help="The cost of holding that stock, less the shortages that it avoids.",
    )
    point_summary = fields.Text(
        readonly=True, help="What one more point of service would cost."
    )
    caveats = fields.Text(
        readonly=True, help="What the replay could not take into account."
    )

    def action_compute(self) -> dict[str, Any]:
        """Work on the selected buffers, or else on all those of the current company."""
        self.ensure_one()
        self.check_access("write")
        own = [("company_id", "=", self.env.company.id)]
        buffers = self.buffer_ids or self.buffer_ids.search(own)
        if not (buffers := buffers.filtered("forecast_enabled")):
            raise UserError(self.env._("None of these buffers uses the forecast."))
        if len(buffers.company_id) > 1:
            raise UserError(
                self.env._(
                    "Select the buffers of one company: their costs are added up."
                )
            )
        self.write({"buffer_ids": buffers, "currency_id": buffers.currency_id.id})
        return dict(self._launch())

    def _chunk_size(self, buffer: models.Model) -> int:
        return CHUNK

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        buffers = buffers.sudo().with_company(buffers.company_id)
        ensure_profiles(buffers)
        switched, rows = switch_days(buffers), []
        for buffer, request in zip(buffers, demand_requests(buffers), strict=True):
            today = buffer.warehouse_id._forecast_today()
            days = min((today - switched.get(buffer.id, today)).days, MOST_DAYS)
            costs, note = self._compare(buffer, request, days)
            curve = service_curve(buffer)
            notes = [note, *([] if curve else ["no_curve"])]
            rows.append({"costs": costs, "curve": curve, "notes": notes})
        return rows, {}

    def _compare(
        self, buffer: models.Model, request: engine.DemandRequest, days: int
    ) -> tuple[list[list[float]] | None, str]:
        """Return the real and the former daily costs, and the key of a caveat or nothing."""
        if days < 1:
            return None, "waiting"
        case, note = self._former_case(buffer, request, days)
        if case is None:
            return None, note
        if not (case.sizing.unit_holding_cost and case.sizing.unit_shortage_cost):
            # Less stock would look like a pure gain.
            return None, "unpriced"
        if (costs := outcome.costs_since(case)) is None:
            return None, "unbooked"
        return (costs.round(4).tolist(), note) if costs.size else (None, "waiting")

    def _former_case(
        self, buffer: models.Model, request: engine.DemandRequest, days: int
    ) -> tuple[engine.ReplayCase | None, str]:
        """Return the buffer as it was before the switch, and the key of a caveat or nothing."""
        method = buffer.adu_calculation_method
        if method.uses_forecast:
            method = buffer.previous_adu_method_id
        known = method and not method.uses_forecast
        method = method if known else method._forecast_past_method()
        draft = buffer._forecast_drafts(
            {"adu_calculation_method": method.id, "red_zone_method": "classic"}
        )
        exact = known and replay_adu_rule(draft)
        return replay_case(draft, request, days), "" if exact else "stand_in"

    def _finish(self) -> None:
        costs, days = np.zeros((2, MOST_DAYS)), 0
        curves, notes = [], Counter[str]()
        for row in self._each_output():
            notes.update(row["notes"])
            if row["curve"]:
                curves.append(outcome.ServiceCurve(*row["curve"]))
            if own := row["costs"]:
                costs[:, -len(own[0]) :] += own
                days = max(days, len(own[0]))
        likely = outcome.likely_saving(costs[:, MOST_DAYS - days :])
        real, former = costs.sum(axis=1).tolist() if likely else (0, 0)
        point = outcome.next_point(curves)
        writer = Writer(self.env, "day", self.currency_id)
        none_fit = self.env._("No buffer has the figures that this takes.")
        low, high = likely or (0, 0)
        self.write(
            {
                "days": days,
                "real_cost": real,
                "former_cost": former,
                "saving_low": low,
                "saving_high": high,
                "saving_summary": wording.saving(writer, days, former - real, likely)
                if days or notes["waiting"]
                else none_fit,
                "point_stock": point.stock if point else 0,
                "point_cost": point.holding - point.avoided if point else 0,
                "point_summary": wording.next_point(writer, point)
                if curves
                else none_fit,
                "caveats": wording.caveats(self.env, notes),
            }
        )
