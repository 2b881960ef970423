"""Working days, and the days, ISO weeks and calendar months that group them.

Dates become positions on an axis that counts working days only. Demand is a rate
along that axis, so the length of a month and its holidays do not matter.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .arrays import Flags, Ints
from .checks import check_date
from .errors import EngineError

Dates = NDArray[np.datetime64]

PERIODS = ("day", "week", "month")
DAYS_A_YEAR = 365.25
MAX_DAYS_AHEAD = 3660


@dataclass(frozen=True)
class WorkCalendar:
    """The working weekdays, Monday first, and the dates closed besides."""

    weekdays: tuple[bool, ...] = (True,) * 7
    holidays: frozenset[date] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "weekdays", tuple(map(bool, self.weekdays)))
        object.__setattr__(self, "holidays", frozenset(self.holidays))
        for holiday in self.holidays:
            check_date("A holiday", holiday)
        if len(self.weekdays) != 7 or not any(self.weekdays):
            raise EngineError(
                "A calendar needs seven weekdays, at least one of them a working day."
            )


def calendar_to_dict(calendar: WorkCalendar, since: date) -> dict[str, Any]:
    """The calendar as JSON, without the holidays before `since`."""
    return {
        "weekdays": "".join(str(int(works)) for works in calendar.weekdays),
        "holidays": sorted(str(day) for day in calendar.holidays if day >= since),
    }


def calendar_from_dict(data: dict[str, Any]) -> WorkCalendar:
    return WorkCalendar(
        tuple(flag == "1" for flag in data["weekdays"]),
        frozenset(map(date.fromisoformat, data["holidays"])),
    )


@lru_cache(maxsize=64)
def business_days(calendar: WorkCalendar) -> np.busdaycalendar:
    return np.busdaycalendar(calendar.weekdays, sorted(calendar.holidays))


@lru_cache(maxsize=512)
def working_flags(calendar: WorkCalendar, start: date, count: int) -> Flags:
    """Which of the `count` calendar days from `start` are working days."""
    dates = np.datetime64(start) + np.arange(count)
    works = np.is_busday(dates, busdaycal=business_days(calendar))
    works.flags.writeable = False
    return works


@lru_cache(maxsize=1024)
def count_working_days(calendar: WorkCalendar, start: date, end: date) -> int:
    """Working days from `start` up to, but not including, `end`."""
    return int(np.busday_count(start, end, busdaycal=business_days(calendar)))


@lru_cache(maxsize=1024)
def add_working_days(calendar: WorkCalendar, day: date, count: int) -> date:
    """The working day `count` after the last one on or before `day`."""
    found = np.busday_offset(
        day, count, roll="backward", busdaycal=business_days(calendar)
    )
    return cast(date, found.item())


def working_days_a_year(calendar: WorkCalendar) -> float:
    return DAYS_A_YEAR * sum(calendar.weekdays) / 7


@lru_cache(maxsize=1024)
def as_working_days(weekdays: tuple[bool, ...], calendar_days: float) -> float:
    """Working days in so many calendar days, averaged over the days of ordering.

    >>> as_working_days((True,) * 5 + (False,) * 2, 14)
    10.0
    """
    weeks, rest = divmod(calendar_days, 7)
    worked = np.concatenate(([0], np.cumsum(weekdays * 2)))
    starts = np.flatnonzero(weekdays)
    in_rest = np.interp(starts + rest, np.arange(15), worked) - worked[starts]
    return float(weeks * sum(weekdays) + in_rest.mean())


def season_length(calendar: WorkCalendar, period: str) -> int:
    """A year of weeks or months, or a week of at least five days; else no season."""
    if period != "day":
        return periods_a_year(calendar, period)
    return sum(calendar.weekdays) if sum(calendar.weekdays) >= 5 else 1


def periods_a_year(calendar: WorkCalendar, period: str) -> int:
    return {"day": 52 * sum(calendar.weekdays), "week": 52, "month": 12}[period]


def period_start(calendar: WorkCalendar, period: str, day: date) -> date:
    """The first date of the period that holds `day`.

    By day, the periods are the working weekdays, holidays included so that the
    weekly pattern stays in step. A weekend belongs to the day after it.
    """
    if period == "month":
        return day.replace(day=1)
    if period == "week":
        return day - timedelta(day.weekday())
    while not calendar.weekdays[day.weekday()]:
        day += timedelta(1)
    return day


def count_periods(calendar: WorkCalendar, period: str, start: date, end: date) -> int:
    """Periods from the one that holds `start` to the one that holds `end`."""
    if period == "month":
        return (end.year - start.year) * 12 + end.month - start.month
    if period == "week":
        return (end - period_start(calendar, period, start)).days // 7
    return int(np.busday_count(start, end, weekmask=calendar.weekdays))


@lru_cache(maxsize=512)
def period_grid(
    calendar: WorkCalendar, period: str, first: date, count: int
) -> tuple[Dates, Ints]:
    """The `count + 1` bounds of the periods from `first`: dates and positions."""
    steps = np.arange(count + 1)
    if period == "month":
        dates = (np.datetime64(first, "M") + steps).astype("datetime64[D]")
    elif period == "week":
        dates = np.datetime64(first) + 7 * steps
    else:
        dates = np.busday_offset([first], steps, weekmask=calendar.weekdays)
    days = np.arange(dates[0], dates[-1])
    worked = np.cumsum(np.is_busday(days, busdaycal=business_days(calendar)))
    edges = np.concatenate(([0], worked))[(dates - dates[0]).astype(np.int64)]
    dates.flags.writeable = edges.flags.writeable = False
    return dates, edges
