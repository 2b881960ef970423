"""Measures of forecast accuracy, computed from a backtest."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Flags, Floats, Ints
from ..common.ragged import Ragged
from .backtest import Backtest

# The tracking signal sums this many of the latest one-step errors.
_TRACKED = 12
# SPEC charges this for a unit that is short for one period.
_SHORTAGE_COST = 0.75
# It charges this for a unit that is held for one period.
_HOLDING_COST = 0.25
# Errors below this share of the largest demand are rounding.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Scores:
    """The accuracy of a backtest. A score that is undefined is NaN.

    Means are taken over all origins and steps, with `Backtest.weights`. The error e is
    actual less forecast, so a positive bias means that the forecast was too low.

    Attributes:
        mape: 100 * mean(|e| / actual). It is undefined if any actual is 0.
        smape: 200 * mean(|e| / (actual + forecast)), from 0 to 200.
        mase: `mad` / the history's mean absolute change from one season to the next.
        rmsse: `rmse` / the history's root mean squared change from period to period.
        mad: mean(|e|), in demand per period.
        rmse: sqrt(mean(e²)), in demand per period.
        bias: mean(e), in demand per period.
        spec: The stock-keeping cost of the one-step forecasts, unweighted. See `spec`.
        tracking_signal: sum(e) / mean(|e|) over the last 12 one-step errors.

    >>> from .pipeline import forecast
    >>> (result,) = forecast([[1, 2, 3, 4]], 1, 1, "naive")
    >>> round(result.scores.bias, 2), round(result.scores.tracking_signal, 2)
    (1.0, 3.0)
    """

    mape: float
    smape: float
    mase: float
    rmsse: float
    mad: float
    rmse: float
    bias: float
    spec: float
    tracking_signal: float


class Scorer:
    """Scores forecasts against the actual demand of a batch of backtests.

    It prepares the actuals and the scales once, so that several methods can be scored
    on the same origins. `histories` give the scales of MASE and RMSSE.
    """

    def __init__(
        self,
        backtests: Sequence[Backtest],
        histories: Sequence[Floats],
        season_length: int,
    ):
        cells, actuals = Ragged.joining([b.actuals.ravel() for b in backtests])
        origins, weights = Ragged.joining([b.weights for b in backtests])
        by_origin = Ragged(
            origins.broadcast(np.array([b.actuals.shape[1] for b in backtests]))
        )
        self._known: Flags = ~np.isnan(actuals)
        self._runs, self._actuals = cells.where(self._known), actuals[self._known]
        weights = by_origin.broadcast(weights)[self._known]
        self._weights = weights / self._runs.broadcast(self._runs.sum(weights))
        # The one-step forecasts.
        followed = self._known[by_origin.starts]
        self._next_runs, self._next = (
            origins.where(followed),
            by_origin.starts[followed],
        )
        self._next_actuals = actuals[self._next]
        periods, history = Ragged.joining(histories)
        absolute, self._squared_scale = _mean_changes(periods, history, 1)
        seasonal, _ = _mean_changes(periods, history, season_length)
        self._absolute_scale = np.where(np.isnan(seasonal), absolute, seasonal)

    def score(self, tables: Sequence[Floats]) -> list[Scores | None]:
        """Score one table of forecasts (origins x steps) for each backtest.

        A backtest without any known actual gets None.
        """
        forecasts = np.concatenate([table.ravel() for table in tables])
        actuals, predicted = self._actuals, forecasts[self._known]
        errors = actuals - predicted
        absolute = np.abs(errors)
        mad, rmse = self._average(absolute), np.sqrt(self._average(np.square(errors)))
        total = np.maximum(actuals + predicted, np.finfo(float).tiny)
        one_step = self._next_runs, self._next_actuals, forecasts[self._next]
        columns = (
            100 * self._average(_ratio(absolute, actuals)),
            200 * self._average(absolute / total),
            _ratio(mad, self._absolute_scale),
            _ratio(rmse, self._squared_scale),
            mad,
            rmse,
            self._average(errors),
            spec(*one_step),
            _tracking_signal(*one_step),
        )
        rows = zip(self._runs.counts, np.transpose(columns).tolist(), strict=True)
        return [Scores(*row) if count else None for count, row in rows]

    def _average(self, values: Floats) -> Floats:
        return self._runs.sum(values * self._weights)


def spec(runs: Ragged, actuals: Floats, forecasts: Floats) -> Floats:
    """Return each series' stock-keeping-oriented prediction error cost (SPEC).

    The source is Martin, Spitzer and Kühl (2020). Forecasts are treated as deliveries
    and actuals as withdrawals, first in, first out. In each period, every unit that is
    owed costs 0.75 times its age, and every unit held 0.25 times its age. The result is
    the mean cost per period.

    Args:
        runs: Says which elements of the two arrays belong to which series.
        actuals: The demand of each period.
        forecasts: The one-step forecast of each period.

    >>> spec(Ragged([2]), np.array([0.0, 4.0]), np.array([4.0, 0.0])).tolist()
    [0.5]
    """
    flows = np.array([runs.table(actuals), runs.table(forecasts)])
    period = np.arange(flows.shape[2])
    totals, arrivals = flows.cumsum(axis=2), (flows * period).cumsum(axis=2)
    matched = totals.min(axis=0)
    ages = (period + 1) * (totals - matched) - arrivals
    for side in range(2):
        for row, *known in zip(
            ages[side], matched, totals[side], arrivals[side], strict=True
        ):
            # Add back the arrival periods of the units that are already matched.
            row += np.interp(*known)
    owed, held = np.maximum(runs.sum(ages[:, runs.inside]), 0.0)
    return _ratio(_SHORTAGE_COST * owed + _HOLDING_COST * held, runs.counts)


def _tracking_signal(runs: Ragged, actuals: Floats, forecasts: Floats) -> Floats:
    latest = runs.position >= runs.broadcast(runs.counts - _TRACKED)
    tracked, errors = runs.where(latest), (actuals - forecasts)[latest]
    mad = _ratio(tracked.sum(np.abs(errors)), tracked.counts)
    exact = mad <= _ROUNDING * runs.table(actuals).max(axis=1)
    return np.where(exact, 0.0, _ratio(tracked.sum(errors), mad))


def _mean_changes(runs: Ragged, values: Floats, lag: int) -> tuple[Floats, Floats]:
    """Each run's mean absolute and root mean squared change over `lag` periods."""
    changes = values - np.roll(values, lag)
    known = (runs.position >= lag) & ~np.isnan(changes)
    runs, changes = runs.where(known), changes[known]
    absolute, squared = (
        _ratio(runs.sum(sizes), runs.counts)
        for sizes in (np.abs(changes), np.square(changes))
    )
    return absolute, np.sqrt(squared)


def _ratio(values: Floats, scales: Floats | Ints) -> Floats:
    return values / np.where(scales > 0, scales, np.nan)
