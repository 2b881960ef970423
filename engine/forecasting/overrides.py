"""What a planner knows of the future and the history does not."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.calendars import WorkCalendar, count_working_days
from ..common.checks import MAX_QUANTITY, check_dates, check_range
from ..common.errors import EngineError

_MAX_CHANGE = 1000


@dataclass(frozen=True)
class Override:
    """From `first` to `last`, both included, demand totals `quantity`, or changes
    by `percent`: 0.2 is a fifth more."""

    first: date
    last: date
    quantity: float | None = None
    percent: float | None = None

    def __post_init__(self) -> None:
        check_dates("an override", self.first, self.last)
        if self.quantity is not None:
            check_range("An override's quantity", self.quantity, MAX_QUANTITY)
        elif self.percent is None:
            raise EngineError("An override needs a quantity or a percentage.")
        else:
            change = 100 * self.percent
            check_range("An override's percentage", change, 100 * _MAX_CHANGE, -100)

    def to_list(self) -> list[Any]:
        numbers = (
            None if n is None else float(n) for n in (self.quantity, self.percent)
        )
        return [self.first.isoformat(), self.last.isoformat(), *numbers]

    @classmethod
    def from_list(cls, data: list[Any]) -> "Override":
        first, last, *numbers = data
        return cls(date.fromisoformat(first), date.fromisoformat(last), *numbers)


def overridden(
    rates: Floats,
    days: Ints,
    overrides: Sequence[Override],
    calendar: WorkCalendar,
    start: date,
) -> Floats:
    """The `rates` of the working `days`, which are counted from `start`, overridden.

    Percentages multiply, a quantity wins over them, and a later one over an earlier.
    A quantity for closed days alone is added to the next working day.
    """
    rates, extra = rates.copy(), np.zeros(len(rates))
    for override in sorted(overrides, key=lambda one: one.quantity is not None):
        after = min(override.last, date.max - timedelta(1)) + timedelta(1)
        origin = min(override.first, start)
        begin, end, zero = (
            count_working_days(calendar, origin, day)
            for day in (override.first, after, start)
        )
        inside = (days >= begin - zero) & (days < end - zero)
        if override.quantity is None:
            rates[inside] *= 1 + (override.percent or 0)
        elif end > begin:
            rates[inside] = override.quantity / (end - begin)
        else:
            extra[days == begin - zero] += override.quantity
    return rates + extra
