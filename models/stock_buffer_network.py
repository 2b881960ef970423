"""What a buffer learns from the products that it goes into, and the shops that it supplies.

A parent's usual demand is in the component's own history already. So only the news is
passed on: what overrides, events, a launch or an end date change in the parent's
forecast. Where the component's history no longer fits the bills, because it is new or a
bill has changed, its whole forecast is taken from its parents for a time.

``ddmrp_adjustment`` passes its own factors on. They are not in a stored forecast, so
nothing is counted twice.
"""

from datetime import date, timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError

from ..display import network as words
from ..engine.analysis.network import PASSED_DAYS, as_spans, by_calendar_day
from ..engine.common.arrays import Floats
from ..engine.common.calendars import working_flags
from .network import parents as walk
from .network.usage import LEARNING_DAYS, RecentUsage
from .stock_buffer_request import MOST_AT_ONCE

# The history no longer fits the bills if it is off by more than this share.
MISFIT = 0.2
# A launched product's demand is news to its components for this many days.
LAUNCH_DAYS = 28
# News is passed down at most this many levels in one run.
MOST_LEVELS = 12
# The sources of demand are summed over this many days for the planner.
SHOWN_DAYS = 91


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    inherited_demand = fields.Json(
        compute="_compute_inherited_demand",
        compute_sudo=True,
        help="What parents and shops add to the forecast, and how much each of them uses.",
    )
    demand_sources = fields.Text(
        string="Where Demand Comes From",
        compute="_compute_demand_sources",
        help="The products that this one goes into, and the shops that this buffer supplies.",
    )

    def _override_rows(self) -> list[list[Any]]:
        """Return all that is known of coming demand, as arguments of ``engine.Override``."""
        inherited = self._origin.inherited_demand or {}
        return [
            *inherited.get("rows", ()),
            *self.override_ids._as_rows(),
            *self._life_cycle_rows(),
        ]

    def _check_network(self) -> None:
        """Refuse to forecast a buffer whose bills of materials go round in a circle."""
        for buffer in self._origin:
            if problem := (buffer.inherited_demand or {}).get("problem"):
                raise UserError(problem)

    def _compute_inherited_demand(self) -> None:
        self.inherited_demand = False
        for warehouse, buffers in (
            self.filtered("warehouse_id").grouped("warehouse_id").items()
        ):
            found = {}
            for buffer in buffers:
                try:
                    found[buffer] = walk.bill_parents(buffer._origin) + walk.shops(
                        buffer._origin
                    )
                except UserError as error:
                    buffer.inherited_demand = {"problem": str(error)}
            products = buffers.product_id.union(
                *(p.product for own in found.values() for p in own)
            )
            usage = RecentUsage(warehouse, products, warehouse._forecast_today())
            for buffer, parents in found.items():
                if parents or buffer.product_id in usage.changed_bills:
                    buffer.inherited_demand = buffer._inherit_from(parents, usage)

    def _inherit_from(
        self, parents: list[walk.Parent], usage: RecentUsage
    ) -> dict[str, Any]:
        """Return the rows of overrides, and each parent's part in the coming demand."""
        first = usage.monday
        flows = [(parent, *_flows(parent, usage)) for parent in parents]
        replaced = self._bills_misfit(parents, usage) and any(
            [
                *(planned.any() for _, planned, _ in flows),
                usage.consumed[self.product_id],
            ]
        )
        daily = (
            np.zeros(PASSED_DAYS)
            + replaced * usage.delivered[self.product_id] / LEARNING_DAYS
        )
        for parent, planned, usual in flows:
            daily += planned if replaced and not parent.is_shop else planned - usual
        sources = [
            {
                "product_id": parent.product.id,
                "shop_id": parent.is_shop and parent.buffer.id,
                "factor": parent.factor,
                "quantity": float(planned[:SHOWN_DAYS].sum()),
                "news": float((planned - usual)[:SHOWN_DAYS].sum()),
            }
            for parent, planned, usual in flows
            if parent.buffer or planned.any()
        ]
        rows = (
            self._inherited_rows(daily, first, replace=replaced)
            if replaced or daily.any()
            else []
        )
        return {"rows": rows, "sources": sources, "replaced": replaced}

    def _bills_misfit(self, parents: list[walk.Parent], usage: RecentUsage) -> bool:
        """Whether a bill has changed lately, and the history does not show that yet."""
        made_of = [parent for parent in parents if not parent.is_shop]
        changed = any(parent.changed >= usage.since for parent in made_of)
        if not changed and self.product_id not in usage.changed_bills:
            return False
        consumed = usage.consumed[self.product_id]
        if not consumed:
            # A new component, unless it sells by itself or in kits.
            return not usage.delivered[self.product_id] or any(
                usage.made[p.product] for p in made_of
            )
        expected = sum(
            p.factor * (usage.made if p.buffer else usage.delivered)[p.product]
            for p in made_of
        )
        return bool(abs(expected - consumed) > MISFIT * max(expected, consumed))

    def _inherited_rows(
        self, daily: Floats, first: date, *, replace: bool
    ) -> list[list[Any]]:
        """Turn demand by calendar day into overrides, with none after the product's end."""
        works = working_flags(
            self.warehouse_id._forecast_calendar(), first, PASSED_DAYS
        )
        # A closed day's demand moves to the working day before it, and that day stands in
        # for it, so that a weekend does not cut a span in two.
        latest = np.maximum.accumulate(np.where(works, np.arange(PASSED_DAYS), 0))
        daily = np.bincount(latest, daily, PASSED_DAYS).astype(np.float64)
        if end := self.product_id.demand_end_date:
            daily[max((end - first).days + 1, 0) :] = 0
        rows = []
        for begin, last, _ in as_spans(daily[latest], first):
            total = round(
                float(daily[(begin - first).days : (last - first).days + 1].sum()), 3
            )
            if replace:
                rows.append([str(begin), str(last), max(total, 0)])
            elif total:
                rows.append([str(begin), str(last), None, None, total])
        return rows

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_demand_sources(self) -> None:
        for buffer in self:
            inherited = buffer._origin.sudo().inherited_demand
            buffer.demand_sources = inherited and words.sources(
                buffer.sudo().env, inherited
            )

    def _forecast_components(self, results: models.Model) -> None:
        """Forecast again the buffers that ``results`` have news for, or no longer have."""
        telling = results.filtered(
            lambda r: (
                r.state == "applied" and (r._has_news() or r.previous_id._has_news())
            )
        )
        below = walk.components(telling.buffer_id.product_id)
        below = below.filtered(lambda b: b.forecast_enabled and b.forecast_result_id)
        below._forecast_invalidate()
        stale = below.filtered(
            lambda b: (
                b.forecast_outdated and b.inherited_demand and not b.held_result_id
            )
        )
        if len(stale) > MOST_AT_ONCE or any(
            b._forecast_chunk_size() == 1 for b in stale
        ):
            self.env.ref("ddmrp_forecast.ir_cron_forecast")._trigger()
        elif stale and (depth := self.env.context.get("ddmrp_level", 0)) < MOST_LEVELS:
            stale.with_context(ddmrp_level=depth + 1).run_forecast()


