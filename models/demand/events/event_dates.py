"""The dates of events that come every year: by a rule, or from the ``holidays`` library."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

from dateutil.easter import EASTER_ORTHODOX, easter
from dateutil.relativedelta import TH, relativedelta, weekday

from .days_off import look_up

# The first and the last day.
Span = tuple[date, date]
# This country's calendar has both the Islamic and the Chinese feasts.
LUNAR_FEASTS_COUNTRY = "ID"


def _lunar(feast: str) -> Callable[[int], list[date]]:
    return lambda year: [
        day
        for name, day in look_up(LUNAR_FEASTS_COUNTRY, year, observed=False).days
        if name == feast
    ]


# For each feast: its anchor days in a year, and its first and last day, counted from those.
FEASTS: dict[str, tuple[Callable[[int], list[date]], int, int]] = {
    "easter": (lambda year: [easter(year)], -2, 1),
    "orthodox_easter": (lambda year: [easter(year, EASTER_ORTHODOX)], -2, 1),
    "ramadan": (_lunar("Eid al-Fitr"), -30, -1),
    "chinese_new_year": (_lunar("Lunar New Year"), -1, 5),
    "black_friday": (
        lambda year: [date(year, 11, 1) + relativedelta(weekday=TH(4))],
        1,
        4,
    ),
}


def feast_days(feast: str, years: range) -> Iterator[Span]:
    anchors, first, last = FEASTS[feast]
    for year in years:
        for day in anchors(year):
            yield day + timedelta(first), day + timedelta(last)


def years_without(feast: str, years: range) -> list[int]:
    """Return the years for which the date of ``feast`` is not known."""
    return [year for year in years if not FEASTS[feast][0](year)]


def yearly(first: date, last: date, years: range, same_weekday: bool) -> Iterator[Span]:
    """Repeat the days from ``first`` to ``last`` in each later year of ``years``.

    With ``same_weekday``, a second Sunday of May stays one, and a fifth Sunday becomes
    the last.
    """
    for year in range(max(first.year, years.start), years.stop):
        day = first + relativedelta(year=year)
        if same_weekday:
            nth = (first.day + 6) // 7
            start, nth = (31, -1) if nth == 5 else (1, nth)
            day += relativedelta(day=start, weekday=weekday(first.weekday(), nth))
        yield day, day + (last - first)
