"""A parent's forecast as demand on its components, by calendar day."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from ..common.arrays import Floats
from ..common.calendars import count_working_days, working_flags
from ..forecasting.events.event import Event
from ..forecasting.outlook import Outlook
from ..forecasting.rates import Rates

# Demand is passed on for this many days, which is as far as every forecast reaches.
PASSED_DAYS = 364


def by_calendar_day(rates: Rates, first: date, days: int = PASSED_DAYS) -> Floats:
    """Return the demand of so many `days` from `first`.

    >>> from ..common.calendars import WorkCalendar
    >>> rates = Rates(date(2024, 1, 1), "week", WorkCalendar(), np.array([2.0, 4.0]))
    >>> by_calendar_day(rates, date(2024, 1, 6))[:4].tolist()
    [2.0, 2.0, 4.0, 4.0]
    """
    works = working_flags(rates.calendar, first, days)
    begin = count_working_days(rates.calendar, rates.start, max(first, rates.start))
    daily = np.zeros(days)
    daily[works] = rates.daily(begin + np.arange(np.count_nonzero(works)))
    return daily


def own_part(rates: Rates, first: date, passed_on: float) -> Floats:
    """Return what stays of `by_calendar_day`, if that share usually goes to other buffers.

    Additions come from those buffers. So a total with an addition on top has none of theirs.

    >>> from ..common.calendars import WorkCalendar
    >>> rates = Rates(date(2024, 1, 1), "week", WorkCalendar(), np.array([8.0]))
    >>> own_part(rates, date(2024, 1, 1), 0.75)[:2].tolist()
    [2.0, 2.0]
    """
    totals, additions = (
        days_away([(o.first, o.last) for o in rates.overrides if has(o)], first) == 0
        for has in (lambda o: o.quantity is not None, lambda o: (o.added or 0) > 0)
    )
    typed = tuple(one for one in rates.overrides if one.added is None)
    daily = by_calendar_day(replace(rates, overrides=typed), first)
    return np.where(totals & additions, daily, daily * (1 - passed_on))


def past_changes(outlook: Outlook, first: date) -> dict[str, Floats]:
    """Return what an "override" and an "event" added to each of `PASSED_DAYS` from `first`.

    Closed periods have what came true, and later days what is planned.
    """
    rates = outlook.rates()
    changes = {name: np.zeros(PASSED_DAYS) for name in ("override", "event")}
    for row, parts in outlook.taken_out():
        begin, end = (row.first - first).days, (row.last - first).days + 1
        for name, made in parts.items():
            changes[name][max(begin, 0) : max(end, 0)] = made / (end - begin)
    begin = max((rates.start - first).days, 0)
    if begin < PASSED_DAYS and (rates.overrides or outlook.event_effects):
        planned, eventful, usual = (
            by_calendar_day(one, first + timedelta(begin))[: PASSED_DAYS - begin]
            for one in (rates, replace(rates, overrides=()), outlook.baseline_rates())
        )
        changes["override"][begin:] = planned - eventful
        changes["event"][begin:] = eventful - usual
    return changes


def typed_factors(events: Iterable[Event], first: date) -> Floats:
    """Return what the planner's own figures multiply each of `PASSED_DAYS` from `first` by.

    As in a forecast, different kinds multiply, and the last of one kind wins.

    >>> day = date(2024, 1, 2)
    >>> typed_factors([Event("Fair", day, day, 3)], date(2024, 1, 1))[:3].tolist()
    [1.0, 3.0, 1.0]
    """
    days = first.toordinal() + np.arange(PASSED_DAYS)
    kinds: dict[str, Floats] = {}
    for event in events:
        if event.factor is not None:
            during = (days >= event.first.toordinal()) & (
                days <= event.last.toordinal()
            )
            kinds[event.name] = np.where(during, event.factor, kinds.get(event.name, 1))
    return np.asarray(np.prod([np.ones(PASSED_DAYS), *kinds.values()], axis=0))


def days_away(spans: Iterable[tuple[date, date]], first: date) -> Floats:
    """Return how far each of `PASSED_DAYS` from `first` lies from the nearest of `spans`.

    >>> days_away([(date(2024, 1, 3), date(2024, 1, 4))], date(2024, 1, 1))[:6].tolist()
    [2.0, 1.0, 0.0, 0.0, 1.0, 2.0]
    """
    days, away = (
        first.toordinal() + np.arange(PASSED_DAYS),
        np.full(PASSED_DAYS, np.inf),
    )
    for begin, end in spans:
        nearest = days.clip(begin.toordinal(), end.toordinal())
        away = np.minimum(away, np.abs(days - nearest))
    return away


def as_spans(daily: Floats, first: date) -> list[tuple[date, date, float]]:
    """Join days of nearly equal demand into spans: first day, last day and total.

    >>> [(a.day, b.day, total) for a, b, total in as_spans(np.array([0, 2.0, 2]), date(2024, 1, 1))]
    [(1, 1, 0.0), (2, 3, 4.0)]
    """
    # Days are equal if they lie in the same band of 5% of their size.
    bands = np.sign(daily) * (np.rint(np.log1p(100 * np.abs(daily)) / 0.05))
    begins = np.flatnonzero(np.diff(bands, prepend=np.inf))
    ends = np.append(begins[1:], len(daily)) - 1
    totals = np.add.reduceat(daily, begins).round(3)
    return [
        (first + timedelta(begin), first + timedelta(end), total)
        for begin, end, total in zip(
            begins.tolist(), ends.tolist(), totals.tolist(), strict=True
        )
    ]
