"""Prediction intervals from the errors of a backtest, or from simulated demand."""

from statistics import NormalDist

import numpy as np

from .backtest import Backtest
from .errors import EngineError
from .series import Floats

# A step with fewer errors than this takes its spread from the steps before it.
_ENOUGH_ERRORS = 6
# How fast variance then grows with the step: halfway between errors that are
# independent and errors that persist.
_PERIOD_GROWTH, _TOTAL_GROWTH = 0.5, 1.5


def period_bounds(
    mean: Floats, backtest: Backtest, level: float
) -> tuple[Floats, Floats]:
    """Bounds on the demand of each period."""
    variance, count = _spread(backtest.errors, backtest.weights, mean, _PERIOD_GROWTH)
    return _bounds(mean, variance, count, level)


def total_bounds(
    mean: Floats, backtest: Backtest, level: float
) -> tuple[Floats, Floats]:
    """Bounds on the demand of the first period, the first two, and so on.

    Errors are summed over windows first, so an error that persists counts in full.
    """
    errors = backtest.errors[:, : len(mean)].cumsum(axis=1)
    variance, count = _spread(errors, backtest.weights, mean, _TOTAL_GROWTH)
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


def _spread(
    errors: Floats, weights: Floats, mean: Floats, growth: float
) -> tuple[Floats, Floats]:
    """Each step's mean squared error, and how many errors stand behind it."""
    known = ~np.isnan(errors[:, : len(mean)])
    squares = np.square(np.where(known, errors[:, : len(mean)], 0.0))
    count = known.sum(axis=0)
    measured = int(np.cumprod(count >= _ENOUGH_ERRORS).sum())
    if measured:
        weight = known[:, :measured] * weights[:, None]
        variance = (squares[:, :measured] * weight).sum(axis=0) / weight.sum(axis=0)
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
    reach = t * np.sqrt(variance)
    return np.maximum(mean - reach, 0.0), mean + reach
