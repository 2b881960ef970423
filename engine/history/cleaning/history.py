"""A history by period, cleaned, with the account of what was done.

Outliers are judged with hindsight, so their corrections reach only the forecast
from today. Backtests and the record of risk get the history with its outliers in.
"""

from dataclasses import dataclass, replace
from datetime import date, timedelta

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
from .usual import Rhythm, usual_of

_KEPT_PERIODS = 260
_LONGEST_SPAN = {"day": 1, "week": 7, "month": 31}
# For so many periods a level shift is news.
_RECENT = {"day": 28, "week": 13, "month": 6}
_TO_USUAL = (Reason.ACCEPTED, Reason.ONE_OFF)
_FOUND = (Reason.OUTLIER, Reason.TEMPORARY_CHANGE)
_FLAGS = (*_FOUND, Reason.LEVEL_SHIFT, Reason.REJECTED)
_SCORED = (*_FLAGS, *_TO_USUAL)


@dataclass(eq=False)
class _Sheet:
    """A value for each period since the first recorded sale, filled in step by step."""

    start: date
    cuts: Ints  # where the periods begin among the calendar days, and the last ends
    lengths: Ints  # in working days
    recorded: Floats  # totals
    reasons: NDArray[np.uint8]
    rates: Floats
    used: Floats  # rates
    usual: Floats  # rates
    scores: Floats


def clean(days: Days, history: PeriodHistory, cleaning: Cleaning) -> PeriodHistory:
    """`history` is `days` grouped by period."""
    sheet = _sheet(days, history)
    shifts = _judge(sheet, days, history.period, cleaning)
    _put_at_usual(sheet, days, history.period)
    count = len(sheet.rates)
    used = sheet.used[count - len(history.rates) :]
    changed = ((used != history.rates) & ~np.isnan(used)).any()
    kept = slice(-_KEPT_PERIODS, None)
    notes = _notes(sheet.reasons[kept], (sheet.used != sheet.rates)[kept])
    open_days = () if days.reasons is None else days.reasons[sheet.cuts[-1] :].tolist()
    return replace(
        history,
        corrected=used if changed else None,
        ledger=_ledger(sheet, history, days.calendar),
        notes=notes + _shift_note(shifts, count, history.period),
        ends_in_outlier=Reason.ACCEPTED in open_days,
    )


def _sheet(days: Days, history: PeriodHistory) -> _Sheet:
    period, calendar = history.period, days.calendar
    start, count, recorded = history.start, len(history.rates), history.totals
    altered = days.reasons is not None or days.spans is not None
    if altered and (sold := days.recorded > 0).any():
        launch = days.start + timedelta(int(sold.argmax()))
        launch = calendars.add_working_days(calendar, launch, 0)
        first = calendars.period_start(calendar, period, launch)
        count += max(calendars.count_periods(calendar, period, first, start), 0)
        start = min(start, first)
    bounds, edges = calendars.period_grid(calendar, period, start, count)
    cuts = np.maximum((bounds - np.datetime64(days.start)).astype(np.int64), 0)
    if altered:
        unknown = np.isnan(days.recorded)
        recorded = _by_period(np.add, np.where(unknown, 0, days.recorded), cuts)
        recorded[_by_period(np.minimum, unknown, cuts) > 0] = np.nan
    lengths, rates = edges[1:] - edges[:-1], _last(history.rates, count)
    reasons = _reasons(days, history, recorded, cuts) * (lengths > 0)
    usual, scores = np.full((2, count), np.nan)
    return _Sheet(
        start, cuts, lengths, recorded, reasons, rates, rates.copy(), usual, scores
    )


