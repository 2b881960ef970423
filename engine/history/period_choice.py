"""Whether a history is forecast by day, week or month."""

from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from ..common import calendars
from ..common.arrays import Flags, Floats
from .cleaning.days import Days
from .periods import PeriodHistory

_WEEK, _YEAR = 7, 364
_LEAST_COARSE_DAYS = 56
_LEAST_WEEKS = 4
# Months suit demand in fewer than this share of weeks, once there is a year of it.
_RARE_SHARE, _RARE_WEEKS = 0.25, 52
# Demand that changes this much more between months than within was booked by month.
_MONTHLY_STEPS, _MONTHLY_WEEKS = 4.0, 26


def choose_period(days: Days, asked: str, spans: Floats | None) -> PeriodHistory:
    """The period asked for, or a shorter one while no closed period has demand."""
    auto = asked == "auto"
    longest = calendars.PERIODS.index("week" if auto else asked)
    for period in calendars.PERIODS[longest::-1]:
        history = days.grouped(period)
        known = np.count_nonzero(~np.isnan(history.rates))
        enough = (history.rates > 0).any() and (known >= _LEAST_WEEKS or not auto)
        if enough or not history.daily.size:
            break
    if (
        auto
        and period == "week"
        and (_mostly_monthly(spans) or _suits_months(days, history))
    ):
        months = days.grouped("month")
        return months if (months.rates > 0).any() else history
    return history


def _mostly_monthly(spans: Floats | None) -> bool:
    """Whether figures by month or year are followed by under a year of finer ones."""
    if spans is None:
        return False
    coarse = spans[-2 * _YEAR :] > _WEEK
    return bool(coarse.sum() >= _LEAST_COARSE_DAYS and (~coarse).sum() < _YEAR)


def _suits_months(days: Days, weeks: PeriodHistory) -> bool:
    """Whether demand is rare, or is monthly figures spread evenly over the days."""
    rates = weeks.rates[~np.isnan(weeks.rates)]
    if len(rates) < _MONTHLY_WEEKS:
        return False
    # Demand in spells, such as a short season, is not rare while it lasts.
    sold = rates > 0
    if len(rates) >= _RARE_WEEKS and np.count_nonzero(sold) < _RARE_SHARE * len(sold):
        return bool((sold[1:] & sold[:-1]).sum() < sold.sum() / 2)
    daily = days.daily[-7 * min(len(rates), 2 * _RARE_WEEKS) :]
    crosses = _crosses_months(days.start + timedelta(len(days.daily)), len(daily))
    changes = np.fmax(np.abs(daily[7:] - daily[:-7]), 0)
    between, within = changes[crosses].sum(), changes[~crosses].sum()
    count = np.count_nonzero(crosses)
    return bool(between * (len(crosses) - count) > _MONTHLY_STEPS * within * count)


@lru_cache(maxsize=128)
def _crosses_months(today: date, days: int) -> Flags:
    """For the last `days` but their first week: was a week earlier another month?"""
    months = (np.datetime64(today) - np.arange(days, 0, -1)).astype("datetime64[M]")
    crosses: Flags = months[7:] != months[:-7]
    return crosses
