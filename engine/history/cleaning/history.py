"""Clean a history that is grouped by period, and record what was changed.

Outliers are judged with hindsight, so their corrections are used only for the forecast
from today. Backtests, and the errors that size the red zone, keep the outliers.
"""

from dataclasses import replace
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from ...common import calendars
from ...common.arrays import Flags, Floats, Ints
from ...common.notes import Code, Note
from ..ledger import Ledger, Reason, among
from ..periods import PeriodHistory
from .days import Days
from .outliers import find_outliers
from .settings import Cleaning
from .unusual_order import unusual_order_notes
from .usual import Rhythm, usual_of

# The ledger keeps this many of the latest periods, which is five years of weeks.
_KEPT_PERIODS = 260
# A figure that was recorded over more days than this is longer than one period.
_LONGEST_SPAN = {"day": 1, "week": 7, "month": 31}
# A level shift is reported for this many periods after it began.
_RECENT = {"day": 28, "week": 13, "month": 6}
# The planner's decisions that replace demand by its usual level.
_TO_USUAL = (Reason.ACCEPTED, Reason.ONE_OFF)
# The outliers that a detector finds, and that may be corrected.
_FOUND = (Reason.OUTLIER, Reason.TEMPORARY_CHANGE)
# The reasons that mark a period without always changing it.
_FLAGS = (*_FOUND, Reason.LEVEL_SHIFT, Reason.REJECTED)
# The reasons for which the ledger shows a score.
_SCORED = (*_FLAGS, *_TO_USUAL)


def clean(
    days: Days, history: PeriodHistory, cleaning: Cleaning, borrowed: int = 0
) -> PeriodHistory:
    """Return `history` with its corrected rates, its ledger and its notes.

    Args:
        days: The daily history, with stock-outs and the planner's decisions marked.
        history: The same days, grouped by period.
        cleaning: How outliers are found and treated. See `find_outliers`.
        borrowed: So many of the first days are another item's, and are not flagged.

    >>> from datetime import date
    >>> daily = np.repeat([10.0] * 10 + [90.0] + [10.0] * 10, 7)
    >>> days = Days(date(2024, 1, 1), calendars.WorkCalendar(), daily, daily)
    >>> weeks = clean(days, days.grouped("week"), Cleaning(outliers="correct"))
    >>> round(weeks.rates[10]), round(weeks.corrected[10])
    (90, 10)
    """
    cleaner = _Cleaner(days, history, borrowed)
    shifts = cleaner.judge_outliers(cleaning)
    cleaner.apply_decisions()
    count = len(cleaner.rates)
    used = cleaner.used[count - len(history.rates) :]
    changed = ((used != history.rates) & ~np.isnan(used)).any()
    kept = slice(-_KEPT_PERIODS, None)
    reasons = cleaner.reasons * ~cleaner.undecided_order
    notes = _notes(reasons[kept], (cleaner.used != cleaner.rates)[kept])
    notes += unusual_order_notes(days)
    unfinished = slice(cleaner.bounds[-1], None)
    open_days = () if days.reasons is None else days.reasons[unfinished].tolist()
    return replace(
        history,
        corrected=used if changed else None,
        ledger=cleaner.ledger(),
        notes=notes + _shift_note(shifts, count, history.period),
        ends_in_outlier=Reason.ACCEPTED in open_days,
    )


