"""Past forecasts beside what then happened."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Backtest:
    """Rolling-origin forecasts; it has no rows when the history is too short.

    Row i was forecast from `history[:origins[i]]` alone, and its column j is period
    `origins[i] + j`. An actual is NaN when unknown or past the end, and 0 when the
    period was negative.
    """

    origins: Ints
    forecasts: Floats
    actuals: Floats

    @classmethod
    def of(cls, history: Floats, origins: Ints, forecasts: Floats) -> "Backtest":
        steps = forecasts.shape[1]
        padded = np.concatenate([np.maximum(history, 0.0), np.full(steps, np.nan)])
        return cls(origins, forecasts, padded[origins[:, None] + np.arange(steps)])

    @property
    def errors(self) -> Floats:
        """Actual less forecast: positive when the forecast was too low."""
        return self.actuals - self.forecasts

    @cached_property
    def weights(self) -> Floats:
        """One an origin: 1 for the latest, halving over each half of their span."""
        if not self.origins.size:
            return np.empty(0)
        age = self.origins[-1] - self.origins
        return np.asarray(0.5 ** (age / max(age[0] / 2, 6)))


def fill_origins(few: Backtest, many: Backtest) -> Backtest:
    """A stand-in for a slow method's forecasts from all the origins of `many`.

    Between its own origins, the slow method is taken to differ from the fast one by
    as much as it last did. That rests on the past alone, and errs on the wide side,
    whereas a forecast left standing for a quarter would miss every turn since.
    """
    if not few.origins.size:
        return many
    rows = np.searchsorted(many.origins, few.origins)
    gaps = (few.forecasts - many.forecasts[rows]).mean(axis=1)
    latest = np.searchsorted(few.origins, many.origins, side="right") - 1
    shift = np.where(latest >= 0, gaps[latest], 0.0)
    forecasts = np.maximum(many.forecasts + shift[:, None], 0.0)
    forecasts[rows] = few.forecasts
    return Backtest(many.origins, forecasts, many.actuals)
