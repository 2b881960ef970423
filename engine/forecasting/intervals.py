"""Prediction intervals from the errors of a backtest, or from simulated demand."""

from statistics import NormalDist

import numpy as np

from ..common.arrays import Floats
from ..common.errors import EngineError
from .backtest import Backtest

# A step with fewer errors than this takes its variance from the steps before it.
_ENOUGH_ERRORS = 6
# The variance of one period then grows as the step to this power.
_PERIOD_GROWTH = 0.5
# The variance of a total grows as the step to this power. That is halfway between
# independent errors (1) and errors that persist (2).
_TOTAL_GROWTH = 1.5
# Demand cannot be negative, so it is skewed like a gamma distribution. The skewness is
# limited to this.
_MOST_SKEW = 1.0
# The variance of an error grows as the forecast to this power. It would be 1 for counts
# of independent customers, and 2 for noise in proportion to the level.
_LEVEL_POWER = 1.5
# This share of the mean forecast is added first, as a forecast of 0 is not certain.
_LEVEL_FLOOR = 0.2


def period_bounds(
    mean: Floats, backtest: Backtest, level: float
) -> tuple[Floats, Floats]:
    """Return the low and the high bound of the demand of each period ahead.

        bound = mean + (skew correction ± t) * RMSE

    RMSE is the backtest's weighted error at that step, scaled to the level that is
    forecast, and t is Student's quantile. The skew correction is the first term of the
    Cornish-Fisher expansion.

    Args:
        mean: The forecast demand of each period.
        backtest: Past forecasts in the same unit.
        level: The probability that demand lies between the bounds, such as 0.9.

    >>> past = Backtest.of(np.tile([9.0, 11], 9), np.arange(18), np.full((18, 1), 10))
    >>> np.round(period_bounds(np.array([10.0]), past, 0.9), 1).tolist()
    [[8.3], [11.8]]
    """
    variance, count = _step_variances(
        backtest.errors, backtest.weights, mean, _PERIOD_GROWTH
    )
    reached = (~np.isnan(backtest.actuals)).sum(axis=0) >= 2 * _ENOUGH_ERRORS
    steps = max(int(reached.sum()), min(2, len(reached)))
    if count[0] >= _ENOUGH_ERRORS and 2 <= steps < len(mean):
        # Beyond the tested steps, the variance grows as in a random walk of the level.
        further = np.arange(steps + 1, len(mean) + 1) - (steps + 1) / 2
        grown = variance[:steps].sum() / steps + _level_variance(backtest) * further
        variance[steps:] = np.maximum(grown, variance[steps - 1])
        count[steps:] = count[steps - 1]
    variance *= _level_factors(mean, backtest.forecasts[:, 0], backtest)
    return _bounds(mean, variance, count, level)


def _level_factors(ahead: Floats, past: Floats, backtest: Backtest) -> Floats:
    """Return the variance at each forecast level `ahead`, over that at the `past` ones.

    Errors are larger in the high season than in the low one, and a backtest averages
    over both.
    """
    known = ~np.isnan(backtest.actuals[:, 0])
    weights, past = backtest.weights[known], past[known]
    if len(past) < _ENOUGH_ERRORS or not past.any():
        return np.ones(len(ahead))
    total = weights.sum()
    floor = _LEVEL_FLOOR * (weights @ past) / total
    usual = weights @ (past / floor + 1) ** _LEVEL_POWER / total
    return np.asarray((ahead / floor + 1) ** _LEVEL_POWER / usual)


def _level_variance(backtest: Backtest) -> float:
    """Return the mean squared change that one more period made to the forecast.

    The first half of the origins is left out, because the level was not yet settled.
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
    """Return bounds on the total demand of the first period, the first two, and so on.

    The arguments and the equation are those of `period_bounds`. The errors are first
    summed over the steps, so an error that persists counts in full.

    >>> past = Backtest.of(np.tile([9.0, 11], 9), np.arange(18), np.full((18, 2), 10))
    >>> low, high = total_bounds(np.array([10.0, 10.0]), past, 0.9)
    >>> float(low[1]), float(high[1])  # the errors of two periods cancel out
    (20.0, 20.0)
    """
    errors = backtest.errors[:, : len(mean)].cumsum(axis=1)
    variance, count = _step_variances(errors, backtest.weights, mean, _TOTAL_GROWTH)
    past = backtest.forecasts[:, : len(mean)].mean(axis=1)
    steps = np.arange(1, len(mean) + 1)
    variance *= _level_factors(mean.cumsum() / steps, past, backtest)
    # The sums overlap, so they are worth fewer independent observations.
    independent = count / np.sqrt(steps)
    return _bounds(mean.cumsum(), variance, independent, level)


def drawn_bounds(mean: Floats, draws: Floats, level: float) -> tuple[Floats, Floats]:
    """Return quantiles of simulated demand, widened if needed to include the mean.

    Args:
        mean: The forecast demand of each period.
        draws: Simulated demand, with one row per period and one column per draw.
        level: The probability that demand lies between the bounds.

    >>> np.ravel(drawn_bounds(np.array([4.5]), np.arange(10.0)[None], 0.5)).tolist()
    [2.0, 7.0]
    """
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
    """Return each step's mean squared error, and the number of errors it rests on."""
    squares = np.square(errors[:, : len(mean)])
    known, squares = ~np.isnan(squares), np.fmax(squares, 0.0)
    count = known.sum(axis=0)
    measured = [*(count >= _ENOUGH_ERRORS).tolist(), False].index(False)
    if measured:
        variance = (weights @ squares)[:measured] / (weights @ known)[:measured]
    else:
        # There are too few errors, so add one as large as the forecast itself.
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
