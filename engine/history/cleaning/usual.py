"""Estimate the usual demand of each period, and the usual size of deviations from it.

The work is done on the square roots of demand. The noise of counts grows with their
level, and the square root makes it about constant.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...common.arrays import Flags, Floats, Ints, running_total

# Demand is sparse if less than this share of the known periods has any.
_DENSE_SHARE = 0.75
# A period is compared with the same period of this many cycles before and after it.
_OTHER_CYCLES = 3
# The noise of regular demand is at least this share of its level, in square roots.
_LEAST_NOISE = 0.02
# The noise of sparse demand is at least this share of the median sale, in square roots.
_LEAST_SIZE_NOISE = 0.25
# This factor turns the mean of the capped absolute residuals into a standard deviation.
_TO_DEVIATION = 1.4
# A seasonal pattern is used only if it shrinks the residuals to less than this share.
_SEASON_GAIN = 0.9


@dataclass(frozen=True)
class Rhythm:
    """The number of periods in a seasonal cycle, and in a year."""

    season: int
    year: int

    @property
    def reach(self) -> int:
        """How many periods on each side of a period are used to estimate its level."""
        return 3 if self.year <= 12 else 6 if self.year <= 52 else 10

    @property
    def drift(self) -> int:
        """By how many periods a yearly event may come earlier or later than last year."""
        return 0 if self.year <= 12 else 1 if self.year <= 52 else 3


@dataclass(frozen=True, eq=False)
class Usual:
    """What is usual for each period of a history.

    Args:
        rate: The usual demand, in units per working day.
        roots: The square root of the actual demand. The next three are on this scale too.
        level: The level, without the season.
        season: What the season adds to the level.
        noise: The standard deviation around the level and the season.
        sparse: Whether many periods are empty. `level` and `noise` then describe a
            period that has a sale.
    """

    rate: Floats
    roots: Floats
    level: Floats
    season: Floats
    noise: Floats
    sparse: bool

    def score(self, rates: Floats) -> Floats:
        """Return how many standard deviations each rate lies above the usual one."""
        roots = np.sqrt(np.maximum(rates, 0))
        return (roots - np.maximum(self.level + self.season, 0)) / self.noise


def usual_of(rates: Floats, rhythm: Rhythm) -> Usual:
    """Split a history into level, season and noise, in a way that outliers hardly affect.

    The level is a running median. The season is the median deviation from the level in
    the same period of other cycles. Unknown periods get interpolated values.

    Args:
        rates: Demand in units per working day, NaN if unknown. Some must be positive.
        rhythm: The lengths of a season and a year.

    >>> usual_of(np.array([4.0, 4, 4, 100, 4, 4, 4]), Rhythm(12, 12)).rate.tolist()
    [4.0, 4.0, 4.0, 4.0, 4.0, 4.0, 4.0]
    """
    roots, known = np.sqrt(rates), ~np.isnan(rates)
    sold = roots[rates > 0]
    flat = np.zeros(len(rates))
    if len(sold) < _DENSE_SHARE * np.count_nonzero(known):
        size = quantile(sold, 0.5)
        noise = max(1.48 * quantile(np.abs(sold - size), 0.5), _LEAST_SIZE_NOISE * size)
        capped = np.minimum(rates[known], (size + 4 * noise) ** 2)
        rate = _fill(running_mean(capped, 2 * rhythm.reach), known)
        return Usual(rate, roots, flat + size, flat, flat + noise, True)

    level = _fill(_running_median(roots[known], rhythm.reach), known)
    season, residuals = flat, _capped((roots - level)[known])
    if rhythm.season > 1 and len(rates) >= 2 * rhythm.season:
        base = running_mean(level, rhythm.season // 2)
        shape = (roots - base) / np.where(base > 0, base, np.nan)
        seasonal = np.nan_to_num(other_cycles(shape, rhythm.season).mean(axis=0)) * base
        adjusted_level = _fill(
            _running_median((roots - seasonal)[known], rhythm.reach), known
        )
        remaining = _capped((roots - seasonal - adjusted_level)[known])
        if remaining.sum() < _SEASON_GAIN * residuals.sum():
            level, season, residuals = adjusted_level, seasonal, remaining
    local = np.maximum(running_mean(residuals, 2 * rhythm.reach), residuals.mean())
    least = _LEAST_NOISE * np.maximum(level, sold.mean())
    noise_by_period = np.maximum(_TO_DEVIATION * _fill(local, known), least)
    rate = np.square(np.maximum(level + season, 0))
    return Usual(rate, roots, level, season, noise_by_period, False)


def quantile(values: Floats, share: float) -> float:
    """Return the value at or just below the quantile `share` (0 to 1), not interpolated.

    >>> quantile(np.array([4.0, 1.0, 3.0, 2.0]), 0.5)
    2.0
    """
    rank = int(share * (len(values) - 1))
    return float(np.sort(values)[rank])


def running_mean(values: Floats, reach: int) -> Floats:
    """Average each value with up to `reach` neighbours on each side.

    >>> running_mean(np.array([0.0, 3.0, 6.0]), 1).tolist()
    [1.5, 3.0, 4.5]
    """
    sums, (begin, end) = running_total(values), windows(len(values), reach, reach + 1)
    means: Floats = (sums[end] - sums[begin]) / (end - begin)
    return means


@lru_cache(maxsize=128)
def windows(count: int, before: int, after: int) -> tuple[Ints, Ints]:
    """Return the start and the stop of a window around each of `count` positions.

    The window of position `i` is `[i - before, i + after)`, clipped at both ends.

    >>> [edge.tolist() for edge in windows(3, 1, 2)]
    [[0, 0, 1], [2, 3, 3]]
    """
    index = np.arange(count)
    return np.maximum(index - before, 0), np.minimum(index + after, count)


def other_cycles(values: Floats, length: int) -> Floats:
    """For each period, take the median of the same period in the neighbouring cycles.

    A cycle has `length` periods. The result has two rows, the lower and the upper
    median. Both are NaN where there is no other cycle.

    >>> other_cycles(np.array([1.0, 2.0, 3.0, 4.0]), 2)[0].tolist()
    [3.0, 4.0, 1.0, 2.0]
    """
    others = np.sort(np.append(values, np.nan)[_cycles(len(values), length)], axis=1)
    count = (~np.isnan(others)).sum(axis=1)
    return others[np.arange(len(values)), np.array([(count - 1) // 2, count // 2])]


def around(values: Floats, reach: int) -> Floats:
    """Return one row for each value, with `reach` neighbours on each side of it.

    The series is mirrored at both ends.

    >>> around(np.array([1, 2, 3]), 1).tolist()
    [[2, 1, 2], [1, 2, 3], [2, 3, 2]]
    """
    return values[_neighbours(len(values), reach)]


@lru_cache(maxsize=32)
def _cycles(count: int, length: int) -> Ints:
    steps = np.arange(1, _OTHER_CYCLES + 1) * length
    index = np.arange(count)[:, None] + np.concatenate((steps, -steps))
    return np.where((index < 0) | (index >= count), count, index)


@lru_cache(maxsize=32)
def _neighbours(count: int, reach: int) -> Ints:
    index = np.abs(np.arange(count)[:, None] + np.arange(-reach, reach + 1))
    return np.maximum(np.minimum(index, 2 * (count - 1) - index), 0)


def _running_median(values: Floats, reach: int) -> Floats:
    return np.sort(around(values, reach), axis=1)[:, reach]


def _capped(residuals: Floats) -> Floats:
    """Return the absolute residuals, capped at their ninth decile."""
    sizes = np.abs(residuals)
    return np.minimum(sizes, quantile(sizes, 0.9))


def _fill(values: Floats, known: Flags) -> Floats:
    """Place `values` at the `known` periods, and interpolate the periods between."""
    if len(values) == len(known):
        return values
    return np.interp(np.arange(len(known)), np.flatnonzero(known), values)
