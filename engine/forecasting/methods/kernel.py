"""The hot loop: exponential smoothing of many lanes at many parameter points at once.

Parameters are not optimised. Every point of a fixed grid is run, and at each cut the
points are averaged by their tempered likelihood so far. That is faster, steadier on
short histories, and makes each backtest origin nearly free.

With e the one-step error, and e divided by the other factor when multiplicative:

    level  = level + phi * trend + alpha * e
    trend  = phi * trend + alpha * beta * e
    season = season + gamma * e

Arithmetic is element-wise or sums within one lane, so a lane's result is the same to
the last bit whatever lanes run beside it.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...common.arrays import Floats, Ints
from ...common.ragged import Ragged

# Below 1, the likelihood leaves weight on more points than the best few.
TEMPER = 0.6
# BatchRows x grid points run at a time, so that they stay in the processor's cache.
_CELLS = 12_000


@dataclass(frozen=True)
class Grid:
    """Every combination of these parameters."""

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
    """Values to smooth, the state before the first, and where to report the state.

    `cuts` has a run for each lane, ascending, and the other arrays have a row.
    """

    values: Floats  # NaN is unknown: the state moves on uncorrected
    by_lane: Ragged
    cuts: Ints
    level: Floats  # a column an alpha
    trend: Floats
    season: Floats | None = None  # the first column goes with the first of `values`


@dataclass(frozen=True, eq=False)
class States:
    """The averaged states, one row a cut."""

    level: Floats
    trend: Floats  # a column a phi, each with its share of the weight
    season: Floats  # a column a period ahead; none without a season


def likelihood_weights(squared_errors: Floats, counts: Floats, temper: float) -> Floats:
    """Weights, at most 1, for rows of summed squared errors over `counts` periods."""
    misfit = np.log(squared_errors + 1e-20)
    misfit -= misfit.min(axis=1, keepdims=True)
    misfit *= counts[:, None] * (-temper / 2)
    # The floor keeps clear of subnormal numbers, which are slow.
    return np.asarray(np.exp(np.maximum(misfit, -200.0)))


def smooth(lanes: BatchRows, grid: Grid, multiplicative: bool = False) -> States:
    """Run each lane up to its last cut."""
    lengths = lanes.cuts[lanes.by_lane.ends - 1]
    phis, season = len(grid.phis), 0 if lanes.season is None else lanes.season.shape[1]
    table = np.empty((len(lanes.cuts), 1 + phis + season))
    # BatchRows end together, so with the longest first those under way are a prefix.
    order = np.argsort(-lengths, kind="stable")
    for chosen in np.array_split(order, -(-len(order) * len(grid.points[0]) // _CELLS)):
        _Run(lanes, chosen, lengths[chosen], grid, multiplicative).report(table)
    return States(table[:, 0], table[:, 1 : 1 + phis], table[:, 1 + phis :])


class _Run:
    """The state of the `chosen` batch (rows) at every grid point (columns)."""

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
        # Whole tables multiply faster than a row that is repeated.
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
        # For each period and lane, the cut that follows it, or -1.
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
        """Run to the end, and fill in the rows of the rows' cuts."""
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
    """Level and trend in each cut's run of periods ahead.

    A trend runs on no longer than its history.
    """
    ahead = np.minimum(by_cut.position, by_cut.broadcast(cuts - 1))
    steps = np.arange(1, by_cut.counts.max() + 1)
    paths = by_cut.broadcast(states.level)
    for phi, trend in zip(grid.phis, states.trend.T, strict=True):
        paths += by_cut.broadcast(trend) * (phi**steps).cumsum().take(ahead)
    return paths
