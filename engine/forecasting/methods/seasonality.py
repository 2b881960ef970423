"""Classical seasonal indices, shrunk toward 1 by the share of them that is noise."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Flags, Floats, Ints, running_total

# No index is lower than this, because a period that was always empty may yet sell.
_LOWEST_INDEX = 0.01
# This raises the estimate of noise when a pattern rests on few demands. Two demands in
# the same month of different years are usually a coincidence.
_SCEPTICISM = 4.0
# Each year has this share of the weight of the year after it.
_YEARLY_DISCOUNT = 0.8
# A long season's harmonics are shrunk in bands that start at these numbers. It can then
# keep its broad shape and lose its noise.
_BANDS = (1, 3, 7, 14, 28, 56)
# A season of up to this many periods is shrunk as a whole, not in bands.
_SHORT_SEASON = 12
_WEEKS = 52
# In a long season, the periods with a lower index than this are the off-season.
_OFF_SEASON_INDEX = 0.2
# Their indices are averaged over this many periods to each side. They are averaged only
# among themselves, so that a sharp peak does not spill into the off-season.
_OFF_SEASON_REACH = 4
# A spike is this many times any period within so many of its time of year.
_SPIKE, _SPIKE_REACH = 1.6, 2
# Spikes are looked for only if at most this share of periods is that far from the trend.
_MOST_UNSTEADY = 0.03
# This many periods are computed at a time, to fit the processor's cache.
_CELLS = 12_000


def seasonal_indices(
    histories: Sequence[Floats], season_length: int, year: int
) -> list[Floats | None]:
    """Return each history's multiplicative indices, which have a mean of 1.

    An index is the weighted mean ratio of demand to the centred moving average, shrunk
    toward 1. The first index belongs to the first period. The result is None for a
    history with fewer than two seasons, or with no pattern beyond noise.

    Args:
        histories: Demand per period, NaN if unknown.
        season_length: The periods in a season.
        year: The periods in a year.

    >>> seasonal_indices([np.tile([5.0, 15, 10, 10], 4)], 4, 4)[0].round(2).tolist()
    [0.5, 1.5, 1.0, 1.0]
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
    """Return indices for each row of `values`, or NaN for a row without a pattern.

    The rows are padded to whole seasons, and `lengths` gives their real lengths.
    """
    seasons = len(values), -1, season_length
    trend = _trend(values, lengths, season_length)
    used = (trend > 0) & ~np.isnan(values)
    if season_length > _SHORT_SEASON:
        used &= ~_lone_spikes(np.where(used, values / trend, np.nan), season_length)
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
    swing = shrink(np.where(seen, raw - mean, 0.0), noise)
    indices: Floats = 1 + swing / mean
    if season_length > _SHORT_SEASON:
        indices = _with_off_season(indices, raw / mean, seen)
    indices = np.maximum(indices, _LOWEST_INDEX)
    indices *= season_length / indices.sum(axis=1, keepdims=True)
    indices[(freedom < 2) | (demands == 0) | ~swing.any(axis=1)] = np.nan
    return indices


def _lone_spikes(ratios: Floats, season_length: int) -> Flags:
    """Flag a steady item's periods that are far above that time of every year.

    One large order would otherwise pass for a season, and be expected again next year.
    """
    spikes = np.zeros(ratios.shape, bool)
    high = ratios > _SPIKE
    far = (high | (ratios < 1 / _SPIKE)).sum(axis=1)
    steady = far <= _MOST_UNSTEADY * (ratios >= 0).sum(axis=1)
    rows, at = (high & steady[:, None]).nonzero()
    width = ratios.shape[1]
    near = np.arange(-_SPIKE_REACH, _SPIKE_REACH + 1)
    others = (np.arange(0, width, season_length)[:, None] + near).ravel()
    around = ratios[rows[:, None], (at[:, None] + others[others != 0]) % width]
    spikes[rows, at] = ratios[rows, at] > _SPIKE * np.fmax.reduce(around, axis=1)
    return spikes


def _with_off_season(indices: Floats, raw: Floats, seen: Flags) -> Floats:
    """Give each period of an off-season the mean `raw` index of those around it.

    Shrinking harmonics spreads a little of a sharp peak's noise over the whole year.
    That is more than all the demand of an off-season.
    """
    quiet = seen & (indices < _OFF_SEASON_INDEX)
    if not quiet.any():
        return indices
    length, reach = indices.shape[1], _OFF_SEASON_REACH
    around = np.arange(-reach, length + reach) % length
    sums = running_total(np.array([raw * quiet, quiet])[..., around])
    total, count = sums[..., 2 * reach + 1 :] - sums[..., :length]
    return np.where(quiet, total / count, indices)


def with_yearly(
    weekdays: Sequence[Floats | None], histories: Sequence[Floats], week: int
) -> list[Floats | None]:
    """Multiply weekday indices by the yearly pattern of the weekly totals, if any.

    Args:
        weekdays: Each history's weekday indices, or None.
        histories: Demand per working day.
        week: The working days in a week.

    >>> year = np.repeat([1.0, 3.0], 26 * 5)
    >>> len(with_yearly([None], [np.tile(year, 3)], 5)[0])
    260
    """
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
    """Return the centred moving average of one season, extended in a line to both ends."""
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


def shrink(swing: Floats, noise: Floats) -> Floats:
    """Shrink each row of `swing` by the share of its variance that `noise` explains."""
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
