"""Checks of input. Each raises an `EngineError` that names the cause.

The argument `name` is what the message calls the value.
"""

from collections.abc import Collection
from datetime import date, datetime

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import EngineError, Refusal

# Above this, a float can no longer count single units reliably.
MAX_QUANTITY = 1e15
# A history may be about thirty years long.
MAX_HISTORY_DAYS = 11_000
# Numbers up to this size can be squared and summed without overflow.
_LARGEST = 1e100


def check_range(name: str, value: float, highest: float, lowest: float = 0) -> None:
    """Refuse a number outside its limits, or one that is not a number."""
    if not lowest <= value <= highest:
        limits = {"lowest": f"{lowest:,.0f}", "highest": f"{highest:,.0f}"}
        raise EngineError(Refusal.OUT_OF_RANGE, subject=name, number=value, **limits)


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    """Refuse a value that is not one of `choices`."""
    if value not in choices:
        known = ", ".join(choices)
        raise EngineError(
            Refusal.UNKNOWN_CHOICE, subject=name, value=repr(value), choices=known
        )


def check_date(name: str, value: object) -> None:
    """Refuse anything but a date. Even a datetime is refused: its day depends on a zone."""
    if not isinstance(value, date) or isinstance(value, datetime):
        raise EngineError(f"{name} must be a date without a time, not {value!r}.")


def check_dates(name: str, first: date, last: date) -> None:
    """Refuse a range of dates that ends before it begins."""
    check_date(f"The first day of {name}", first)
    check_date(f"The last day of {name}", last)
    if last < first:
        raise EngineError(Refusal.ENDS_BEFORE_START, subject=name, day=last)


def read_numbers(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """Convert `values` to a 1-D array of floats. NaN is allowed, and infinity is not."""
    try:
        row = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise EngineError(f"{name} must be numbers: {error}") from error
    if row.ndim != 1:
        raise EngineError(f"{name} must be one row of numbers.")
    if (np.abs(row) > _LARGEST).any():
        raise EngineError(Refusal.HUGE_NUMBER, subject=name)
    return row
