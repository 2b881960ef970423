"""A distribution of demand on a fine grid, and ways to build one."""

from dataclasses import dataclass

import numpy as np

from ..series import Floats

GRID_POINTS = 512
# Stored demand has seven digits, so closer quantities than this are the same.
PRECISION = 1e-6
_KERNEL_REACH = 12
_BANDWIDTH = 1.06


@dataclass(frozen=True, eq=False)
class Distribution:
    """Demand D takes the ascending `values` with the `chances`, which sum to 1."""

    values: Floats
    chances: Floats

    def mean(self) -> float:
        return float(self.values @ self.chances)

    def quantile(self, chance: float) -> float:
        """The lowest level R with P(D <= R) >= `chance`."""
        found = np.searchsorted(np.cumsum(self.chances), min(chance, 1 - 1e-9))
        return float(self.values[found])

    def risk(self, level: float) -> float:
        """P(D > level)."""
        return min(float(self.chances[self.values > level * (1 + PRECISION)].sum()), 1)

    def leftover(self, levels: Floats) -> Floats:
        """E[(level - D)+] for each level."""
        below = np.searchsorted(self.values, levels)
        chance = np.concatenate(([0], np.cumsum(self.chances)))[below]
        demand = np.concatenate(([0], np.cumsum(self.chances * self.values)))[below]
        return np.maximum(levels * chance - demand, 0)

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
    mean = float(np.average(sample, weights=weights))
    spread = float(np.sqrt(np.average(np.square(sample - mean), weights=weights)))
    if spread <= PRECISION * abs(sample.max()):
        return certain(max(mean, 0))
    scale = _BANDWIDTH * spread * independent**-0.2 * np.sqrt(3) / np.pi
    step = _step(np.ptp(sample) + 2 * _KERNEL_REACH * scale, lot)
    cells = np.rint(sample / step).astype(np.int64)
    lowest = cells.min()
    reach = int(np.ceil(_KERNEL_REACH * scale / step))
    kernel = np.diff(np.tanh((np.arange(-reach, reach + 2) - 0.5) * step / scale / 2))
    chances = np.convolve(np.bincount(cells - lowest, weights), kernel)
    values = (lowest - reach + np.arange(len(chances))) * step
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
    return float(np.ceil(step / lot) * lot if lot else step)
