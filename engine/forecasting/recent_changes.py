"""What the automatic forecast does about bursts and pauses that are over.

These steps judge the past with what is known today. They therefore change only the
forecast from today, and never the backtest.
"""

from dataclasses import replace

import numpy as np

from ..common import calendars
from ..common.arrays import Floats
from ..common.calendars import WorkCalendar
from ..common.notes import Code, Note
from ..history.periods import PeriodHistory
from .episodes import Episode, ended_burst, ended_pause
from .pipeline import Forecast
from .rates import Rates

# A burst lasts at most this many weeks.
_BURST_WEEKS = 7
# Bursts are looked for in this many of the latest weeks.
_SEARCHED_WEEKS = 26
# A forecast is corrected only if the lower figure is under this share of the higher.
_WORTHWHILE = 0.95
# A pause lasts at least this many weeks.
_PAUSE_WEEKS = 3
# Smoothing has caught up with demand this many weeks after a pause.
_CATCH_UP_WEEKS = 4
# The demand before a pause counts as much as this many weeks of demand after it.
_PRIOR_WEEKS = 1.0
# A pause is an off-season if its days sold under this share of the usual a year earlier.
_OFF_SEASON_SHARE = 0.1
# Each week ahead keeps this share of the correction for a pause.
_LASTING = 0.9
# The planner is asked about last year's peak this many weeks before its orders are due.
_NOTICE_WEEKS = 6
# The days of last year are searched only around a period with this multiple of the mean.
_PEAK_PERIOD_RATIO = 1.8
# A burst is a large order, and not a peak, if one day has more than this share of it.
_ORDER_SHARE = 0.4


def recent_burst(history: PeriodHistory, calendar: WorkCalendar) -> Episode | None:
    """Return the burst of the last half year that is over, in days of `history.daily`."""
    week = sum(calendar.weekdays)
    return _burst_between(history, len(history.daily) - _SEARCHED_WEEKS * week, week)


def _burst_between(history: PeriodHistory, begin: int, week: int) -> Episode | None:
    """Search half a year from the day `begin`. A monthly figure has no days to judge."""
    days = slice(max(begin, 0), begin + _SEARCHED_WEEKS * week)
    daily = np.maximum(history.daily[days], 0.0)
    if history.spans is not None:
        daily[history.spans[days] > 7] = np.nan
    burst = ended_burst(daily, _BURST_WEEKS * week)
    # High demand at the start of the search may have lasted long before it.
    if burst is None or (begin > 0 and burst.first < week):
        return None
    return burst._replace(first=days.start + burst.first, end=days.start + burst.end)


def _is_large_order(history: PeriodHistory, burst: Episode) -> bool:
    days = history.daily[burst.first : burst.end]
    return bool(np.nanmax(days) > _ORDER_SHARE * np.nansum(days))


def without_burst(history: PeriodHistory, burst: Episode) -> PeriodHistory | None:
    """Make the burst's periods unknown. Return None if no demand would be left.

    The days of the closed periods since then become unknown too. The backtest chased the
    burst there, so they do not show how the start of a week should move a forecast.
    """
    rates = history.rates if history.corrected is None else history.corrected
    touched = (history.edges[1:] > burst.first) & (history.edges[:-1] < burst.end)
    if not (rates[~touched] > 0).any():
        return None
    daily = history.daily.copy()
    first = history.edges[history.edges <= burst.first][-1]
    daily[first : max(burst.end, history.edges[-1])] = np.nan
    return replace(history, daily=daily, corrected=np.where(touched, np.nan, rates))


