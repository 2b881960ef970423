"""The forecast as demand per working day, and the ADU that follows from it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from . import periods
from .checks import check_date, check_range
from .packing import pack, reading, unpack
from .periods import WorkCalendar
from .series import Floats

_VERSION = 1


@dataclass(frozen=True, eq=False)
class Rates:
    """`per_day[i]` is the rate in period `i`; period 0 begins on `start`."""

    start: date
    period: str
    calendar: WorkCalendar
    per_day: Floats

    def adu(self, on: date, days: float) -> float:
        """Forecast demand over `days` working days from `on`, divided by `days`.

        Less than a day gives the rate of the first day. Dates before the forecast
        count as its start, and past its end its last rate goes on.
        """
        check_range("The number of days", days, periods.MAX_DAYS_AHEAD)
        check_date("The day of the ADU", on)
        days = max(days, 1)
        _, edges = periods.period_grid(
            self.calendar, self.period, self.start, len(self.per_day)
        )
        begin = periods.count_working_days(
            self.calendar, self.start, max(on, self.start)
        )
        covered = np.minimum(np.maximum(edges - begin, 0), days)
        shares = (covered[1:] - covered[:-1]) / days
        last = sum(self.calendar.weekdays) if self.period == "day" else 1
        beyond = (1 - covered[-1] / days) * self.per_day[-last:].sum() / last
        return float(shares @ self.per_day + beyond)

    def to_dict(self) -> dict[str, Any]:
        return {
            "version": _VERSION,
            "start": self.start.isoformat(),
            "period": self.period,
            "calendar": periods.calendar_to_dict(self.calendar, self.start),
            "per_day": pack(self.per_day),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Rates":
        with reading(data, _VERSION):
            return cls(
                date.fromisoformat(data["start"]),
                data["period"],
                periods.calendar_from_dict(data["calendar"]),
                unpack(data["per_day"]),
            )
