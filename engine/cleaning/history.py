"""A history by period, cleaned, with the account of what was done.

Outliers are judged with hindsight, so their corrections reach only the forecast
from today. Backtests and the record of risk get the history with its outliers in.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import periods
from ..notes import Code, Note
from ..period_history import PeriodHistory
from ..series import Flags, Floats
from .days import Days
from .ledger import Ledger, Reason
from .outliers import Findings, find_outliers
from .settings import Cleaning
from .usual import Rhythm, usual_of

_KEPT_PERIODS = 260
_LONGEST_SPAN = {"day": 1, "week": 7, "month": 31}
# For so many periods a level shift is news.
_RECENT = {"day": 28, "week": 13, "month": 6}
_TO_USUAL = (Reason.ACCEPTED, Reason.ONE_OFF)
_FOUND = (Reason.OUTLIER, Reason.TEMPORARY_CHANGE)
_SCORED = (*_FOUND, *_TO_USUAL, Reason.LEVEL_SHIFT, Reason.REJECTED)


@dataclass(frozen=True)
class CleanedHistory(PeriodHistory):
    """`corrected` is `rates` with outliers corrected, or None if none is."""

    corrected: Floats | None
    ledger: Ledger
    notes: tuple[Note, ...]
    ends_in_outlier: bool  # the unfinished period holds an accepted one


def clean(days: Days, history: PeriodHistory, cleaning: Cleaning) -> CleanedHistory:
    """`history` is `days` grouped by period."""
    period, calendar = history.period, days.calendar
    raw = history if days.reasons is None else days.grouped(period, days.recorded)
    longest = max(history, raw, key=lambda one: len(one.rates))
    count, own = len(longest.rates), len(history.rates)
    bounds, edges = periods.period_grid(calendar, period, longest.start, count)
    cuts = np.maximum(bounds - np.datetime64(days.start), 0).astype(np.int64)
    rates, recorded = _last(history.rates, count), _last(raw.totals, count)
    if count > len(raw.rates):
        recorded[: count - len(raw.rates)] = 0
    lengths = np.diff(edges)
    reasons = _reasons(days, history, recorded, cuts) * (lengths > 0)

    judged = np.where(np.isin(reasons, (*_TO_USUAL, Reason.NEGATIVE)), np.nan, rates)
    used, scores, shifts = rates.copy(), np.full(count, np.nan), {}
    usual_rate = np.where(np.isnan(judged).all(), np.nan, np.zeros(count))
    if (judged > 0).any() and (cleaning.outliers != "off" or reasons.any()):
        rhythm = Rhythm(
            periods.season_length(calendar, period),
            periods.periods_a_year(calendar, period),
        )
        usual = usual_of(judged, rhythm)
        usual_rate = usual.rate
        exact = np.where(_too_coarse(days, period, cuts), np.nan, judged)
        if days.spans is not None and (exact > 0).any():
            usual = usual_of(exact, rhythm)
        if cleaning.outliers != "off" and (exact > 0).any():
            found = find_outliers(usual, rhythm, cleaning.detector)
            shifts = _enter(
                found, reasons, used if cleaning.outliers == "correct" else None
            )
        scores = usual.score(recorded / np.maximum(lengths, 1))
    if days.reasons is not None:
        _put_at_usual(days, period, cuts, usual_rate, reasons, used)
    changed = not np.array_equal(used[count - own :], history.rates, equal_nan=True)

    totals = np.where(np.isnan(used), usual_rate, used) * lengths
    totals[: count - own] = np.nan
    left_alone = (reasons >= Reason.LEVEL_SHIFT) & (reasons <= Reason.REJECTED)
    left_alone &= (used == rates) & (_last(history.totals, count) == recorded)
    totals[left_alone] = np.maximum(recorded[left_alone], 0)
    first = max(count - _KEPT_PERIODS, 0)
    noted = first + np.flatnonzero(reasons[first:])
    scored = np.where(np.isin(reasons[noted], _SCORED), scores[noted], np.nan)
    entries = np.array(
        [noted - first, reasons[noted], totals[noted], scored], np.float32
    )
    open_days = days.reasons[cuts[-1] :] if days.reasons is not None else ()
    return CleanedHistory(
        **vars(history),
        corrected=used[count - own :] if changed else None,
        ledger=Ledger(
            bounds[first].item(), recorded[first:].astype(np.float32), entries
        ),
        notes=_notes(reasons[noted], (used != rates)[noted])
        + _shift_note(shifts, count, period),
        ends_in_outlier=Reason.ACCEPTED in open_days,
    )


def _last(values: Floats, count: int) -> Floats:
    """The last `count` values, with NaN before the first."""
    return np.concatenate((np.full(count, np.nan), values))[len(values) :]


def _highest(values: NDArray[np.generic], cuts: NDArray[np.int64]) -> Floats:
    """The largest value among each period's calendar days."""
    if len(cuts) < 2:  # noqa: PLR2004
        return np.empty(0)
    return np.maximum.reduceat(values[: max(cuts[-1], 1)], cuts[:-1]).astype(np.float64)