def _judge(
    sheet: _Sheet, days: Days, period: str, cleaning: Cleaning
) -> dict[int, float]:
    """Enter usual rates, scores and outliers, and return the level shifts."""
    reasons = sheet.reasons
    judged = np.where(
        among(reasons, (*_TO_USUAL, Reason.NEGATIVE)), np.nan, sheet.rates
    )
    if not (judged > 0).any():
        sheet.usual[:] = np.fmax.reduce(judged, initial=np.nan)
        return {}
    if cleaning.outliers == "off" and not reasons.any():
        return {}
    calendar = days.calendar
    rhythm = Rhythm(
        calendars.season_length(calendar, period),
        calendars.periods_a_year(calendar, period),
    )
    usual = usual_of(judged, rhythm)
    sheet.usual = usual.rate
    if days.spans is not None:
        spread = _by_period(np.maximum, days.spans, sheet.cuts) > _LONGEST_SPAN[period]
        if not (judged[~spread] > 0).any():
            return {}
        usual = usual_of(np.where(spread, np.nan, judged), rhythm)
    sheet.scores = usual.score(sheet.recorded / np.maximum(sheet.lengths, 1))
    if cleaning.outliers == "off":
        return {}
    found = find_outliers(usual, rhythm, cleaning.detector)
    undecided = reasons < Reason.REJECTED
    sheet.reasons = np.maximum(reasons, found.reasons)
    if cleaning.outliers == "correct":
        np.copyto(
            sheet.used, found.corrected, where=undecided & ~np.isnan(found.corrected)
        )
    return {at: ratio for at, ratio in found.shifts.items() if undecided[at]}


def _put_at_usual(sheet: _Sheet, days: Days, period: str) -> None:
    """Replace the accepted and one-off days alone: they may be part of a period."""
    if days.reasons is None:
        return
    cuts, usual = sheet.cuts, sheet.usual
    touched = among(sheet.reasons, _TO_USUAL) & ~np.isnan(usual)
    if not touched.any():
        return
    marked = cuts[0] + np.flatnonzero(
        among(days.reasons[cuts[0] : cuts[-1]], _TO_USUAL)
    )
    works = calendars.working_flags(days.calendar, days.start, len(days.daily))
    daily = days.daily.copy()
    daily[marked] = works[marked] * usual[np.searchsorted(cuts, marked, "right") - 1]
    rates = _last(days.grouped(period, daily).rates, len(usual))
    sheet.used[touched] = np.where(np.isnan(rates), usual, rates)[touched]


def _ledger(
    sheet: _Sheet, history: PeriodHistory, calendar: calendars.WorkCalendar
) -> Ledger:
    count = len(sheet.rates)
    first = max(count - _KEPT_PERIODS, 0)
    noted = first + sheet.reasons[first:].nonzero()[0]
    reasons, used = sheet.reasons[noted], sheet.used[noted]
    totals = np.where(np.isnan(used), sheet.usual[noted], used) * sheet.lengths[noted]
    totals[noted < count - len(history.rates)] = np.nan
    as_recorded = among(reasons, _FLAGS) & (used == sheet.rates[noted])
    totals[as_recorded] = np.maximum(sheet.recorded[noted][as_recorded], 0)
    scores = np.where(among(reasons, _SCORED), sheet.scores[noted], np.nan)
    bounds, _ = calendars.period_grid(calendar, history.period, sheet.start, count)
    return Ledger(
        bounds[first].item(),
        sheet.recorded[first:].astype(np.float32),
        np.array([noted - first, reasons, totals, scores], np.float32),
    )


def _last(values: Floats, count: int) -> Floats:
    """The last `count` values, with NaN before the first."""
    return np.concatenate((np.full(count, np.nan), values))[len(values) :]


def _by_period(how: np.ufunc, values: NDArray[np.generic], cuts: Ints) -> Floats:
    """The sum, the least or the largest of each period's calendar days."""
    return np.asarray(how.reduceat(values[: max(cuts[-1], 1)], cuts[:-1]), np.float64)


def _reasons(
    days: Days, history: PeriodHistory, recorded: Floats, cuts: Ints
) -> NDArray[np.uint8]:
    """All but what the detectors find. The days before the launch are not unknown."""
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
        reasons, _by_period(np.maximum, days.reasons, cuts).astype(np.uint8)
    )


def _notes(reasons: NDArray[np.uint8], changed: Flags) -> tuple[Note, ...]:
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
    latest = max(shifts, default=None)
    if latest is None or count - latest > _RECENT[period]:
        return ()
    values = {"periods": count - latest, "ratio": shifts[latest]}
    return (Note(Code.LEVEL_SHIFT, values),)
