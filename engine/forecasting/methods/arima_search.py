"""Choose a seasonal ARIMA's order: differences by test, the rest by a short search."""

from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from .arma import Fit, Model, Order

# The search looks no further back than this, which bounds its time.
_WINDOW = 120
_MOST_MODELS = 14
_LARGEST = {"ar": 2, "ma": 2, "seasonal_ar": 1, "seasonal_ma": 1}
# The share of the variance around the trend from which a season is differenced away.
_STRONG_SEASON = 0.5
_KPSS_AT_5_PERCENT = 0.463


def choose_order(values: Floats, season: int, drift: bool) -> tuple[Order, bool]:
    """The order with the least AICc that was met, and whether it has a constant.

    A `season` above 1 is differenced. `drift` allows a constant after one difference.
    """
    values = values[-_WINDOW:]
    seasonal = int(season > 1)
    order = Order(0, 0, 0, 0, seasonal, 0, season)
    order = order._replace(diff=int(_needs_difference(order.difference(values))))
    start = order._replace(ar=1 - order.diff, ma=order.diff, seasonal_ma=seasonal)
    constant = order.diff == 0 and (drift or not seasonal)
    best = Model(values, start, constant, np.empty((len(values), 0))).fit()
    tried = {(start, best.model.constant)}
    while True:
        fits: list[Fit] = [best]
        for model in _neighbours(best.model, drift):
            key = model.order, model.constant
            if key not in tried and len(tried) < _MOST_MODELS:
                tried.add(key)
                fits.append(model.fit())
        winner = min(fits, key=lambda fit: fit.aicc)
        if winner is best:
            return best.model.order, best.model.constant
        best = winner


def _neighbours(model: Model, drift: bool) -> list[Model]:
    order = model.order
    models = [
        replace(model, order=order._replace(**{name: count}))
        for name, largest in _LARGEST.items()
        for count in (getattr(order, name) - 1, getattr(order, name) + 1)
        if 0 <= count <= largest and (order.season > 1 or "seasonal" not in name)
    ]
    # Undifferenced demand needs its mean; twice differenced, a constant is a parabola.
    if drift and order.diff + order.seasonal_diff == 1:
        models.insert(0, replace(model, constant=not model.constant))
    return models


def strong_season(values: Floats, season: int) -> bool:
    """Judged by the adjusted R² of a fixed pattern, around the moving average."""
    values = values[-_WINDOW:]
    trend = np.convolve(values, np.full(season, 1 / season), "valid")
    swing = values[season // 2 :][: len(trend)] - trend
    position = np.arange(len(swing)) % season
    pattern = np.bincount(position, swing) / np.bincount(position)
    noise = np.square(swing - pattern[position]).sum() / (len(swing) - season)
    return bool(1 - noise / max(swing.var(ddof=1), 1e-18) > _STRONG_SEASON)


def _needs_difference(values: Floats) -> bool:
    """Does the KPSS test reject a steady level?"""
    from statsmodels.tsa.stattools import kpss

    if np.ptp(values) < 1e-9:
        return False
    lags = int(3 * np.sqrt(len(values)) / 13)
    return bool(kpss(values, nlags=lags)[0] > _KPSS_AT_5_PERCENT)
