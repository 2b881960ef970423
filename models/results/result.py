"""A stored result: what a run saw, what it concluded and why.

Results are written by the add-on alone. ``ddmrp``'s hooks only read the one in use, so
every live ADU and red zone can be traced to one of them.
"""

import math
from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.tools import format_date

from ... import engine
from ...display import charts, labels, sentences, tables
from ..base.failure_text import FailureText
from ..base.json_field import FrozenJson
from .input_changes import DRIFTING, changed_inputs

SEASON_CODES = (engine.Code.SEASONAL, engine.Code.CATEGORY_SEASON)
BATCH = 5000
# Sales that were booked late are an exception for this many days.
LATE_BOOKING_DAYS = 28
TOPS = ("top_of_yellow", "top_of_green")
# What a result means for its buffer. A change in any of these is a change to approve.
FIGURES = ("adu", "red_zone_qty", *TOPS)
OLD_FIGURES = tuple(f"old_{name}" for name in FIGURES)
CAPS = ("yellow_cap", "green_cap")
# A float field cannot be empty, and 0 is a real cap.
NO_CAP = -1.0


def _plain_scores(scores: engine.Scores | None) -> dict[str, float]:
    """Return the finite scores only, because JSON cannot store NaN."""
    values = vars(scores) if scores else {}
    return {
        name: float(value) for name, value in values.items() if math.isfinite(value)
    }


def _late_booking(outlook: engine.Outlook) -> dict[str, Any] | None:
    """Describe the latest days whose sales seem to be booked late, if they are recent."""
    for late in outlook._ledger.late_bookings[-1:]:
        if (outlook.today - late.last).days <= LATE_BOOKING_DAYS:
            days = (late.last - late.first).days + 1
            return {
                "code": "booked_late" if late.quantity else "not_booked",
                "values": {"days": days, "quantity": late.quantity},
            }
    return None


def rounded_red_zone(unit: models.Model, quantity: float) -> float:
    """Round a red zone as Odoo stores it, but never down to nothing."""
    return float(max(unit.round(quantity), unit.rounding) if quantity > 0 else 0)


