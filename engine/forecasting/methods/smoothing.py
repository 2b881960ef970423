"""Simple exponential smoothing, smoothing with a damped trend, and Theta.

>>> from ..pipeline import forecast
>>> (result,) = forecast([np.arange(1, 21)], 2, 1, "damped")
>>> result.mean.round().tolist()
[21.0, 22.0]
"""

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

# A trend is estimated only from at least this many known periods.
TREND_PERIODS = 6
# A slope counts only if its squared t value is above this. One outlier alone cannot
# reach it.
_SLOPE_BAR = 4.0
# A period with a lower seasonal index counts as unknown, because dividing by the index
# would magnify its noise.
_QUIET_INDEX = 0.15
# The start level is estimated from at most this many of the first periods.
_BACKCAST_PERIODS = 256


@dataclass(frozen=True)
class Family:
    """A grid of smoothing models that are started alike and averaged.

    Attributes:
        grid: The smoothing parameters.
        drift: The start trend, as a share of the history's slope.
        adjusted: Whether to smooth the seasonally adjusted history.
    """

    grid: Grid
    drift: float = 0.0
    adjusted: bool = False

    def paths(self, windows: RefitWindows) -> Paths:
        """Return the forecasts from every origin of the batch."""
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
        """Make a method that falls back when it has fewer than `needed` known periods."""

        def predict(batch: Sequence[Series]) -> list[Prediction]:
            windows = RefitWindows(batch)
            made = windows.predictions(self.paths(windows), self.adjusted)
            return [p.needing(s, needed) for s, p in zip(batch, made, strict=True)]

        return Method(predict, fallback, seasonal=self.adjusted)


def start_state(
    table: Floats, refit_points: Ints, grid: Grid, drift: float
) -> tuple[Floats, Floats]:
    """Return each row's start level for each alpha, and its start trend.

    The trend is a share of the least-squares slope. The level is found by smoothing the
    detrended history backward (backcasting).

    Args:
        table: Demand per period, with one row per refit window.
        refit_points: The number of periods that each row may use.
        grid: Gives the alphas.
        drift: The share of the slope to use.

    >>> level, trend = start_state(np.arange(3.0, 9)[None], np.array([6]), Grid((0.5,)), 1)
    >>> level.round(2).tolist(), trend.round(2).tolist()
    ([[2.0]], [1.0])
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
    """Return each row's least-squares slope, shrunk by the share of it that is noise."""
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


# Simple smoothing and Theta average over these smoothing constants.
_ALPHAS = (0.01, 0.03, 0.06, 0.1, 0.15, 0.22, 0.3, 0.4, 0.5, 0.65, 0.8, 0.95)
# The damped trend averages over every combination of these parameters.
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
