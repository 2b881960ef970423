"""Enough out-of-sample errors for intervals and red zones, from a slow method's few."""

import numpy as np

from .backtest import Backtest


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