class _Cleaner:
    """The steps of `clean`, which work on arrays with one value for each period.

    The arrays begin at the first recorded sale. That is earlier than the start of
    `history` if, for example, the planner has excluded the first sales.
    """

    def __init__(self, days: Days, history: PeriodHistory, borrowed: int) -> None:
        self.days, self.history, self.borrowed = days, history, borrowed
        period, calendar = history.period, days.calendar
        start, count, recorded = history.start, len(history.rates), history.totals
        altered = days.reasons is not None or days.spans is not None
        if altered and (sold := days.recorded > 0).any():
            launch = days.start + timedelta(int(sold.argmax()))
            launch = calendars.add_working_days(calendar, launch, 0)
            first = calendars.period_start(calendar, period, launch)
            count += max(calendars.count_periods(calendar, period, first, start), 0)
            start = min(start, first)
        # The boundaries of the periods, as dates and as indexes into `days`.
        self.dates, edges = calendars.period_grid(calendar, period, start, count)
        offsets = (self.dates - np.datetime64(days.start)).astype(np.int64)
        self.bounds = bounds = np.maximum(offsets, 0)
        if altered:
            unknown = np.isnan(days.recorded)
            recorded = _by_period(np.add, np.where(unknown, 0, days.recorded), bounds)
            recorded[_by_period(np.minimum, unknown, bounds) > 0] = np.nan
        self.recorded = recorded
        self.working_days = edges[1:] - edges[:-1]
        reasons = _reasons(days, history, recorded, bounds)
        self.reasons = reasons * (self.working_days > 0)
        # `recorded` holds totals, whereas `rates`, `used` and `usual` are per working day.
        self.rates = _last(history.rates, count)
        self.used = self.rates.copy()
        self.usual, self.scores = np.full((2, count), np.nan)
        # Before any outlier is looked for, only an unusual order has this reason.
        self.undecided_order = self.reasons == Reason.OUTLIER

    def judge_outliers(self, cleaning: Cleaning) -> dict[int, float]:
        """Fill in the usual rates, the scores and the outliers. Return the level shifts."""
        days, period, reasons = self.days, self.history.period, self.reasons
        ignored = among(reasons, (*_TO_USUAL, Reason.NEGATIVE))
        judged = np.where(ignored, np.nan, self.rates)
        if not (judged > 0).any():
            self.usual[:] = np.fmax.reduce(judged, initial=np.nan)
            return {}
        if cleaning.outliers == "off" and not reasons.any():
            return {}
        rhythm = Rhythm(
            calendars.season_length(days.calendar, period),
            calendars.periods_a_year(days.calendar, period),
        )
        usual = usual_of(judged, rhythm)
        self.usual = usual.rate
        if days.spans is not None:
            # A period that holds a part of a longer figure is never an outlier.
            longest = _by_period(np.maximum, days.spans, self.bounds)
            coarse = longest > _LONGEST_SPAN[period]
            if not (judged[~coarse] > 0).any():
                return {}
            usual = usual_of(np.where(coarse, np.nan, judged), rhythm)
        self.scores = usual.score(self.recorded / np.maximum(self.working_days, 1))
        if cleaning.outliers == "off":
            return {}
        found = find_outliers(usual, rhythm, cleaning.detector)
        undecided = reasons < Reason.REJECTED
        own = self.bounds[1:] > self.borrowed
        shown = own | among(found.reasons, _FOUND) * (cleaning.outliers == "correct")
        self.reasons = np.maximum(reasons, found.reasons * shown)
        if cleaning.outliers == "correct":
            correctable = undecided & ~np.isnan(found.corrected)
            np.copyto(self.used, found.corrected, where=correctable)
        return {
            at: ratio for at, ratio in found.shifts.items() if undecided[at] and own[at]
        }

    def apply_decisions(self) -> None:
        """Put accepted and one-off days at the usual level.

        A decision may cover only a part of a period. The other days keep their demand.
        """
        days, bounds, usual = self.days, self.bounds, self.usual
        if days.reasons is None:
            return
        touched = among(self.reasons, _TO_USUAL) & ~np.isnan(usual)
        if not touched.any():
            return
        decided = among(days.reasons[bounds[0] : bounds[-1]], _TO_USUAL)
        marked = bounds[0] + np.flatnonzero(decided)
        periods = np.searchsorted(bounds, marked, "right") - 1
        works = calendars.working_flags(days.calendar, days.start, len(days.daily))
        daily = days.daily.copy()
        daily[marked] = works[marked] * usual[periods]
        rates = _last(days.grouped(self.history.period, daily).rates, len(usual))
        self.used[touched] = np.where(np.isnan(rates), usual, rates)[touched]

    def ledger(self) -> Ledger:
        """Return the record of the latest periods."""
        count = len(self.rates)
        first = max(count - _KEPT_PERIODS, 0)
        noted = first + self.reasons[first:].nonzero()[0]
        reasons, used = self.reasons[noted], self.used[noted]
        rates = np.where(np.isnan(used), self.usual[noted], used)
        totals = rates * self.working_days[noted]
        totals[noted < count - len(self.history.rates)] = np.nan
        as_recorded = among(reasons, _FLAGS) & (used == self.rates[noted])
        as_recorded &= ~self.undecided_order[noted]
        totals[as_recorded] = np.maximum(self.recorded[noted][as_recorded], 0)
        scores = np.where(among(reasons, _SCORED), self.scores[noted], np.nan)
        return Ledger(
            self.dates[first].item(),
            self.recorded[first:].astype(np.float32),
            np.array([noted - first, reasons, totals, scores], np.float32),
            self.days.late_bookings,
            borrowed=int(np.count_nonzero(self.bounds[first:-1] < self.borrowed)),
        )


