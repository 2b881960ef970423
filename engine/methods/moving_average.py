"""The mean of the latest known periods: the baseline, and the last fallback."""

from collections.abc import Sequence

import numpy as np

from ..series import Series, running_total
from .base import Method, Prediction


def moving_average(series: Series, window: int | None) -> Prediction:
    """Average `window` periods, by default about three months."""
    window = window or series.task.quarter
    totals = running_total(series.values[~np.isnan(series.values)])
    demand = totals[series.known] - totals[np.maximum(series.known - window, 0)]
    periods = np.minimum(series.known + series.idle_lead, window)
    return Prediction.flat(series, demand / periods)


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    return [moving_average(s, s.task.options.moving_average_window) for s in batch]


MOVING_AVERAGE = Method(_predict)
