"""The dates of events that come every year: by a rule, or from the ``holidays`` library."""

import re
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import lru_cache

from dateutil.easter import EASTER_ORTHODOX, easter
from dateutil.relativedelta import TH, relativedelta, weekday

# The first and the last day.
Span = tuple[date, date]
# This country's calendar has both the Islamic and the Chinese feasts.
LUNAR_FEASTS_COUNTRY = "ID"


def has_holidays(country: str) -> bool:
    import holidays

    return country in holidays.list_supported_countries()


@lru_cache(maxsize=512)
def public_holidays(country: str, year: int) -> tuple[tuple[str, date], ...]:
    """Return the English name and the date of each holiday.

    A remark such as "(estimated)" is cut off, so that the name is the same every year.
    """
    import holidays

    found = holidays.country_holidays(
        country, years=year, observed=False, language="en_US"
    )
    return tuple(
        (re.sub(r"\s*\(.*\)", "", name), day)
        for day in sorted(found)
        for name in found.get_list(day)
    )


def _lunar(feast: str) -> Callable[[int], list[date]]:
    return lambda year: [
        day
        for name, day in public_holidays(LUNAR_FEASTS_COUNTRY, year)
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
