"""The season that an item's category shows, and how far the item follows it.

A category adds up many items, so its season is far less noisy than that of one item.
"""

from functools import lru_cache

import numpy as np

from ...common.arrays import Floats
from .seasonality import seasonal_indices, shrink

# Without evidence, an item is expected to have this share of its category's season.
_PRIOR_SLOPE = 0.8
# This is the variance of that share between items: its parameter uncertainty.
_PRIOR_SLOPE_VARIANCE = 0.15
# The indices of this many category histories are remembered, as items share them.
_REMEMBERED = 256
# A single season cannot show what recurs, so its noise counts this many times.
_SINGLE_SEASON_NOISE = 2.0


def category_indices(category: Floats, season_length: int, year: int) -> Floats | None:
    """Return a category's seasonal indices, or None. One whole season is enough.

    The first index belongs to the first period.

    >>> wave = np.repeat([1.0, 3.0], 6)
    >>> category_indices(wave, 12, 12)[[0, -1]].round(1).tolist()
    [0.5, 1.5]
    """
    return _remembered_indices(category.tobytes(), season_length, year)


@lru_cache(maxsize=_REMEMBERED)
def _remembered_indices(data: bytes, season_length: int, year: int) -> Floats | None:
    category = np.frombuffer(data)
    if len(category) >= 2 * season_length:
        return seasonal_indices([category], season_length, year)[0]
    return _single_season(category, season_length)


def _single_season(category: Floats, length: int) -> Floats | None:
    """Return indices from one to two seasons of history.

    Growth is measured on the periods that were seen twice, and taken out. Without such
    periods, it is taken for a part of the season. Noise is judged by the median change
    from one period to the next, which a few sharp peaks do not raise.
    """
    if len(category) < length or length < 12:
        return None
    early, late = category[:-length], category[length:]
    twice = (early > 0) & (late > 0)
    growth = 0.0
    if twice.any():
        trust = twice.sum() / (twice.sum() + length / 12)
        growth = trust * np.log(late[twice].sum() / early[twice].sum())
    level = np.full(2 * length, np.nan)
    level[: len(category)] = category / np.exp(
        growth * np.arange(len(category)) / length
    )
    seen = np.count_nonzero(~np.isnan(level.reshape(2, -1)), axis=0)
    total = np.nansum(level.reshape(2, -1), axis=0)
    if np.count_nonzero(total) < length / 2:
        return None
    raw = total / np.maximum(seen, 1)
    raw = np.where(seen > 0, raw / raw[seen > 0].mean(), 1.0)
    # The median change of normal noise is 0.95 of its standard deviation.
    noise = np.square(np.median(np.abs(np.diff(raw))) / 0.95) * _SINGLE_SEASON_NOISE
    swing = shrink(raw[None] - 1, np.array([noise]))[0]
    return np.maximum(1 + swing, 0.01) if swing.any() else None


def borrowed_indices(
    values: Floats, category_periods: int, indices: Floats | None
) -> Floats | None:
    """Return the category's indices, scaled by how closely the item has followed them.

        item's index = 1 + slope * (category's index - 1)

    The slope is a Bayesian regression of the item on the category, and at most 1. The
    result is None if it is not positive. The first index belongs to `values[0]`.

    Args:
        values: The item's demand per period.
        category_periods: The length of the category's history. Both end together.
        indices: The category's seasonal indices, or None.

    >>> borrowed_indices(np.ones(2), 8, np.array([0.5, 1.5])).round(2).tolist()
    [0.6, 1.4]
    """
    if indices is None:
        return None
    indices = np.roll(indices, len(values) - category_periods)
    known = np.flatnonzero(~np.isnan(values))
    slope = _PRIOR_SLOPE
    if len(known) >= 4:
        # Regress the item on the category, and move the slope toward its prior.
        ours, theirs = values[known], indices[known % len(indices)]
        ours, theirs = ours / ours.mean() - 1, theirs / theirs.mean() - 1
        sum_of_squares, joint = np.square(theirs).sum(), (ours * theirs).sum()
        misfit = np.square(ours).sum() - joint * joint / (sum_of_squares + 1e-20)
        prior_weight = max(misfit / (len(known) - 2), 1e-9) / _PRIOR_SLOPE_VARIANCE
        slope = min(
            (joint + prior_weight * _PRIOR_SLOPE) / (sum_of_squares + prior_weight), 1.0
        )
    return 1 + slope * (indices - 1) if slope > 0 else None
