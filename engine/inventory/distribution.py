"""A distribution of demand on a fine grid, for rules that use a closed formula."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.arrays import Floats, running_total

GRID_POINTS = 512
# Stored demand has seven digits, so quantities that are closer than this are the same.
PRECISION = 1e-6
# A smoothed sample reaches this many kernel widths beyond its extremes.
_KERNEL_REACH = 12
# The constant of Silverman's rule for the width of a kernel.
_BANDWIDTH = 1.06


@dataclass(frozen=True, eq=False)
class Distribution:
    """Demand D takes the ascending `values` with the probabilities `chances`."""

    values: Floats
    chances: Floats

    @cached_property
    def _below(self) -> tuple[Floats, Floats]:
        """The chance of the values before each, and their part of the mean."""
        return running_total(self.chances), running_total(self.chances * self.values)

    def mean(self) -> float:
        return float(self._below[1][-1])

    def quantile(self, chance: float) -> float:
        """The lowest level R with P(D <= R) >= `chance`."""
        found = self._below[0][1:].searchsorted(min(chance, 1 - 1e-9))
        return float(self.values[found])

    def risk(self, level: float) -> float:
        """P(D > level)."""
        return min(float(self.chances[self.values > level * (1 + PRECISION)].sum()), 1)

    def leftover(self, levels: Floats) -> Floats:
        """E[(level - D)+] for each level."""
        at, (chance, demand) = self.values.searchsorted(levels), self._below
        return np.maximum(levels * chance[at] - demand[at], 0)

    def shortfall(self, levels: Floats) -> Floats:
        """E[(D - level)+] for each level."""
        return np.maximum(self.leftover(levels) + self.mean() - levels, 0)


def certain(value: float) -> Distribution:
    return Distribution(np.array([value]), np.ones(1))


def from_sample(
    sample: Floats, independent: float, lot: float, weights: Floats | None = None
) -> Distribution:
    """Smooth a sample that is worth `independent` unrelated observations.

    A logistic kernel gives an exponential tail beyond the worst case seen, the
    wider the fewer the observations (Silverman's rule). With a `lot`, demand comes
    in multiples of it. What falls below zero is zero.
    """
    weights = np.ones(len(sample)) if weights is None else weights
    weights = weights / weights.sum()
    mean, least, most = (
        float(weights @ sample),
        float(sample.min()),
        float(sample.max()),
    )
    spread = math.sqrt(weights @ np.square(sample - mean))
    if spread <= PRECISION * abs(most):
        return certain(max(mean, 0))
    scale = _BANDWIDTH * spread * independent**-0.2 * math.sqrt(3) / math.pi
    step = _step(most - least + 2 * _KERNEL_REACH * scale, lot)
    cells = np.rint(sample / step).astype(np.int64)
    lowest, reach = round(least / step), math.ceil(_KERNEL_REACH * scale / step)
    below = np.tanh(np.arange(-reach - 0.5, reach + 1) * (step / scale / 2))
    chances = np.convolve(np.bincount(cells - lowest, weights), below[1:] - below[:-1])
    values = np.arange(lowest - reach, lowest - reach + len(chances)) * step
    return Distribution(np.maximum(values, 0), chances / chances.sum())


def from_moments(mean: float, variance: float, lot: float) -> Distribution:
    """A negative binomial: in lots if there is a `lot`, else close to a gamma."""
    if mean <= 0 or variance <= 0:
        return certain(max(mean, 0))
    top = mean + 12 * np.sqrt(variance) + 8 * variance / mean
    step = _step(top, lot)
    counts = np.arange(int(top / step) + 2, dtype=np.float64)
    success = min(mean * step / variance, 0.999)
    size = mean / step * success / (1 - success)
    ratios = (counts[:-1] + size) / counts[1:] * (1 - success)
    logs = np.concatenate(([0], np.cumsum(np.log(ratios))))
    chances = np.exp(logs - logs.max())
    return Distribution(counts * step, chances / chances.sum())


def _step(span: float, lot: float) -> float:
    step = span / GRID_POINTS
    return float(math.ceil(step / lot) * lot if lot else step)
