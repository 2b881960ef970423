"""The forecast as demand per working day, and the ADU that follows from it."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from ..common import calendars
from ..common.arrays import Floats, Ints
from ..common.calendars import WorkCalendar
from ..common.checks import check_date, check_range
from ..common.packing import pack, reading, unpack
from .overrides import Override, overridden

_VERSION = 1


@dataclass(frozen=True, eq=False)
class Rates:
    """The forecast as demand per working day, from which the ADU is computed.

    Attributes:
        start: The first day of the first period.
        period: "day", "week" or "month".
        calendar: Says which days are working days.
        per_day: The statistical forecast of each period, in demand per working day.
        overrides: The planner's changes, which `adu` and `daily` apply.
        usual: The rates without events, so that open orders can consume what those add.
            They are not stored.

    >>> monday = date(2024, 1, 1)
    >>> Rates(monday, "week", WorkCalendar(), np.array([2.0, 4.0])).adu(monday, 14)
    3.0
    """

    start: date
    period: str
    calendar: WorkCalendar
    per_day: Floats
    overrides: tuple[Override, ...] = ()
    usual: "Rates | None" = None

    def adu(self, on: date, days: float) -> float:
        """Return the average daily usage: the forecast demand of `days`, over `days`.

        Args:
            on: The first day. A date before the forecast counts as its start.
            days: The number of working days, which counts as at least 1. Beyond the end
                of the forecast, its last rate continues.
        """
        check_range("The number of days", days, calendars.MAX_DAYS_AHEAD)
        check_date("The day of the ADU", on)
        days = max(days, 1)
        begin = calendars.count_working_days(
            self.calendar, self.start, max(on, self.start)
        )
        if self.overrides:
            ahead = np.arange(math.ceil(days))
            return float(np.minimum(days - ahead, 1) @ self.daily(begin + ahead) / days)
        edges, end, total = self._edges, begin + days, 0.0
        first = bisect_right(edges, begin) - 1
        for i, rate in enumerate(
            self.per_day[first : bisect_left(edges, end)].tolist(), first
        ):
            total += (min(edges[i + 1], end) - max(edges[i], begin)) / days * rate
        if end > edges[-1]:
            total += min(end - edges[-1], days) / days * self._beyond()
        return total

    def stocked_for(self, day: date) -> date:
        """Return the day that zones are sized for: `day`, or a launch within a year of it.

        The shelf must be full on the day of a launch, so zones do not rise to it slowly.
        """
        for one in self.overrides:
            if one.is_life_cycle and 0 <= (one.last - day).days < 365:
                return one.last + timedelta(1)
        return day

    def daily(self, days: Ints) -> Floats:
        """The demand of each of these working days, counted from `start`."""
        period = np.searchsorted(self._edges, days, side="right") - 1
        rates = np.append(self.per_day, self._beyond())[period]
        return overridden(rates, days, self.overrides, self.calendar, self.start)

    @cached_property
    def _edges(self) -> list[int]:
        count = len(self.per_day)
        _, edges = calendars.period_grid(self.calendar, self.period, self.start, count)
        return list(edges.tolist())

    def _beyond(self) -> float:
        """Return the rate after the forecast ends: that of its last week or month."""
        last = sum(self.calendar.weekdays) if self.period == "day" else 1
        return float(self.per_day[-last:].sum() / last)

    def to_dict(self) -> dict[str, Any]:
        since = min([self.start, *(override.first for override in self.overrides)])
        return {
            "version": _VERSION,
            "start": self.start.isoformat(),
            "period": self.period,
            "calendar": calendars.calendar_to_dict(self.calendar, since),
            "per_day": pack(self.per_day),
            "overrides": [override.to_list() for override in self.overrides],
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Rates":
        with reading(data, _VERSION):
            return cls(
                date.fromisoformat(data["start"]),
                data["period"],
                calendars.calendar_from_dict(data["calendar"]),
                unpack(data["per_day"]),
                tuple(map(Override.from_list, data.get("overrides", ()))),
            )