def after_burst(
    result: Forecast,
    calm: Forecast,
    burst: Episode,
    history: PeriodHistory,
    calendar: WorkCalendar,
) -> Forecast | None:
    """Return `calm`, the forecast without the burst, if the burst misled `result`.

    Return None if it did no harm, as when the season explains it.

    Large orders are a part of lumpy demand, so one stays in the forecast at its long-run
    average. A launch comes only once, and the planner is asked about a longer peak when
    it is due again.
    """
    week = sum(calendar.weekdays)
    launch = not (history.daily[: burst.first] > 0).any()
    recurs = not launch and _is_large_order(history, burst)
    excess = burst.days * (burst.rate - burst.usual) if recurs else 0.0
    mean = calm.mean + excess / max(_SEARCHED_WEEKS * week, len(history.daily))
    soon = slice(max(calendars.periods_a_year(calendar, history.period) // 12, 2))
    lower, higher = sorted((mean[soon].sum(), result.mean[soon].sum()))
    if lower > _WORTHWHILE * higher and not launch:
        return None
    values = {"days": burst.days, "ratio": burst.rate / burst.usual}
    note = Note(Code.LAUNCH_ENDED if launch else Code.BURST_ENDED, values)
    return replace(calm, mean=mean, notes=(*calm.notes, note))


def after_pause(
    result: Forecast, history: PeriodHistory, calendar: WorkCalendar
) -> Forecast:
    """Raise the forecast to the level at which demand has come back after a pause.

        level = (demand since the pause + one usual week) / (days since + one week)

    The day that ended the pause is left out, since it was bound to have a sale.
    """
    week, daily = sum(calendar.weekdays), np.maximum(history.daily, 0.0)
    pause = ended_pause(daily, _PAUSE_WEEKS * week, _CATCH_UP_WEEKS * week)
    if pause is None or history.spans is not None and history.spans[-1] > 7:
        return result
    since, prior = daily[pause.end + 1 :], _PRIOR_WEEKS * week
    since = since[~np.isnan(since)]
    level = (since.sum() + prior * pause.usual) / (len(since) + prior)
    a_year = calendars.periods_a_year(calendar, history.period)
    if result.mean[: max(a_year // 52, 1)].mean() >= _WORTHWHILE * level:
        return result
    if len(history.rates) >= 2 * a_year and _is_off_season(daily, pause, 52 * week):
        return result
    share = _LASTING ** (np.arange(len(result.mean)) * 52 / a_year)
    note = Note(Code.PAUSE_ENDED, {"days": pause.days})
    mean = result.mean + share * (level - result.mean)
    return replace(result, mean=mean, notes=(*result.notes, note))


def _is_off_season(daily: Floats, pause: Episode, year: int) -> bool:
    """Tell whether the days of the pause sold next to nothing a year earlier, too."""
    earlier = daily[max(pause.first - year, 0) : max(pause.end - year, 0)]
    sold = float(np.nansum(earlier))
    return pause.days < year and sold < _OFF_SEASON_SHARE * pause.usual * len(earlier)


def _may_hold_peak(history: PeriodHistory, begin: int, end: int) -> bool:
    """Tell quickly whether a period between two days sold well above the year's mean."""
    first, last = history.edges.searchsorted((begin, end), side="right").tolist()
    rates = history.rates[max(first - 1, 0) :]
    highest = np.fmax.reduce(rates[: last - first + 1], initial=0.0)
    rates = rates[rates >= 0]
    return bool(last and highest * len(rates) > _PEAK_PERIOD_RATIO * rates.sum())


def last_years_peak(
    history: PeriodHistory, rates: Rates, lead_time: float
) -> tuple[Note, ...]:
    """Ask about a peak of last year that would soon be due, unless it is expected.

    One peak does not show whether it is a season or happened once. The planner knows.
    """
    calendar, today = rates.calendar, len(history.daily)
    week, year = sum(calendar.weekdays), calendars.working_days_a_year(calendar)
    then = today - round(year)
    notice = round(lead_time) + _NOTICE_WEEKS * week
    if not _may_hold_peak(history, then, then + notice + week):
        return ()
    # Each search covers a quarter of a year, and the weeks on both sides of it.
    for begin in range(
        max(then, 0), min(then + notice, today), _SEARCHED_WEEKS * week // 2
    ):
        peak = _burst_between(history, begin - _BURST_WEEKS * week, week)
        if (
            peak is None
            or not then <= peak.first <= then + notice
            or not (history.daily[: peak.first] > 0).any()
            or _is_large_order(history, peak)
        ):
            continue
        days = peak.first - then
        again = today - history.edges[-1] + days + np.arange(-week, peak.days + week)
        expected = rates.daily(np.maximum(again, 0)).sum() - len(again) * peak.usual
        if expected < peak.days * (peak.rate - peak.usual) / 3:
            values = {"days": max(days, 1), "ratio": peak.rate / peak.usual}
            return (Note(Code.PEAK_LAST_YEAR, values),)
    return ()
