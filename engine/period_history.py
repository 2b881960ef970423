"""Daily demand turned into one rate per working day for each closed period."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from . import periods
from .periods import WorkCalendar
from .series import Flags, Floats, Ints, running_total

_LEAST_KNOWN_SHARE = 0.5
_LEAST_DAYS_FOR_WEEKDAY_PATTERN = 28


@dataclass(frozen=True)
class PeriodHistory:
    """Demand since the first sale. NaN is unknown throughout.

    `daily` has one value per working day from `start`, the first date of period 0,
    to yesterday. Closed period `i` is `daily[edges[i]:edges[i + 1]]`; what follows
    the last edge belongs to the unfinished period.
    """

    period: str
    start: date
    daily: Floats
    edges: Ints
    totals: Floats
    rates: Floats


def group_by_period(
    start: date, daily: Floats, calendar: WorkCalendar, period: str
) -> PeriodHistory:
    """Group the demand of the calendar days from `start` to yesterday."""
    today = start + timedelta(len(daily))
    sold = np.flatnonzero(daily > 0)
    if not sold.size:
        nothing = np.empty(0)
        first = periods.period_start(calendar, period, today)
        edges = np.zeros(1, np.int64)
        return PeriodHistory(period, first, nothing, edges, nothing, nothing)

    # A first sale on a closed day needs a working day to be counted on.
    launch = periods.add_working_days(calendar, start + timedelta(int(sold[0])), 0)
    first = periods.period_start(calendar, period, launch)
    days = np.full((today - first).days, np.nan)
    days[(launch - first).days :] = 0
    days[sold[0] - len(daily) :] = daily[sold[0] :]

    count = periods.count_periods(calendar, period, first, today)
    bounds, edges = periods.period_grid(calendar, period, first, count)
    dates = np.datetime64(first) + np.arange(len(days))
    works = np.is_busday(dates, busdaycal=periods.business_days(calendar))
    _move_to_working_days(days, works, (bounds - bounds[0]).astype(np.int64))
    weekday = (first.weekday() + np.flatnonzero(works)) % 7
    worked = days[works]
    totals, rates = _totals_and_rates(worked, weekday, edges, period)
    return PeriodHistory(period, first, worked, edges, totals, rates)


def rates_on_grid(
    start: date, daily: Floats, calendar: WorkCalendar, bounds: periods.Dates
) -> Floats:
    """Any daily figure per working day, in the periods between `bounds`.

    A period is NaN when under half of its working days are known.
    """
    dates = np.arange(bounds[0], bounds[-1])
    index = (dates - np.datetime64(start)).astype(np.int64)
    inside = (index >= 0) & (index < len(daily))
    days = np.full(len(dates), np.nan)
    days[inside] = daily[index[inside]]
    works = np.is_busday(dates, busdaycal=periods.business_days(calendar))
    edges = (bounds - bounds[0]).astype(np.int64)
    known = _sum_between(np.where(np.isnan(days), 0.0, works), edges)
    enough = known >= np.maximum(
        _LEAST_KNOWN_SHARE * _sum_between(works.astype(np.float64), edges), 1
    )
    totals = np.add.reduceat(np.nan_to_num(days), edges[:-1])
    return np.where(enough, np.maximum(totals, 0) / np.maximum(known, 1), np.nan)


def _sum_between(values: Floats, edges: Ints) -> Floats:
    """The sum of `values` from each edge to the next."""
    running = running_total(values)[edges]
    sums: Floats = running[1:] - running[:-1]
    return sums


def _move_to_working_days(days: Floats, works: Flags, bounds: Ints) -> None:
    """Add demand of closed days to the working day before, or after if that one
    lies in an earlier period."""
    strays = np.flatnonzero(~works & (np.abs(days) > 0))
    if not strays.size:
        return
    slots = np.flatnonzero(works & ~np.isnan(days))
    before = np.searchsorted(slots, strays) - 1
    period_begins = bounds[np.searchsorted(bounds, strays, side="right") - 1]
    chosen = np.minimum(before + (slots[before] < period_begins), len(slots) - 1)
    np.add.at(days, slots[chosen], days[strays])


def _totals_and_rates(
    daily: Floats, weekday: Ints, edges: Ints, period: str
) -> tuple[Floats, Floats]:
    """A partly known period is scaled up, or unknown if too little is known."""
    known = ~np.isnan(daily)
    filled = np.where(known, daily, 0.0)
    weights = np.ones(len(daily))
    if period != "day" and known.sum() >= _LEAST_DAYS_FOR_WEEKDAY_PATTERN:
        weights = _weekday_weights(filled, known, weekday)
    totals = _sum_between(filled, edges)
    lengths = np.diff(edges)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = _sum_between(weights * known, edges) / _sum_between(weights, edges)
        rates = np.where(
            share >= _LEAST_KNOWN_SHARE, np.maximum(totals, 0) / share / lengths, np.nan
        )
    if len(rates) > 1 and rates[1] == 0:
        # A slow mover's first sale may be its only one: neither drop nor scale it.
        rates[0] = max(totals[0], 0) / lengths[0]
    return np.where(share > 0, totals, np.nan), rates


def _weekday_weights(filled: Floats, known: Flags, weekday: Ints) -> Floats:
    """How much each day usually sells, so that a missing busy day counts for more.

    One average day is added to each weekday, which keeps every weight positive.
    """
    sold = np.bincount(weekday, np.maximum(filled, 0), 7)
    average = sold.sum() / known.sum() or 1.0
    usual: Floats = (sold + average) / (np.bincount(weekday, known, 7) + 1)
    return usual[weekday]