def _reasons(
    days: Days, history: PeriodHistory, recorded: Floats, cuts: NDArray[np.int64]
) -> NDArray[np.uint8]:
    """All but what the detectors find. The days before the launch are not unknown."""
    reasons = np.zeros(len(recorded), np.uint8)
    reasons[recorded < 0] = Reason.NEGATIVE
    missing = np.isnan(history.daily)
    missing[: missing.argmin() if missing.size else 0] = False
    gaps = np.searchsorted(history.edges, np.flatnonzero(missing), side="right") - 1
    reasons[gaps[gaps < len(history.rates)] - len(history.rates)] = Reason.UNKNOWN
    if days.reasons is None:
        return reasons
    return np.maximum(reasons, _highest(days.reasons, cuts).astype(np.uint8))


def _too_coarse(days: Days, period: str, cuts: NDArray[np.int64]) -> Flags:
    """Periods that hold a part of a longer period's figure."""
    if days.spans is None:
        return np.zeros(len(cuts) - 1, bool)
    return _highest(days.spans, cuts) > _LONGEST_SPAN[period]


def _enter(
    found: Findings, reasons: NDArray[np.uint8], used: Floats | None
) -> dict[int, float]:
    """Enter the findings where the planner has not decided, and return the shifts."""
    undecided = reasons < Reason.REJECTED
    np.maximum(reasons, found.reasons, out=reasons)
    if used is not None:
        np.copyto(used, found.corrected, where=undecided & ~np.isnan(found.corrected))
    return {at: ratio for at, ratio in found.shifts.items() if undecided[at]}


def _put_at_usual(
    days: Days,
    period: str,
    cuts: NDArray[np.int64],
    usual: Floats,
    reasons: NDArray[np.uint8],
    used: Floats,
) -> None:
    """Replace the accepted and one-off days alone: they may be part of a period."""
    touched = np.isin(reasons, _TO_USUAL) & ~np.isnan(usual)
    if days.reasons is None or not touched.any():
        return
    marked = np.flatnonzero(np.isin(days.reasons[: cuts[-1]], _TO_USUAL))
    marked = marked[marked >= cuts[0]]
    works = periods.working_flags(days.calendar, days.start, len(days.daily))
    daily = days.daily.copy()
    daily[marked] = works[marked] * usual[np.searchsorted(cuts, marked, "right") - 1]
    rates = _last(days.grouped(period, daily).rates, len(used))
    used[touched] = np.where(np.isnan(rates), usual, rates)[touched]


def _notes(reasons: NDArray[np.uint8], changed: Flags) -> tuple[Note, ...]:
    if not reasons.size:
        return ()
    found = np.isin(reasons, _FOUND)
    counts = {
        Code.OUTLIERS_FLAGGED: found & ~changed,
        Code.OUTLIERS_CORRECTED: found & changed,
        Code.STOCKOUTS_ESTIMATED: reasons == Reason.STOCKOUT,
        Code.CORRECTED_BY_PLANNER: reasons > Reason.REJECTED,
    }
    return tuple(
        Note(code, {"periods": int(flags.sum())})
        for code, flags in counts.items()
        if flags.any()
    )


def _shift_note(shifts: dict[int, float], count: int, period: str) -> tuple[Note, ...]:
    latest = max(shifts, default=None)
    if latest is None or count - latest > _RECENT[period]:
        return ()
    values = {"periods": count - latest, "ratio": shifts[latest]}
    return (Note(Code.LEVEL_SHIFT, values),)
