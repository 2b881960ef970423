"""Daily demand turned into one rate per working day for each closed period."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from ..common import calendars
from ..common.arrays import Flags, Floats, Ints, running_total
from ..common.calendars import WorkCalendar
from ..common.notes import Note
from .ledger import NO_LEDGER, Ledger

_LEAST_KNOWN_SHARE = 0.5
_LEAST_DAYS_FOR_WEEKDAY_PATTERN = 28
# The first periods borrow their weekday pattern from this many first days.
_FIRST_DAYS = 56
# Days out of stock get the rate of at least so many known days, and days with a sale.
_RECENT_DAYS, _RECENT_SALES = 28, 20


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
    spans: Floats | None  # for each of `daily`, the days that its figure covers
    # Cleaning fills in the rest.
    corrected: Floats | None = None  # `rates` with outliers corrected, if any is
    ledger: Ledger = NO_LEDGER
    notes: tuple[Note, ...] = ()
    ends_in_outlier: bool = False  # the unfinished period holds an accepted one


def group_by_period(
    start: date,
    daily: Floats,
    calendar: WorkCalendar,
    period: str,
    censored: Flags | None = None,
    spans: Floats | None = None,
) -> PeriodHistory:
    """Group the demand of the calendar days from `start` to yesterday.

    `censored` marks the days that are unknown for lack of stock.
    """
    today = start + timedelta(len(daily))
    (sold,) = (daily > 0).nonzero()
    if not sold.size:
        nothing = np.empty(0)
        first = calendars.period_start(calendar, period, today)
        edges = np.zeros(1, np.int64)
        return PeriodHistory(period, first, nothing, edges, nothing, nothing, None)

    # A first sale on a closed day needs a working day to be counted on.
    launch = calendars.add_working_days(calendar, start + timedelta(int(sold[0])), 0)
    first = calendars.period_start(calendar, period, launch)
    days = np.full((today - first).days, np.nan)
    days[(launch - first).days :] = 0
    days[sold[0] - len(daily) :] = daily[sold[0] :]

    count = calendars.count_periods(calendar, period, first, today)
    bounds, edges = calendars.period_grid(calendar, period, first, count)
    works = calendars.working_flags(calendar, first, len(days))
    (working,) = works.nonzero()
    if len(working) < len(days):
        _move_to_working_days(days, works, (bounds - bounds[0]).astype(np.int64))
    worked = days[working]
    source = np.maximum(working + (first - start).days, 0)
    spans = None if spans is None else spans[source]
    share = _known_share(worked, working, edges, spans)
    totals, rates = _totals_and_rates(worked, share, edges)
    if censored is not None and censored.any():
        short = (_sum_between(censored[source].astype(float), edges) > 0) & (share > 0)
        guess = _recent_rate(worked, edges[1:][short]) * (1 - share[short])
        rates[short] = np.maximum(totals[short], 0) / np.diff(edges)[short] + guess
    return PeriodHistory(period, first, worked, edges, totals, rates, spans)


def rates_on_grid(
    start: date, daily: Floats, calendar: WorkCalendar, bounds: calendars.Dates
) -> Floats:
    """Any daily figure per working day, in the periods between `bounds`.

    A period is NaN when under half of its working days are known.
    """
    dates = np.arange(bounds[0], bounds[-1])
    index = (dates - np.datetime64(start)).astype(np.int64)
    inside = (index >= 0) & (index < len(daily))
    days = np.full(len(dates), np.nan)
    days[inside] = daily[index[inside]]
    works = np.is_busday(dates, busdaycal=calendars.business_days(calendar))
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
    daily: Floats, share: Floats, edges: Ints
) -> tuple[Floats, Floats]:
    """A partly known period is scaled up, or unknown if too little is known."""
    totals = _sum_between(np.where(np.isnan(daily), 0.0, daily), edges)
    lengths = edges[1:] - edges[:-1]
    enough = np.where(share >= _LEAST_KNOWN_SHARE, share, np.nan)
    rates = np.maximum(totals, 0) / enough / lengths
    if len(rates) > 1 and rates[1] == 0:
        # A slow mover's first sale may be its only one: neither drop nor scale it.
        rates[0] = max(totals[0], 0) / lengths[0]
    return np.where(share > 0, totals, np.nan), rates


def _known_share(
    daily: Floats, dates: Ints, edges: Ints, spans: Floats | None
) -> Floats:
    """The part of each period that is known. A missing busy day counts for more.

    How busy a weekday is comes from the exact days up to the period's end. One
    average day is added to each weekday, which keeps every weight positive.
    `dates` counts the calendar days up to each of `daily`.
    """
    unknown, lengths = np.isnan(daily), edges[1:] - edges[:-1]
    missing = unknown.nonzero()[0].searchsorted(edges)
    share: Floats = (lengths - missing[1:] + missing[:-1]) / np.maximum(lengths, 1)
    (partly,) = ((share > 0) & (share < 1)).nonzero()
    if not partly.size:
        return share
    first = min(int(edges.searchsorted(_FIRST_DAYS)), len(share)) - 1
    seen = np.maximum(partly, first)
    count = seen[-1] + 1
    cell = np.arange(0, 7 * count, 7).repeat(lengths[:count])
    cell += dates[: len(cell)] % 7
    daily, known = daily[: len(cell)], ~unknown[: len(cell)]
    exact = known if spans is None else known & (spans[: len(cell)] <= 1)
    sold, days, present, whole = (
        np.bincount(cell, row, 7 * count).reshape(count, 7)
        for row in (np.fmax(daily, 0) * exact, exact, known, None)
    )
    sold, days = sold.cumsum(axis=0)[seen], days.cumsum(axis=0)[seen]
    all_days = days.sum(axis=1, keepdims=True)
    average = sold.sum(axis=1, keepdims=True) / np.maximum(all_days, 1)
    enough = (all_days >= _LEAST_DAYS_FOR_WEEKDAY_PATTERN) & (average > 0)
    usual = np.where(enough, (sold + average) / (days + 1), 1)
    weighed = (present[partly] * usual).sum(axis=1)
    share[partly] = weighed / (whole[partly] * usual).sum(axis=1)
    return share


def _recent_rate(daily: Floats, ends: Ints) -> Floats:
    """The mean of the latest known days before each of `ends`.

    It fills a period that a stock-out cut short. To scale that period up, or drop
    it, would bias sparse demand, because it is a sale that empties the shelf.
    """
    known = ~np.isnan(daily)
    values = daily[known]
    stop = running_total(known)[ends].astype(np.int64)
    sales = running_total(values > 0)
    by_sales = np.searchsorted(sales, sales[stop] - _RECENT_SALES)
    begin = np.maximum(np.minimum(by_sales, stop - _RECENT_DAYS), 0)
    sums = running_total(values)
    rate: Floats = np.maximum(sums[stop] - sums[begin], 0) / (stop - begin)
    return rate
