"""Turn daily demand into a rate per working day for each closed period."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple, Self

import numpy as np

from ..common import calendars
from ..common.arrays import Flags, Floats, Ints, running_total
from ..common.calendars import WorkCalendar
from ..common.notes import Note
from .ledger import NO_LEDGER, Ledger

# A period is unknown if less than this share of it is known.
_LEAST_KNOWN_SHARE = 0.5
# All weekdays count as equally busy until this many days are known.
_LEAST_DAYS_FOR_WEEKDAY_PATTERN = 28
# The earliest periods take their weekday pattern from this many days at the start.
_FIRST_DAYS = 56
# Days out of stock get the mean demand of at least this many recent known days.
_RECENT_DAYS = 28
# For a slow mover, that mean reaches back until it includes this many days with a sale.
_RECENT_SALES = 20
# A fall of demand is settled once it is believed this much.
_SETTLED_BELIEF = 0.75


class Fall(NamedTuple):
    """A step down to a level of demand that has lasted.

    Attributes:
        period: The index of the first period at the new level.
        ratio: The new level divided by the old.
        belief: From 0 to 1, how sure it is that the old level will not come back.
    """

    period: int
    ratio: float
    belief: float

    @property
    def factor(self) -> float:
        """What earlier demand is multiplied by. It nears `ratio` as the belief grows."""
        return float(self.ratio**self.belief)

    @property
    def is_settled(self) -> bool:
        """Whether the red zone can forget the earlier demand."""
        return self.belief >= _SETTLED_BELIEF


@dataclass(frozen=True)
class PeriodHistory:
    """Demand since the first sale, grouped by period. NaN always means unknown.

    `group_by_period` fills the fields up to `spans`, and `clean` fills the others.

    Args:
        period: "day", "week" or "month".
        start: The first date of the first period.
        daily: The demand of each working day from `start` to yesterday, in units.
        edges: Closed period `i` is `daily[edges[i]:edges[i + 1]]`. The days after the
            last edge belong to the unfinished period.
        totals: The known demand of each closed period, in units.
        rates: The demand of each closed period, in units per working day.
        spans: For each of `daily`, the number of days that its figure was recorded over.
            None if all figures are daily.
        corrected: `rates` with outliers corrected. None if nothing was corrected.
        ledger: What cleaning did to each period.
        notes: A summary of what cleaning did.
        ends_in_outlier: Whether the unfinished period holds an accepted outlier.
        fall: The lasting fall to today's level, if there is one.
    """

    period: str
    start: date
    daily: Floats
    edges: Ints
    totals: Floats
    rates: Floats
    spans: Floats | None
    corrected: Floats | None = None
    ledger: Ledger = NO_LEDGER
    notes: tuple[Note, ...] = ()
    ends_in_outlier: bool = False
    fall: Fall | None = None

    def at_new_level(self) -> Self:
        """Return this history with the demand before its `fall` rescaled."""
        if self.fall is None:
            return self
        period, factor = self.fall.period, self.fall.factor
        by_period = np.where(np.arange(len(self.rates)) < period, factor, 1.0)
        by_day = np.where(np.arange(len(self.daily)) < self.edges[period], factor, 1.0)
        return replace(
            self,
            daily=self.daily * by_day,
            totals=self.totals * by_period,
            rates=self.rates * by_period,
            corrected=None if self.corrected is None else self.corrected * by_period,
        )


def group_by_period(
    start: date,
    daily: Floats,
    calendar: WorkCalendar,
    period: str,
    censored: Flags | None = None,
    spans: Floats | None = None,
) -> PeriodHistory:
    """Group daily demand by period: rate = total / (working days * share known).

    Args:
        start: The date of `daily[0]`.
        daily: The demand of each calendar day up to yesterday, in units. NaN is unknown.
        calendar: The working days. Demand on a closed day moves to a working day.
        period: "day", "week" or "month".
        censored: Flags for the days that are unknown because there was no stock.
        spans: For each day, the number of days that its figure was recorded over.

    >>> weeks = group_by_period(date(2024, 1, 1), np.arange(1.0, 17), WorkCalendar(), "week")
    >>> weeks.totals.tolist(), weeks.rates.tolist()
    ([28.0, 77.0], [4.0, 11.0])
    """
    today = start + timedelta(len(daily))
    (sold,) = (daily > 0).nonzero()
    if not sold.size:
        nothing = np.empty(0)
        first = calendars.period_start(calendar, period, today)
        edges = np.zeros(1, np.int64)
        return PeriodHistory(period, first, nothing, edges, nothing, nothing, None)

    # If the first sale fell on a closed day, the history starts on the working day before.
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
        estimate = _recent_rate(worked, edges[1:][short]) * (1 - share[short])
        rates[short] = np.maximum(totals[short], 0) / np.diff(edges)[short] + estimate
    return PeriodHistory(period, first, worked, edges, totals, rates, spans)


def rates_on_grid(
    start: date, daily: Floats, calendar: WorkCalendar, bounds: calendars.Dates
) -> Floats:
    """Average any daily series over given periods: total / known working days.

    A period is NaN if fewer than half of its working days are known.

    Args:
        start: The date of `daily[0]`.
        daily: A value for each calendar day. NaN is unknown.
        calendar: The working days.
        bounds: The first date of each period, and the date after the last period.

    >>> bounds = np.array(["2024-01-01", "2024-01-03", "2024-01-05"], "datetime64[D]")
    >>> rates_on_grid(date(2024, 1, 1), np.array([2.0, 4.0]), WorkCalendar(), bounds).tolist()
    [3.0, nan]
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
    """Sum `values` from each edge to the next."""
    running = running_total(values)[edges]
    sums: Floats = running[1:] - running[:-1]
    return sums


def _move_to_working_days(days: Floats, works: Flags, bounds: Ints) -> None:
    """Add the demand of each closed day to the working day before it, in place.

    If that working day lies in an earlier period, the next working day is used.
    """
    closed = np.flatnonzero(~works & (np.abs(days) > 0))
    if not closed.size:
        return
    slots = np.flatnonzero(works & ~np.isnan(days))
    before = np.searchsorted(slots, closed) - 1
    period_begins = bounds[np.searchsorted(bounds, closed, side="right") - 1]
    chosen = np.minimum(before + (slots[before] < period_begins), len(slots) - 1)
    np.add.at(days, slots[chosen], days[closed])


def _totals_and_rates(
    daily: Floats, share: Floats, edges: Ints
) -> tuple[Floats, Floats]:
    """Return each period's known total, and its rate scaled up for the unknown days."""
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
    """Return the share of each period that is known. A busy weekday weighs more.

    A weekday's weight is its mean demand up to the end of the period, counting daily
    figures only. One average day is added to each weekday, so no weight is zero.
    `dates` gives the calendar day of each of `daily`, counted from the start.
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
    """Return the mean demand of the most recent known days before each of `ends`.

    This rate fills the days of a stock-out. Scaling the period up, or dropping it,
    would bias intermittent demand, because a stock-out always follows a sale.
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