def _flows(parent: walk.Parent, usage: RecentUsage) -> tuple[Floats, Floats]:
    """Return a parent's planned and usual demand on the component, by day from Monday."""
    first, buffer, product = usage.monday, parent.buffer, parent.product
    if buffer.adu_uses_forecast and (result := buffer.forecast_result_id):
        outlook = result._outlook()
        planned = by_calendar_day(outlook.rates(), first, parent.days)
        usual = by_calendar_day(outlook.baseline_rates(), first, parent.days)
    else:
        rate = usage.delivered[product] / LEARNING_DAYS
        if buffer:
            calendar = buffer.warehouse_id._forecast_calendar()
            rate = (
                buffer._adu_before_factors() * sum(calendar.cycle) / len(calendar.cycle)
            )
        usual = np.full(PASSED_DAYS, rate)
        planned = usual * product._sells_on(
            first + timedelta(round(parent.days)), PASSED_DAYS
        )
    launch = product.demand_launch_date
    if launch and first < launch + timedelta(LAUNCH_DAYS):
        usual = 0 * usual
    return parent.factor * planned, parent.factor * usual


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    def _has_news(self) -> bool:
        """Whether overrides or events change this forecast. False for no result."""
        return bool(
            self
            and (self.rates.get("overrides") or self.rates["period"] != self.period)
        )
