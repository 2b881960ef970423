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

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ..series import Flags, Floats, Ints

# Below 1, the likelihood leaves weight on more points than the best few.
TEMPER = 0.6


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
class Lane:
    """Values to smooth, the state before the first, and where to report the state."""

    values: Floats  # NaN is unknown: the state moves on uncorrected
    cuts: Ints  # ascending; the last is len(values)
    level: Floats  # one an alpha
    trend: float = 0.0
    season: Floats | None = None  # the first is for values[0]


@dataclass(frozen=True, eq=False)
class States:
    """The averaged state of a lane, one row a cut."""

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


def smooth(
    lanes: Sequence[Lane], grid: Grid, multiplicative: bool = False
) -> list[States]:
    """Run the lanes, which all have a season of one length, or all have none."""
    if not lanes:
        return []
    # Lanes end together, so with the longest first those under way are a prefix.
    order = sorted(range(len(lanes)), key=lambda i: -len(lanes[i].values))
    run = _Run([lanes[i] for i in order], grid, multiplicative)
    states = dict(zip(order, run.states(), strict=True))
    return [states[i] for i in range(len(lanes))]


class _Run:
    """The state of every lane (rows) at every grid point (columns)."""

    def __init__(self, lanes: Sequence[Lane], grid: Grid, multiplicative: bool):
        self.lanes, self.grid, self.multiplicative = lanes, grid, multiplicative
        self.phi, beta, gamma, self.alpha = grid.points
        self.beta, self.gamma = self.alpha * beta, gamma * (1 - self.alpha)
        periods = len(lanes[0].values)
        self.starts = np.array([periods - len(lane.values) for lane in lanes])
        self.values = np.zeros((periods, len(lanes)))
        self.reported: Flags = np.zeros(self.values.shape, dtype=bool)
        shape = len(lanes), len(self.alpha)
        length = 0 if lanes[0].season is None else len(lanes[0].season)
        self.season = np.empty((length, *shape))
        for i, (lane, start) in enumerate(zip(lanes, self.starts, strict=True)):
            self.values[start:, i] = lane.values
            self.reported[start + lane.cuts - 1, i] = True
            if lane.season is not None:
                self.season[:, i] = np.roll(lane.season, start)[:, None]
        self.unknown = np.isnan(self.values)
        self.counts = np.cumsum(~self.unknown, axis=0) - 1.0 * self.starts
        levels = np.array([lane.level for lane in lanes])
        self.level = np.tile(levels, shape[1] // len(grid.alphas))
        self.trend = np.repeat([[lane.trend] for lane in lanes], shape[1], axis=1)
        self.squared_errors = np.zeros(shape)

    def states(self) -> list[States]:
        periods, phis = len(self.values), len(self.grid.phis)
        under_way = self.starts.searchsorted(np.arange(periods), side="right").tolist()
        gaps, reports = self.unknown.sum(axis=1) > 0, self.reported.sum(axis=1) > 0
        ends = np.cumsum([len(lane.cuts) for lane in self.lanes])
        table = np.empty((ends[-1], 1 + phis + len(self.season)))
        next_row = np.concatenate([[0], ends[:-1]])
        for t in range(periods):
            self._update(t, under_way[t], gaps[t])
            if reports[t]:
                lanes = np.flatnonzero(self.reported[t])
                table[next_row[lanes]] = self._average(t, lanes)
                next_row[lanes] += 1
        return [
            States(rows[:, 0], rows[:, 1 : 1 + phis], rows[:, 1 + phis :])
            for rows in np.split(table, ends[:-1])
        ]

    def _update(self, t: int, lanes: int, any_unknown: bool) -> None:
        level, trend = self.level[:lanes], self.trend[:lanes]
        trend *= self.phi
        level += trend
        season = self.season[t % len(self.season), :lanes] if self.season.size else None
        expected = level
        if season is not None:
            expected = level * season if self.multiplicative else level + season
        error = self.values[t, :lanes, None] - expected
        if any_unknown:
            error[self.unknown[t, :lanes]] = 0.0
        self.squared_errors[:lanes] += error * error
        if season is not None and self.multiplicative:
            error, seasonal_error = error / season, error / level
            season += self.gamma * seasonal_error
        elif season is not None:
            season += self.gamma * error
        level += self.alpha * error
        trend += self.beta * error

    def _average(self, t: int, lanes: Ints) -> Floats:
        errors = self.squared_errors[lanes]
        weights = likelihood_weights(errors, self.counts[t, lanes], TEMPER)
        by_phi = len(lanes), len(self.grid.phis), -1
        columns = [
            (weights * self.level[lanes]).sum(axis=1, keepdims=True),
            (weights * self.trend[lanes]).reshape(by_phi).sum(axis=2),
        ]
        if self.season.size:
            season = (weights * self.season[:, lanes]).sum(axis=2)
            columns.append(np.roll(season, -t - 1, axis=0).T)
        return np.concatenate(columns, axis=1) / weights.sum(axis=1, keepdims=True)


def project(states: States, grid: Grid, cuts: Ints, steps: int) -> Floats:
    """Level and trend, cuts x steps. A trend runs on no longer than its history."""
    ahead = np.arange(1, steps + 1)
    reach = np.cumsum(np.array(grid.phis)[:, None] ** ahead, axis=1)
    paths = states.level[:, None] + states.trend[:, :1] * reach[0]
    for column in range(1, len(reach)):
        paths += states.trend[:, column, None] * reach[column]
    if cuts[0] < steps:
        paths = np.take_along_axis(paths, np.minimum(ahead, cuts[:, None]) - 1, axis=1)
    return np.asarray(paths)
