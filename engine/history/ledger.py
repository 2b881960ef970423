"""For each period of the history: what was recorded, what was used, and why."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from enum import IntEnum
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Flags
from ..common.calendars import WorkCalendar, period_grid
from ..common.packing import finite, pack, unpack


class Reason(IntEnum):
    """Stored by number. Of several in one period, the highest is shown."""

    NONE = 0
    NEGATIVE = 1
    UNKNOWN = 2
    STOCKOUT = 3
    LEVEL_SHIFT = 4
    TEMPORARY_CHANGE = 5
    OUTLIER = 6
    REJECTED = 7
    EXCLUDED = 8
    RETYPED = 9
    ACCEPTED = 10
    ONE_OFF = 11


def among(reasons: NDArray[np.uint8], wanted: tuple[Reason, ...]) -> Flags:
    """As `np.isin`, at a tenth of its cost."""
    return _table(wanted).take(reasons)


@cache
def _table(wanted: tuple[Reason, ...]) -> Flags:
    return np.array([reason in wanted for reason in Reason])


@dataclass(frozen=True)
class HistoryPeriod:
    """The days from `first` to `last`, both included.

    `recorded` is None if unknown, and `used` if the period precedes all demand that
    counts. `score` is the distance from the usual level in standard deviations, for
    a period that was flagged, accepted, rejected or marked one-off.
    """

    first: date
    last: date
    recorded: float | None
    used: float | None
    reason: str | None
    score: float | None


@dataclass(frozen=True, eq=False)
class Ledger:
    """Totals of the periods from `start`. A column of `entries` is about one period
    with a reason: its index, the reason, the total used and the score."""

    start: date
    recorded: NDArray[np.float32]
    entries: NDArray[np.float32]

    def rows(self, calendar: WorkCalendar, period: str) -> tuple[HistoryPeriod, ...]:
        bounds = period_grid(calendar, period, self.start, len(self.recorded))[
            0
        ].tolist()
        noted = {int(index): rest for index, *rest in self.entries.T.tolist()}
        rows = []
        for index, recorded in enumerate(self.recorded.tolist()):
            reason, used, score = noted.get(index, (0, recorded, math.nan))
            rows.append(
                HistoryPeriod(
                    bounds[index],
                    bounds[index + 1] - timedelta(1),
                    finite(recorded),
                    finite(used),
                    Reason(int(reason)).name.lower() if reason else None,
                    finite(round(score, 1)),
                )
            )
        return tuple(rows)

    def to_dict(self) -> dict[str, Any]:
        return {
            "start": self.start.isoformat(),
            "recorded": pack(self.recorded),
            "entries": pack(self.entries),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Ledger":
        start = date.fromisoformat(data["start"])
        return cls(start, unpack(data["recorded"]), unpack(data["entries"]))


# The ledger of a history that has not been cleaned yet.
NO_LEDGER = Ledger(date.min, np.empty(0, np.float32), np.empty((4, 0), np.float32))
