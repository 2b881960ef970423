"""How good a backtest was."""

from dataclasses import dataclass
from math import nan, sqrt

import numpy as np

from .backtest import Backtest
from .series import Floats

# The tracking signal sums this many of the latest one-step errors.
_TRACKED = 12
# Martin, Spitzer and Kühl's (2020) costs of a unit short and a unit held, a period.
_SHORTAGE_COST, _HOLDING_COST = 0.75, 0.25
# Errors below this share of the largest demand are rounding.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Scores:
    """Weighted over origins and steps; NaN where undefined.

    An error is actual less forecast, so a positive bias or tracking signal means that
    the forecast was too low.
    """

    mape: float  # percent; undefined if any actual is 0
    smape: float  # percent, 0 to 200
    mase: float  # over the history's mean absolute change across a season
    rmsse: float  # over the history's root mean squared change across a period
    mad: float
    rmse: float
    bias: float
    spec: float  # of the one-step forecasts, unweighted
    tracking_signal: float  # the latest one-step errors, summed, over their MAD


class Scorer:
    """Scores any forecasts made from the origins of one backtest."""

    def __init__(self, backtest: Backtest, history: Floats, season_length: int):
        self._known = ~np.isnan(backtest.actuals)
        self._actuals = backtest.actuals[self._known]
        self._next_actuals = backtest.actuals[self._known[:, 0], 0]
        weights = np.repeat(backtest.weights, self._known.sum(axis=1))
        self._weights = weights / weights.sum() if weights.size else weights
        changes = _changes(history, 1)
        seasonal = _changes(history, season_length)
        self._absolute_scale = _mean(np.abs(seasonal if seasonal.size else changes))
        self._squared_scale = sqrt(_mean(np.square(changes)))

    def score(self, forecasts: Floats) -> Scores | None:
        """None when no forecast has a known actual."""
        actuals = self._actuals
        if not actuals.size:
            return None
        predicted = forecasts[self._known]
        errors = actuals - predicted
        absolute = np.abs(errors)
        mad = self._average(absolute)
        rmse = sqrt(self._average(np.square(errors)))
        total = np.maximum(actuals + predicted, np.finfo(float).tiny)
        next_forecasts = forecasts[self._known[:, 0], 0]
        return Scores(
            mape=100 * self._average(absolute / actuals) if actuals.all() else nan,
            smape=200 * self._average(absolute / total),
            mase=_ratio(mad, self._absolute_scale),
            rmsse=_ratio(rmse, self._squared_scale),
            mad=mad,
            rmse=rmse,
            bias=self._average(errors),
            spec=spec(self._next_actuals, next_forecasts),
            tracking_signal=_tracking_signal(self._next_actuals, next_forecasts),
        )

    def _average(self, values: Floats) -> float:
        return float((values * self._weights).sum())


def spec(actuals: Floats, forecasts: Floats) -> float:
    """Stock-keeping-oriented prediction error costs.

    Forecasts are delivered and actuals taken out, first in, first out. In each period
    every unit owed or held costs its age.
    """
    if not actuals.size:
        return nan
    period = np.arange(len(actuals))
    demanded, delivered = actuals.cumsum(), forecasts.cumsum()
    matched = np.minimum(demanded, delivered)

    def total_age(flow: Floats, total: Floats) -> float:
        arrivals = (flow * period).cumsum()
        # Between 0 and total[0] arrivals is 0, which np.interp holds to the left.
        waiting = arrivals - np.interp(matched, total, arrivals)
        return max(float(((period + 1) * (total - matched) - waiting).sum()), 0.0)

    owed, held = total_age(actuals, demanded), total_age(forecasts, delivered)
    return (_SHORTAGE_COST * owed + _HOLDING_COST * held) / len(actuals)


def _tracking_signal(actuals: Floats, forecasts: Floats) -> float:
    errors = (actuals - forecasts)[-_TRACKED:]
    mad = _mean(np.abs(errors))
    if errors.size and mad <= _ROUNDING * actuals.max():
        return 0.0
    return _ratio(float(errors.sum()), mad)


def _changes(history: Floats, lag: int) -> Floats:
    changes = history[lag:] - history[:-lag]
    return changes[~np.isnan(changes)]


def _mean(values: Floats) -> float:
    return float(values.sum()) / values.size if values.size else nan


def _ratio(value: float, scale: float) -> float:
    return value / scale if scale > 0 else nan
