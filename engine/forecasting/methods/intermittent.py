"""Demand rates for histories with many empty periods: Croston, SBA, TSB and more.

Every smoother here is a mean with geometric weights, divided by the sum of the weights
so far. It needs no start value, which a sparse history could not supply, and no loop
over time.
"""

import numpy as np

from ...common.arrays import Floats, Ints
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .kernel import likelihood_weights
from .refit_windows import Paths, RefitWindows, Tracks

# The customary smoothing constant of sizes and intervals, applied at each demand.
_ALPHA = 0.1
_KEEP = 1 - _ALPHA
# A rate is smoothed with each of these time constants (1 / alpha), in years.
_TIME_CONSTANTS = np.array([0.15, 0.3, 0.5, 0.8, 1.3, 2.5])
# With long periods, alpha is limited to this.
_FASTEST_ALPHA = 0.4
# The power of the likelihood that weights the time constants. At 0 they are equal.
_TEMPER = 0.25
# Rarely demanded items die out more often than they revive. Over the coming year, the
# rate of the rarest item decays by the factor exp(-_FADE).
_FADE = 0.5
# The decay is half as fast for an item with this many demands a year.
_FADE_HALVED_AT = 4.0
# This many periods are summed at a time, so that keep ** -period cannot overflow.
_BLOCK = 256


def discounted_sums(values: Floats, keep: float) -> Floats:
    """Return running sums along the last axis, in which older values count less.

        sums[t] = values[t] + keep * sums[t - 1]

    >>> discounted_sums(np.array([4.0, 0.0, 1.0]), keep=0.5).tolist()
    [4.0, 2.0, 2.0]
    """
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
    """Smooth `values`, which has one per demand, and read it at each origin."""
    sums = discounted_sums(values, _KEEP) / discounted_sums(np.ones_like(values), _KEEP)
    return sums[series.demands - 1]


def _sizes(series: Series) -> Floats:
    return _per_demand(series.values[series.values > 0], series)


def _per_period(tracks: Tracks, known: Ints, idle_lead: Ints, year: int) -> Floats:
    """Return the smoothed, seasonally adjusted value per period at each origin.

    It is an average over `_TIME_CONSTANTS`, weighted by their one-step errors so far.
    """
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
    """Forecast by Croston's (1972) method, in multiples of the series' unit.

        demand per period = correction * smoothed size / smoothed interval

    >>> from ..options import Options
    >>> from ..series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0, 0, 1, 0, 1, 0]), task)
    >>> croston(series).mean.round(3).tolist()
    [0.5, 0.5]
    """
    periods = np.flatnonzero(series.values[~np.isnan(series.values)] > 0)
    # The interval before the first demand is unknown, so the mean interval is used.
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
    """Correct the bias of Croston's method (Syntetos and Boylan 2005).

        demand per period = (1 - alpha / 2) * Croston's forecast

    >>> from ..options import Options
    >>> from ..series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0, 0, 1, 0, 1, 0]), task)
    >>> sba(series).mean.round(3).tolist()
    [0.475, 0.475]
    """
    return croston(series, 1 - _ALPHA / 2)


def tsb(series: Series) -> Prediction:
    """Forecast by the method of Teunter, Syntetos and Babai (2011).

        demand per period = smoothed probability of demand * smoothed size

    The probability is updated in every period, so it falls when demand stops.

    >>> from ..options import Options
    >>> from ..series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0, 1, 0, 0]), task)
    >>> tsb(series).mean.round(1).tolist()
    [0.5, 0.5]
    """
    occurs = (series.values[None, ~np.isnan(series.values)] > 0).astype(float)
    track = Tracks(occurs, np.ones_like(occurs), np.zeros_like(series.origins))
    probability = _per_period(track, series.known, series.idle_lead, series.task.year)
    return Prediction.flat(series, probability * _sizes(series))


def smoothed_rate(windows: RefitWindows) -> Floats:
    """Return the smoothed, seasonally adjusted demand per period at each origin."""
    known, idle_lead = windows.known, windows.idle_lead
    return _per_period(windows.tracks, known, idle_lead, windows.year)


def fading(windows: RefitWindows) -> Paths:
    """Return the share of a rare item's rate that is left in each period ahead.

        share = exp(-years ahead * 0.5 / (1 + demands a year / 4))

    The share stops falling after one year.
    """
    year, by_origin = windows.year, windows.by_origin
    # A seasonal item's empty off-season must not make it count as rare.
    peaked = windows.by_window.broadcast(np.square(windows.pattern).mean(axis=1))
    fade = _FADE / (1 + windows.demand_share * year * peaked / _FADE_HALVED_AT)
    years_ahead = np.minimum((by_origin.position + 1) / year, 1.0)
    return np.asarray(np.exp(by_origin.broadcast(-fade) * years_ahead))


CROSTON = Method(lambda batch: [croston(s) for s in batch], fallback="tsb")
SBA = Method(lambda batch: [sba(s) for s in batch], fallback="tsb")
TSB = Method(lambda batch: [tsb(s) for s in batch])
