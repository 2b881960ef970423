"""The mean of the latest known periods: the baseline, and the last fallback."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.arrays import Ints, running_total
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .intermittent import discounted_sums

# These windows are tried, in years. The customary one is first, so it wins a tie.
_WINDOWS = np.array([1 / 4, 2, 1, 3 / 4, 1 / 2, 1 / 3, 1 / 6, 1 / 12, 1 / 26])


def moving_average(series: Series, window: int | None) -> Prediction:
    """Forecast the mean of the last known periods, in multiples of the series' unit.

    Args:
        series: The history.
        window: The number of periods to average, or None for about three months.

    >>> from ..options import Options
    >>> from ..series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0, 2, 4]), task)
    >>> moving_average(series, 2).mean.tolist()
    [3.0, 3.0]
    """
    return _average(series, window or series.task.quarter)


def _average(series: Series, window: Ints | int) -> Prediction:
    totals = running_total(series.values[~np.isnan(series.values)])
    demand = totals[series.known] - totals[np.maximum(series.known - window, 0)]
    periods = np.minimum(series.known + series.idle_lead, window)
    return Prediction.flat(series, demand / periods)


def _best_windows(series: Series) -> Ints:
    """Return the window with the least squared one-step error, at each origin."""
    values, year = series.values[~np.isnan(series.values)], series.task.year
    windows = np.maximum(np.rint(_WINDOWS * year), 2).astype(np.int64)
    totals, ends = running_total(values), np.arange(1, len(values))[:, None]
    starts = np.maximum(ends - windows, 0)
    errors = np.zeros((len(values), len(windows)))
    errors[1:] = values[1:, None] - (totals[ends] - totals[starts]) / (ends - starts)
    # An error's weight halves in a year.
    misfit = discounted_sums(np.square(errors.T), 0.5 ** (1 / max(year, 12)))
    misfit = misfit.T[series.known - 1]
    # The tolerance keeps rounding errors from deciding a tie.
    best = misfit <= misfit.min(axis=1, keepdims=True) * (1 + 1e-9) + 1e-18
    return np.asarray(windows[best.argmax(axis=1)])


def _best_average(series: Series) -> Prediction:
    windows = _best_windows(series)
    periods = min(windows[-1], series.known[-1] + series.idle_lead[-1])
    note = Note(Code.WINDOW_CHOSEN, {"periods": int(periods)})
    return replace(_average(series, windows), notes=(note,))


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    return [moving_average(s, s.task.options.moving_average_window) for s in batch]


MOVING_AVERAGE = Method(_predict)
BEST_WINDOW = Method(lambda batch: [_best_average(s) for s in batch])
