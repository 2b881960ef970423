"""Demand rates for histories with many empty periods: Croston, SBA, TSB and more.

Every smoother here is a mean with geometric weights, normalised by the weights it has
seen. That needs no start value, which a sparse history could not supply, and no loop
over time.
"""

import numpy as np

from ...common.arrays import Floats, Ints
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .kernel import likelihood_weights
from .refit_windows import Paths, RefitWindows, Tracks

# The customary smoothing of sizes and intervals, applied once a demand.
_ALPHA = 0.1
_KEEP = 1 - _ALPHA
# How long a rate remembers, in years: 1 / alpha.
_TIME_CONSTANTS = np.array([0.15, 0.3, 0.5, 0.8, 1.3, 2.5])
_FASTEST_ALPHA = 0.4
_TEMPER = 0.25
# Rarely demanded items die out more often than they revive. Their rate fades over the
# coming year by up to this much, and by half of it at so many demands a year.
_FADE, _FADE_HALVED_AT = 0.5, 4.0
# Periods summed at a time, so that keep ** -period stays far from overflow.
_BLOCK = 256


def discounted_sums(values: Floats, keep: float) -> Floats:
    """Element t of a row is the sum of its values[i] * keep ** (t - i) up to t."""
    sums, periods = np.empty(values.shape), values.shape[-1]
    decay = keep ** np.arange(1, min(periods, _BLOCK) + 1)
    for start in range(0, periods, _BLOCK):
        scale, block = decay[: periods - start], sums[..., start : start + _BLOCK]
        (values[..., start : start + _BLOCK] / scale).cumsum(axis=-1, out=block)
        if start:
            block += sums[..., start - 1, None]
        block *= scale
    return sums


def _per_demand(values: Floats, series: Series) -> Floats:
    """Smooth one value a demand, and read the result at each cut."""
    sums = discounted_sums(values, _KEEP) / discounted_sums(np.ones_like(values), _KEEP)
    return sums[series.demands - 1]


def _sizes(series: Series) -> Floats:
    return _per_demand(series.values[series.values > 0], series)


def _per_period(tracks: Tracks, known: Ints, idle_lead: Ints, year: int) -> Floats:
    """At each cut, values per unit of seasonal index, averaged over memories."""
    values, season = tracks.values, tracks.season
    origins = tracks.of_origin * values.shape[1] + known - 1
    led = np.flatnonzero(idle_lead)
    keeps = 1 - np.minimum(1 / (_TIME_CONSTANTS * max(year, 12)), _FASTEST_ALPHA)
    rates, misfit = np.empty((2, len(keeps), len(origins)))
    errors = np.zeros(values.shape)
    for i, keep in enumerate(keeps):
        totals, exposed = discounted_sums(values, keep), discounted_sums(season, keep)
        errors[:, 1:] = values[:, 1:] - (totals / exposed)[:, :-1] * season[:, 1:]
        misfit[i] = np.square(errors).cumsum(axis=1).take(origins)
        exposed = exposed.take(origins)
        exposed[led] += (1 - keep ** idle_lead[led]) / (1 - keep) * keep ** known[led]
        rates[i] = totals.take(origins) / exposed
    weights = likelihood_weights(misfit.T, (known - 1).astype(float), _TEMPER)
    return np.asarray((weights * rates.T).sum(axis=1) / weights.sum(axis=1))


def croston(series: Series, correction: float = 1.0) -> Prediction:
    """Smoothed size over smoothed interval (Croston 1972), times `correction`."""
    periods = np.flatnonzero(series.values[~np.isnan(series.values)] > 0)
    # The wait for the first demand is unknown, so it counts as a usual one.
    intervals = np.diff(periods, prepend=0).astype(float)
    weight = discounted_sums(np.ones_like(intervals), _KEEP)[series.demands - 1]
    first = (1 - _ALPHA) ** (series.demands - 1) / weight
    usual = 1 / series.demand_share
    interval = _per_demand(intervals, series) + first * usual
    # Demand that never pauses has no bias to correct.
    rates = _sizes(series) * np.where(usual > 1, correction / interval, 1.0)
    prediction = Prediction.flat(series, rates)
    return prediction.except_at(series.dormant > 0, Note(Code.FALLBACK_DORMANT))


def sba(series: Series) -> Prediction:
    """Croston's rate less its bias (Syntetos and Boylan 2005)."""
    return croston(series, 1 - _ALPHA / 2)


def tsb(series: Series) -> Prediction:
    """The chance of demand times its size (Teunter, Syntetos and Babai 2011)."""
    occurs = (series.values[None, ~np.isnan(series.values)] > 0).astype(float)
    track = Tracks(occurs, np.ones_like(occurs), np.zeros_like(series.origins))
    probability = _per_period(track, series.known, series.idle_lead, series.task.year)
    return Prediction.flat(series, probability * _sizes(series))


def smoothed_rate(windows: RefitWindows) -> Floats:
    """At each cut, simple smoothing of demand per unit of seasonal index."""
    known, idle_lead = windows.known, windows.idle_lead
    return _per_period(windows.tracks, known, idle_lead, windows.year)


def fading(windows: RefitWindows) -> Paths:
    """The share of a rare item's rate that is left in each period ahead."""
    year, by_origin = windows.year, windows.by_origin
    # An item is not rare for being absent out of season.
    peaked = windows.by_window.broadcast(np.square(windows.pattern).mean(axis=1))
    fade = _FADE / (1 + windows.demand_share * year * peaked / _FADE_HALVED_AT)
    years_ahead = np.minimum((by_origin.position + 1) / year, 1.0)
    return np.asarray(np.exp(by_origin.broadcast(-fade) * years_ahead))


CROSTON = Method(lambda batch: [croston(s) for s in batch], fallback="tsb")
SBA = Method(lambda batch: [sba(s) for s in batch], fallback="tsb")
TSB = Method(lambda batch: [tsb(s) for s in batch])
