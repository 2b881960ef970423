"""The usual level of each period, and how far periods usually stray from it.

The work is done on square roots, which even out the noise of counts.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...common.arrays import Flags, Floats, Ints, running_total

_DENSE_SHARE = 0.75
_OTHER_CYCLES = 3
# The least deviation, as a share of the level's root: of regular demand, of a sale.
_LEAST_NOISE, _LEAST_SIZE_NOISE = 0.02, 0.25
# From the mean of absolute residuals, capped at their ninth decile, to a deviation.
_TO_DEVIATION = 1.4
_SEASON_GAIN = 0.9


@dataclass(frozen=True)
class Rhythm:
    """Periods in a season and in a year."""

    season: int
    year: int

    @property
    def reach(self) -> int:
        """Periods on either side that tell a period's level."""
        return 3 if self.year <= 12 else 6 if self.year <= 52 else 10

    @property
    def drift(self) -> int:
        """Periods by which a yearly event may come earlier or later."""
        return 0 if self.year <= 12 else 1 if self.year <= 52 else 3


@dataclass(frozen=True, eq=False)
class Usual:
    """`rate` is the usual demand. The other arrays are in square roots.

    For sparse demand, `level` and `noise` are those of a period with a sale.
    """

    rate: Floats
    roots: Floats
    level: Floats
    season: Floats
    noise: Floats
    sparse: bool

    def score(self, rates: Floats) -> Floats:
        roots = np.sqrt(np.maximum(rates, 0))
        return (roots - np.maximum(self.level + self.season, 0)) / self.noise


def usual_of(rates: Floats, rhythm: Rhythm) -> Usual:
    """`rates` must have some demand. Unknown periods get interpolated values."""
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
    season, strays = flat, _capped((roots - level)[known])
    if rhythm.season > 1 and len(rates) >= 2 * rhythm.season:
        base = running_mean(level, rhythm.season // 2)
        shape = (roots - base) / np.where(base > 0, base, np.nan)
        swing = np.nan_to_num(other_cycles(shape, rhythm.season).mean(axis=0)) * base
        own = _fill(_running_median((roots - swing)[known], rhythm.reach), known)
        left = _capped((roots - swing - own)[known])
        if left.sum() < _SEASON_GAIN * strays.sum():
            level, season, strays = own, swing, left
    local = np.maximum(running_mean(strays, 2 * rhythm.reach), strays.mean())
    least = _LEAST_NOISE * np.maximum(level, sold.mean())
    noise_by_period = np.maximum(_TO_DEVIATION * _fill(local, known), least)
    rate = np.square(np.maximum(level + season, 0))
    return Usual(rate, roots, level, season, noise_by_period, False)


def quantile(values: Floats, share: float) -> float:
    """The value at or just below the quantile."""
    rank = int(share * (len(values) - 1))
    return float(np.sort(values)[rank])


def running_mean(values: Floats, reach: int) -> Floats:
    sums, (begin, end) = running_total(values), windows(len(values), reach, reach + 1)
    means: Floats = (sums[end] - sums[begin]) / (end - begin)
    return means


@lru_cache(maxsize=128)
def windows(count: int, before: int, after: int) -> tuple[Ints, Ints]:
    """Where the window around each of `count` values begins and ends."""
    index = np.arange(count)
    return np.maximum(index - before, 0), np.minimum(index + after, count)


def other_cycles(values: Floats, length: int) -> Floats:
    """Two rows: the lower and upper median of the same period in the cycles around.

    NaN where there is no other cycle.
    """
    others = np.sort(np.append(values, np.nan)[_cycles(len(values), length)], axis=1)
    count = (~np.isnan(others)).sum(axis=1)
    return others[np.arange(len(values)), np.array([(count - 1) // 2, count // 2])]


def around(values: Floats, reach: int) -> Floats:
    """A row for each value: itself and its neighbours, mirrored at both ends."""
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
    sizes = np.abs(residuals)
    return np.minimum(sizes, quantile(sizes, 0.9))


def _fill(values: Floats, known: Flags) -> Floats:
    if len(values) == len(known):
        return values
    return np.interp(np.arange(len(known)), np.flatnonzero(known), values)
