"""The zone schedule: the one answer to what a buffer's zones will be on a given day.

Today is what the buffer has. Later days are what the nightly runs will make of the forecast
in use, if demand goes as forecast and each result is approved. Adjustment factors, and the
part of an ADU that is not forecast, stay as they are today.
"""

from datetime import date, timedelta
from functools import cache
from numbers import Real
from typing import Any

import numpy as np

from odoo import api, models
from odoo.exceptions import UserError

from ... import engine
from ...engine.analysis import schedule
from ...engine.common.arrays import Floats
from ..base.bulk import in_batches
from ..base.transactions import explain
from ..settings.zone_settings import check_lead_time
from ..supply.lead_time import LeadTime
from ..supply.terms import OrderTerms
from .adu import Adu, waits_for_approval
from .expected import ExpectedDemand
from .factors import adjustment_factor, parents_extra_adu
from .facts import Facts, has_facts
from .input_changes import DRIFTING, changed_inputs
from .inputs import sizing_inputs
from .zones import sized_in_use, zone_heights

YEAR = 365
LONGEST_DAYS = 2 * 366


def check_days(env: api.Environment, days: Any) -> int:
    number = isinstance(days, Real) and not isinstance(days, bool)
    if not number or days not in range(1, LONGEST_DAYS + 1):
        raise UserError(env._("A plan covers from 1 to %s whole days.", LONGEST_DAYS))
    return int(days)


