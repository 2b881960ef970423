"""The daily history, with stock-outs and the planner's corrections applied."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Flags, Floats
from ...common.calendars import WorkCalendar, count_working_days, working_flags
from ..ledger import LateBooking, Reason, among
from ..periods import PeriodHistory, group_by_period
from .coarse import ENOUGH_EXACT_DAYS, level_out
from .late_bookings import find_late_bookings
from .settings import Correction
from .stockouts import censored_days

_REASONS = {
    "exclude": Reason.EXCLUDED,
    "retype": Reason.RETYPED,
    "accept": Reason.ACCEPTED,
    "one_off": Reason.ONE_OFF,
    "reject": Reason.REJECTED,
}
# The reasons for which the record hides a day's demand. On a day, UNKNOWN is a late booking.
_HIDDEN = (Reason.STOCKOUT, Reason.UNKNOWN)
# The reasons that make the demand of a day unknown.
_UNKNOWN = (*_HIDDEN, Reason.EXCLUDED, Reason.ONE_OFF)


@dataclass(frozen=True, eq=False)
class Days:
    """The demand of each calendar day up to yesterday, before it is grouped by period.

    Args:
        start: The date of the first day.
        calendar: The working days.
        recorded: The demand on record, in units. NaN is unknown.
        daily: The demand after stock-outs and corrections, in units. Backtests use this,
            and so does the red zone.
        reasons: The `Reason` of each day. None if no day has one.
        spans: For each day, the number of days that its figure was recorded over. None
            if all figures are daily.
        late_bookings: The days whose sales seem booked late, unless the planner decided.
        unusual_order: The days of an order that is unknown until the planner decides on it.
    """

    start: date
    calendar: WorkCalendar
    recorded: Floats
    daily: Floats
    reasons: NDArray[np.uint8] | None = None
    spans: Floats | None = None
    late_bookings: tuple[LateBooking, ...] = ()
    unusual_order: tuple[int, ...] = ()

    def grouped(self, period: str, daily: Floats | None = None) -> PeriodHistory:
        """Group these days by period. If `daily` is given, it replaces their demand."""
        censored = None if self.reasons is None else among(self.reasons, _HIDDEN)
        daily = self.daily if daily is None else daily
        if period == "day" and self.spans is not None:
            daily = self._without_coarse(daily, self.spans > 1)
        return group_by_period(
            self.start, daily, self.calendar, period, censored, self.spans
        )

    def _without_coarse(self, daily: Floats, coarse: Flags) -> Floats:
        """Make the days of coarse figures unknown, once there are enough daily figures.

        Those days are all equal, so they would flatten the weekday pattern.
        """
        exact = daily[~coarse & ~np.isnan(daily)]
        if len(exact) < ENOUGH_EXACT_DAYS or not (exact > 0).any():
            return daily
        if self.reasons is not None:
            coarse = coarse & (self.reasons != Reason.RETYPED)
        return np.where(coarse, np.nan, daily)


def read_days(
    start: date,
    calendar: WorkCalendar,
    recorded: Floats,
    *,
    on_hand: Floats | None = None,
    spans: Floats | None = None,
    corrections: tuple[Correction, ...] = (),
) -> Days:
    """Mark stock-outs and late bookings in recorded demand, then apply the planner's corrections.

    Args:
        start: The date of `recorded[0]`.
        calendar: The working days.
        recorded: The demand of each calendar day up to yesterday, in units.
        on_hand: The stock at the end of each day, in units. None marks neither.
        spans: For each day, the number of days that its figure was recorded over.
        corrections: The planner's decisions. Of two for the same day, the later wins.

    >>> day = date(2024, 1, 1)
    >>> exclude = Correction(day, day, "exclude")
    >>> read_days(day, WorkCalendar(), np.ones(2), corrections=(exclude,)).daily.tolist()
    [nan, 1.0]
    """
    plain = on_hand is None and spans is None and not corrections
    if plain or not recorded.size:
        return Days(start, calendar, recorded, recorded)
    works = working_flags(calendar, start, len(recorded))
    if spans is not None:
        recorded = level_out(recorded, spans, works)
    reasons = np.zeros(len(recorded), np.uint8)
    late = []
    if on_hand is not None:
        exact = on_hand if spans is None else np.where(spans > 1, np.nan, on_hand)
        late = find_late_bookings(recorded, exact, works)
        for days in late:
            reasons[days] = Reason.UNKNOWN
        reasons[censored_days(recorded, exact, works)] = Reason.STOCKOUT
    if not (corrections or reasons.any()):
        return Days(start, calendar, recorded, recorded, None, spans)
    if spans is None:
        spans = np.ones(len(recorded))
    daily, lengths = recorded.copy(), spans.copy()
    for correction in corrections:
        begin, end = (correction.first - start).days, (correction.last - start).days + 1
        days = slice(max(begin, 0), max(end, 0))
        reasons[days] = _REASONS[correction.action]
        if correction.action == "retype":
            daily[days] = _retyped(correction, calendar, works[days])
            lengths[days] = end - begin
        else:
            daily[days], lengths[days] = recorded[days], spans[days]
    coarse = lengths if (lengths > 1).any() else None
    if not reasons.any():
        return Days(start, calendar, recorded, recorded, None, coarse)
    daily[among(reasons, _UNKNOWN)] = np.nan
    undecided = tuple(
        LateBooking(
            start + timedelta(days.start),
            start + timedelta(days.stop - 1),
            float(np.nansum(recorded[days])),
        )
        for days in late
        if (reasons[days] <= Reason.STOCKOUT).all()
    )
    return Days(start, calendar, recorded, daily, reasons, coarse, undecided)


def _retyped(correction: Correction, calendar: WorkCalendar, works: Flags) -> Floats:
    """Divide a typed total among its working days, or among all its days if it has none."""
    first, last = correction.first, min(correction.last, date.max - timedelta(1))
    count = count_working_days(calendar, first, last + timedelta(1))
    if count:
        return np.where(works, correction.quantity / count, 0.0)
    return np.full(len(works), correction.quantity / ((last - first).days + 1))
