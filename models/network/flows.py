"""A parent's coming demand, and the part of it that is news to a component."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ... import engine
from ...engine.analysis.network import PASSED_DAYS, by_calendar_day, days_away
from ...engine.common.arrays import Floats
from .parents import Parent
from .usage import LEARNING_DAYS, RecentUsage

# A launched product's demand is news to its components for this many days.
LAUNCH_DAYS = 28


class Known(NamedTuple):
    """What a buffer's own forecast holds already: its overrides, and its events' dates."""

    overrides: set[engine.Override]
    events: set[tuple[date, date]]


class Flow:
    """A parent's demand in its own unit, by the day from Monday on which it needs its parts.

    Attributes:
        planned: Its forecast, with all that is known.
        usual: What its components' own history holds of that.
    """

    def __init__(self, parent: Parent, usage: RecentUsage) -> None:
        buffer, product = parent.buffer, parent.product
        self._first = usage.monday + timedelta(round(parent.days))
        self._outlook: engine.Outlook | None = None
        if buffer.adu_uses_forecast and (result := buffer.forecast_result_id):
            self._outlook = outlook = result._outlook()
            self.planned = by_calendar_day(outlook.rates(), self._first)
            self.usual = by_calendar_day(outlook.baseline_rates(), self._first)
        else:
            rate = usage.delivered[product] / LEARNING_DAYS
            if buffer:
                cycle = buffer.warehouse_id._forecast_calendar().cycle
                rate = buffer._adu_before_factors() * sum(cycle) / len(cycle)
            self.usual = np.full(PASSED_DAYS, rate)
            self.planned = self.usual * product._sells_on(self._first, PASSED_DAYS)
        launch = product.demand_launch_date
        if launch and usage.monday < launch + timedelta(LAUNCH_DAYS):
            self.usual = 0 * self.usual

    def news(self, known: Known) -> Floats:
        """Return what a buffer must add to a forecast that holds what is ``known``.

        An event or a percentage that the buffer has too has raised its forecast already.
        """
        if self._outlook is None or not self.usual.any():
            return self.planned - self.usual
        rates, held = self._outlook.rates(), self.usual
        if shared := self._spans & known.events:
            # An effect reaches beyond its event's days, so a day belongs to the nearest.
            ours, others = (
                days_away(spans, self._first)
                for spans in (shared, self._spans - shared)
            )
            eventful = by_calendar_day(replace(rates, overrides=()), self._first)
            held = np.where(ours < others, eventful, held)
        if same := tuple(known.overrides.intersection(rates.overrides)):
            ones = replace(rates, period="week", per_day=np.ones(1), overrides=same)
            held = held * by_calendar_day(ones, self._first)
        return self.planned - held

    @cached_property
    def _spans(self) -> set[tuple[date, date]]:
        events = self._outlook.events if self._outlook else ()
        return {(event.first, event.last) for event in events}
