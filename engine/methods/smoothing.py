"""Simple and damped-trend smoothing, and Theta."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..series import Floats, Series
from .base import Method, Prediction
from .kernel import Grid, Lane, project, smooth
from .stretches import Stretch, join, split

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

    def predict(self, batch: Sequence[Sequence[Stretch]]) -> list[Prediction]:
        """Forecast series that are split into stretches."""
        lanes = [self._lane(stretch) for stretches in batch for stretch in stretches]
        states = iter(smooth(lanes, self.grid))
        predictions = []
        for stretches in batch:
            blocks = []
            for stretch in stretches:
                block = project(next(states), self.grid, stretch.cuts, stretch.steps)
                blocks.append(stretch.with_season(block) if self.adjusted else block)
            predictions.append(join(blocks, stretches[-1], self.adjusted))
        return predictions

    def _lane(self, stretch: Stretch) -> Lane:
        values = stretch.values
        if self.adjusted and stretch.indices is not None:
            season = stretch.season[: len(values)]
            values = np.where(season < _QUIET_INDEX, np.nan, values / season)
        level, trend = start_state(values[: stretch.anchor], self.grid, self.drift)
        return Lane(values, stretch.cuts, level, trend)


def start_state(past: Floats, grid: Grid, drift: float) -> tuple[Floats, float]:
    """The level for each alpha, by smoothing backward, and the trend."""
    period = np.flatnonzero(~np.isnan(past))
    values, trend = past[period], 0.0
    if drift and len(period) >= TREND_PERIODS:
        trend = drift * _slope(period - period.sum() / len(period), values)
        values = values - trend * (period + 1)
    weights = _backcast_weights(grid.alphas)[:, : len(values)]
    level = (weights * values[:_BACKCAST_PERIODS]).sum(axis=1) / weights.sum(axis=1)
    return level, trend


def _slope(time: Floats, values: Floats) -> float:
    """The least-squares slope over centred time, less its share of noise."""
    swing = values - values.sum() / len(values)
    spread = np.square(time).sum()
    slope = float((time * swing).sum() / spread)
    explained = slope * slope * spread
    residual = max(np.square(swing).sum() - explained, 0.0) / (len(values) - 2)
    noise = _SLOPE_BAR * residual
    return slope * float(1 - noise / explained) if explained > noise else 0.0


@cache
def _backcast_weights(alphas: tuple[float, ...]) -> Floats:
    return np.asarray((1 - np.array(alphas))[:, None] ** np.arange(_BACKCAST_PERIODS))


def _method(family: Family, needed: int) -> Method:
    def predict(batch: Sequence[Series]) -> list[Prediction]:
        predictions = family.predict([split(series) for series in batch])
        return [p.needing(s, needed) for s, p in zip(batch, predictions, strict=True)]

    return Method(predict, seasonal=family.adjusted)


_ALPHAS = (0.01, 0.03, 0.06, 0.1, 0.15, 0.22, 0.3, 0.4, 0.5, 0.65, 0.8, 0.95)
DAMPED_GRID = Grid(
    alphas=(0.02, 0.06, 0.12, 0.2, 0.35, 0.5, 0.7, 0.95),
    betas=(0.01, 0.06, 0.2),
    phis=(0.85, 0.93, 0.98),
)
# Theta is simple smoothing with half the slope as drift (Hyndman and Billah 2003).
THETA_FAMILY = Family(Grid(_ALPHAS), drift=0.5, adjusted=True)

SES = _method(Family(Grid(_ALPHAS)), needed=2)
DAMPED = _method(Family(DAMPED_GRID, drift=1.0), needed=TREND_PERIODS)
THETA = _method(THETA_FAMILY, needed=TREND_PERIODS)
