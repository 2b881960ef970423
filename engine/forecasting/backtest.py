"""Past forecasts beside what then happened."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Backtest:
    """The forecasts from past origins, beside the demand that followed.

    This is rolling-origin evaluation. Row i was forecast from `history[:origins[i]]`
    alone, and its column j is period `origins[i] + j`. There are no rows when the
    history is too short.

    Attributes:
        origins: The number of periods before each forecast origin, ascending.
        forecasts: Demand per period, with one row per origin and one column per step.
        actuals: The real demand of the same periods. It is NaN if unknown or still to
            come, and 0 if the period was negative.

    >>> history, forecasts = np.array([4.0, 6, 5]), np.array([[4.0], [6.0]])
    >>> Backtest.of(history, np.array([1, 2]), forecasts).errors.tolist()
    [[2.0], [-1.0]]
    """

    origins: Ints
    forecasts: Floats
    actuals: Floats

    @classmethod
    def of(cls, history: Floats, origins: Ints, forecasts: Floats) -> "Backtest":
        """Pair `forecasts` with the demand that followed each origin in `history`."""
        steps = forecasts.shape[1]
        padded = np.concatenate([np.maximum(history, 0.0), np.full(steps, np.nan)])
        return cls(origins, forecasts, padded[origins[:, None] + np.arange(steps)])

    def rescaled(self, period: int, factor: float) -> "Backtest":
        """Multiply the demand before `period`, and the forecasts made from it alone."""
        periods = self.origins[:, None] + np.arange(self.actuals.shape[1])
        return Backtest(
            self.origins,
            self.forecasts * np.where(self.origins <= period, factor, 1.0)[:, None],
            self.actuals * np.where(periods < period, factor, 1.0),
        )

    @property
    def errors(self) -> Floats:
        """Actual less forecast: positive when the forecast was too low."""
        return self.actuals - self.forecasts

    @cached_property
    def weights(self) -> Floats:
        """The weight of each origin in scores and intervals. The latest has 1.

            weight = 0.5 ** (age / half_life)

        The half-life is half the age of the oldest origin, and at least 6 periods.
        """
        if not self.origins.size:
            return np.empty(0)
        age = self.origins[-1] - self.origins
        return np.asarray(0.5 ** (age / max(age[0] / 2, 6)))


def fill_origins(few: Backtest, many: Backtest) -> Backtest:
    """Estimate a slow method's forecasts at the origins where it was not fitted.

    Each estimate is the fast method's forecast, plus the difference between the two
    methods at one of the slow method's origins so far, scaled to the present level. This
    uses only the past. The origins take turns, because a difference is mostly noise:
    carried for a quarter of a year, it would look like a lasting error.

    Args:
        few: The slow method's backtest. Its origins are among those of `many`.
        many: A fast method's backtest of the same history.

    >>> history = np.array([4.0, 6, 5])
    >>> few = Backtest.of(history, np.array([1]), np.array([[5.0]]))
    >>> many = Backtest.of(history, np.array([1, 2]), np.array([[4.0], [6.0]]))
    >>> fill_origins(few, many).forecasts.tolist()
    [[5.0], [7.4]]
    """
    if not few.origins.size:
        return many
    rows = np.searchsorted(many.origins, few.origins)
    gaps = few.forecasts - many.forecasts[rows]
    latest = np.searchsorted(few.origins, many.origins, side="right") - 1
    turn = (latest - many.origins + few.origins[latest]) % np.maximum(latest + 1, 1)
    # The gap is added to both levels, so that a level of zero scales nothing to infinity.
    cushion = np.abs(gaps[turn]) + (gaps[turn] == 0)
    scale = (many.forecasts + cushion) / (many.forecasts[rows[turn]] + cushion)
    shift = np.where(latest[:, None] >= 0, gaps[turn], 0.0) * scale
    forecasts = np.maximum(many.forecasts + shift, 0.0)
    forecasts[rows] = few.forecasts
    return Backtest(many.origins, forecasts, many.actuals)
