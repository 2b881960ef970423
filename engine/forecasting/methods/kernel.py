"""Exponential smoothing of many batch rows with many parameter values at once.

Most of a forecast's time is spent here. Parameters are not optimised. Every point of a
fixed grid is run, and at each origin the points are averaged by their likelihood so
far. That is faster, more stable on short histories, and makes each further origin
nearly free.

The update, with e as the one-step error, is:

    level  = level + phi * trend + alpha * e
    trend  = phi * trend + alpha * beta * e
    season = season + gamma * (1 - alpha) * e

With a multiplicative season, e is divided by the season in the first two lines and by
the level in the third.

All arithmetic stays within one row. A row's result is therefore the same to the last
bit, whatever other rows are in the batch.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...common.arrays import Floats, Ints
from ...common.ragged import Ragged

# The likelihood is raised to this power. Below 1, more grid points keep some weight.
TEMPER = 0.6
# This many rows times grid points are run at a time, to fit the processor's cache.
_CELLS = 12_000


@dataclass(frozen=True)
class Grid:
    """The smoothing parameters to try. Every combination of them is a grid point.

    Alpha smooths the level, beta the trend and gamma the season. Phi damps the trend.
    """

    alphas: tuple[float, ...]
    betas: tuple[float, ...] = (0.0,)
    phis: tuple[float, ...] = (1.0,)
    gammas: tuple[float, ...] = (0.0,)

    @cached_property
    def points(self) -> Floats:
        """Rows phi, beta, gamma and alpha; phi varies slowest and alpha fastest."""
        axes = self.phis, self.betas, self.gammas, self.alphas
        return np.array(list(product(*axes))).T.copy()


@dataclass(frozen=True, eq=False)
class BatchRows:
    """The histories to smooth, their start states, and their forecast origins.

    Attributes:
        values: One row per history. At a NaN the state advances without a correction.
        by_lane: Says which of the origins belong to which row.
        cuts: The forecast origins of all rows, ascending within each row.
        level: Each row's start level, with one column per alpha.
        trend: Each row's start trend, per period.
        season: Each row's start season, if any. Column 0 belongs to the first period.
    """

    values: Floats
    by_lane: Ragged
    cuts: Ints
    level: Floats
    trend: Floats
    season: Floats | None = None


Lanes = BatchRows  # a released name for the same class


@dataclass(frozen=True, eq=False)
class States:
    """The state at each origin (one row each), averaged over the grid.

    Attributes:
        level: The level.
        trend: One column per phi, already multiplied by that phi's share of the weight.
        season: One column per period ahead. There are no columns without a season.
    """

    level: Floats
    trend: Floats
    season: Floats


def likelihood_weights(squared_errors: Floats, counts: Floats, temper: float) -> Floats:
    """Weight competing models by their tempered Gaussian likelihood. The best has 1.

        weight = (squared errors / the least squared errors) ** (-temper * count / 2)

    Args:
        squared_errors: Sums of squared errors, with one column per model.
        counts: The number of errors behind each row.
        temper: The power of the likelihood, from 0 for equal weights to 1.

    >>> likelihood_weights(np.array([[1.0, 4.0]]), np.array([2.0]), 0.5).round(2).tolist()
    [[1.0, 0.5]]
    """
    misfit = np.log(squared_errors + 1e-20)
    misfit -= misfit.min(axis=1, keepdims=True)
    misfit *= counts[:, None] * (-temper / 2)
    # The floor keeps clear of subnormal numbers, which are slow.
    return np.asarray(np.exp(np.maximum(misfit, -200.0)))


def smooth(lanes: BatchRows, grid: Grid, multiplicative: bool = False) -> States:
    """Smooth each batch row, and return its state at each of its origins.

    Args:
        lanes: The batch rows.
        grid: The parameters to average over.
        multiplicative: Whether the season multiplies the level or is added to it.

    >>> values, level, trend = np.array([[4.0, 8.0]]), np.zeros((1, 1)), np.zeros(1)
    >>> rows = BatchRows(values, Ragged([2]), np.array([1, 2]), level, trend)
    >>> smooth(rows, Grid(alphas=(0.5,))).level.tolist()
    [2.0, 5.0]
    """
    lengths = lanes.cuts[lanes.by_lane.ends - 1]
    phis, season = len(grid.phis), 0 if lanes.season is None else lanes.season.shape[1]
    table = np.empty((len(lanes.cuts), 1 + phis + season))
    # The rows are aligned at their ends. With the longest first, the rows that have
    # started are always the first ones, and a slice selects them.
    order = np.argsort(-lengths, kind="stable")
    for chosen in np.array_split(order, -(-len(order) * len(grid.points[0]) // _CELLS)):
        _Run(lanes, chosen, lengths[chosen], grid, multiplicative).report(table)
    return States(table[:, 0], table[:, 1 : 1 + phis], table[:, 1 + phis :])


class _Run:
    """The state of the `chosen` batch rows, with one column per grid point."""

    def __init__(
        self,
        batch: BatchRows,
        chosen: Ints,
        lengths: Ints,
        grid: Grid,
        multiplicative: bool,
    ):
        self.grid, self.multiplicative = grid, multiplicative
        phi, beta, gamma, alpha = grid.points
        periods, shape = lengths[0], (len(chosen), len(alpha))
        # Multiplying by a full table is faster than broadcasting one row.
        self.phi, self.alpha, self.beta, self.gamma = (
            np.tile(row, (len(chosen), 1))
            for row in (phi, alpha, alpha * beta, gamma * (1 - alpha))
        )
        self.damps, self.learns = bool((phi != 1).any()), bool(beta.any())
        self.starts = periods - lengths
        period = np.arange(periods)[:, None] - self.starts
        self.values = np.where(period < 0, 0.0, batch.values[chosen, period])
        self.unknown = np.isnan(self.values)
        self.counts = np.cumsum(~self.unknown, axis=0) - 1.0 * self.starts
        # For each period and row: the index of the origin right after it, or -1.
        self.reports = np.full(self.values.shape, -1)
        own = Ragged(batch.by_lane.counts[chosen])
        rows = own.broadcast(batch.by_lane.starts[chosen]) + own.position
        self.reports[batch.cuts[rows] - 1 + own.broadcast(self.starts), own.owner] = (
            rows
        )
        self.season = np.empty((0, *shape))
        if batch.season is not None:
            length = batch.season.shape[1]
            place = (np.arange(length)[:, None] - self.starts) % length
            self.season = batch.season[chosen, place, None].repeat(shape[1], axis=2)
        self.level = np.tile(batch.level[chosen], shape[1] // len(grid.alphas))
        self.trend = batch.trend[chosen, None].repeat(shape[1], axis=1)
        self.squared_errors = np.zeros(shape)

    def report(self, table: Floats) -> None:
        """Run through all periods, and write the state at each origin into `table`."""
        periods = len(self.values)
        under_way = self.starts.searchsorted(np.arange(periods), side="right").tolist()
        due = self.reports >= 0
        gaps, reports = self.unknown.sum(axis=1).tolist(), due.sum(axis=1).tolist()
        for t in range(periods):
            self._update(t, under_way[t], gaps[t] > 0)
            if reports[t]:
                (rows,) = due[t].nonzero()
                table[self.reports[t, rows]] = self._average(t, rows)

    def _update(self, t: int, rows: int, any_unknown: bool) -> None:
        level, trend = self.level[:rows], self.trend[:rows]
        if self.damps:
            trend *= self.phi[:rows]
        level += trend
        season = self.season[t % len(self.season), :rows] if self.season.size else None
        expected = level
        if season is not None:
            expected = level * season if self.multiplicative else level + season
        error = self.values[t, :rows, None] - expected
        if any_unknown:
            error[self.unknown[t, :rows]] = 0.0
        self.squared_errors[:rows] += error * error
        if season is not None and self.multiplicative:
            error, seasonal_error = error / season, error / level
            season += self.gamma[:rows] * seasonal_error
        elif season is not None:
            season += self.gamma[:rows] * error
        if self.learns:
            trend += self.beta[:rows] * error
        error *= self.alpha[:rows]
        level += error

    def _average(self, t: int, rows: Ints) -> Floats:
        errors = self.squared_errors[rows]
        weights = likelihood_weights(errors, self.counts[t, rows], TEMPER)
        by_phi = len(rows), len(self.grid.phis), -1
        columns = [
            (weights * self.level[rows]).sum(axis=1, keepdims=True),
            (weights * self.trend[rows]).reshape(by_phi).sum(axis=2),
        ]
        if self.season.size:
            season = (weights * self.season[:, rows]).sum(axis=2)
            columns.append(np.roll(season, -t - 1, axis=0).T)
        return np.concatenate(columns, axis=1) / weights.sum(axis=1, keepdims=True)


def project(states: States, grid: Grid, cuts: Ints, by_cut: Ragged) -> Floats:
    """Return the forecasts from all origins, end to end and without the season.

        forecast h periods ahead = level + (phi + phi² + ... + phi ** h) * trend

    A trend continues for no more periods than the history has.

    Args:
        states: The state at each origin.
        grid: The grid that gave these states.
        cuts: The forecast origins.
        by_cut: The number of periods to forecast from each origin.

    >>> states = States(np.array([10.0]), np.array([[1.0]]), np.empty((1, 0)))
    >>> project(states, Grid(alphas=(0.5,)), np.array([2]), Ragged([3])).tolist()
    [11.0, 12.0, 12.0]
    """
    ahead = np.minimum(by_cut.position, by_cut.broadcast(cuts - 1))
    steps = np.arange(1, by_cut.counts.max() + 1)
    paths = by_cut.broadcast(states.level)
    for phi, trend in zip(grid.phis, states.trend.T, strict=True):
        paths += by_cut.broadcast(trend) * (phi**steps).cumsum().take(ahead)
    return paths