class ForecastResult(models.Model):
    _name = "ddmrp.forecast.result"
    _inherit = "ddmrp.forecast.guard"
    _description = "Forecast Result"
    _order = "id desc"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        index=True,
        ondelete="cascade",
        help="The buffer that was forecast and sized.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id", store=True, index=True)
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    state = fields.Selection(
        selection=[
            ("proposed", "Preview Only"),
            ("held", "To Review"),
            ("applied", "In Use"),
            ("replaced", "No Longer in Use"),
            ("rejected", "Old Zones Kept"),
            ("discarded", "Never Used"),
            ("failed", "Failed"),
        ],
        string="Status",
        default="proposed",
        required=True,
        index=True,
        help="Only the result in use affects its buffer. Old Zones Kept: a planner chose "
        "the zones from before it. Never Used: a newer result came first, or a planner had "
        "just turned down one like it.",
    )
    failure = FailureText(help="Why no forecast could be made.")
    date = fields.Date(help="The forecast knew the demand up to the day before.")
    method = fields.Char(
        string="Method Key", help="The forecasting method that was used."
    )
    method_name = fields.Char(
        string="Method",
        compute="_compute_reasons",
        help="The forecasting method that was used.",
    )
    period = fields.Selection(
        selection=labels.PERIODS,
        help="Demand was added up by this period and then forecast.",
    )
    demand_class = fields.Selection(
        selection=labels.DEMAND_CLASSES,
        help="Smooth: frequent and even. Erratic: frequent, in very different sizes. "
        "Intermittent: now and then, in even sizes. Lumpy: now and then, in very different sizes.",
    )
    forecast_reason = fields.Text(
        compute="_compute_reasons",
        help="Why this method was used, and what it noticed.",
    )
    accuracy_summary = fields.Text(
        string="Accuracy",
        compute="_compute_reasons",
        help="How this method would have done in the past, against a moving average.",
    )
    gain = fields.Float(
        string="Gain over Moving Average",
        aggregator="avg",
        help="How much smaller the forecast's error was than that of a 90-day moving average, "
        "tested on past periods that it had not seen. Negative if it was larger.",
    )
    adu = fields.Float(
        string="ADU",
        digits="Average Daily Usage",
        help="The average daily usage that the red zone was sized on, before adjustments.",
    )
    red_zone_method = fields.Selection(
        selection=labels.RED_ZONE_METHODS,
        help="The rule that was used. It is Classic where a cost or price was missing.",
    )
    red_zone_qty = fields.Float(
        string="Red Zone",
        digits="Product Unit",
        help="The safety stock, before adjustments.",
    )
    top_of_yellow = fields.Float(
        digits="Product Unit",
        help="The reorder level. It includes closures and adjustments only if "
        "the result was held for review.",
    )
    top_of_green = fields.Float(
        digits="Product Unit",
        help="The level that an order fills the buffer to. It includes closures and "
        "adjustments only if the result was held for review.",
    )
    yellow_cap = fields.Float(
        digits="Product Unit",
        default=NO_CAP,
        help="The largest yellow zone, because more would not sell. -1 sets no limit.",
    )
    green_cap = fields.Float(
        digits="Product Unit",
        default=NO_CAP,
        help="The largest green zone, because more would not sell. -1 sets no limit.",
    )
    classic_red_zone_qty = fields.Float(
        string="Classic Red Zone",
        digits="Product Unit",
        help="The red zone that the buffer profile's two factors would give.",
    )
    red_zone_reason = fields.Text(
        compute="_compute_reasons", help="Why the red zone is this size."
    )
    whole_units = fields.Boolean(help="The zones are rounded to whole units.")
    needs_figures = fields.Boolean(
        string="Cost or Price Missing",
        help="The classic red zone was kept, because a cost or price must be entered first.",
    )
    forecast_chart = fields.Json(
        compute="_compute_forecast_chart",
        help="Past demand, the forecast and its likely range.",
    )
    cost_chart = fields.Json(
        compute="_compute_cost_chart",
        help="What red zones of different sizes would cost.",
    )
    histogram_chart = fields.Json(
        compute="_compute_details",
        help="How often each total came up in the simulation.",
    )
    statistics_table = fields.Html(
        compute="_compute_details", help="The method's own statistics."
    )
    scores_table = fields.Html(
        compute="_compute_tables", help="The errors of the backtest."
    )
    sizing_table = fields.Html(
        compute="_compute_tables", help="What the red zone was sized on."
    )
    settings = fields.Json(
        help="Values that applying this result writes on the buffer."
    )
    inputs = FrozenJson(help="The settings and figures that the result depends on.")
    history_digest = fields.Char(help="A fingerprint of the latest year's demand.")
    move_stamp = fields.Char(
        help="Changes whenever a stock move behind the history does."
    )
    interrupted = fields.Boolean(
        help="The forecast failed because it never came to an end."
    )
    rates = FrozenJson(help="The forecast demand per working day.")
    notes = FrozenJson(
        prefetch="detail", help="The forecast's reasons, as codes and values."
    )
    scores = FrozenJson(prefetch="detail", help="The errors of the backtest.")
    sizing = FrozenJson(
        prefetch=False, help="The red zone, its reasons and its cost curve."
    )
    outlook = FrozenJson(prefetch=False, help="The history, forecast and past errors.")
    late_booking = fields.Json(
        readonly=True, help="Recent days whose sales seem to be booked late, if any."
    )
    review_figures = FrozenJson(
        help="For a result that was held: the tops that it was sized with, and the ADU "
        "and red zone that it gives."
    )
    accepted_on = fields.Date(
        help="When a result that was held for review came into use."
    )

    @api.depends("product_id", "date")
    def _compute_display_name(self) -> None:
        for result in self:
            day = format_date(self.env, result.date or result.create_date)
            result.display_name = f"{result.product_id.display_name}, {day}"

    @api.depends("method", "notes", "scores", "sizing")
    @api.depends_context("lang")
    def _compute_reasons(self) -> None:
        for result in self:
            writer = result._writer()
            result.method_name = result.method and labels.method_name(
                result.env, result.method
            )
            result.forecast_reason = writer.notes(result.notes or [])
            result.accuracy_summary = result.method and writer.accuracy(
                result.scores or {}
            )
            result.red_zone_reason = result.sizing and writer.red_zone(result.sizing)

    @api.depends("inputs", "scores", "sizing")
    @api.depends_context("lang")
    def _compute_tables(self) -> None:
        for result in self:
            writer = result._writer()
            result.scores_table = result.method and tables.scores(
                self.env, result.scores
            )
            result.sizing_table = result.method and tables.sizing(
                writer, result.inputs["sizing"], result.sizing
            )

    @api.depends("outlook")
    @api.depends_context("lang")
    def _compute_details(self) -> None:
        for result in self:
            details = result._outlook().details if result.method else {}
            result.statistics_table = tables.statistics(
                self.env, details.get("statistics", {})
            )
            result.histogram_chart = "histogram" in details and charts.histogram(
                result._writer(), details["histogram"], result.product_id.uom_id.name
            )

    @api.depends("outlook")
    @api.depends_context("lang")
    def _compute_forecast_chart(self) -> None:
        for result in self:
            unit = result.product_id.uom_id.name
            result.forecast_chart = result.method and charts.forecast(
                self.env, result._outlook(), unit
            )

    @api.depends("sizing")
    @api.depends_context("lang")
    def _compute_cost_chart(self) -> None:
        for result in self:
            result.cost_chart = result.sizing and charts.cost_curve(
                self.env,
                result.sizing,
                result.product_id.uom_id.name,
                result.currency_id.name,
            )

    @api.model
    def _prepare_values(
        self,
        buffer: models.Model,
        inputs: dict[str, Any],
        outlook: engine.Outlook,
        sizing: engine.Sizing,
        red_zone: engine.RedZone,
    ) -> dict[str, Any]:
        """Return a new result's values. ``buffer`` may be a draft with settings to try out."""
        stored = outlook.to_dict()
        del stored["scores"], stored["baseline_scores"]
        scores = _plain_scores(outlook.scores)
        baseline = _plain_scores(outlook.baseline_scores)
        red = rounded_red_zone(buffer.product_uom, red_zone.quantity)
        caps = {name: getattr(red_zone, name) for name in CAPS}
        values = {
            "buffer_id": buffer._origin.id,
            "company_id": buffer.company_id.id,
            "date": outlook.today,
            "method": outlook.method,
            "period": outlook.period,
            "demand_class": outlook.demand_class,
            "gain": sentences.gain(scores, baseline),
            "adu": sizing.adu,
            "red_zone_method": red_zone.method,
            "red_zone_qty": red,
            "top_of_yellow": red + red_zone.yellow,
            "top_of_green": red + red_zone.yellow + red_zone.green,
            **{name: NO_CAP if cap is None else cap for name, cap in caps.items()},
            "classic_red_zone_qty": red_zone.classic,
            "needs_figures": red_zone.method != sizing.method
            and red_zone.notes[0].code != engine.Code.NO_DEMAND_TO_SIZE,
            "whole_units": sizing.whole_units,
            "inputs": inputs,
            "rates": stored.pop("rates"),
            "notes": stored.pop("notes"),
            "scores": {"forecast": scores, "baseline": baseline},
            "sizing": red_zone.to_dict(),
            "outlook": stored,
            "late_booking": _late_booking(outlook),
        }
        change = self._prepare_change_values(buffer, values, outlook, sizing, red_zone)
        return {**values, **change}

    def _writer(self) -> sentences.Writer:
        return sentences.Writer(self.env, self.period, self.currency_id)

    def _usual_rates(self) -> engine.Rates | None:
        """Return the rates without the coming events, or None if no event changes them."""
        # Events make the rates daily, so most results need not load their outlook.
        stored = self.rates["period"] == "day" and self.outlook.get("baseline")
        return engine.Rates.from_dict(stored) if stored else None

    def _is_seasonal(self) -> bool:
        return any(note["code"] in SEASON_CODES for note in self.notes or ())

    def _sized(self, name: str) -> float:
        """Return a figure as it was sized. A held result shows other tops (see ``held.py``)."""
        figures: Any = self.review_figures
        return float(figures["sized"].get(name, self[name]) if figures else self[name])

    def _is_capped(self) -> bool:
        """Whether a cap holds the yellow or the green zone down."""
        yellow, green = map(self._sized, TOPS)
        heights = (yellow - self.red_zone_qty, green - yellow)
        # The allowance is for the rounding of the stored figures.
        return any(
            NO_CAP < self[name] <= height + 0.02
            for name, height in zip(CAPS, heights, strict=True)
        )

    def _outlook(self) -> engine.Outlook:
        """Rebuild the engine's outlook, whose parts are stored in several fields."""
        self.ensure_one()
        parts: dict[str, Any] = {
            "rates": self.rates,
            "notes": self.notes or [],
            "scores": self.scores["forecast"] or None,
            "baseline_scores": self.scores["baseline"] or None,
        }
        return engine.Outlook.from_dict(self.outlook | parts)

    def _matches(self, buffer: models.Model) -> bool:
        """Whether ``buffer``, or a draft of it, still has the inputs that this result had."""
        self.ensure_one()
        return not changed_inputs(self.inputs, buffer._forecast_inputs())

    def _has_settings_of_buffer(self) -> bool:
        """Whether the buffer has this result's inputs still, apart from those that drift."""
        buffer = self.buffer_id.with_company(self.company_id)
        return changed_inputs(self.inputs, buffer._forecast_inputs()) <= DRIFTING

    def _note_interruption(self) -> None:
        """Store the day and the inputs of a forecast that never ended, so that runs skip it."""
        buffer = self.buffer_id.with_company(self.company_id)
        self.write(
            {
                "interrupted": True,
                "date": buffer.warehouse_id._forecast_today(),
                "inputs": buffer._forecast_inputs(),
            }
        )

    @api.autovacuum
    def _gc_old_results(self) -> tuple[int, bool]:
        """Delete old results, except those in use, those they revert to and those held.

        Return the number deleted and whether more are left. If so, Odoo calls it again.
        """
        done = 0
        for [company] in self._read_group([], ["company_id"]):
            limit = fields.Datetime.now() - timedelta(days=company.ddmrp_retention_days)
            in_use = self._search(
                [("state", "=", "applied"), ("way_back_id", "!=", False)]
            )
            old = self.search(
                [
                    ("company_id", "=", company.id),
                    ("create_date", "<", limit),
                    ("state", "not in", ("applied", "held")),
                    ("id", "not in", in_use.subselect("way_back_id")),
                ],
                limit=BATCH - done,
            )
            done += len(old)
            old.unlink()
            if done == BATCH:
                return done, True
        return done, False
