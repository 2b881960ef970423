"""Holt-Winters as Xifré Martín (2022) fits it: undamped, and by least squares.

statsmodels chooses the three smoothing constants and the start values that give the
least sum of squared one-step errors. The methods in `holt_winters.py` damp the trend
and average over a grid of constants instead, which is quicker and more cautious.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .refit import fitted, interpolated, refitted

# Whatever the season, a fit needs at least this many known periods.
_LEAST_PERIODS = 10


def _forecast(series: Series, multiplicative: bool) -> Prediction | Note:
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    season, known = series.task.season_length, int(series.known[-1])
    if season < 2:
        return Note(Code.FALLBACK_NO_SEASON)
    # The first guess of the start values takes two seasons, and ten points of their
    # centred moving average.
    needed = max(2 * season, season + _LEAST_PERIODS)
    if known < needed:
        return Note(Code.FALLBACK_SHORT_HISTORY, {"periods": known, "needed": needed})
    values = interpolated(series)
    if multiplicative and values.min() <= 0:
        return Note(Code.FALLBACK_ZEROS)
    # The optimiser works best when the start values are about as large as the constants.
    scale = values.mean()
    fit = ExponentialSmoothing(
        values / scale,
        trend="add",
        seasonal="mul" if multiplicative else "add",
        seasonal_periods=season,
        initialization_method="estimated",
    ).fit()
    statistics = {
        "alpha": fit.params["smoothing_level"],
        "beta": fit.params["smoothing_trend"],
        "gamma": fit.params["smoothing_seasonal"],
        "fit_rmse": np.sqrt(fit.sse / len(values)) * scale * series.unit,
    }
    return fitted(series, scale * fit.forecast(series.task.horizon), (), statistics)


def _method(multiplicative: bool, fallback: str) -> Method:
    forecaster = partial(_forecast, multiplicative=multiplicative)
    method = refitted(forecaster, "statsmodels.tsa.holtwinters", _LEAST_PERIODS)
    return replace(method, fallback=fallback)


ADDITIVE = _method(multiplicative=False, fallback="holt_winters_additive")
MULTIPLICATIVE = _method(multiplicative=True, fallback="holt_winters_multiplicative")
