"""Prediction intervals from the errors of a backtest, or from simulated demand."""

from statistics import NormalDist

import numpy as np

from ..common.arrays import Floats
from ..common.errors import EngineError
from .backtest import Backtest

# A step with fewer errors than this takes its spread from the steps before it.
_ENOUGH_ERRORS = 6
# How fast variance then grows with the step: halfway between errors that are
# independent and errors that persist.
_PERIOD_GROWTH, _TOTAL_GROWTH = 0.5, 1.5
# Demand cannot fall below 0, so it is skewed like a gamma distribution, up to this.
_MOST_SKEW = 1.0


def period_bounds(
    mean: Floats, backtest: Backtest, level: float
) -> tuple[Floats, Floats]:
    """Bounds on the demand of each period."""
    variance, count = _step_variances(
        backtest.errors, backtest.weights, mean, _PERIOD_GROWTH
    )
    reached = (~np.isnan(backtest.actuals)).sum(axis=0) >= 2 * _ENOUGH_ERRORS
    steps = max(int(reached.sum()), min(2, len(reached)))
    if count[0] >= _ENOUGH_ERRORS and 2 <= steps < len(mean):
        # Further out, only the level's wandering adds to the errors that were seen.
        further = np.arange(steps + 1, len(mean) + 1) - (steps + 1) / 2
        grown = variance[:steps].sum() / steps + _level_variance(backtest) * further
        variance[steps:] = np.maximum(grown, variance[steps - 1])
        count[steps:] = count[steps - 1]
    return _bounds(mean, variance, count, level)


def _level_variance(backtest: Backtest) -> float:
    """The mean square of what one more period changed in the forecast.

    The early origins are left out: there the level was still being learnt.
    """
    half = (len(backtest.origins) - 1) // 2
    forecasts, origins = backtest.forecasts[half:], backtest.origins[half:]
    gaps = origins[1:] - origins[:-1]
    step = np.minimum(gaps, forecasts.shape[1] - 1)
    moves = forecasts[1:, 0] - forecasts[np.arange(len(gaps)), step]
    return float(moves @ moves / (origins[-1] - origins[0]))


def total_bounds(
    mean: Floats, backtest: Backtest, level: float
) -> tuple[Floats, Floats]:
    """Bounds on the demand of the first period, the first two, and so on.

    Errors are summed over windows first, so an error that persists counts in full.
    """
    errors = backtest.errors[:, : len(mean)].cumsum(axis=1)
    variance, count = _step_variances(errors, backtest.weights, mean, _TOTAL_GROWTH)
    # Windows overlap, so they hold less evidence than their number says.
    independent = count / np.sqrt(np.arange(1, len(mean) + 1))
    return _bounds(mean.cumsum(), variance, independent, level)


def drawn_bounds(mean: Floats, draws: Floats, level: float) -> tuple[Floats, Floats]:
    """The quantiles of each row of draws, widened to hold its mean."""
    tail = _tail(level)
    low, high = np.quantile(draws, [tail, 1 - tail], axis=1, method="inverted_cdf")
    return np.minimum(low, mean), np.maximum(high, mean)


def _tail(level: float) -> float:
    if not 0 < level < 1:
        raise EngineError(f"level must lie between 0 and 1, such as 0.9, not {level}.")
    return (1 - level) / 2


def _step_variances(
    errors: Floats, weights: Floats, mean: Floats, growth: float
) -> tuple[Floats, Floats]:
    """Each step's mean squared error, and how many errors stand behind it."""
    squares = np.square(errors[:, : len(mean)])
    known, squares = ~np.isnan(squares), np.fmax(squares, 0.0)
    count = known.sum(axis=0)
    measured = [*(count >= _ENOUGH_ERRORS).tolist(), False].index(False)
    if measured:
        variance = (weights @ squares)[:measured] / (weights @ known)[:measured]
    else:
        # With so little to go on, add one error as large as the forecast itself.
        measured = 1
        variance = (squares[:, :1].sum(axis=0) + mean.max() ** 2) / (count[0] + 1)
    step = np.arange(1, len(mean) + 1)
    source = np.minimum(step, measured)
    return variance[source - 1] * (step / source) ** growth, 1.0 * count[source - 1]


def _bounds(
    mean: Floats, variance: Floats, count: Floats, level: float
) -> tuple[Floats, Floats]:
    z = -NormalDist().inv_cdf(_tail(level))
    # Student's quantile, by the Cornish-Fisher expansion.
    freedom = np.maximum(count, 3)
    t = z + (z**3 + z) / (4 * freedom)
    t += (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
    deviation = np.sqrt(variance)
    skew = np.minimum(2 * deviation / np.maximum(mean, 1e-150), _MOST_SKEW)
    lean = np.minimum(np.maximum(skew * ((z * z - 1) / 6), t / -2), t / 2)
    return np.maximum(mean + (lean - t) * deviation, 0.0), mean + (lean + t) * deviation
