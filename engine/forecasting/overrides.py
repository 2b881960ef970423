"""A planner's changes to the forecast, for what the history cannot show."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.calendars import WorkCalendar, count_working_days
from ..common.checks import MAX_QUANTITY, check_dates, check_range
from ..common.errors import EngineError, Refusal

# An override may add at most this multiple of the forecast.
_MAX_CHANGE = 1000

# Before a launch and after an end, demand is set to zero for this long.
LIFE_CYCLE = timedelta(3650)


@dataclass(frozen=True)
class Override:
    """A planner's change to the forecast between two dates.

    Attributes:
        first: The first day that it changes.
        last: The last day that it changes.
        quantity: The total demand of those days, in the item's unit.
        percent: The relative change, used if there is no quantity. 0.2 adds 20%.
        added: A total that goes on top, or comes off if it is negative. It is used if
            there is neither a quantity nor a percentage.

    >>> Override(date(2024, 5, 1), date(2024, 5, 31), percent=0.2).to_list()
    ['2024-05-01', '2024-05-31', None, 0.2]
    """

    first: date
    last: date
    quantity: float | None = None
    percent: float | None = None
    added: float | None = None

    def __post_init__(self) -> None:
        check_dates("an override", self.first, self.last)
        if self.quantity is not None:
            check_range("An override's quantity", self.quantity, MAX_QUANTITY)
        elif self.percent is not None:
            change = 100 * self.percent
            check_range("An override's percentage", change, 100 * _MAX_CHANGE, -100)
        elif self.added is None:
            raise EngineError(Refusal.EMPTY_OVERRIDE)
        else:
            check_range(
                "An override's addition", self.added, MAX_QUANTITY, -MAX_QUANTITY
            )

    @property
    def is_life_cycle(self) -> bool:
        """Whether this says that nothing sells before a launch, or after an end."""
        return self.quantity == 0 and self.last - self.first == LIFE_CYCLE - timedelta(
            1
        )

    def to_list(self) -> list[Any]:
        given = (self.quantity, self.percent, self.added)[
            : 2 if self.added is None else 3
        ]
        numbers = (None if n is None else float(n) for n in given)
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
    """Return the demand of each working day with the overrides applied.

    Percentages multiply each other. A quantity replaces them, and is allocated evenly
    to its working days. Of two quantities, the later in the list wins. A quantity that
    covers only closed days is added to the next working day. Additions come last, and
    never take a day below 0.

    Args:
        rates: The forecast demand of each of `days`.
        days: Working days, counted from 0 at `start`.
        overrides: The planner's changes.
        calendar: Says which days are working days.
        start: The first day of the forecast.

    >>> day = date(2024, 5, 1)
    >>> sale = Override(day, day + timedelta(1), quantity=10)
    >>> overridden(np.ones(3), np.arange(3), [sale], WorkCalendar(), day).tolist()
    [5.0, 5.0, 1.0]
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
        total = override.added if override.quantity is None else override.quantity
        if override.quantity is None and override.percent is not None:
            rates[inside] *= 1 + override.percent
        elif end == begin:
            extra[days == begin - zero] += total or 0
        elif override.quantity is None:
            extra[inside] += (total or 0) / (end - begin)
        else:
            rates[inside] = override.quantity / (end - begin)
    return np.maximum(rates + extra, 0)
