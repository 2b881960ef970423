"""Read one cell as a day, week, month, quarter or year."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from .grid import Cell, text_of
from .words import (
    COUNTED,
    QUARTER,
    WEEK,
    filler_words,
    fold,
    mentions_total,
    month_names,
)

_TIME = re.compile(
    r"(?:(?<=\d)t|,? )\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?)?"
    r" ?(?:z|[a-z]{3,4})? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_SERIAL_ZERO = date(1899, 12, 30)
_SERIALS = range(25_569, 73_051)  # 1970 to 2099
_YEARS = range(1800, 2200)


@dataclass(frozen=True)
class Stamp:
    """What a cell can mean as a date.

    Args:
        period: "day", "week", "month", "quarter" or "year".
        days: The period's first day, for each date order that can read the cell. The key
            is "" if the order does not matter.
        numeric: Whether the cell could also be a quantity, like 2024 or 45292.
        short_year: Whether it is like "Jan 24", which could also be a day without a year.
    """

    period: str
    days: dict[str, date]
    numeric: bool = False
    short_year: bool = False


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 2:
        return year + (2000 if year < 70 else 1900)
    return year


def _day(year: str, month: str | int, day: str | int = 1) -> date | None:
    try:
        return date(_year(year), int(month), int(day))
    except ValueError:
        return None


def _stamp(period: str, day: date | None, **flags: bool) -> Stamp | None:
    return Stamp(period, {"": day}, **flags) if day and day.year in _YEARS else None


def _week(year: str, week: str, weekday: str | None = None) -> Stamp | None:
    try:
        day = date.fromisocalendar(_year(year), int(week), int(weekday or 1))
    except ValueError:
        return None
    return _stamp("day" if weekday else "week", day)


def _quarter(year: str, quarter: str) -> Stamp | None:
    return _stamp("quarter", _day(year, 3 * int(quarter) - 2))


def _any_order(first: str, second: str, third: str) -> Stamp | None:
    days = {"dmy": _day(third, second, first), "mdy": _day(third, first, second)}
    if len(first) == len(third) == 2:
        days["ymd"] = _day(first, second, third)
    valid = {order: day for order, day in days.items() if day and day.year in _YEARS}
    return Stamp("day", valid) if valid else None


def _serial(digits: str) -> Stamp | None:
    if int(digits) not in _SERIALS:
        return None
    return _stamp("day", _SERIAL_ZERO + timedelta(int(digits)), numeric=True)


_Y, _N, _S = r"(\d{4})", r"(\d\d?)", r" ?[-/. ] ?"
_FORMS: list[tuple[str, Callable[..., Stamp | None]]] = [
    (rf"{_Y}{_S}{_N}{_S}{_N}\.?", lambda y, m, d: _stamp("day", _day(y, m, d))),
    (rf"{_N}{_S}{_N}{_S}(\d{{4}}|\d\d)\.?", _any_order),
    (rf"{_Y}年 ?{_N}月 ?{_N}日", lambda *ymd: _stamp("day", _day(*ymd))),
    (rf"{_Y}年 ?{_N}月", lambda y, m: _stamp("month", _day(y, m))),
    (r"(\d{5})(?:[.,]\d+)?", _serial),
    (r"(19\d\d|20\d\d)", lambda y: _stamp("year", _day(y, 1), numeric=True)),
    (rf"{_Y}(\d\d)", lambda y, m: _stamp("month", _day(y, m), numeric=True)),
    (rf"{_Y}(\d\d)(\d\d)", lambda *ymd: _stamp("day", _day(*ymd), numeric=True)),
    (rf"{_Y}\.(\d\d)", lambda y, m: _stamp("month", _day(y, m), numeric=True)),
    (rf"{_Y}(?:[-/_ ]|[- ]?m){_N}", lambda y, m: _stamp("month", _day(y, m))),
    (rf"(\d\d|\d(?!\.))[-/. ]{_Y}", lambda m, y: _stamp("month", _day(y, m))),
    (rf"{_Y}\W*{WEEK}\W*{_N}(?:-([1-7]))?", _week),
    (rf"{WEEK}\W*{_N}\W+(\d{{4}}|\d\d)", lambda week, year: _week(year, week)),
    (rf"{_Y}\W*{QUARTER}\W*([1-4])", _quarter),
    (rf"{_Y}\W+([1-4])\W*{QUARTER}", _quarter),
    (rf"{QUARTER}\W*([1-4])\W+(\d{{4}}|\d\d)", lambda q, year: _quarter(year, q)),
    (rf"([1-4])\W*{QUARTER}\W*(\d{{4}}|\d\d)", lambda q, year: _quarter(year, q)),
]
_PATTERNS = [(re.compile(pattern), build) for pattern, build in _FORMS]


def parse_date(cell: Cell) -> Stamp | None:
    """Read a date as it is written. A time of day and its zone are ignored.

    >>> parse_date("KW 5/2024").days
    {'': datetime.date(2024, 1, 29)}
    """
    text = fold(cell)
    return _parse(_TIME.sub("", text)) if len(text) < 70 else None


@lru_cache(16_384)
def _parse(text: str) -> Stamp | None:
    for pattern, build in _PATTERNS:
        if match := pattern.fullmatch(text):
            return build(*match.groups())
    if COUNTED.fullmatch(text):
        return None  # "January 2025 (12)" heads a group of twelve rows.
    words, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if not words or not numbers or any(len(n) not in (1, 2, 4) for n in numbers):
        return None
    if len(numbers) == 3 and len(words) == 1 and words[0] in filler_words():
        return _parse("-".join(numbers))
    months = [word for word in words if word in month_names()]
    if not months or not set(words) - {months[-1]} <= filler_words():
        return None
    month = month_names()[months[-1]]  # "mar" is also a Tuesday, which comes first.
    if len(numbers) == 1:
        return _stamp("month", _day(numbers[0], month), short_year=len(numbers[0]) == 2)
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _stamp("day", _day(year, month, day))
    return None


def is_plain_date(cell: Cell) -> bool:
    """Whether the cell is a date and cannot be a number."""
    stamp = parse_date(cell)
    return stamp is not None and not stamp.numeric


def is_mistyped_date(cell: Cell) -> bool:
    """Tell whether a cell that is not a date was meant to be one."""
    return bool(re.search(r"\d", text_of(cell))) and not mentions_total(cell)


def has_dots(cell: Cell) -> bool:
    """Tell whether a date is written like 03.04.2025, as in much of Europe."""
    return bool(re.match(r"\d\d?\. ?\d\d?\. ?\d{4}", text_of(cell)))


def with_year(year: str, part: str) -> str:
    """Add the year to a quarter, month or week that lacks one. Other text is unchanged."""
    whole = f"{year} {part}"
    return (
        whole if year and part and parse_date(whole) and not parse_date(part) else part
    )


def lacks_year(cell: Cell) -> bool:
    """Whether the cell is like "Q1", "Jan" or "W05"."""
    return (
        isinstance(cell, str)
        and not cell[:1].isdigit()
        and with_year("2020", cell) != cell
    )
