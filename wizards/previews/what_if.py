"""What If: replay the past under the current settings and under alternatives."""

from dataclasses import replace
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import sentences, what_if
from ...engine.analysis.replay.actual import as_happened, selling_days
from ...engine.analysis.replay.case import working_days
from ...engine.analysis.replay.savings import costs_by_span
from ...engine.analysis.what_if import options_at_start, with_fewer_orders
from ...models.demand.request import demand_requests, is_slow
from ...models.previews.replay import replay_adu_rule, replay_case
from ...models.results.profile import ensure_profiles
from . import replay_totals
from .what_if_budget import LADDER, Budget, adopted_options


class WhatIf(models.TransientModel):
    _name = "ddmrp.forecast.whatif"
    _inherit = ["ddmrp.forecast.background", "ddmrp.forecast.order.cost"]
    _description = "What If"
    _transient_max_hours = 72

    company_id = fields.Many2one(
        comodel_name="res.company",
        compute="_compute_company_id",
        help="The buffers' company.",
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
    days = fields.Integer(
        string="Days to Replay", default=365, help="How far back the replay starts."
    )
    shortage = fields.Selection(
        selection=[
            ("setting", "As set for each buffer"),
            ("lost", "The sale is lost"),
            ("backorder", "The customer waits"),
        ],
        string="When Out of Stock",
        default="setting",
        required=True,
        help="Either way, each unit not served on its day costs the buffer's cost of a shortage.",
    )
    service_target = fields.Float(
        default=0.95,
        help="One alternative sizes every red zone for this service level.",
    )
    cover_days = fields.Float(
        string="Days of Cover",
        default=7,
        digits=(16, 0),
        help="One alternative keeps this many days of usage in every red zone.",
    )
    lead_time_change = fields.Integer(
        string="Lead Time Changes By (days)",
        help="Try a slower or, with a minus sign, a quicker supply, down to one day. 0 keeps "
        "the lead time.",
    )
    minimum_order = fields.Float(
        digits="Product Unit",
        help="Try this minimum order, in each product's unit. 0 keeps the present one.",
    )
    review_days = fields.Integer(
        string="Review Every (days)",
        help="Try ordering only this often. 1 is every day, and 0 keeps the present rhythm.",
    )
    choose_method = fields.Boolean(
        string="Choose Methods by Cost",
        help="Add an alternative in which each buffer takes the forecasting method that was "
        "cheapest for it. It takes a few times longer.",
    )
    monte_carlo = fields.Boolean(
        string="Add Monte Carlo",
        help="Add an alternative with this published rule, which tends to hold more stock.",
    )
    budget = fields.Monetary(
        string="Stock Budget",
        help="Add an alternative that spreads this average stock value over the buffers, so "
        "that shortages cost least. 0 for none.",
    )
    line_ids = fields.One2many(
        comodel_name="ddmrp.forecast.whatif.line",
        inverse_name="whatif_id",
        string="Alternatives",
        help="The current settings and each alternative, as they would have done.",
    )
    shown_id = fields.Many2one(
        comodel_name="ddmrp.forecast.whatif.line",
        domain="[('whatif_id', '=', id), ('has_chart', '=', True)]",
        help="The alternative whose stock is drawn.",
    )
    stock_chart = fields.Json(related="shown_id.chart", related_sudo=False)
    service_chart = fields.Json(
        readonly=True, help="The stock value that each fill rate takes."
    )
    summary = fields.Text(readonly=True, help="What the replay found.")
    warning = fields.Text(
        readonly=True, help="Says so if the replay is far from what really happened."
    )
    caveats = fields.Text(
        readonly=True, help="What the replay could not take into account."
    )
    sample_of = fields.Integer(
        help="How many buffers this replay stands for, if Get Started made it."
    )
    sample_note = fields.Char(
        compute="_compute_sample_note", help="Says so if only a sample is replayed."
    )

    _days_range = models.Constraint(
        "CHECK (days BETWEEN 28 AND 1825)", "Replay from 28 to 1,825 days."
    )
    _target_range = models.Constraint(
        "CHECK (service_target BETWEEN 0.5 AND 0.9999)",
        "The service target must be from 50% to 99.99%.",
    )
    _tried_range = models.Constraint(
        "CHECK (cover_days BETWEEN 0 AND 365 AND review_days BETWEEN 0 AND 365 "
        "AND lead_time_change BETWEEN -365 AND 365 AND minimum_order BETWEEN 0 AND 1e12)",
        "Days can be at most 365, and only the change of the lead time can be negative.",
    )
    _budget_range = models.Constraint(
        "CHECK (budget BETWEEN 0 AND 1e15)",
        "The budget cannot be negative or absurdly large.",
    )

    @api.depends("buffer_ids")
    def _compute_company_id(self) -> None:
        for wizard in self:
            wizard.company_id = wizard.buffer_ids.company_id[:1]

    def action_replay(self) -> dict[str, Any]:
        if len(self.buffer_ids.company_id) > 1:
            raise UserError(
                self.env._(
                    "Select the buffers of one company: their costs are added up."
                )
            )
        return self._launch()

    def action_print(self) -> dict[str, Any]:
        self.check_access("read")
        return dict(
            self.env.ref("ddmrp_forecast.report_what_if").report_action(
                self, config=False
            )
        )

    def _chunk_size(self, buffer: models.Model) -> int:
        if self.budget and is_slow(buffer):
            return 1
        return max(int((3 if self.choose_method else 6) * 365 / self.days), 2)

    def _reset(self) -> None:
        super()._reset()
        self.line_ids.unlink()

    def _alternatives(self, buffer: models.Model) -> dict[str, dict[str, Any]]:
        """By key, the values that adopting each alternative writes on ``buffer``."""
        forecast, past = {}, {}
        if buffer.adu_uses_forecast:
            past = {
                "adu_calculation_method": buffer.adu_calculation_method._forecast_past_method().id
            }
        else:
            forecast = {
                "adu_calculation_method": self.env.ref(
                    "ddmrp_forecast.adu_method_auto"
                ).id
            }
        service = {**forecast, "red_zone_method": "service_level"}
        covered = {"red_zone_method": "days_of_cover", "cover_days": self.cover_days}
        drawn = {**forecast, "red_zone_method": "monte_carlo"}
        tried = self._tried_terms(buffer)
        return {
            "current": {},
            "classic": {**past, "red_zone_method": "classic"},
            "expected_cost": {**forecast, "red_zone_method": "expected_cost"},
            "service_level": {**service, "service_target": self.service_target},
            "days_of_cover": {**forecast, **covered},
            **({"monte_carlo": drawn} if self.monte_carlo else {}),
            **({"tried": tried} if tried or self.lead_time_change else {}),
        }

    def _tried_terms(self, buffer: models.Model) -> dict[str, Any]:
        terms: dict[str, Any] = {}
        if self.review_days:
            terms["review_days"] = float(self.review_days * (self.review_days > 1))
        if least := self.minimum_order:
            unit = buffer.procure_uom_id or buffer.product_uom
            terms["minimum_order_quantity"] = least
            terms["procure_min_qty"] = buffer.product_uom._compute_quantity(least, unit)
        return terms

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        buffers = buffers.sudo().with_company(self.company_id)
        ensure_profiles(buffers)
        requests = demand_requests(buffers)
        replayed = [self._replay(*pair) for pair in zip(buffers, requests, strict=True)]
        # Add up the daily levels of the chunk: at cost, or in units for a single buffer.
        stock: dict[str, np.ndarray] = {}
        for buffer, (_row, results) in zip(buffers, replayed, strict=True):
            weight = 1 if self.buffer_count == 1 else buffer.sizing_cost
            for key, result in results.items():
                levels = np.pad(
                    replay_totals.levels(result), ((0, 0), (self.days - result.days, 0))
                )
                stock[key] = stock.get(key, 0) + weight * levels
        rows = [row for row, _results in replayed]
        rows[0]["stock"] = {
            key: np.round(levels, 2).tolist() for key, levels in stock.items()
        }
        if self.budget:
            settings = {row["id"]: row["settings"]["service_level"] for row in rows}
            today = adopted_options(buffers.with_env(self.env), settings)
            for row in rows:
                row["budget"].append(today[row["id"]])
        return rows, {}

    def _replay(
        self, buffer: models.Model, request: engine.DemandRequest
    ) -> tuple[dict[str, Any], dict[str, engine.ReplayResult]]:
        """Replay one buffer. Return its row for ``_finish``, and the replay of each alternative."""
        settings = self._alternatives(buffer)
        priced = self._order_cost_values(buffer)
        backorders = {"lost": False, "backorder": True}.get(self.shortage)
        cases = {
            key: replay_case(
                buffer._forecast_drafts(values | priced),
                request,
                self.days,
                backorders=backorders,
            )
            for key, values in settings.items()
        }
        if self.lead_time_change:
            cases["tried"] = cases["tried"].with_lead_time_changed(
                self.lead_time_change
            )
        cheapest = cases["expected_cost"]
        settings["fewer_orders"] = settings["expected_cost"] | priced
        if (rarer := with_fewer_orders(cheapest)) is not cheapest:
            cases["fewer_orders"] = rarer
        service = cases["service_level"]
        ladder = [
            replace(service, sizing=replace(service.sizing, service_target=t))
            for t in LADDER
        ]
        replayed = engine.replay([*cases.values(), *ladder])
        results = dict(zip(cases, replayed, strict=False))
        results.setdefault("fewer_orders", results["expected_cost"])
        rungs = replayed[len(cases) :]
        if self.choose_method:
            choice = engine.choose_method(cases["expected_cost"])
            results["methods"] = choice.result
            settings["methods"] = {
                **settings["expected_cost"],
                "forecast_method": choice.now,
            }
        real = as_happened(cases["current"], results["current"])
        results["actual"] = real or results["current"]
        cost = max(buffer.sizing_cost, 0)
        works = working_days(request)[service.first :] & selling_days(service)
        tallies = {
            key: replay_totals.tally(result, cost, works)
            for key, result in results.items()
        }
        if real:
            # The books also show no stock where goods pass through, or a product has ended.
            tallies["actual"]["days_empty"] = real.days_out_of_stock
        return {
            "id": buffer.id,
            "settings": settings,
            "tallies": tallies,
            "spans": {
                key: costs_by_span(result, self.days).tolist()
                for key, result in (
                    results | dict(zip(map(str, LADDER), rungs, strict=True))
                ).items()
            },
            "ladder": [replay_totals.tally(result, cost, works) for result in rungs],
            "unbooked": real is None,
            "budget": [buffer.id, options_at_start(ladder)] if self.budget else None,
            "unpriced": not (cost and service.sizing.unit_shortage_cost),
            "stand_in": replay_adu_rule(buffer) is None or request.slow,
            "free_orders": not cheapest.sizing.order_cost,
            "young": not (request.daily[: -self.days] > 0).any(),
        }, results

    def _finish(self) -> None:
        budget = (
            Budget(self._each_output("budget"), self.budget) if self.budget else None
        )
        totals = replay_totals.Totals(self.days)
        for row in self._each_output():
            if budget:
                budget.add_to(row)
            totals.add(row)
        if not (totals.count and totals["current"]["demand"]):
            nothing = self.env._(
                "There was no demand in the last %s days, so there is nothing to compare.",
                self.days,
            )
            self.write(
                {
                    "summary": bool(totals.count) and nothing,
                    "warning": False,
                    "caveats": False,
                    "service_chart": False,
                }
            )
            return
        writer = sentences.Writer(self.env, "day", self.currency_id)
        lines = self.line_ids._create_from(self, totals, writer)
        by_key = lines.grouped("key")
        best = min(
            lines.filtered(lambda line: line.key not in ("actual", "tried")),
            key=lambda line: line.total_cost,
        )
        ladder = [totals[rung] for rung in range(len(LADDER))]
        marks = [
            (line.name, {"fill_rate": line.fill_rate, "stock_value": line.stock_value})
            for line in lines
        ]
        if budget:
            by_key["budget"]._show_target(writer, budget)
        now, real, days = (
            by_key["current"],
            by_key.get("actual"),
            totals.count * self.days,
        )
        warning = real and what_if.warning(writer, now, real, best)
        remark = what_if.remark(self.env, now, real, days) if real else ""
        enough = not budget or budget.plan.within_budget
        caveats = what_if.caveats(self.env, totals.caveats, totals.count, enough=enough)
        self.write(
            {
                "summary": what_if.summary(self.env, self.days, by_key, best),
                "warning": warning or False,
                "caveats": f"{remark} {caveats}".strip(),
                "shown_id": (best if best.has_chart else lines[0]).id,
                "service_chart": what_if.service_chart(writer, ladder, marks),
            }
        )

    @api.depends("sample_of", "buffer_count")
    @api.depends_context("lang")
    def _compute_sample_note(self) -> None:
        for wizard in self:
            wizard.sample_note = wizard.sample_of > wizard.buffer_count and self.env._(
                "This is a sample of %(sample)s of your %(count)s buffers, from the most "
                "used to the least. The amounts are those of the sample alone.",
                sample=wizard.buffer_count,
                count=wizard.sample_of,
            )
