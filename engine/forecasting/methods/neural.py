"""Neural autoregression: one hidden layer on lagged values, averaged over seeded fits."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...common.arrays import Floats
from ..method import Prediction
from ..series import Series
from .refit import fitted, interpolated, refitted, seasonal_path

# The method needs at least this many known periods.
_LEAST_PERIODS = 18
# It learns from at most this many of the latest periods.
_WINDOW = 730
# The inputs are the periods of the last quarter, but their number stays in this range.
_LAGS = (12, 28)
# The forecasts of this many networks, each with its own seed, are averaged.
_NETWORKS = 5
# Each network has this many hidden units.
_HIDDEN_UNITS = 4
# This weight decay keeps a network from overfitting its few examples.
_DECAY = 8.0
# Training stops after this many iterations.
_ITERATIONS = 40


def _forecast(series: Series) -> Prediction:
    from sklearn.neural_network import MLPRegressor

    count, season = len(series.values), seasonal_path(series)
    level = np.nanmean(series.values)
    # Dividing by a seasonal index near 0 magnifies noise, so use the mean there.
    trust = np.minimum(season[:count] / 0.25, 1)
    values = (trust * interpolated(series) / season[:count] + (1 - trust) * level)[
        -_WINDOW:
    ]
    lags = min(max(series.task.quarter, _LAGS[0]), _LAGS[1], len(values) // 4)
    # Subtract each example's own mean, so that what is learnt holds at any level.
    windows = sliding_window_view(values, lags + 1)
    examples = windows - windows[:, :-1].mean(axis=1, keepdims=True)
    scale = max(float(np.sqrt(np.square(examples[:, -1]).mean())), 1e-9 * level)
    examples = examples / scale
    paths = []
    for seed in range(_NETWORKS):
        network = MLPRegressor(
            hidden_layer_sizes=(_HIDDEN_UNITS,),
            activation="tanh",
            solver="lbfgs",
            alpha=_DECAY,
            max_iter=_ITERATIONS,
            random_state=seed,
        ).fit(examples[:, :-1], examples[:, -1])
        start = values[-lags:] / scale
        paths.append(
            _run_on(network.coefs_, network.intercepts_, start, series.task.horizon)
        )
    statistics = {"lags": lags, "hidden_units": _HIDDEN_UNITS, "networks": _NETWORKS}
    return fitted(
        series, np.mean(paths, axis=0) * scale * season[count:], (), statistics
    )


def _run_on(
    weights: list[Floats], biases: list[Floats], start: Floats, steps: int
) -> Floats:
    """Forecast `steps` periods by feeding a network its own forecasts.

    This is faster than scikit-learn's `predict`, which checks its input at each step.
    """
    lags, path = len(start), np.r_[start, np.empty(steps)]
    for step in range(steps):
        window = path[step : step + lags]
        level = window.sum() / lags
        hidden = np.tanh((window - level) @ weights[0] + biases[0])
        path[step + lags] = level + (hidden @ weights[1] + biases[1])[0]
    return path[lags:]


NEURAL = refitted(_forecast, "sklearn.neural_network", _LEAST_PERIODS, "scikit-learn")
