"""Classical seasonal indices, shrunk toward 1 by their share of noise."""

from itertools import pairwise

import numpy as np

from ..series import Floats, running_total

# No period is expected to be quite empty: the pattern may change.
_LOWEST_INDEX = 0.01
# How much further above the noise a pattern must stand when few demands make it up:
# two of them falling in the same month is usually a coincidence.
_SCEPTICISM = 4.0
# A year's weight against the year after it.
_YEARLY_MEMORY = 0.8
# Harmonics are shrunk in bands that start here, so that a long season can keep its
# broad shape and lose its jitter.
_BANDS = (1, 3, 7, 14, 28, 56)
_SHORT_SEASON = 12
_WEEKS = 52
# The share of its category's swing that an item is expected to have, and its variance.
_KINSHIP, _KINSHIP_VARIANCE = 0.8, 0.15


def seasonal_indices(values: Floats, season_length: int, year: int) -> Floats | None:
    """Multiplicative indices with mean 1, the first for `values[0]`.

    None when there are not two whole seasons, or nothing stands out from the noise.
    """
    if season_length < 2 or len(values) < 2 * season_length:
        return None
    trend = _trend(values, season_length)
    period = np.flatnonzero((trend > 0) & ~np.isnan(values))
    freedom = len(period) - season_length - len(period) / season_length
    if freedom < 2:
        return None
    trend, position = trend[period], period % season_length
    ratio = values[period] / trend
    weight = np.sqrt(trend) * _YEARLY_MEMORY ** ((len(values) - period) / year)
    total = np.bincount(position, weight, season_length)
    seen = total > 0
    share = weight / total[position]
    raw = np.bincount(position, share * ratio, season_length)
    if not raw.any():
        return None
    # Each index is a weighted mean, whose variance follows from the residuals'.
    variance = (weight * np.square(ratio - raw[position])).sum() / weight.sum()
    noise = variance * len(period) / freedom * np.square(share).sum() / seen.sum()
    mean = raw.sum() / seen.sum()
    demands = np.count_nonzero(ratio)
    emptiness = 1 - demands / len(ratio)
    noise *= 1 + _SCEPTICISM * emptiness * _SHORT_SEASON / demands
    swing = _shrink(np.where(seen, raw - mean, 0.0), noise)
    if not swing.any():
        return None
    indices = np.maximum(1 + swing / mean, _LOWEST_INDEX)
    return np.asarray(indices * (season_length / indices.sum()))


def borrowed_indices(
    values: Floats, category: Floats, season_length: int, year: int
) -> Floats | None:
    """The category's indices, as far as the item has followed them so far.

    Both histories end together. The first index is for `values[0]`.
    """
    indices = seasonal_indices(np.maximum(category, 0.0), season_length, year)
    if indices is None:
        return None
    indices = np.roll(indices, len(values) - len(category))
    known = np.flatnonzero(~np.isnan(values))
    kinship = _KINSHIP
    if len(known) >= 4:
        # The slope of the item's swing on the category's, drawn toward the usual one.
        ours, theirs = values[known], indices[known % season_length]
        ours, theirs = ours / ours.mean() - 1, theirs / theirs.mean() - 1
        spread, joint = np.square(theirs).sum(), (ours * theirs).sum()
        misfit = np.square(ours).sum() - joint * joint / (spread + 1e-20)
        doubt = max(misfit / (len(known) - 2), 1e-9) / _KINSHIP_VARIANCE
        kinship = min((joint + doubt * _KINSHIP) / (spread + doubt), 1.0)
    return 1 + kinship * (indices - 1) if kinship > 0 else None


def with_yearly(weekdays: Floats | None, days: Floats, week: int) -> Floats | None:
    """Weekday indices times the yearly pattern of whole weeks, if there is one."""
    skipped = len(days) % week
    weeks = days[skipped:].reshape(-1, week)
    known = ~np.isnan(weeks)
    usual = np.ones(week) if weekdays is None else np.roll(weekdays, -skipped)
    rates = np.where(known, weeks, 0.0).sum(axis=1) / (known * usual).sum(axis=1)
    yearly = seasonal_indices(rates, _WEEKS, _WEEKS)
    if yearly is None:
        return weekdays
    return np.roll(np.outer(yearly, usual).ravel(), skipped)


def _trend(values: Floats, season_length: int) -> Floats:
    """The centred mean over one season, extended in a line to both ends."""
    known = ~np.isnan(values)
    totals, counts = running_total(np.where(known, values, 0.0)), running_total(known)
    means = totals[season_length:] - totals[:-season_length]
    means /= counts[season_length:] - counts[:-season_length]
    if season_length % 2 == 0:
        means = (means[1:] + means[:-1]) / 2
    reach = min(season_length, len(means) - 1)
    ramp = np.arange(1, season_length // 2 + 1) / max(reach, 1)
    head = means[0] + ramp[::-1] * (means[0] - means[reach])
    tail = means[-1] + ramp * (means[-1] - means[-1 - reach])
    head, tail = np.maximum(head, means[0] / 2), np.maximum(tail, means[-1] / 2)
    return np.concatenate([head, means, tail])


def _shrink(swing: Floats, noise: float) -> Floats:
    """Keep the share of `swing` that noise of this variance does not explain."""
    length = len(swing)
    floor = noise + 1e-20  # so that rounding is never taken for a pattern
    if length <= _SHORT_SEASON:
        power = np.square(swing).sum() / (length - 1)
        return np.asarray(swing * (1 - floor / max(power, floor)))
    spectrum = np.fft.rfft(swing)
    powers = np.square(np.abs(spectrum)) / length
    edges = [edge for edge in _BANDS if edge < len(spectrum) - 2] + [len(spectrum)]
    spectrum[0] = 0
    for low, high in pairwise(edges):
        # A narrow band stands out by chance more easily.
        bar = floor * (1 + 1 / np.sqrt(high - low))
        spectrum[low:high] *= 1 - bar / max(powers[low:high].sum() / (high - low), bar)
    return np.fft.irfft(spectrum, length)
