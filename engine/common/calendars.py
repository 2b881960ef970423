"""Working days, and the periods that group them: days, ISO weeks and calendar months.

The engine measures time in working days, and demand as a rate per working day. Months
of different lengths, or with different holidays, can then be compared directly.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .arrays import Flags, Ints
from .checks import check_date
from .errors import EngineError, Refusal

Dates = NDArray[np.datetime64]

PERIODS = ("day", "week", "month")
DAYS_A_YEAR = 365.25
# No lead time or forecast may reach further than about ten years.
MAX_DAYS_AHEAD = 3660
# numpy knows only weekly schedules, so the closed days of a two-week one are listed for it
# between these dates.
_ALTERNATES_FROM, _ALTERNATES_UNTIL = date(1970, 1, 1), date(2200, 1, 1)


@dataclass(frozen=True)
class WorkCalendar:
    """The days on which a warehouse works. By default it works every day.

    Args:
        weekdays: Seven flags, Monday first. True marks a working weekday.
        holidays: The dates on which it is closed although the weekday is worked.
        alternating: For a two-week schedule, each weekday that is worked only every
            other week, as one date on which it is closed.

    >>> office = WorkCalendar((True,) * 5 + (False,) * 2, {date(2024, 1, 1)})
    >>> count_working_days(office, date(2024, 1, 1), date(2024, 1, 8))
    4
    >>> shop = WorkCalendar(alternating={date(2024, 1, 6)})
    >>> count_working_days(shop, date(2024, 1, 1), date(2024, 1, 29))
    26
    """

    weekdays: tuple[bool, ...] = (True,) * 7
    holidays: frozenset[date] = frozenset()
    alternating: frozenset[date] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "weekdays", tuple(map(bool, self.weekdays)))
        object.__setattr__(self, "holidays", frozenset(self.holidays))
        object.__setattr__(self, "alternating", frozenset(self.alternating))
        for holiday in self.holidays | self.alternating:
            check_date("A holiday", holiday)
        if len(self.weekdays) != 7 or not any(self.weekdays):
            raise EngineError(Refusal.NO_WORKING_DAY)

    @property
    def cycle(self) -> tuple[bool, ...]:
        """Flags for the days of one round of the schedule, Monday first: 7 or 14 of them."""
        if not self.alternating:
            return self.weekdays
        closed = {(day.toordinal() - 1) % 14 for day in self.alternating}
        return tuple(self.weekdays[n % 7] and n not in closed for n in range(14))


def calendar_to_dict(calendar: WorkCalendar, since: date) -> dict[str, Any]:
    """Return the calendar as JSON data, without the holidays before `since`."""
    alternating = sorted(map(str, calendar.alternating))
    return {
        **({"alternating": alternating} if alternating else {}),
        "weekdays": "".join(str(int(works)) for works in calendar.weekdays),
        "holidays": sorted(str(day) for day in calendar.holidays if day >= since),
    }


def calendar_from_dict(data: dict[str, Any]) -> WorkCalendar:
    """Rebuild a calendar from the result of `calendar_to_dict`."""
    return WorkCalendar(
        tuple(flag == "1" for flag in data["weekdays"]),
        frozenset(map(date.fromisoformat, data["holidays"])),
        frozenset(map(date.fromisoformat, data.get("alternating", ()))),
    )


@lru_cache(maxsize=64)
def business_days(calendar: WorkCalendar) -> np.busdaycalendar:
    """Return the calendar in the form that numpy's `busday` functions take."""
    closed = [np.array(sorted(calendar.holidays), "datetime64[D]")]
    for day in calendar.alternating:
        first = _ALTERNATES_FROM + timedelta((day - _ALTERNATES_FROM).days % 14)
        closed.append(
            np.arange(np.datetime64(first), np.datetime64(_ALTERNATES_UNTIL), 14)
        )
    return np.busdaycalendar(calendar.weekdays, np.concatenate(closed))


@lru_cache(maxsize=512)
def working_flags(calendar: WorkCalendar, start: date, count: int) -> Flags:
    """Flag the working days among the `count` calendar days that begin on `start`.

    >>> closed = WorkCalendar(holidays={date(2024, 1, 2)})
    >>> working_flags(closed, date(2024, 1, 1), 3).tolist()
    [True, False, True]
    """
    dates = np.datetime64(start) + np.arange(count)
    works = np.is_busday(dates, busdaycal=business_days(calendar))
    works.flags.writeable = False
    return works


