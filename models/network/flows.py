"""A parent's coming demand, and the part of it that is news to a component."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ... import engine
from ...engine.analysis.network import (
    PASSED_DAYS,
    by_calendar_day,
    days_away,
    typed_factors,
)
from ...engine.common.arrays import Floats
from ..results.adu import Adu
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

    def __init__(
        self, parent: Parent, usage: RecentUsage, events: list[engine.Event]
    ) -> None:
        """``events`` are the parent's own. A forecast, if it has one, holds them already."""
        buffer, product = parent.buffer, parent.product
        self._monday, self._ahead = usage.monday, timedelta(round(parent.days))
        self._first = self._monday + self._ahead
        self._events: list[engine.Event] = []
        self._outlook: engine.Outlook | None = None
        if buffer.adu_uses_forecast and (result := buffer.forecast_result_id):
            self._outlook = outlook = result._outlook()
            self.planned = by_calendar_day(outlook.rates(), self._first)
            self.usual = by_calendar_day(outlook.baseline_rates(), self._first)
        else:
            rate = usage.delivered[product] / LEARNING_DAYS
            if buffer:
                cycle = buffer.warehouse_id._forecast_calendar().cycle
                rate = Adu(buffer).in_use() * sum(cycle) / len(cycle)
            self.usual = np.full(PASSED_DAYS, rate)
            self._events = events
            self.planned = self.usual * product._forecast_sells_on(
                self._first, PASSED_DAYS
            )
            self.planned *= typed_factors(events, self._first)
        launch = product.demand_launch_date
        if launch and usage.monday < launch + timedelta(LAUNCH_DAYS):
            self.usual = 0 * self.usual

    def news(self, known: Known) -> Floats:
        """Return what a buffer must add to a forecast that holds what is ``known``.

        An event or a percentage that the buffer has too has raised its forecast already.
        """
        if self._outlook is None or not self.usual.any():
            held_events = [e for e in self._events if (e.first, e.last) in known.events]
            return self.planned - self.usual * typed_factors(held_events, self._first)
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

    def to_learn(self, known: Known) -> dict[engine.Event, engine.Event]:
        """Return the events whose effect a buffer must learn from its own history.

        Nobody else learns them if the parent has no forecast. Each is given with its
        copy on the days on which the parts are needed.
        """
        new = [e for e in self._events if (e.first, e.last) not in known.events]
        seen = {event.name for event in new if event.last < self._monday}
        return {
            event: engine.Event(
                event.name, event.first - self._ahead, event.last - self._ahead
            )
            for event in new
            if event.name in seen
            and (event.factor is None or event.last < self._monday)
        }

    @cached_property
    def _spans(self) -> set[tuple[date, date]]:
        events = self._outlook.events if self._outlook else ()
        return {(event.first, event.last) for event in events}


def flow_maker(usage: RecentUsage, parents: list[Parent]) -> Callable[[Parent], Flow]:
    """Return a function that gives the flow of any of ``parents``, working each out once."""
    house, records = usage.warehouse, usage.warehouse.env["ddmrp.forecast.event"]
    places = {p: (p.product, p.buffer.warehouse_id or house) for p in parents}
    concerning = records._concerning(set(places.values())) if places else {}
    start = house.company_id._forecast_history_start(usage.monday)
    dated = records._cached_occurrences()
    flows: dict[tuple[object, ...], Flow] = {}

    def flow(parent: Parent) -> Flow:
        if (key := (parent.product, parent.buffer, parent.days)) not in flows:
            events = [
                one
                for record in concerning.get(places[parent], ())
                for one in dated(record, start, usage.monday)
            ]
            flows[key] = Flow(parent, usage, events)
        return flows[key]

    return flow
