"""The days on which a vendor takes orders."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ...common.arrays import Flags
from ...common.calendars import WorkCalendar, working_flags

# An order that holidays put off is looked for among so many days before today.
_LONGEST_HOLIDAY = 42


@dataclass(frozen=True)
class Rhythm:
    """Orders go out on `weekdays`, where Monday is 0, in every so many `weeks`.

    `start` is a day of one such week.

    >>> rhythm = Rhythm((0, 3), 2, date(2024, 1, 3))
    >>> np.flatnonzero(rhythm.flags(WorkCalendar(), date(2024, 1, 1), 21)).tolist()
    [0, 3, 14, 17]
    >>> rhythm.longest_gap
    11
    """

    weekdays: tuple[int, ...]
    weeks: int
    start: date

    @property
    def longest_gap(self) -> int:
        """The most days from one order to the next."""
        days = sorted(self.weekdays)
        return int(np.diff([*days, days[0] + 7 * self.weeks]).max())

    def flags(self, calendar: WorkCalendar, today: date, steps: int) -> Flags:
        """Flag the order days from `today`. One on a holiday moves to the next working day."""
        first, count = today - timedelta(_LONGEST_HOLIDAY), steps + _LONGEST_HOLIDAY
        days = np.arange(count) + (first - self.start).days + self.start.weekday()
        flags = np.isin(days % 7, self.weekdays) & (days // 7 % self.weeks == 0)
        if calendar.holidays:
            works = working_flags(calendar, first, count)
            usual = working_flags(replace(calendar, holidays=frozenset()), first, count)
            missed, chances = flags & usual & ~works, np.flatnonzero(works)
            later = np.searchsorted(chances, np.flatnonzero(missed))
            flags &= ~missed
            flags[chances[later[later < len(chances)]]] = True
        return flags[_LONGEST_HOLIDAY:]
