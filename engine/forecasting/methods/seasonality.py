"""Classical seasonal indices, shrunk toward 1 by their share of noise."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Floats, Ints, running_total

# No period is expected to be quite empty: the pattern may change.
_LOWEST_INDEX = 0.01
# How much further above the noise a pattern must stand when few demands make it up:
# two of them falling in the same month is usually a coincidence.
_SCEPTICISM = 4.0
# A year's weight against the year after it.
_YEARLY_DISCOUNT = 0.8
# Harmonics are shrunk in bands that start here, so that a long season can keep its
# broad shape and lose its jitter.
_BANDS = (1, 3, 7, 14, 28, 56)
_SHORT_SEASON = 12
_WEEKS = 52
# The share of its category's swing that an item is expected to have, and its variance.
_PRIOR_SLOPE, _PRIOR_SLOPE_VARIANCE = 0.8, 0.15
# Periods worked on at a time, so that they stay in the processor's cache.
_CELLS = 12_000


def seasonal_indices(
    histories: Sequence[Floats], season_length: int, year: int
) -> list[Floats | None]:
    """Multiplicative indices with mean 1 for each history, the first for its start.

    None when there are not two whole seasons, or nothing stands out from the noise.
    """
    results: list[Floats | None] = [None] * len(histories)
    waiting = [i for i, h in enumerate(histories) if len(h) >= 2 * season_length > 2]
    waiting.sort(key=lambda i: -len(histories[i]))
    while waiting:
        width = -(-len(histories[waiting[0]]) // season_length) * season_length
        count = max(_CELLS // width, 1)
        group, waiting = waiting[:count], waiting[count:]
        values = np.full((len(group), width), np.nan)
        for row, i in zip(values, group, strict=True):
            row[: len(histories[i])] = histories[i]
        lengths = np.array([len(histories[i]) for i in group])
        with np.errstate(divide="ignore", invalid="ignore"):
            indices = _indices(values, lengths, season_length, year)
        for found in np.flatnonzero(~np.isnan(indices[:, 0])):
            results[group[found]] = indices[found]
    return results


def _indices(values: Floats, lengths: Ints, season_length: int, year: int) -> Floats:
    """A row for each of `values`, which are padded to whole seasons. NaN for none."""
    seasons = len(values), -1, season_length
    trend = _trend(values, lengths, season_length)
    used = (trend > 0) & ~np.isnan(values)
    periods = used.sum(axis=1)
    freedom = periods - season_length - periods / season_length
    ratio = np.where(used, values / trend, 0.0).reshape(seasons)
    period = np.arange(values.shape[1])
    discount = _YEARLY_DISCOUNT ** ((period + 1) / year)
    weight = np.sqrt(trend) * discount.take(lengths[:, None] - 1 - period, mode="clip")
    weight = np.where(used, weight, 0.0).reshape(seasons)
    total = weight.sum(axis=1)
    seen = total > 0
    share = weight / np.where(seen, total, 1.0)[:, None]
    raw = (share * ratio).sum(axis=1)
    # Each index is a weighted mean, whose variance follows from the residuals'.
    misfit = (weight * np.square(ratio - raw[:, None])).sum(axis=1)
    noise = misfit.sum(axis=1) / total.sum(axis=1) * periods / freedom
    noise *= np.square(share).sum(axis=1).sum(axis=1) / seen.sum(axis=1)
    mean = (raw.sum(axis=1) / seen.sum(axis=1))[:, None]
    demands = (ratio > 0).sum(axis=(1, 2))
    noise *= 1 + _SCEPTICISM * (1 - demands / periods) * _SHORT_SEASON / demands
    swing = _shrink(np.where(seen, raw - mean, 0.0), noise)
    indices: Floats = np.maximum(1 + swing / mean, _LOWEST_INDEX)
    indices *= season_length / indices.sum(axis=1, keepdims=True)
    indices[(freedom < 2) | (demands == 0) | ~swing.any(axis=1)] = np.nan
    return indices


def borrowed_indices(
    values: Floats, category_periods: int, indices: Floats | None
) -> Floats | None:
    """The category's `indices`, as far as the item has followed them so far.

    Both histories end together. The first index returned is for `values[0]`.
    """
    if indices is None:
        return None
    indices = np.roll(indices, len(values) - category_periods)
    known = np.flatnonzero(~np.isnan(values))
    slope = _PRIOR_SLOPE
    if len(known) >= 4:
        # The slope of the item's swing on the category's, drawn toward the usual one.
        ours, theirs = values[known], indices[known % len(indices)]
        ours, theirs = ours / ours.mean() - 1, theirs / theirs.mean() - 1
        sum_of_squares, joint = np.square(theirs).sum(), (ours * theirs).sum()
        misfit = np.square(ours).sum() - joint * joint / (sum_of_squares + 1e-20)
        prior_weight = max(misfit / (len(known) - 2), 1e-9) / _PRIOR_SLOPE_VARIANCE
        slope = min(
            (joint + prior_weight * _PRIOR_SLOPE) / (sum_of_squares + prior_weight), 1.0
        )
    return 1 + slope * (indices - 1) if slope > 0 else None


def with_yearly(
    weekdays: Sequence[Floats | None], histories: Sequence[Floats], week: int
) -> list[Floats | None]:
    """Weekday indices times the yearly pattern of whole weeks, where there is one."""
    usual, rates = [], []
    for indices, days in zip(weekdays, histories, strict=True):
        weeks = days[len(days) % week :].reshape(-1, week)
        known = ~np.isnan(weeks)
        usual.append(np.ones(week) if indices is None else np.roll(indices, -len(days)))
        totals = np.where(known, weeks, 0.0).sum(axis=1)
        rates.append(totals / (known * usual[-1]).sum(axis=1))
    results = list(weekdays)
    for i, yearly in enumerate(seasonal_indices(rates, _WEEKS, _WEEKS)):
        if yearly is not None:
            results[i] = np.roll(
                np.outer(yearly, usual[i]).ravel(), len(histories[i]) % week
            )
    return results


def _trend(values: Floats, lengths: Ints, season_length: int) -> Floats:
    """The centred mean over one season, extended in a line to both ends."""
    known, half = ~np.isnan(values), season_length // 2
    totals, counts = running_total(np.where(known, values, 0.0)), running_total(known)
    means = totals[:, season_length:] - totals[:, :-season_length]
    means /= counts[:, season_length:] - counts[:, :-season_length]
    if season_length % 2 == 0:
        means = (means[:, 1:] + means[:, :-1]) / 2
    row, last = np.arange(len(values))[:, None], lengths[:, None] - 2 * half - 1
    reach = np.minimum(season_length, last)
    steps = np.arange(1, half + 1)

    def extended(end: Floats, inner: Floats) -> Floats:
        return np.maximum(end + steps / reach * (end - inner), end / 2)

    trend = np.zeros(values.shape)
    trend[:, :half] = extended(means[:, :1], means[row, reach])[:, ::-1]
    trend[:, half:-half] = means
    trend[row, half + last + steps] = extended(
        means[row, last], means[row, last - reach]
    )
    return trend


def _shrink(swing: Floats, noise: Floats) -> Floats:
    """Keep the share of each row of `swing` that noise of its variance does not explain."""
    length = swing.shape[1]
    floor = noise[:, None] + 1e-20  # so that rounding is never taken for a pattern
    if length <= _SHORT_SEASON:
        power = np.square(swing).sum(axis=1, keepdims=True) / (length - 1)
        return np.asarray(swing * (1 - floor / np.maximum(power, floor)))
    spectrum = np.fft.rfft(swing)
    powers = (np.square(spectrum.real) + np.square(spectrum.imag)) / length
    harmonics = spectrum.shape[1]
    edges = np.array([edge for edge in _BANDS if edge < harmonics - 2] + [harmonics])
    widths = np.diff(edges)
    # A narrow band stands out by chance more easily.
    bar = floor * (1 + 1 / np.sqrt(widths))
    power = np.add.reduceat(powers, edges[:-1], axis=1) / widths
    spectrum[:, 0] = 0
    spectrum[:, 1:] *= (1 - bar / np.maximum(power, bar)).repeat(widths, axis=1)
    return np.fft.irfft(spectrum, length)
