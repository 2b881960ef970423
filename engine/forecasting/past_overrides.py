"""Take out of a history what its overrides foretold, as far as it came true.

Otherwise the forecast would learn the changed demand while the override is still applied
on top of it, and would go on expecting that demand after the override has ended. The
backtest would also count a change that was known as a surprise.

The days of an override are divided by a factor between 1 and the planned one. Where
demand did not follow the plan, the history therefore stays as it was recorded.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from ..common import calendars
from ..common.arrays import Floats, Ints
from ..common.notes import Code, Note
from ..history.cleaning.days import Days
from ..history.ledger import Ledger, Reason
from ..history.periods import PeriodHistory
from .overrides import Override, overridden
from .rates import Rates
from .request import DemandRequest

# An override is judged by this many of its first days. A later drift is ordinary demand.
_JUDGED_DAYS = 91
# The level before an override is the mean of this many weeks.
_LEVEL_WEEKS = 8
# The noise before an override is measured over this many weeks.
_NOISE_WEEKS = 26
# An override came true in full if demand is within this many standard deviations of it.
_DOUBT = 1.5
# Days on which an override left under this share of the demand do not show the usual.
_NEARLY_STOPPED = 0.1
# A total that runs on for longer than this, as after a product's end, is the new usual.
_LASTING = timedelta(364)


class PastOverrides:
    """What an item's overrides did to its history.

    Attributes:
        stretches: Each unbroken run of days under overrides, oldest first.
        kept: For each day, its usual demand divided by its recorded demand. It is NaN
            where an override all but stopped the demand.

    >>> day, daily = date(2024, 1, 1), np.repeat([10.0, 15.0], 28)
    >>> doubled = Override(day + timedelta(28), day + timedelta(99), percent=1)
    >>> past = PastOverrides(Days(day, calendars.WorkCalendar(), daily, daily), [doubled])
    >>> round(float(past.without().daily[-1]))
    10
    """

    def __init__(self, days: Days, overrides: Sequence[Override]) -> None:
        self._days, count = days, len(days.daily)
        self.kept = np.ones(count)
        self._works = calendars.working_flags(days.calendar, days.start, count)
        sold = np.flatnonzero(days.daily > 0)
        self._launch = int(sold[0]) if sold.size else count
        # Without earlier demand, nothing tells what an override changed.
        self._overrides = [
            one
            for one in overrides
            if self._launch < self._index(one.first) < count
            and (one.quantity is None or self._index(one.last) < count + _LASTING.days)
        ]
        self.stretches = self._find_stretches()
        for stretch in self.stretches:
            before = self._weeks_before(stretch.start)[-_LEVEL_WEEKS:]
            level = before.mean() / sum(days.calendar.weekdays) if before.size else 0.0
            self._judge(stretch, np.where(self._works[stretch], level, 0.0))

    def _index(self, day: date) -> int:
        return (day - self._days.start).days

    def _find_stretches(self) -> list[slice]:
        """Closed days between two overrides do not break a stretch."""
        stretches: list[slice] = []
        for one in sorted(self._overrides, key=lambda one: one.first):
            begin = self._index(one.first)
            end = min(self._index(one.last) + 1, len(self.kept))
            if stretches and not self._works[stretches[-1].stop : begin].any():
                last = stretches.pop()
                begin, end = last.start, max(last.stop, end)
            stretches.append(slice(begin, end))
        return stretches

    def _weeks_before(self, day: int) -> Floats:
        """Return the usual demand of the latest weeks of which something is known."""
        days = np.arange(self._launch, day)
        daily = self._days.daily[days] * self.kept[days]
        known, week = ~np.isnan(daily), (day - 1 - days) // 7
        sold = np.bincount(week[known], daily[known])
        worked = np.bincount(week[known], self._works[days][known])
        rates = np.maximum(sold[worked > 0], 0) / worked[worked > 0]
        return np.asarray(
            rates[:_NOISE_WEEKS][::-1] * sum(self._days.calendar.weekdays)
        )

    def request_before(self, request: DemandRequest, stretch: slice) -> DemandRequest:
        """Return the request of the stretch's first morning, without earlier overrides."""
        then = request.before(stretch.start)
        return replace(then, daily=then.daily * self.kept[: stretch.start])

    def judge_by(self, stretch: slice, rates: Rates) -> None:
        """Judge a stretch again, by the forecast that was made on its first morning.

        Unlike the level before it, that forecast knows the season and the trend.
        """
        usual = np.zeros(stretch.stop - stretch.start)
        works = self._works[stretch]
        usual[works] = rates.daily(self._working_days(stretch, rates.start))
        self._judge(stretch, usual)

    def _working_days(self, stretch: slice, start: date) -> Ints:
        """Return the stretch's working days, counted from `start`."""
        first = self._days.start + timedelta(stretch.start)
        begin = calendars.count_working_days(self._days.calendar, start, first)
        return begin + np.arange(np.count_nonzero(self._works[stretch]))

    def _judge(self, stretch: slice, usual: Floats) -> None:
        """Fill in `kept` for a stretch whose days would have had the `usual` demand."""
        first, works = self._days.start + timedelta(stretch.start), self._works[stretch]
        own = [
            one
            for one in self._overrides
            if stretch.start <= self._index(one.first) < stretch.stop
        ]
        planned, actual = usual.copy(), self._days.daily[stretch]
        planned[works] = overridden(
            usual[works],
            self._working_days(stretch, first),
            own,
            self._days.calendar,
            first,
        )
        # Additions come in many short pieces, which are judged together.
        true, weeks = usual.copy(), self._weeks_before(stretch.start)
        for part in _parts(
            [one for one in own if one.added is None], first, len(usual)
        ):
            known = np.flatnonzero(~np.isnan(actual[part]))[:_JUDGED_DAYS]
            totals = (float(row[part][known].sum()) for row in (usual, planned, actual))
            true[part] += (
                _share_come_true(*totals, weeks=weeks) * (planned - usual)[part]
            )
        kept = self.kept[stretch]
        for part in _parts(own, first, len(usual)):
            without, with_them = usual[part].sum(), true[part].sum()
            if with_them < _NEARLY_STOPPED * without:
                kept[part] = np.nan
            else:
                kept[part] = without / with_them if with_them else 1.0

    def without(self) -> Days:
        """Return the days as they would have been without the overrides."""
        days = self._days
        recorded = days.recorded * np.nan_to_num(self.kept, nan=1)
        return replace(days, recorded=recorded, daily=days.daily * self.kept)

    def attach(self, history: PeriodHistory) -> PeriodHistory:
        """Show in the ledger of the cleaned history what was recorded and taken out."""
        ledger = self._ledger(history)
        if ledger.from_overrides is None:
            return history
        periods = int(np.count_nonzero(ledger.from_overrides))
        note = Note(Code.OVERRIDES_TAKEN_OUT, {"periods": periods})
        return replace(history, ledger=ledger, notes=(*history.notes, note))

    def _ledger(self, history: PeriodHistory) -> Ledger:
        days, ledger = self._days, history.ledger
        if not ledger.recorded.size:
            return ledger
        bounds = ledger.bounds(days.calendar, history.period, days.start)
        made, recorded, stopped = (
            np.add.reduceat(np.nan_to_num(row)[: max(bounds[-1], 1)], bounds[:-1])
            for row in (
                days.recorded * (1 - self.kept),
                days.recorded,
                1.0 * np.isnan(self.kept),
            )
        )
        made[np.abs(made) < 1e-6 * np.abs(recorded)] = 0
        # Cleaning has filled in the days that an override stopped, as if they were unknown.
        index, reason, used, _score = ledger.entries
        index = index.astype(np.int64)
        filled = (stopped[index] > 0) & (reason == Reason.UNKNOWN) & ~np.isnan(used)
        made[index[filled]] = recorded[index[filled]] - used[filled]
        if not made.any():
            return ledger
        restored = np.where((made != 0) | (stopped > 0), recorded, ledger.recorded)
        return replace(
            ledger,
            recorded=restored.astype(np.float32),
            entries=ledger.entries[:, ~filled],
            from_overrides=made.astype(np.float32),
        )


