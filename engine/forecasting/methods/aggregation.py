"""ADIDA and IMAPA: smooth sparse demand in buckets of several periods.

>>> from ..pipeline import forecast
>>> (result,) = forecast([[6, 0, 0] * 8], 1, 1, "adida")
>>> result.mean.round(2).tolist()
[2.0]
"""

import numpy as np

from ...common.arrays import Floats, Ints, running_total
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series

# The weights of simple smoothing with alpha 0.1. They stop at 0.1% of the first.
_WEIGHTS = 0.9 ** np.arange(66)
# IMAPA tries at most this many bucket sizes, evenly spaced.
_MOST_SIZES = 12


def _usual_interval(series: Series) -> Ints:
    """Return the mean number of periods per demand, rounded, at each origin."""
    periods = series.known + series.idle_lead
    return (2 * periods + series.demands) // (2 * series.demands)


def _smoothed(series: Series, sizes: Ints) -> Floats:
    """Return the demand per period at each origin, smoothed in buckets of `sizes`.

    Buckets are counted back from the origin. The oldest may be short, and then it
    counts only for the periods that it has.
    """
    totals = running_total(series.values[~np.isnan(series.values)])
    edges = series.known[:, None] - sizes[:, None] * np.arange(len(_WEIGHTS) + 1)
    demand = np.diff(totals[np.maximum(edges, 0)])
    periods = np.diff(np.maximum(edges, -series.idle_lead[:, None]))
    return np.abs((demand * _WEIGHTS).sum(axis=1) / (periods * _WEIGHTS).sum(axis=1))


def _adida(series: Series) -> Floats:
    """Use buckets as long as the usual interval (Nikolopoulos et al. 2011)."""
    return _smoothed(series, _usual_interval(series))


def _imapa(series: Series) -> Floats:
    """Average over bucket sizes up to that (Petropoulos and Kourentzes 2015)."""
    largest = _usual_interval(series)
    count = np.minimum(largest, _MOST_SIZES)
    total = np.zeros(len(count))
    for step in range(1, int(count.max()) + 1):
        sizes = -(-largest * step // count)
        total += np.where(step <= count, _smoothed(series, sizes), 0.0)
    return total / count


def _predict(series: Series, rates: Floats) -> Prediction:
    prediction = Prediction.flat(series, rates)
    return prediction.except_at(series.dormant > 0, Note(Code.FALLBACK_DORMANT))


ADIDA = Method(lambda batch: [_predict(s, _adida(s)) for s in batch], fallback="tsb")
IMAPA = Method(lambda batch: [_predict(s, _imapa(s)) for s in batch], fallback="tsb")
