"""Simple and damped-trend smoothing, and Theta."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...common.arrays import Floats, Ints
from ...common.ragged import Ragged
from ..method import Method, Prediction
from ..series import Series
from .kernel import BatchRows, Grid, project, smooth
from .refit_windows import Paths, RefitWindows

# Fewer known periods than this say nothing of a trend.
TREND_PERIODS = 6
# The squared t value that a slope must pass: more than one odd period can give it.
_SLOPE_BAR = 4.0
# Below this index a period says too little of the level to be adjusted.
_QUIET_INDEX = 0.15
# The start level looks at no more periods than this.
_BACKCAST_PERIODS = 256


@dataclass(frozen=True)
class Family:
    """A grid of smoothing models, and how they start."""

    grid: Grid
    drift: float = 0.0  # the start trend, as a share of the history's slope
    adjusted: bool = False  # smooths the seasonally adjusted history

    def paths(self, windows: RefitWindows) -> Paths:
        values = windows.values[windows.owner]
        if self.adjusted:
            season = windows.season
            values = np.where(season < _QUIET_INDEX, np.nan, values / season)
        start = start_state(values, windows.refit_points, self.grid, self.drift)
        rows = BatchRows(values, windows.by_window, windows.origins, *start)
        states = smooth(rows, self.grid)
        paths = project(states, self.grid, windows.origins, windows.by_origin)
        return paths * windows.season_ahead if self.adjusted else paths

    def method(self, needed: int, fallback: str = "moving_average") -> Method:
        """A method that forecasts from `needed` known periods on."""

        def predict(batch: Sequence[Series]) -> list[Prediction]:
            windows = RefitWindows(batch)
            made = windows.predictions(self.paths(windows), self.adjusted)
            return [p.needing(s, needed) for s, p in zip(batch, made, strict=True)]

        return Method(predict, fallback, seasonal=self.adjusted)


def start_state(
    table: Floats, refit_points: Ints, grid: Grid, drift: float
) -> tuple[Floats, Floats]:
    """From each row up to its anchor: the level for each alpha, and the trend.

    The level is found by smoothing backward.
    """
    used = ~np.isnan(table) & (np.arange(table.shape[1]) < refit_points[:, None])
    runs, values = Ragged(used.sum(axis=1)), table[used]
    trend = np.zeros(len(table))
    if drift:
        period = (used.nonzero()[1] + 1).astype(float)
        slope = _slope(runs, period, values)
        trend = np.where(runs.counts >= TREND_PERIODS, drift * slope, 0.0)
        values = values - runs.broadcast(trend) * period
    early = runs.position < _BACKCAST_PERIODS
    runs, values, position = runs.where(early), values[early], runs.position[early]
    levels = [
        runs.sum(weights.take(position) * values) / weights.cumsum()[runs.counts - 1]
        for weights in _backcast_weights(grid.alphas)
    ]
    return np.where(runs.counts > 0, levels, np.nan).T, trend


def _slope(runs: Ragged, period: Floats, values: Floats) -> Floats:
    """Each run's least-squares slope, less its share of noise."""
    time, swing = (
        row - runs.broadcast(runs.sum(row) / runs.counts) for row in (period, values)
    )
    sum_of_squares = runs.sum(np.square(time))
    slope = runs.sum(time * swing) / sum_of_squares
    explained = slope * slope * sum_of_squares
    residual = np.maximum(runs.sum(np.square(swing)) - explained, 0.0)
    noise = _SLOPE_BAR * residual / (runs.counts - 2)
    return np.where(explained > noise, slope * (1 - noise / explained), 0.0)


@cache
def _backcast_weights(alphas: tuple[float, ...]) -> Floats:
    return np.asarray((1 - np.array(alphas))[:, None] ** np.arange(_BACKCAST_PERIODS))


_ALPHAS = (0.01, 0.03, 0.06, 0.1, 0.15, 0.22, 0.3, 0.4, 0.5, 0.65, 0.8, 0.95)
DAMPED_GRID = Grid(
    alphas=(0.02, 0.06, 0.12, 0.2, 0.35, 0.5, 0.7, 0.95),
    betas=(0.01, 0.06, 0.2),
    phis=(0.85, 0.93, 0.98),
)
# Theta is simple smoothing with half the slope as drift (Hyndman and Billah 2003).
THETA_FAMILY = Family(Grid(_ALPHAS), drift=0.5, adjusted=True)

SES = Family(Grid(_ALPHAS)).method(needed=2)
DAMPED = Family(DAMPED_GRID, drift=1.0).method(TREND_PERIODS)
THETA = THETA_FAMILY.method(TREND_PERIODS)