class ZoneSchedule:
    """One buffer's coming ``days``. Call it with full rights, in the buffer's company.

    Attributes:
        adus: The ADU on each day.
        tops: Three rows: the top of red, of yellow and of green on each day.
        terms, demand: The order terms and the demand that these rest on.
    """

    def __init__(self, buffer: models.Model, days: int) -> None:
        check_lead_time(buffer, buffer._forecast_lead_time())
        self.buffer, self.days = buffer, days
        self.terms, self.demand = OrderTerms(buffer), ExpectedDemand(buffer)
        self.today: date = self.terms.today
        self._result = buffer.forecast_result_id.filtered(
            lambda _: buffer.forecast_enabled
        )
        self._facts = Facts(buffer, self.terms, self.demand)
        self._stretches = self.terms.stretches(days)
        self._renewals = self._renewal_steps()
        unadjusted, self.adus = self._adus()
        now = [buffer.red_zone_qty, buffer.top_of_yellow, buffer.top_of_green]
        self.tops: Floats = np.repeat(np.array(now, float)[:, None], days, axis=1)
        if buffer.replenish_method != "replenish_override":
            self.tops[:, 1:] = self._tops(unadjusted)[:, 1:]

    def rows(self) -> list[dict[str, Any]]:
        heights = np.diff(self.tops, axis=0, prepend=0)
        figures = np.vstack([self.adus, heights]).round(6).T.tolist()
        return [
            {
                "buffer_id": self.buffer.id,
                "date": self.today + timedelta(step),
                **dict(zip(("adu", "red", "yellow", "green"), row, strict=True)),
            }
            for step, row in enumerate(figures)
        ]

    def _renewal_steps(self) -> list[int]:
        if not (result := self._result):
            return []
        calendar = self.demand.rates.calendar
        usual = schedule.renewal_steps(
            calendar, result.period, result.date, self.today, self.days
        )
        # Another lead time makes a result due on that very night.
        return sorted({*usual, *(stretch.start for stretch in self._stretches[1:])})

    def _adus(self) -> tuple[Floats, Floats]:
        """Return the ADU that each day's result would be sized on, and the ADU in use."""
        buffer, method = self.buffer, self.buffer.adu_calculation_method
        if not (self._result and buffer.adu_uses_forecast):
            return np.full(self.days, Adu(buffer).in_use()), np.full(
                self.days, buffer.adu
            )
        forecast = np.concatenate(
            [
                self.demand.adus(one.stop, self.terms.longer(one.start))[one]
                for one in self._stretches
            ]
        )
        steady = schedule.steady_adus(
            forecast,
            self._result.steady_adu,
            self._renewals,
            buffer._forecast_settings()["dead_band"],
            frozen=waits_for_approval(buffer),
        )
        if (launch := self.demand.rates.stocked_for(self.today)) > self.today:
            forecast[: (launch - self.today).days] = Adu(buffer).forecast(
                self.demand.rates, launch
            )
        if method.method == "blended":
            rest = Adu(buffer).in_use() - method.factor_future * steady[0]
            forecast, steady = (
                np.maximum(rest + method.factor_future * one, 0)
                for one in (forecast, steady)
            )
        adjusted = steady * adjustment_factor(
            buffer, "daf_applied"
        ) + parents_extra_adu(buffer)
        adus = np.round(adjusted, buffer._fields["adu"].get_digits(buffer.env)[1])
        adus[0] = buffer.adu
        return forecast, adus

    def _tops(self, unadjusted: Floats) -> Floats:
        buffer = self.buffer
        spans, parts = {0: sized_in_use(buffer)}, []
        for stretch in self._stretches:
            spans |= self._spans(unadjusted, stretch, spans[max(spans)])
            longer = self.terms.longer(stretch.start)
            parts.append(zone_heights(buffer, self.adus, spans, longer)[:, stretch])
        heights = np.hstack(parts)
        if not has_facts(buffer):
            return heights.cumsum(axis=0)
        heights = np.maximum(heights, self._facts.floor(self.days))
        ceiling = self._facts.ceiling(self.days)
        extra = self._facts.bridging_stock(np.minimum(heights[0], ceiling))
        heights[1] += extra * adjustment_factor(buffer, "yzaf_applied")
        return np.minimum(heights.cumsum(axis=0), ceiling)

    def _spans(
        self, adus: Floats, stretch: range, in_use: schedule.Sized
    ) -> dict[int, schedule.Sized]:
        """Return what each result of a ``stretch`` fixes, by the step from which it is in use."""
        buffer, result = self.buffer, self._result
        if not result or buffer.red_zone_method == "classic":
            return {}
        inputs, rates = sizing_inputs(buffer), self.demand.rates
        steps = [step for step in self._renewals if step in stretch]
        stored = {
            name: result.inputs["sizing"].get(name, inputs[name]) for name in inputs
        }
        changed = changed_inputs({"sizing": stored}, {"sizing": inputs})
        if stretch.start:
            inputs |= LeadTime(buffer).inputs_on(self.terms, stretch.start)
            changed = {"lead_time"}
        elif changed and 1 in stretch:
            # Tonight's run takes the change up.
            steps = sorted({1, *steps})
        renewals = schedule.Renewals(
            cache(lambda: result._outlook().with_rates(rates)),
            rates,
            engine.Sizing(adu=0, **inputs),
            self.today,
            steps,
            0 if changed - DRIFTING else buffer._forecast_settings()["dead_band"],
        )
        later = renewals.follow(adus, in_use, None if changed else result.date)
        return dict(zip(steps, later, strict=True))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def zones_ahead(self, days: int = YEAR) -> list[dict[str, Any]]:
        """Return the zones on each of the next ``days`` days, if demand goes as forecast.

        Each row has ``buffer_id``, ``date``, ``adu``, and the heights ``red``, ``yellow`` and
        ``green``. The first day is today. An archived buffer has no rows.
        """
        self.check_access("read")
        days, rows = check_days(self.env, days), []
        for buffers in in_batches(self.sudo().union()):
            buffers.invalidate_recordset(["open_bookings", "sizing_cost", "dlt"])
            for buffer in buffers.filtered("active"):
                try:
                    rows += ZoneSchedule(
                        buffer.with_company(buffer.company_id), days
                    ).rows()
                except engine.EngineError as error:
                    raise UserError(explain(error, buffer)) from error
        return rows
