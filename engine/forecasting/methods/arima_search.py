"""Choose a seasonal ARIMA order: test for differences, then search for the rest."""

from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from .arma import Fit, Model, Order

# The search uses only this many of the latest periods, which limits its time.
_WINDOW = 120
# The search fits at most this many models.
_MOST_MODELS = 14
# It tries at most this many coefficients of each kind.
_LARGEST = {"ar": 2, "ma": 2, "seasonal_ar": 1, "seasonal_ma": 1}
# A season is strong if it explains over this share of the variance around the trend.
_STRONG_SEASON = 0.5
# The critical value of the KPSS test for a constant level.
_KPSS_AT_5_PERCENT = 0.463


def search_orders(values: Floats, season: int, drift: bool) -> list[Fit]:
    """Return the fit of each model that was tried, the best first.

    The search is stepwise: it moves to the neighbouring model with the lowest AICc
    until no neighbour is better.

    Args:
        values: The history, without unknown periods.
        season: The periods in a season. If above 1, a seasonal difference is taken.
        drift: Whether a model with one difference may have a constant.

    >>> best, *others = search_orders(np.full(20, 9.0), season=1, drift=True)
    >>> best.model.order.diff, best.model.constant
    (0, True)
    """
    values = values[-_WINDOW:]
    seasonal = int(season > 1)
    order = Order(0, 0, 0, 0, seasonal, 0, season)
    order = order._replace(diff=int(_needs_difference(order.difference(values))))
    start = order._replace(ar=1 - order.diff, ma=order.diff, seasonal_ma=seasonal)
    constant = order.diff == 0 and (drift or not seasonal)
    best = Model(values, start, constant, np.empty((len(values), 0))).fit()
    tried = {(start, best.model.constant): best}
    while True:
        for model in _neighbours(best.model, drift):
            key = model.order, model.constant
            if key not in tried and len(tried) < _MOST_MODELS:
                tried[key] = model.fit()
        ranked = sorted(tried.values(), key=lambda fit: fit.aicc)
        if ranked[0] is best:
            return ranked
        best = ranked[0]


def _neighbours(model: Model, drift: bool) -> list[Model]:
    order = model.order
    models = [
        replace(model, order=order._replace(**{name: count}))
        for name, largest in _LARGEST.items()
        for count in (getattr(order, name) - 1, getattr(order, name) + 1)
        if 0 <= count <= largest and (order.season > 1 or "seasonal" not in name)
    ]
    # The constant is optional only with one difference. With none it is the mean, which
    # is needed. With two it would make the trend a parabola.
    if drift and order.diff + order.seasonal_diff == 1:
        models.insert(0, replace(model, constant=not model.constant))
    return models


def strong_season(values: Floats, season: int) -> bool:
    """Return whether a fixed pattern of `season` periods explains most of `values`.

    The measure is the pattern's adjusted R², after the moving average is removed.

    >>> strong_season(np.tile([1.0, 5, 3, 2], 5), 4)
    True
    """
    values = values[-_WINDOW:]
    trend = np.convolve(values, np.full(season, 1 / season), "valid")
    swing = values[season // 2 :][: len(trend)] - trend
    position = np.arange(len(swing)) % season
    pattern = np.bincount(position, swing) / np.bincount(position)
    noise = np.square(swing - pattern[position]).sum() / (len(swing) - season)
    return bool(1 - noise / max(swing.var(ddof=1), 1e-18) > _STRONG_SEASON)


def _needs_difference(values: Floats) -> bool:
    """Return whether the KPSS test rejects a constant level."""
    from statsmodels.tsa.stattools import kpss

    if np.ptp(values) < 1e-9:
        return False
    lags = int(3 * np.sqrt(len(values)) / 13)
    return bool(kpss(values, nlags=lags)[0] > _KPSS_AT_5_PERCENT)
