"""Choose whether a history is forecast by day, week or month."""

from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from ..common import calendars
from ..common.arrays import Flags, Floats
from .cleaning.days import Days
from .periods import PeriodHistory

_WEEK, _YEAR = 7, 364
# Monthly or yearly figures decide the period once they cover this many days.
_LEAST_COARSE_DAYS = 56
# The automatic period is the day until this many weeks are known.
_LEAST_WEEKS = 4
# An item is rare if it sells in less than this share of weeks.
_RARE_SHARE = 0.25
# It takes this many known weeks to tell that an item is rare.
_RARE_WEEKS = 52
# Demand was booked by month if it changes this many times more between months than
# within them.
_MONTHLY_CHANGE_RATIO = 4.0
# Months are not considered until this many weeks are known.
_MONTHLY_WEEKS = 26


def choose_period(days: Days, asked: str, spans: Floats | None) -> PeriodHistory:
    """Group a history by the period that suits it.

    The automatic period is the week, or the month for rare demand and for monthly
    figures. A shorter period is used as long as no closed period has demand.

    Args:
        days: The daily history.
        asked: "day", "week", "month" or "auto".
        spans: For each calendar day, the number of days that its figure was recorded
            over. None if all figures are daily.

    >>> daily = np.full(35, 2.0)
    >>> days = Days(date(2024, 1, 1), calendars.WorkCalendar(), daily, daily)
    >>> choose_period(days, "auto", None).period
    'week'
    """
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
    """Tell whether the last two years hold monthly figures, and under a year of finer ones."""
    if spans is None:
        return False
    coarse = spans[-2 * _YEAR :] > _WEEK
    return bool(coarse.sum() >= _LEAST_COARSE_DAYS and (~coarse).sum() < _YEAR)


def _suits_months(days: Days, weeks: PeriodHistory) -> bool:
    """Tell whether demand is rare, or consists of monthly totals divided among the days."""
    rates = weeks.rates[~np.isnan(weeks.rates)]
    if len(rates) < _MONTHLY_WEEKS:
        return False
    # On/off demand, such as a short season, is not rare while it is on.
    sold = rates > 0
    if len(rates) >= _RARE_WEEKS and np.count_nonzero(sold) < _RARE_SHARE * len(sold):
        return bool((sold[1:] & sold[:-1]).sum() < sold.sum() / 2)
    daily = days.daily[-7 * min(len(rates), 2 * _RARE_WEEKS) :]
    crosses = _crosses_months(days.start + timedelta(len(days.daily)), len(daily))
    changes = np.fmax(np.abs(daily[7:] - daily[:-7]), 0)
    between, within = changes[crosses].sum(), changes[~crosses].sum()
    count = np.count_nonzero(crosses)
    return bool(
        between * (len(crosses) - count) > _MONTHLY_CHANGE_RATIO * within * count
    )


@lru_cache(maxsize=128)
def _crosses_months(today: date, days: int) -> Flags:
    """Flag the days that lie in another month than the day one week earlier.

    This covers the last `days` before `today`, except for the first seven of them.
    """
    months = (np.datetime64(today) - np.arange(days, 0, -1)).astype("datetime64[M]")
    crosses: Flags = months[7:] != months[:-7]
    return crosses
