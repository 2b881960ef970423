"""For each period of the history: what was recorded, what was used, and why."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from enum import IntEnum
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Flags, Ints
from ..common.calendars import WorkCalendar, period_grid
from ..common.packing import finite, pack, unpack

# The fields of a ledger that hold what was taken out of the recorded demand.
_PARTS = ("from_events", "from_overrides")


class Reason(IntEnum):
    """Why a period is marked in the ledger.

    The numbers are stored, so they must not change. When several reasons apply to one
    period, the one with the highest number is shown.
    """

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
    """Flag the reasons that are `wanted`. This is `np.isin`, but ten times as fast.

    >>> among(np.array([0, 3], np.uint8), (Reason.STOCKOUT,)).tolist()
    [False, True]
    """
    return _lookup_table(wanted).take(reasons)


@cache
def _lookup_table(wanted: tuple[Reason, ...]) -> Flags:
    return np.array([reason in wanted for reason in Reason])


class LateBooking(NamedTuple):
    """Days whose sales seem to be booked late. `quantity` is 0 until the lump has come."""

    first: date
    last: date
    quantity: float


@dataclass(frozen=True)
class HistoryPeriod:
    """One period of the history, as the planner sees it: a row of the `Ledger`.

    Args:
        first: The first day of the period.
        last: The last day of the period.
        recorded: The total demand on record, in units. None if it is unknown.
        used: The total that the forecast used, in units. None if the period lies before
            the first demand that counts.
        reason: The name of a `Reason` in lower case, "late_booking", "event", "override"
            or None.
        score: The distance from the usual level, in standard deviations. Only periods
            that were flagged, accepted, rejected or marked as one-off have it.

    >>> ledger = Ledger(date(2024, 1, 1), np.array([70.0]), NO_LEDGER.entries)
    >>> (week,) = ledger.rows(WorkCalendar(), "week")
    >>> week.last, week.recorded, week.used, week.reason
    (datetime.date(2024, 1, 7), 70.0, 70.0, None)
    """

    first: date
    last: date
    recorded: float | None
    used: float | None
    reason: str | None
    score: float | None


@dataclass(frozen=True, eq=False)
class Ledger:
    """The record of what cleaning did, in the compact form that is stored with a result.

    Args:
        start: The first day of the first period.
        recorded: The total demand on record for each period, in units.
        entries: One column for each period that has a reason. Its four rows are the
            index of the period, the `Reason`, the total used and the score.
        late_bookings: The days that are unknown because their sales seem booked late.
        from_events: The part of each period's recorded demand that events made. It is
            not in the totals used. None if there were no events.
        from_overrides: The same for the changes that overrides foretold.
        borrowed: So many of the first periods hold another item's demand.
    """

    start: date
    recorded: NDArray[np.float32]
    entries: NDArray[np.float32]
    late_bookings: tuple[LateBooking, ...] = ()
    from_events: NDArray[np.float32] | None = None
    from_overrides: NDArray[np.float32] | None = None
    borrowed: int = 0

    def bounds(self, calendar: WorkCalendar, period: str, first: date) -> Ints:
        """Return the boundaries of the periods, as indexes into the days from `first`."""
        dates, _edges = period_grid(calendar, period, self.start, len(self.recorded))
        return np.maximum((dates - np.datetime64(first)).astype(np.int64), 0)

    def taken_out(self, index: int) -> dict[str, float]:
        """Return the parts of a period's demand that an "event" and an "override" made."""
        parts = {"event": self.from_events, "override": self.from_overrides}
        return {
            name: float(made[index])
            for name, made in parts.items()
            if made is not None and made[index]
        }

    def rows(self, calendar: WorkCalendar, period: str) -> tuple[HistoryPeriod, ...]:
        """Return one `HistoryPeriod` for each period, oldest first."""
        dates, _edges = period_grid(calendar, period, self.start, len(self.recorded))
        bounds = dates.tolist()
        noted = {int(index): rest for index, *rest in self.entries.T.tolist()}
        rows = []
        for index, recorded in enumerate(self.recorded.tolist()):
            reason, used, score = noted.get(index, (0, recorded, math.nan))
            first, last = bounds[index], bounds[index + 1] - timedelta(1)
            name = Reason(int(reason)).name.lower() if reason else None
            if reason == Reason.UNKNOWN and any(
                late.first <= last and first <= late.last for late in self.late_bookings
            ):
                name = "late_booking"
            if not reason and (parts := self.taken_out(index)):
                name, used = list(parts)[-1], recorded - sum(parts.values())
            rows.append(
                HistoryPeriod(
                    first,
                    last,
                    finite(recorded),
                    finite(used),
                    name,
                    finite(round(score, 1)),
                )
            )
        return tuple(rows)

    def to_dict(self) -> dict[str, Any]:
        late = [[str(first), str(last), qty] for first, last, qty in self.late_bookings]
        made = {name: getattr(self, name) for name in _PARTS}
        return {
            **{name: pack(part) for name, part in made.items() if part is not None},
            **({"late_bookings": late} if late else {}),
            **({"borrowed": self.borrowed} if self.borrowed else {}),
            "start": self.start.isoformat(),
            "recorded": pack(self.recorded),
            "entries": pack(self.entries),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Ledger":
        start = date.fromisoformat(data["start"])
        late = tuple(
            LateBooking(date.fromisoformat(first), date.fromisoformat(last), quantity)
            for first, last, quantity in data.get("late_bookings", ())
        )
        made = {name: unpack(data[name]) for name in _PARTS if name in data}
        recorded, entries = unpack(data["recorded"]), unpack(data["entries"])
        return cls(
            start, recorded, entries, late, borrowed=data.get("borrowed", 0), **made
        )


# The ledger of a history that has not been cleaned yet.
NO_LEDGER = Ledger(date.min, np.empty(0, np.float32), np.empty((4, 0), np.float32))
