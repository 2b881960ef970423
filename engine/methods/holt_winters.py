"""Holt-Winters with a damped trend: the seasonal pattern is smoothed as well."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..notes import Code, Note
from ..series import Floats, Series
from .base import Method, Prediction
from .kernel import Grid, Lane, States, project, smooth
from .smoothing import start_state
from .stretches import Stretch, join, split

_GRID = Grid(
    alphas=(0.02, 0.08, 0.18, 0.35, 0.6, 0.9),
    betas=(0.01, 0.1),
    phis=(0.9, 0.98),
    gammas=(0.01, 0.1, 0.3),
)
# Series x season length in one run of the kernel, whose memory grows with both.
_RUN_SIZE = 2048


def _predict(batch: Sequence[Series], multiplicative: bool) -> list[Prediction]:
    season_length = batch[0].task.season_length
    if season_length < 2:
        return [Prediction.refused(s, Note(Code.FALLBACK_NO_SEASON)) for s in batch]
    size = max(_RUN_SIZE // season_length, 1)
    return [
        prediction
        for start in range(0, len(batch), size)
        for prediction in _run(batch[start : start + size], multiplicative)
    ]


def _run(batch: Sequence[Series], multiplicative: bool) -> list[Prediction]:
    splits = [split(series) for series in batch]
    lanes = [_lane(s, multiplicative) for stretches in splits for s in stretches]
    states = iter(smooth(lanes, _GRID, multiplicative))
    predictions = []
    for series, stretches in zip(batch, splits, strict=True):
        blocks = [_project(next(states), s, multiplicative) for s in stretches]
        prediction = join(blocks, stretches[-1], seasonal=True)
        if multiplicative:
            zeros = series.demands < series.known
            prediction = prediction.except_at(zeros, Note(Code.FALLBACK_ZEROS))
        # The seasonal terms would outlive the demand by years.
        prediction = prediction.except_at(
            series.dormant > 0, Note(Code.FALLBACK_DORMANT)
        )
        predictions.append(prediction.needing(series, 2 * series.task.season_length))
    return predictions


def _lane(stretch: Stretch, multiplicative: bool) -> Lane:
    indices = stretch.indices
    if indices is None:
        indices = np.ones(stretch.series.task.season_length)
    past, season = stretch.values[: stretch.anchor], stretch.season[: stretch.anchor]
    if multiplicative:
        adjusted, start = past / season, indices
    else:
        mean = np.nanmean(past)
        adjusted, start = past - mean * (season - 1), mean * (indices - 1)
    level, trend = start_state(adjusted, _GRID, drift=1.0)
    return Lane(stretch.values, stretch.cuts, level, trend, start)


def _project(states: States, stretch: Stretch, multiplicative: bool) -> Floats:
    paths = project(states, _GRID, stretch.cuts, stretch.steps)
    season = states.season[:, np.arange(stretch.steps) % states.season.shape[1]]
    return paths * season if multiplicative else paths + season


ADDITIVE = Method(
    partial(_predict, multiplicative=False), fallback="damped", seasonal=True
)
MULTIPLICATIVE = Method(
    partial(_predict, multiplicative=True),
    fallback="holt_winters_additive",
    seasonal=True,
)
