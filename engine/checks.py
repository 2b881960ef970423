"""Refusals of bad input, each naming the cause."""

from collections.abc import Collection
from datetime import date, datetime

from .errors import EngineError

MAX_QUANTITY = 1e15
MAX_HISTORY_DAYS = 11_000


def check_range(name: str, value: float, highest: float, lowest: float = 0) -> None:
    """Refuse a number outside its limits, or one that is not a number."""
    if not lowest <= value <= highest:
        raise EngineError(
            f"{name} must be between {lowest:,.0f} and {highest:,.0f}, not {value}."
        )


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise EngineError(f"Unknown {name} {value!r}. Use {', '.join(choices)}.")


def check_date(name: str, value: object) -> None:
    """A moment is refused: which day it falls on depends on a time zone."""
    if not isinstance(value, date) or isinstance(value, datetime):
        raise EngineError(f"{name} must be a date without a time, not {value!r}.")


def check_dates(name: str, first: date, last: date) -> None:
    check_date(f"The first day of {name}", first)
    check_date(f"The last day of {name}", last)
    if last < first:
        raise EngineError(f"The last day of {name}, {last}, is before its first.")
