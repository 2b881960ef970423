"""Demand rates for histories with many empty periods: Croston, SBA, TSB and more.

Every smoother here is a mean with geometric weights, normalised by the weights it has
seen. That needs no start value, which a sparse history could not supply, and no loop
over time.
"""

from collections.abc import Sequence

import numpy as np

from ..notes import Code, Note
from ..series import Floats, Ints, Series
from .base import Method, Prediction
from .kernel import likelihood_weights
from .stretches import Stretch, join

# The customary smoothing of sizes and intervals, applied once a demand.
_ALPHA = 0.1
_KEEP = np.array([1 - _ALPHA])
# How long a rate remembers, in years: 1 / alpha.
_MEMORIES = np.array([0.15, 0.3, 0.5, 0.8, 1.3, 2.5])
_FASTEST_ALPHA = 0.4
_TEMPER = 0.25
# Rarely demanded items die out more often than they revive. Their rate fades over the
# coming year by up to this much, and by half of it at so many demands a year.
_FADE, _FADE_HALVED_AT = 0.5, 4.0
# Periods summed at a time, so that keep ** -period stays far from overflow.
_BLOCK = 256


def discounted_sums(values: Floats, keep: Floats) -> Floats:
    """Row t is the sum of values[i] * keep ** (t - i) up to t; a column a `keep`."""
    sums = np.empty((len(values), len(keep)))
    decay = keep ** np.arange(1, min(len(values), _BLOCK) + 1)[:, None]
    carried = np.zeros(len(keep))
    for start in range(0, len(values), _BLOCK):
        block = values[start : start + _BLOCK, None]
        scale = decay[: len(block)]
        sums[start : start + _BLOCK] = (
            (block / scale).cumsum(axis=0) + carried
        ) * scale
        carried = sums[start + len(block) - 1]
    return sums


def _per_demand(values: Floats, series: Series) -> Floats:
    """Smooth one value a demand, and read the result at each cut."""
    sums = discounted_sums(values, _KEEP) / discounted_sums(np.ones_like(values), _KEEP)
    return sums[series.demands - 1, 0]


def _sizes(series: Series) -> Floats:
    return _per_demand(series.values[series.values > 0], series)


def _per_period(
    values: Floats, exposure: Floats, known: Ints, idle_lead: Ints, year: int
) -> Floats:
    """Values per unit of exposure after `known` periods, averaged over memories."""
    keep = 1 - np.minimum(1 / (_MEMORIES * max(year, 12)), _FASTEST_ALPHA)
    totals, exposed = discounted_sums(values, keep), discounted_sums(exposure, keep)
    errors = np.zeros_like(totals)
    errors[1:] = values[1:, None] - totals[:-1] / exposed[:-1] * exposure[1:, None]
    misfit = np.square(errors).cumsum(axis=0)[known - 1]
    weights = likelihood_weights(misfit, (known - 1).astype(float), _TEMPER)
    exposed = exposed[known - 1]
    if idle_lead.any():
        lead = (1 - keep ** idle_lead[:, None]) / (1 - keep)
        exposed += lead * keep ** known[:, None]
    rates = totals[known - 1] / exposed
    return np.asarray((weights * rates).sum(axis=1) / weights.sum(axis=1))


def croston(series: Series, correction: float = 1.0) -> Prediction:
    """Smoothed size over smoothed interval (Croston 1972), times `correction`."""
    periods = np.flatnonzero(series.values[~np.isnan(series.values)] > 0)
    # The wait for the first demand is unknown, so it counts as a usual one.
    intervals = np.diff(periods, prepend=0).astype(float)
    weight = discounted_sums(np.ones_like(intervals), _KEEP)[series.demands - 1, 0]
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
    occurs = (series.values[~np.isnan(series.values)] > 0).astype(float)
    chance = _per_period(
        occurs, np.ones_like(occurs), series.known, series.idle_lead, series.task.year
    )
    return Prediction.flat(series, chance * _sizes(series))


def smoothed_rate(stretches: Sequence[Stretch]) -> Prediction:
    """Simple smoothing of demand per unit of seasonal index, fading if rare."""
    series = stretches[0].series
    known = ~np.isnan(series.values)
    values, year = series.values[known], series.task.year
    plain = _per_period(
        values, np.ones_like(values), series.known, series.idle_lead, year
    )
    blocks, first = [], 0
    for stretch in stretches:
        rows = slice(first, first + len(stretch.cuts))
        rates, first = plain[rows], rows.stop
        frequency = series.demand_share[rows] * year
        if stretch.indices is not None:
            counts, seen = series.known[rows], known[: stretch.cuts[-1]]
            season = stretch.season[: len(seen)][seen]
            lead = series.idle_lead[rows]
            rates = _per_period(values[: counts[-1]], season, counts, lead, year)
            # An item is not rare for being absent out of season.
            frequency *= np.square(stretch.indices).mean()
        fade = _FADE / (1 + frequency / _FADE_HALVED_AT)
        years_ahead = np.minimum(np.arange(1, stretch.steps + 1) / year, 1.0)
        paths = rates[:, None] * np.exp(-fade[:, None] * years_ahead)
        blocks.append(stretch.with_season(paths))
    return join(blocks, stretches[-1], seasonal=True)


CROSTON = Method(lambda batch: [croston(s) for s in batch], fallback="tsb", sparse=True)
SBA = Method(lambda batch: [sba(s) for s in batch], fallback="tsb", sparse=True)
TSB = Method(lambda batch: [tsb(s) for s in batch], sparse=True)
