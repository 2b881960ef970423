"""The request that the engine gets for a buffer: method, cleaning, edits and borrowed data."""

import time
from collections.abc import Callable
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from .. import engine
from . import lent_seasons as seasons
from .ddmrp_forecast_options import engine_options
from .lent_seasons import shows_season
from .stock_buffer_history import History

MAX_RELATED = 5
# A category's pattern comes from at most this many of its oldest buffers.
# More would take longer without being more accurate.
MAX_LENDERS = 30
# After an edit, at most this many buffers are forecast again immediately.
MOST_AT_ONCE = 20


def time_budget(seconds: float) -> Callable[[], bool]:
    """Return a test for whether ``seconds`` have passed since its first call."""
    began: list[float] = []

    def out_of_time() -> bool:
        began[:] = began or [time.monotonic()]
        return time.monotonic() - began[0] > seconds

    return out_of_time


def _dated(kind: type, rows: list[list[Any]]) -> tuple[Any, ...]:
    return tuple(
        kind(date.fromisoformat(a), date.fromisoformat(b), *rest)
        for a, b, *rest in rows
    )


class StockBuffer(models.Model):
    _name = "stock.buffer"
    _inherit = ["stock.buffer", "ddmrp.forecast.options"]

    forecast_method = fields.Selection(
        string="Pinned Method",
        help="Always forecast this buffer with this method. If empty, the ADU calculation "
        "method decides.",
    )
    forecast_period = fields.Selection(
        string="Pinned Period",
        help="Add up this buffer's demand by this period before forecasting it. If empty, "
        "the ADU calculation method decides.",
    )
    forecast_methods_in_use = fields.Json(
        compute="_compute_forecast_methods_in_use",
        help="The keys of the method asked for and of those that it combines.",
    )
    forecast_driver_id = fields.Many2one(
        comodel_name="ddmrp.forecast.driver",
        string="Demand Driver",
        domain="[('company_id', '=', company_id)]",
        help="A planned figure that this buffer's demand follows, for the driver ratio method.",
    )
    forecast_related_ids = fields.Many2many(
        comodel_name="stock.buffer",
        relation="ddmrp_forecast_related_buffer_rel",
        column1="buffer_id",
        column2="related_id",
        string="Related Buffers",
        domain="[('company_id', '=', company_id), ('id', '!=', id)]",
        help="Buffers whose demand tends to move just before this one's, for the VAR method.",
    )
    correction_ids = fields.One2many(
        comodel_name="ddmrp.forecast.correction",
        inverse_name="buffer_id",
        string="Corrections",
        help="Your decisions about past demand.",
    )
    override_ids = fields.One2many(
        comodel_name="ddmrp.forecast.override",
        inverse_name="buffer_id",
        string="Overrides",
        help="What you know of coming demand, such as a new customer.",
    )
    history_lender_id = fields.Many2one(
        comodel_name="stock.buffer",
        string="Borrow History From",
        domain="[('company_id', '=', company_id), ('id', '!=', id)]",
        help="For a new product: this buffer's demand stands in for the time before its own "
        "began, until it has two years of its own.",
    )
    history_lender_factor = fields.Float(
        string="Times", default=1.0, help="The borrowed demand is multiplied by this."
    )
    double_count_warning = fields.Boolean(
        compute="_compute_double_count_warning",
        help="A demand adjustment factor multiplies a forecast that has a season or an override.",
    )

    _lender_factor_range = models.Constraint(
        "CHECK (history_lender_factor > 0 AND history_lender_factor <= 10000)",
        "The factor for a borrowed history must be above 0 and at most 10,000.",
    )

    @api.depends(
        "forecast_method", "forecast_combination_ids", "adu_calculation_method"
    )
    def _compute_forecast_methods_in_use(self) -> None:
        for buffer in self:
            owner = buffer._forecast_options_owner()
            combined = owner.forecast_method == "combination"
            members = owner.forecast_combination_ids.mapped("key") if combined else []
            buffer.forecast_methods_in_use = [owner.forecast_method or "auto", *members]

    @api.constrains("company_id", "forecast_driver_id", "forecast_related_ids")
    def _check_forecast_sources(self) -> None:
        for buffer in self.sudo():
            related = buffer.forecast_related_ids
            if (
                related.company_id | buffer.forecast_driver_id.company_id
            ) - buffer.company_id:
                raise ValidationError(
                    self.env._(
                        "A driver or related buffer must belong to the buffer's company."
                    )
                )
            if len(related) > MAX_RELATED or buffer in related:
                raise ValidationError(
                    self.env._(
                        "A buffer can be related to at most %s others.", MAX_RELATED
                    )
                )

    @api.constrains("company_id", "history_lender_id")
    def _check_history_lender(self) -> None:
        for buffer in self.sudo().filtered("history_lender_id"):
            lender = buffer.history_lender_id
            if lender == buffer or lender.company_id != buffer.company_id:
                raise ValidationError(
                    self.env._(
                        "History can only be borrowed from another buffer of the company."
                    )
                )

    @api.depends("forecast_result_id", "override_ids", "adu_uses_forecast")
    def _compute_double_count_warning(self) -> None:
        self.double_count_warning = False
        if "ddmrp.adjustment" not in self.env:
            return
        for buffer in self.filtered(lambda b: b.adu_uses_forecast and b._origin):
            stored = buffer._origin.sudo()
            domain = stored._adjustment_to_apply_domain("DAF", current=False)
            factors = stored.env["ddmrp.adjustment"].search(domain)
            buffer.double_count_warning = any(
                stored.forecast_result_id._is_seasonal()
                or any(
                    override.date_from <= factor.date_end
                    and factor.date_start <= override.date_to
                    for override in stored.override_ids
                )
                for factor in factors
            )

    def _forecast_method_inputs(self) -> dict[str, Any]:
        """Return the forecasting method, its settings and the other data that it may use."""
        method, company = self._forecasting_adu_method(), self.company_id
        return {
            **self._forecast_options_owner()._forecast_options(),
            "period": self.forecast_period or method.forecast_period or "auto",
            "category_id": company.ddmrp_borrow_season and self.product_categ_id.id,
            "borrow_season": company.ddmrp_borrow_season,
            "driver_id": self.forecast_driver_id.id,
            "driver_values": self.forecast_driver_id.values_stamp,
            "related_ids": sorted(self.forecast_related_ids.ids),
        }

    def _forecast_cleaning_inputs(self) -> dict[str, Any]:
        """Return the cleaning settings, the events, and the planner's edits to demand."""
        settings, lender = self._settings(), self.history_lender_id
        names = ("outlier_action", "outlier_detector", "stockouts_unknown")
        stamp, inherited = self._origin.events_stamp, self._inherited_events()
        return {
            "cleaning": [settings[name] for name in names],
            "corrections": self.correction_ids._as_rows(),
            "overrides": self._override_rows(),
            "lender": [lender.id, self.history_lender_factor] if lender else False,
            "events": [stamp, inherited] if inherited else stamp,
        }

    def _forecast_options_owner(self) -> models.Model:
        """Return the record that chooses the method: the buffer, or else its ADU method."""
        return self if self.forecast_method else self._forecasting_adu_method()

    def _forecasting_adu_method(self) -> models.Model:
        method = self.adu_calculation_method
        return method if method.uses_forecast else method.browse()

    def _forecast_chunk_size(self) -> int:
        """Return how many buffers like this one can be forecast in a few seconds."""
        slow = any(engine.METHODS[key].slow for key in self.forecast_methods_in_use)
        return 1 if slow else int(self.env["ddmrp.forecast.chunk"].SIZE)

    def _forecast_sources(self) -> models.Model:
        """The other buffers whose history these buffers' forecasts draw on."""
        return self.forecast_related_ids._origin | self.history_lender_id

    def _read_forecast_histories(self) -> dict[int, History]:
        return dict((self._origin | self._forecast_sources())._forecast_history())

    def _prepare_demand_requests(self) -> list[engine.DemandRequest]:
        """The engine's input for each buffer, or draft of a buffer, in order."""
        inputs = [buffer._forecast_demand_inputs() for buffer in self]
        return self._prepare_requests_from(self._read_forecast_histories(), inputs)

    def _prepare_requests_from(
        self, histories: dict[int, History], inputs: list[dict[str, Any]]
    ) -> list[engine.DemandRequest]:
        calendars = {house: house._forecast_calendar() for house in self.warehouse_id}
        young = self._origin.filtered(lambda b: not shows_season(histories[b.id]))
        read = dict(histories)
        patterns = young._category_patterns(read)
        events = self._origin._event_arguments(read)
        return [
            engine.DemandRequest(
                calendar=calendars[buffer.warehouse_id],
                category=patterns.get(buffer._origin.id),
                **events.get(buffer._origin.id, {}),
                **buffer._prepare_demand_values(given, histories),
            )
            for buffer, given in zip(self, inputs, strict=True)
        ]

    def _prepare_demand_values(
        self, inputs: dict[str, Any], histories: dict[int, History]
    ) -> dict[str, Any]:
        """One buffer's arguments of ``engine.DemandRequest``."""
        history, lead_time = histories[self._origin.id], self._sizing_lead_time()
        self._check_sizing_lead_time(lead_time)
        if self.history_lender_id and not shows_season(history):
            history = history.borrowing(
                histories[self.history_lender_id.id], self.history_lender_factor
            )
        driver, previous = self.forecast_driver_id, self._origin.forecast_result_id
        reuses = previous and self._forecast_chunk_size() == 1
        return {
            "start": history.start,
            "daily": history.daily,
            "spans": history.spans,
            "on_hand": history.on_hand,
            "cleaning": engine.Cleaning(*inputs["cleaning"]),
            "corrections": _dated(engine.Correction, inputs["corrections"]),
            "overrides": _dated(engine.Override, inputs["overrides"]),
            "period": inputs["period"],
            "method": inputs["method"],
            "reach_days": max(lead_time, self._get_horizon_adu_future_demand()),
            "lead_time": lead_time,
            "options": engine_options(inputs),
            "window_days": inputs["window_days"],
            "related": tuple(
                histories[id_].like(history) for id_ in inputs["related_ids"]
            ),
            "driver": driver._daily(history.start, history.end) if driver else None,
            "memory": previous._outlook().memory if reuses else None,
            "out_of_time": time_budget(self.company_id.ddmrp_time_budget),
        }

    def _add_histories_to(self, histories: dict[int, History]) -> None:
        """Add to ``histories`` those of these buffers that it lacks."""
        if missing := self.filtered(lambda buffer: buffer.id not in histories):
            histories.update(missing._forecast_history())

    def _category_patterns(
        self, histories: dict[int, History] | None = None
    ) -> dict[int, NDArray[np.float64]]:
        """Return, by buffer id, the daily demand of the products that lend it their season.

        They are those of its category and location or, failing that, of its location.
        ``histories`` are those that have been read already.
        """
        histories = {} if histories is None else histories
        patterns: dict[int, NDArray[np.float64]] = {}
        borrowers = self.filtered("company_id.ddmrp_borrow_season")
        for location, buffers in borrowers.grouped("location_id").items():
            here = [("location_id", "=", location.id)]
            groups = buffers.filtered("product_categ_id").grouped("product_categ_id")
            lenders = {
                category: self.search(
                    [*here, ("product_categ_id", "=", category.id)],
                    order="id",
                    limit=MAX_LENDERS,
                )
                for category in groups
            }
            self.browse().union(*lenders.values())._add_histories_to(histories)
            for category, group in groups.items():
                lent = {id_: histories[id_] for id_ in lenders[category].ids}
                patterns |= seasons.patterns(group.ids, lent, *seasons.IN_CATEGORY)
            if rest := [id_ for id_ in buffers.ids if id_ not in patterns]:
                oldest = self.search(here, order="id", limit=MAX_LENDERS)
                if len(oldest) > min(seasons.IN_LOCATION):
                    oldest._add_histories_to(histories)
                    lent = {id_: histories[id_] for id_ in oldest.ids}
                    patterns |= seasons.patterns(rest, lent, *seasons.IN_LOCATION)
        return patterns

    def _forecast_after_edit(self) -> None:
        """Forecast again after a planner's edit, if that is quick.

        Otherwise the buffers are only flagged as out of date.
        """
        self.check_access("write")
        buffers = self.exists().sudo().filtered("forecast_result_id")
        buffers._forecast_invalidate()
        quick = buffers.filtered(
            lambda b: b.forecast_outdated and b._forecast_chunk_size() > 1
        )
        if len(quick) <= MOST_AT_ONCE:
            quick.run_forecast()

    def action_review_history(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.review"]._open_for(self))
