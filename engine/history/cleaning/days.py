"""Calendar days after the planner's corrections and the stock-outs."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Flags, Floats
from ...common.calendars import WorkCalendar, count_working_days, working_flags
from ..ledger import Reason, among
from ..periods import PeriodHistory, group_by_period
from .coarse import ENOUGH_EXACT_DAYS, level_out
from .settings import Correction
from .stockouts import censored_days

_REASONS = {
    "exclude": Reason.EXCLUDED,
    "retype": Reason.RETYPED,
    "accept": Reason.ACCEPTED,
    "one_off": Reason.ONE_OFF,
    "reject": Reason.REJECTED,
}
_UNKNOWN = (Reason.STOCKOUT, Reason.EXCLUDED, Reason.ONE_OFF)


@dataclass(frozen=True, eq=False)
class Days:
    """`daily` is the demand that counts as risk, and that backtests see.

    `reasons` holds a `Reason` a day and `spans` the days that its figure covers.
    Either is None when it would say nothing.
    """

    start: date
    calendar: WorkCalendar
    recorded: Floats
    daily: Floats
    reasons: NDArray[np.uint8] | None = None
    spans: Floats | None = None

    def grouped(self, period: str, daily: Floats | None = None) -> PeriodHistory:
        censored = None if self.reasons is None else self.reasons == Reason.STOCKOUT
        daily = self.daily if daily is None else daily
        if period == "day" and self.spans is not None:
            daily = self._without_spread(daily, self.spans > 1)
        return group_by_period(
            self.start, daily, self.calendar, period, censored, self.spans
        )

    def _without_spread(self, daily: Floats, spread: Flags) -> Floats:
        """Even days would flatten the weekday pattern that enough exact ones have."""
        exact = daily[~spread & ~np.isnan(daily)]
        if len(exact) < ENOUGH_EXACT_DAYS or not (exact > 0).any():
            return daily
        if self.reasons is not None:
            spread = spread & (self.reasons != Reason.RETYPED)
        return np.where(spread, np.nan, daily)


def read_days(
    start: date,
    calendar: WorkCalendar,
    recorded: Floats,
    *,
    on_hand: Floats | None = None,
    spans: Floats | None = None,
    corrections: tuple[Correction, ...] = (),
) -> Days:
    plain = on_hand is None and spans is None and not corrections
    if plain or not recorded.size:
        return Days(start, calendar, recorded, recorded)
    works = working_flags(calendar, start, len(recorded))
    if spans is not None:
        recorded = level_out(recorded, spans, works)
    reasons = np.zeros(len(recorded), np.uint8)
    if on_hand is not None:
        exact = on_hand if spans is None else np.where(spans > 1, np.nan, on_hand)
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
    return Days(start, calendar, recorded, daily, reasons, coarse)


def _retyped(correction: Correction, calendar: WorkCalendar, works: Flags) -> Floats:
    """Equal parts for the range's working days, or for all if it has none."""
    first, last = correction.first, min(correction.last, date.max - timedelta(1))
    count = count_working_days(calendar, first, last + timedelta(1))
    if count:
        return np.where(works, correction.quantity / count, 0.0)
    return np.full(len(works), correction.quantity / ((last - first).days + 1))
