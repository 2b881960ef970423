"""The naive methods: repeat the last period, or the last season.

>>> from ..pipeline import forecast
>>> (result,) = forecast([[1, 5, 2, 6]], 3, 2, "seasonal_naive")
>>> result.mean.tolist()
[2.0, 6.0, 2.0]
"""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import running_total
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .moving_average import moving_average


def _naive(batch: Sequence[Series]) -> list[Prediction]:
    reason = Note(Code.FALLBACK_SPARSE)
    return [moving_average(s, 1).except_at(s.sparse, reason) for s in batch]


def _seasonal_naive(series: Series) -> Prediction:
    task, values, origins = series.task, series.values, series.origins
    length = task.season_length
    if length < 2:
        return Prediction.refused(series, Note(Code.FALLBACK_NO_SEASON))
    # Fill an unknown period from the latest season in which it is known, or else from
    # the last known period before it. The first period is always known.
    seen = np.where(np.isnan(values), -1, np.arange(len(values)))
    seasons = np.append(seen, np.full(-len(seen) % length, -1)).reshape(-1, length)
    source = np.maximum.accumulate(seasons).ravel()[: len(seen)]
    filled = values[np.where(source < 0, np.maximum.accumulate(seen), source)]
    last_season = filled[np.maximum(origins[:, None] + np.arange(-length, 0), 0)]
    # Sparse demand is seasonal only if most of it returns a season later.
    occurs = filled > 0
    earlier = np.append(np.zeros(length, dtype=bool), occurs)[: len(occurs)]
    repeats = running_total(occurs & earlier)[origins]
    scattered = series.sparse & (2 * repeats <= running_total(earlier)[origins])
    prediction = Prediction.repeating(series, last_season)
    prediction = prediction.except_at(scattered, Note(Code.FALLBACK_SPARSE))
    # With only one season, a seasonal pattern and a product launch look the same.
    return prediction.needing(series, length + 1)


NAIVE = Method(_naive)
SEASONAL_NAIVE = Method(lambda batch: list(map(_seasonal_naive, batch)), seasonal=True)
