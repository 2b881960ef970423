"""A stored result's history, split into trend, season and remainder, and by month."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...common import calendars
from ...common.arrays import Floats, Ints
from ...forecasting.methods.seasonality import seasonal_indices
from ...forecasting.outlook import Outlook
from .omitted import Omitted

# A picture of the history needs this many known periods.
_LEAST_PERIODS = 8
# It also needs this many periods with demand.
_LEAST_SALES = 6
# Values that differ by less than this share of the largest are equal. They are stored
# with about seven digits.
_ROUNDING = 1e-5
# The trend at each period is fitted to this many periods around it. The span is longer
# than a season, so that the trend does not follow the season.
_TREND_SPAN = {"day": 91, "week": 78, "month": 18}
# Periods with a lower seasonal index say little about the trend, and are not used for it.
_QUIET_INDEX = 0.15
# The first period is compared with this many of the next ones.
_FOLLOWING = 13
# A month counts if at least this many of its days are known.
_LEAST_DAYS_OF_MONTH = 15


@dataclass(frozen=True, eq=False)
class StoredHistory:
    """The cleaned history that is kept with a result, from its first demand on.

    Attributes:
        period: "day", "week" or "month".
        calendar: The working days.
        bounds: The first day of each period, and the day after the last.
        working_days: The working days of each period.
        rates: The demand of each period per working day. NaN is unknown.
    """

    period: str
    calendar: calendars.WorkCalendar
    bounds: calendars.Dates
    working_days: Ints
    rates: Floats

    @classmethod
    def of(cls, outlook: Outlook) -> "StoredHistory":
        rows, calendar = outlook.periods(), outlook.rates().calendar
        used = np.array([None if r.recorded is None else r.used for r in rows], float)
        start = rows[0].first if rows else outlook.baseline_rates().start
        bounds, edges = calendars.period_grid(
            calendar, outlook.period, start, len(rows)
        )
        # The stored calendar has no past holidays, but the backtest's periods show them.
        days, exact = np.diff(edges), np.diff(outlook.record.edges)
        if shared := min(len(days), len(exact)):
            days[-shared:] = exact[-shared:]
        rates = np.maximum(used, 0) / np.where(days > 0, days, np.nan)
        first = int(np.argmax(rates > 0)) if rows else 0
        # Demand may have begun in the middle of the first period, and the day is not
        # stored. So that period is dropped if it is lower than all that follow it soon.
        following = rates[first + 1 :][:_FOLLOWING]
        if (
            outlook.period != "day"
            and len(following)
            and rates[first] < np.fmin.reduce(following)
        ):
            first += 1
        return cls(
            outlook.period, calendar, bounds[first:], days[first:], rates[first:]
        )

    @property
    def season_length(self) -> int:
        return calendars.season_length(self.calendar, self.period)

    def objection(self) -> Omitted | None:
        """Return why no picture of this history has a meaning, if that is so."""
        known = self.rates[~np.isnan(self.rates)]
        if not known.any():
            return Omitted.NO_DEMAND
        if len(known) < _LEAST_PERIODS:
            return Omitted.SHORT_HISTORY
        if np.count_nonzero(known) < _LEAST_SALES:
            return Omitted.FEW_SALES
        return Omitted.CONSTANT if np.ptp(known) <= _ROUNDING * known.max() else None


class Decomposition(NamedTuple):
    """Three parts that add up to the demand per working day. The season may be missing."""

    trend: Floats
    season: Floats | Omitted
    remainder: Floats


def decompose(history: StoredHistory) -> Decomposition | Omitted:
    """Split the history into trend, season and remainder.

    The season comes from the indices that the forecasting methods use, which are shrunk
    by the share of them that is noise. A textbook decomposition of two or
    three years would show most of the noise as a season. The trend is a local
    regression (LOWESS) of the seasonally adjusted history.
    """
    if objection := history.objection():
        return objection
    from statsmodels.nonparametric.smoothers_lowess import lowess

    rates, length = history.rates, history.season_length
    year = calendars.periods_a_year(history.calendar, history.period)
    [pattern] = seasonal_indices([rates], length, year)
    indices = np.ones(len(rates)) if pattern is None else np.resize(pattern, len(rates))
    time = np.arange(len(rates), dtype=float)
    usable = ~np.isnan(rates) & (indices >= _QUIET_INDEX)
    share = min(_TREND_SPAN[history.period] / np.count_nonzero(usable), 1.0)
    smooth = lowess(
        (rates / indices)[usable], time[usable], share, it=0, return_sorted=False
    )
    trend = np.maximum(np.interp(time, time[usable], smooth), 0.0)
    season: Floats | Omitted = trend * (indices - 1)
    if pattern is None:
        short = len(rates) < 2 * length
        season = Omitted.UNDER_TWO_SEASONS if short else Omitted.NO_SEASON
    return Decomposition(trend, season, rates - trend * indices)


def subseries(history: StoredHistory) -> dict[int, Floats] | Omitted:
    """Return the lines of a month plot: each month's demand per working day, by year.

    The key is the month, from 0 for January. All lines cover the same years, with NaN
    where a month is unknown. A week that lies in two months counts in both. A history
    in days has a weekly season, so it gets a line for each weekday, from 0 for Monday.
    """
    if objection := history.objection():
        return objection
    if history.period == "day":
        # The first day of numpy's calendar was a Thursday.
        return _by_position(history.bounds[:-1].astype(np.int64) + 3, history.rates, 7)
    days = np.arange(history.bounds[0], history.bounds[-1])
    rates = history.rates.repeat(np.diff(history.bounds).astype(np.int64))
    known = ~np.isnan(rates)
    months, month, counts = np.unique(
        days[known].astype("datetime64[M]").astype(np.int64),
        return_inverse=True,
        return_counts=True,
    )
    means, whole = (
        np.bincount(month, rates[known]) / counts,
        counts >= _LEAST_DAYS_OF_MONTH,
    )
    if np.count_nonzero(whole) <= 12:
        return Omitted.UNDER_A_YEAR
    return _by_position(months[whole], means[whole], 12)


def _by_position(numbers: Ints, values: Floats, length: int) -> dict[int, Floats]:
    """Group the values of numbered periods by their position in a cycle of `length`.

    >>> _by_position(np.array([1, 2, 3]), np.array([5.0, 6.0, 7.0]), 2)
    {0: array([nan,  6.]), 1: array([5., 7.])}
    """
    cycle, position = np.divmod(numbers, length)
    table = np.full((length, cycle[-1] - cycle[0] + 1), np.nan)
    table[position, cycle - cycle[0]] = values
    return {n: row for n, row in enumerate(table) if not np.isnan(row).all()}