def _parts(overrides: Sequence[Override], first: date, count: int) -> list[slice]:
    """Cut `count` days from `first` wherever one of the overrides begins or ends."""
    edges = {0, count}
    for one in overrides:
        edges |= {(one.first - first).days, min((one.last - first).days + 1, count)}
    return [slice(begin, end) for begin, end in pairwise(sorted(edges))]


def _share_come_true(*totals: float, weeks: Floats) -> float:
    """Return how much of a planned change happened, from 0 to 1.

    The planner is believed until demand clearly says otherwise. So the miss is shrunk by
    the non-negative garrote: miss * max(1 - (1.5 * deviation / miss) ** 2, 0).

    Args:
        totals: The usual, the planned and the actual demand of the same days.
        weeks: The demand of the weeks before, which shows the noise.

    >>> _share_come_true(100, 200, 150, weeks=np.full(8, 70.0))
    0.5
    """
    usual, planned, actual = totals
    miss = actual - planned
    if planned == usual or not miss:
        return 1.0
    variance = 0.0
    if len(weeks) > 1 and weeks.any():
        dispersion = np.square(np.diff(weeks)).mean() / 2 / weeks.mean()
        # The usual demand is itself an estimate, from about as many weeks as the level.
        seen = weeks.mean() * min(len(weeks), _LEVEL_WEEKS)
        variance = dispersion * planned * (1 + min(planned, usual) / seen)
    miss *= max(1 - _DOUBT**2 * variance / miss**2, 0)
    return float(np.clip(1 + miss / (planned - usual), 0, 1))
