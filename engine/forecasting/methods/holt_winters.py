"""Holt-Winters with a damped trend: the seasonal pattern is smoothed as well."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .kernel import BatchRows, Grid, project, smooth
from .refit_windows import Paths, RefitWindows
from .smoothing import start_state

# This grid has fewer alphas and betas than the damped trend's, as gamma multiplies it.
_GRID = Grid(
    alphas=(0.02, 0.08, 0.18, 0.35, 0.6, 0.9),
    betas=(0.01, 0.1),
    phis=(0.9, 0.98),
    gammas=(0.01, 0.1, 0.3),
)
# The kernel's memory grows with the number of series times the season length. One call
# gets at most this product.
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
    windows = RefitWindows(batch)
    made = windows.predictions(_paths(windows, multiplicative), seasonal=True)
    predictions = []
    for series, prediction in zip(batch, made, strict=True):
        if multiplicative:
            zeros = series.demands < series.known
            prediction = prediction.except_at(zeros, Note(Code.FALLBACK_ZEROS))
        # A dormant item's seasonal terms would go on forecasting demand for years.
        prediction = prediction.except_at(
            series.dormant > 0, Note(Code.FALLBACK_DORMANT)
        )
        predictions.append(prediction.needing(series, 2 * series.task.season_length))
    return predictions


def _paths(windows: RefitWindows, multiplicative: bool) -> Paths:
    values, refit_points = windows.values[windows.owner], windows.refit_points
    if multiplicative:
        adjusted, start = values / windows.season, windows.pattern
    else:
        before = np.arange(len(values)), refit_points - 1, None
        mean = np.nancumsum(values, 1)[before] / np.cumsum(~np.isnan(values), 1)[before]
        adjusted = values - mean * (windows.season - 1)
        start = mean * (windows.pattern - 1)
    level, trend = start_state(adjusted, refit_points, _GRID, drift=1.0)
    rows = BatchRows(values, windows.by_window, windows.origins, level, trend, start)
    states, by_origin = smooth(rows, _GRID, multiplicative), windows.by_origin
    paths = project(states, _GRID, windows.origins, by_origin)
    season = states.season[by_origin.owner, by_origin.position % windows.season_length]
    return np.asarray(paths * season if multiplicative else paths + season)


ADDITIVE = Method(
    partial(_predict, multiplicative=False), fallback="damped", seasonal=True
)
MULTIPLICATIVE = Method(
    partial(_predict, multiplicative=True),
    fallback="holt_winters_additive",
    seasonal=True,
)
