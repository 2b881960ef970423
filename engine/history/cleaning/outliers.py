"""Find unusual periods: single outliers, temporary changes and level shifts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Flags, Floats, running_total
from ..ledger import Reason
from .chen_liu import find_events
from .usual import Rhythm, Usual, around, other_cycles, quantile, windows

# Outliers are looked for once this many periods are known.
_LEAST_PERIODS = 12
# Sparse demand must also have this many periods with a sale.
_LEAST_SALES = 6
# An outlier lies more than this many standard deviations from the usual level.
_CRITICAL = 4.0
# A level shift is larger than this many standard errors.
_SHIFT_CRITICAL = 5.0
# An outlier also differs by this factor. Less is not worth a planner's time.
_LEAST_RATIO = 1.5
# For the same reason, a level shift changes demand by at least this factor.
_LEAST_SHIFT_RATIO = 1.3
# A yearly event lies this many standard deviations from the level in other years too.
_YEARLY_SCORE = 2.0
# A yearly event may exceed that of other years by this factor without being an outlier.
_YEARLY_GROWTH = 1.5
# A new level must have lasted this many periods.
_LEAST_SHIFT_PERIODS = 3
# At least this share of a level shift comes at once. A slower change is a trend.
_SUDDEN = 0.6


@dataclass(frozen=True, eq=False)
class Findings:
    """What a detector found.

    Args:
        reasons: The `Reason` of each period.
        corrected: The rate that would correct each period, or NaN to leave it as it is.
        shifts: For the first period of each level shift, the new level divided by the old.
    """

    reasons: NDArray[np.uint8]
    corrected: Floats
    shifts: dict[int, float]


def find_outliers(usual: Usual, rhythm: Rhythm, detector: str) -> Findings:
    """Find the outliers and level shifts of a history.

    The "robust" detector flags a period if |root - level - season| > 4 * noise. The
    "chen_liu" detector follows Chen and Liu (1993). Neither flags a peak that recurs each
    year. Sparse demand has no level to model, so only the sizes of its sales are judged.

    Args:
        usual: The history, split by `usual_of`.
        rhythm: The lengths of a season and a year.
        detector: "robust" or "chen_liu".

    >>> from .usual import usual_of
    >>> rates, rhythm = np.array([9.0] * 8 + [90] + [9] * 8), Rhythm(52, 52)
    >>> find_outliers(usual_of(rates, rhythm), rhythm, "robust").reasons.nonzero()[0].tolist()
    [8]
    """
    count, known = len(usual.roots), ~np.isnan(usual.roots)
    reasons, corrected = np.zeros(count, np.uint8), usual.rate.copy()
    if np.count_nonzero(known) < _LEAST_PERIODS:
        return Findings(reasons, np.full(count, np.nan), {})
    residuals = usual.roots - np.maximum(usual.level + usual.season, 0)
    candidates = None
    if usual.sparse:
        reasons[_large_sales(usual, rhythm)] = Reason.OUTLIER
    elif detector == "chen_liu":
        candidates = _by_chen_liu(usual, rhythm, reasons, corrected)
    else:
        far = np.abs(residuals) > _CRITICAL * usual.noise
        if far.any():
            far &= _differ(np.square(usual.roots), usual.rate, _LEAST_RATIO)
            reasons[far & ~_yearly(usual, rhythm)] = Reason.OUTLIER

    # Several outliers in a row up to today may start a new level, so they are not corrected.
    confirmed = reasons > 0
    sides = (np.sign(residuals) * confirmed)[known][::-1]
    streak = int(np.argmax(sides != sides[0])) if sides[0] else 0
    if streak > 1:
        confirmed[np.flatnonzero(known)[-streak] :] = False
    roots = np.where(confirmed, np.sqrt(corrected), usual.roots)
    shifts = _level_shifts(roots, usual, rhythm, candidates)
    if shifts:
        since = min(shifts)
        reasons[since:][~confirmed[since:]] = Reason.NONE
        reasons[list(shifts)] = Reason.LEVEL_SHIFT
        confirmed[list(shifts)] = False
    return Findings(reasons, np.where(confirmed, corrected, np.nan), shifts)


def _differ(one: Floats, other: Floats, ratio: float) -> Flags:
    """Flag where either value is more than `ratio` times the other."""
    return (one > ratio * other) | (other > ratio * one)


def _large_sales(usual: Usual, rhythm: Rhythm) -> Flags:
    """Flag the sales that are far above the median sale and over twice the 80th percentile.

    A large sale that recurs each year is not flagged.
    """
    roots, sold = usual.roots, usual.roots[usual.roots > 0]
    if len(sold) < _LEAST_SALES:
        return np.zeros(len(roots), bool)
    far = roots > usual.level + _CRITICAL * usual.noise
    far &= np.square(roots) > 2 * quantile(sold, 0.8) ** 2
    return far & ~_yearly(usual, rhythm) if far.any() else far


def _yearly(usual: Usual, rhythm: Rhythm) -> Flags:
    """Flag the periods that deviate about as much as they do at that time of other years."""
    residuals = usual.roots - usual.level
    level = np.where(usual.level > 0, usual.level, np.nan)
    nearby = around(residuals / level, rhythm.drift)
    high = other_cycles(np.fmax.reduce(nearby, axis=1), rhythm.year)[1] * level
    low = other_cycles(np.fmin.reduce(nearby, axis=1), rhythm.year)[0] * level
    in_other_years = np.where(residuals > 0, high, -low)
    allowed = _YEARLY_GROWTH * in_other_years + _CRITICAL * usual.noise
    return (in_other_years > _YEARLY_SCORE * usual.noise) & (
        np.abs(residuals) < allowed
    )


def _by_chen_liu(
    usual: Usual, rhythm: Rhythm, reasons: NDArray[np.uint8], corrected: Floats
) -> Flags:
    """Fill in `reasons` and `corrected`. Return flags for the possible level shifts."""
    known = np.flatnonzero(~np.isnan(usual.roots))
    roots, noise = usual.roots[known], usual.noise[known]
    yearly = _yearly(usual, rhythm)[known]
    values = np.where(yearly, usual.level[known], roots - usual.season[known])
    shifts, effects = np.zeros(len(reasons), bool), np.zeros(len(known))
    for event in find_events(values, float(noise.min())):
        at = event.at
        if event.kind == Reason.LEVEL_SHIFT:
            shifts[known[at]] = True
            continue
        effect = event.effect(len(known))
        without = np.square(np.maximum(roots - effect, 0))
        if _differ(np.square(roots), without, _LEAST_RATIO)[at]:
            felt = (np.abs(effect) > noise) & ~yearly
            reasons[known[felt]] = np.maximum(reasons[known[felt]], event.kind)
            effects += effect * felt
    corrected[known] = np.square(np.maximum(roots - effects, 0))
    return shifts


def _level_shifts(
    roots: Floats, usual: Usual, rhythm: Rhythm, candidates: Flags | None
) -> dict[int, float]:
    """Find sudden, lasting changes of level that do not recur each year.

    The mean of a window after each period is compared with that of a window before it.
    If `candidates` is given, it replaces the test of significance.
    """
    (known,) = (~np.isnan(roots)).nonzero()
    values = np.maximum(roots - usual.season, 0)[known]
    count, width = len(known), 2 * rhythm.reach
    at = np.arange(rhythm.reach, count - _LEAST_SHIFT_PERIODS + 1)
    begin, end = (edge[at] for edge in windows(count, width, width))
    sums, left, right = running_total(values), at - begin, end - at
    before, after = (sums[at] - sums[begin]) / left, (sums[end] - sums[at]) / right
    step = after - before
    noise = values.std() + usual.noise[0] if usual.sparse else usual.noise[known[at]]
    scores = np.abs(step) / noise / np.sqrt(1 / left + 1 / right)
    found = scores > _SHIFT_CRITICAL if candidates is None else candidates[known[at]]
    if not found.any():
        return {}

    squares = running_total(np.square(values))
    old = (squares[at] - squares[begin]) / left
    new = (squares[end] - squares[at]) / right
    near = min(rhythm.reach - 1, _LEAST_SHIFT_PERIODS)
    jump = (sums[at + near] - 2 * sums[at] + sums[at - near]) / near
    change = np.full(len(roots), np.nan)
    change[known[at]] = step / np.maximum(before + after, 1e-300)
    yearly = other_cycles(change, rhythm.year).mean(axis=0)[known[at]]
    found &= (
        (old > 0)
        & _differ(new, old, _LEAST_SHIFT_RATIO)
        & (jump * step > _SUDDEN * np.square(step))
        & ~(yearly * change[known[at]] > 0.5 * np.square(change[known[at]]))
        & (scores >= around(scores, rhythm.reach).max(axis=1) * (candidates is None))
    )
    shifts = {}
    for index in np.flatnonzero(found):
        # A spike or a temporary change moves the means above, but not these medians.
        latest = np.median(values[at[index] : end[index]][-_LEAST_SHIFT_PERIODS:])
        earlier = np.median(values[begin[index] : at[index]])
        if (latest - earlier) / step[index] > 0.5:
            shifts[int(known[at[index]])] = float(new[index] / old[index])
    return shifts