def _last(values: Floats, count: int) -> Floats:
    """Return the last `count` values, padded with NaN in front if there are fewer."""
    return np.concatenate((np.full(count, np.nan), values))[len(values) :]


def _by_period(how: np.ufunc, values: NDArray[np.generic], bounds: Ints) -> Floats:
    """Reduce the calendar days of each period to their sum, minimum or maximum."""
    return np.asarray(
        how.reduceat(values[: max(bounds[-1], 1)], bounds[:-1]), np.float64
    )


def _reasons(
    days: Days, history: PeriodHistory, recorded: Floats, bounds: Ints
) -> NDArray[np.uint8]:
    """Return each period's reason, before any outlier is looked for.

    The days of the first period that precede the first sale do not make it unknown.
    """
    reasons = np.zeros(len(recorded), np.uint8)
    reasons[recorded < 0] = Reason.NEGATIVE
    reasons[: len(recorded) - len(history.rates)] = Reason.UNKNOWN
    missing = np.isnan(history.daily)
    missing[: missing.argmin() if missing.size else 0] = False
    if missing.any():
        gaps = history.edges.searchsorted(missing.nonzero()[0], side="right") - 1
        reasons[gaps[gaps < len(history.rates)] - len(history.rates)] = Reason.UNKNOWN
    if days.reasons is None:
        return reasons
    return np.maximum(
        reasons, _by_period(np.maximum, days.reasons, bounds).astype(np.uint8)
    )


def _notes(reasons: NDArray[np.uint8], changed: Flags) -> tuple[Note, ...]:
    """Count the periods that were flagged, corrected, estimated or decided by the planner."""
    if not reasons.any():
        return ()
    found = among(reasons, _FOUND)
    counts = {
        Code.OUTLIERS_FLAGGED: found & ~changed,
        Code.OUTLIERS_CORRECTED: found & changed,
        Code.STOCKOUTS_ESTIMATED: reasons == Reason.STOCKOUT,
        Code.CORRECTED_BY_PLANNER: reasons > Reason.REJECTED,
    }
    return tuple(
        Note(code, {"periods": count})
        for code, flags in counts.items()
        if (count := int(np.count_nonzero(flags)))
    )


def _shift_note(shifts: dict[int, float], count: int, period: str) -> tuple[Note, ...]:
    """Report the latest level shift, if it is recent."""
    latest = max(shifts, default=None)
    if latest is None or count - latest > _RECENT[period]:
        return ()
    values = {"periods": count - latest, "ratio": shifts[latest]}
    return (Note(Code.LEVEL_SHIFT, values),)