@lru_cache(maxsize=1024)
def count_working_days(calendar: WorkCalendar, start: date, end: date) -> int:
    """Count the working days from `start` up to, but not including, `end`.

    >>> count_working_days(WorkCalendar(), date(2024, 1, 1), date(2024, 2, 1))
    31
    """
    return int(np.busday_count(start, end, busdaycal=business_days(calendar)))


@lru_cache(maxsize=1024)
def add_working_days(calendar: WorkCalendar, day: date, count: int) -> date:
    """Return the date that lies `count` working days after `day`.

    If `day` is closed, counting starts from the last working day before it.

    >>> office = WorkCalendar((True,) * 5 + (False,) * 2)
    >>> add_working_days(office, date(2024, 1, 6), 1)  # From a Saturday.
    datetime.date(2024, 1, 8)
    """
    found = np.busday_offset(
        day, count, roll="backward", busdaycal=business_days(calendar)
    )
    return cast(date, found.item())


def working_days_a_year(calendar: WorkCalendar) -> float:
    """Return 365.25 times the share of weekdays that are worked. Holidays are ignored.

    >>> working_days_a_year(WorkCalendar())
    365.25
    """
    return DAYS_A_YEAR * sum(calendar.cycle) / len(calendar.cycle)


@lru_cache(maxsize=1024)
def as_working_days(weekdays: tuple[bool, ...], calendar_days: float) -> float:
    """Convert a duration from calendar days to working days.

    The answer depends on the weekday on which the duration starts, so this is the
    mean over all working weekdays. `weekdays` is a `WorkCalendar`'s `cycle`.

    >>> as_working_days((True,) * 5 + (False,) * 2, 14)
    10.0
    """
    weeks, rest = divmod(calendar_days, len(weekdays))
    worked = np.concatenate(([0], np.cumsum(weekdays * 2)))
    starts = np.flatnonzero(weekdays)
    in_rest = np.interp(starts + rest, np.arange(len(worked)), worked) - worked[starts]
    return float(weeks * sum(weekdays) + in_rest.mean())


def season_length(calendar: WorkCalendar, period: str) -> int:
    """Return the number of periods in one seasonal cycle, or 1 if there is no cycle.

    Weeks and months repeat each year. Days repeat each week, provided that at least
    five weekdays are worked.

    >>> [season_length(WorkCalendar(), period) for period in PERIODS]
    [7, 52, 12]
    """
    if period != "day":
        return periods_a_year(calendar, period)
    return sum(calendar.weekdays) if sum(calendar.weekdays) >= 5 else 1


def periods_a_year(calendar: WorkCalendar, period: str) -> int:
    """Return the number of periods in a year, which is taken to have 52 weeks.

    >>> [periods_a_year(WorkCalendar(), period) for period in PERIODS]
    [364, 52, 12]
    """
    return {"day": 52 * sum(calendar.weekdays), "week": 52, "month": 12}[period]


def period_start(calendar: WorkCalendar, period: str, day: date) -> date:
    """Return the first date of the period that contains `day`.

    When the period is "day", each working weekday is a period. So is a holiday, which
    keeps the weekly pattern in step. A weekend belongs to the day that follows it.

    >>> period_start(WorkCalendar(), "week", date(2024, 1, 4))
    datetime.date(2024, 1, 1)
    """
    if period == "month":
        return day.replace(day=1)
    if period == "week":
        return day - timedelta(day.weekday())
    while not calendar.weekdays[day.weekday()]:
        day += timedelta(1)
    return day


def count_periods(calendar: WorkCalendar, period: str, start: date, end: date) -> int:
    """Count the periods from the one of `start` up to, but not including, that of `end`.

    >>> count_periods(WorkCalendar(), "month", date(2024, 1, 31), date(2024, 3, 1))
    2
    """
    if period == "month":
        return (end.year - start.year) * 12 + end.month - start.month
    if period == "week":
        return (end - period_start(calendar, period, start)).days // 7
    return int(np.busday_count(start, end, weekmask=calendar.weekdays))


@lru_cache(maxsize=512)
def period_grid(
    calendar: WorkCalendar, period: str, first: date, count: int
) -> tuple[Dates, Ints]:
    """Return the `count + 1` boundaries of `count` periods, the first starting on `first`.

    The boundaries are given twice: as dates, and as working days since `first`.

    >>> dates, edges = period_grid(WorkCalendar(), "month", date(2024, 1, 1), 2)
    >>> str(dates[-1]), edges.tolist()
    ('2024-03-01', [0, 31, 60])
    """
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
