"""Which periods are out of the ordinary: spikes, passing changes and new levels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Flags, Floats, running_total
from ..ledger import Reason
from .chen_liu import find_events
from .usual import Rhythm, Usual, around, other_cycles, quantile, windows

_LEAST_PERIODS, _LEAST_SALES = 12, 6
_CRITICAL, _SHIFT_CRITICAL = 4.0, 5.0
# Smaller changes are not worth a planner's time, however steady the demand.
_LEAST_RATIO, _LEAST_SHIFT_RATIO = 1.5, 1.3
# A yearly event stands out this far in other years, and may grow by this factor.
_YEARLY_SCORE, _YEARLY_GROWTH = 2.0, 1.5
_LEAST_SHIFT_PERIODS = 3
# The share of a shift that comes at once. A trend has less.
_SUDDEN = 0.6


@dataclass(frozen=True, eq=False)
class Findings:
    """A `Reason` for each period, the rate that would correct it (NaN to leave it),
    and each level shift's new level over the old, by its first period."""

    reasons: NDArray[np.uint8]
    corrected: Floats
    shifts: dict[int, float]


def find_outliers(usual: Usual, rhythm: Rhythm, detector: str) -> Findings:
    """Sparse demand has no level to model, so only the sizes of its sales are judged."""
    count, known = len(usual.roots), ~np.isnan(usual.roots)
    reasons, corrected = np.zeros(count, np.uint8), usual.rate.copy()
    if np.count_nonzero(known) < _LEAST_PERIODS:
        return Findings(reasons, np.full(count, np.nan), {})
    strays = usual.roots - np.maximum(usual.level + usual.season, 0)
    candidates = None
    if usual.sparse:
        reasons[_large_sales(usual, rhythm)] = Reason.OUTLIER
    elif detector == "chen_liu":
        candidates = _by_chen_liu(usual, rhythm, reasons, corrected)
    else:
        far = np.abs(strays) > _CRITICAL * usual.noise
        if far.any():
            far &= _differ(np.square(usual.roots), usual.rate, _LEAST_RATIO)
            reasons[far & ~_yearly(usual, rhythm)] = Reason.OUTLIER

    # Several in a row up to today may be the start of a new level.
    settled = reasons > 0
    sides = (np.sign(strays) * settled)[known][::-1]
    run = int(np.argmax(sides != sides[0])) if sides[0] else 0
    if run > 1:
        settled[np.flatnonzero(known)[-run] :] = False
    roots = np.where(settled, np.sqrt(corrected), usual.roots)
    shifts = _level_shifts(roots, usual, rhythm, candidates)
    if shifts:
        since = min(shifts)
        reasons[since:][~settled[since:]] = Reason.NONE
        reasons[list(shifts)] = Reason.LEVEL_SHIFT
        settled[list(shifts)] = False
    return Findings(reasons, np.where(settled, corrected, np.nan), shifts)


def _differ(one: Floats, other: Floats, ratio: float) -> Flags:
    return (one > ratio * other) | (other > ratio * one)


def _large_sales(usual: Usual, rhythm: Rhythm) -> Flags:
    """Far above the usual sale, over twice the large ones, and not yearly."""
    roots, sold = usual.roots, usual.roots[usual.roots > 0]
    if len(sold) < _LEAST_SALES:
        return np.zeros(len(roots), bool)
    far = roots > usual.level + _CRITICAL * usual.noise
    far &= np.square(roots) > 2 * quantile(sold, 0.8) ** 2
    return far & ~_yearly(usual, rhythm) if far.any() else far


def _yearly(usual: Usual, rhythm: Rhythm) -> Flags:
    """Periods that stray much as they do at that time of other years."""
    strays = usual.roots - usual.level
    level = np.where(usual.level > 0, usual.level, np.nan)
    nearby = around(strays / level, rhythm.drift)
    high = other_cycles(np.fmax.reduce(nearby, axis=1), rhythm.year)[1] * level
    low = other_cycles(np.fmin.reduce(nearby, axis=1), rhythm.year)[0] * level
    then = np.where(strays > 0, high, -low)
    allowed = _YEARLY_GROWTH * then + _CRITICAL * usual.noise
    return (then > _YEARLY_SCORE * usual.noise) & (np.abs(strays) < allowed)


def _by_chen_liu(
    usual: Usual, rhythm: Rhythm, reasons: NDArray[np.uint8], corrected: Floats
) -> Flags:
    """Fill in `reasons` and `corrected`, and return where the level may shift."""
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
    """Sudden, lasting changes of level that other years do not have."""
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
        # A spike or a passing change moves a mean, but not these medians.
        latest = np.median(values[at[index] : end[index]][-_LEAST_SHIFT_PERIODS:])
        earlier = np.median(values[begin[index] : at[index]])
        if (latest - earlier) / step[index] > 0.5:
            shifts[int(known[at[index]])] = float(new[index] / old[index])
    return shifts
