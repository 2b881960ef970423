"""A parent's coming demand, and the part of it that is news to a component."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis.network import (
    PASSED_DAYS,
    by_calendar_day,
    days_away,
    past_changes,
    typed_factors,
)
from ...engine.common.arrays import Flags, Floats
from ..results.adu import Adu
from .parents import Parent
from .usage import LEARNING_DAYS, RecentUsage

# A launched product's demand is news to its components for this many days.
LAUNCH_DAYS = 28


class Known(NamedTuple):
    """What a buffer's own forecast holds already: its overrides, and its events' dates."""

    overrides: set[engine.Override]
    events: set[tuple[date, date]]


def percentages(buffer: models.Model) -> set[engine.Override]:
    """Return the buffer's own overrides of all its demand by a percentage."""
    return {
        engine.Override(one.date_from, one.date_to, percent=one.percent)
        for one in buffer.override_ids
        if one.kind == "percent" and one.scope == "all"
    }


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
        self._buffer = buffer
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
            eventful = by_calendar_day(replace(rates, overrides=()), self._first)
            held = np.where(self._nearest_to(shared, self._first), eventful, held)
        if same := tuple(known.overrides.intersection(rates.overrides)):
            ones = replace(rates, period="week", per_day=np.ones(1), overrides=same)
            held = held * by_calendar_day(ones, self._first)
        return self.planned - held

    def past_news(self, known: Known) -> Floats:
        """Return the same for the ``PASSED_DAYS`` before Monday.

        The buffer takes that out of its history. Otherwise it would learn the change,
        and be told of it as well.
        """
        if self._outlook is None:
            return np.zeros(PASSED_DAYS)
        first, changes = self._first - timedelta(PASSED_DAYS), self._past_changes
        same = known.overrides & percentages(self._buffer)
        own = days_away([(one.first, one.last) for one in same], first) == 0
        news = np.where(own, 0, changes["override"])
        if shared := self._spans & known.events:
            return news + changes["event"] * ~self._nearest_to(shared, first)
        return news + changes["event"]

    def _nearest_to(self, shared: set[tuple[date, date]], first: date) -> Flags:
        """Flag the days from ``first`` that belong to the ``shared`` events.

        An effect reaches beyond its event's days, so a day belongs to the nearest.
        """
        return days_away(shared, first) < days_away(self._spans - shared, first)

    @cached_property
    def _past_changes(self) -> dict[str, Floats]:
        assert self._outlook
        return past_changes(self._outlook, self._first - timedelta(PASSED_DAYS))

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
