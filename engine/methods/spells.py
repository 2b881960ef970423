"""Demand that comes in spells: on sale for a while, then off, as in a stock-out.

Smoothing takes a run of zeros for a lower level, and is slow to forget it. Here the
size of demand is learnt from periods with demand alone, and a two-state Markov chain
gives the chance of each period ahead having any.
"""

from collections.abc import Sequence

import numpy as np

from ..series import Flags, Floats, running_total
from .base import Prediction
from .intermittent import discounted_sums
from .stretches import Stretch, join

# What a size keeps of its weight at each later demand. The results are averaged.
_SIZE_KEEP = np.array([0.7, 0.93])
# How long the chain remembers, in years.
_MEMORY = 2.0
# Each change of state starts with this many periods at the overall chance of demand.
_PRIOR = 0.5
# A pause this many years long is half as likely to end as a new one.
_STALE = 0.25
# The z value of a correlation between neighbouring periods that is not chance.
_CLUSTERED = 2.5
# A seasonal index this low marks an off-season.
_OFF = 0.25


def in_spells(stretches: Sequence[Stretch]) -> Flags:
    """At each cut: do empty periods keep together beyond chance, and not by season?"""
    series = stretches[0].series
    if series.demands[-1] == series.known[-1]:
        return np.zeros(len(series.cuts), dtype=bool)
    occurs = series.values[~np.isnan(series.values)] > 0
    changes = running_total(occurs[1:] != occurs[:-1])[series.known - 1]
    by_chance = 2 * series.demands * (1 - series.demands / series.known)
    excess = (by_chance - changes) * np.sqrt(series.known)
    clustered: Flags = excess > _CLUSTERED * by_chance
    if clustered.any():
        all_year = [s.indices is None or s.indices.min() > _OFF for s in stretches]
        clustered &= np.repeat(all_year, [len(s.cuts) for s in stretches])
    return clustered


def spells(stretches: Sequence[Stretch]) -> Prediction:
    """The chance of demand, given the state at the cut, times its usual size."""
    series = stretches[0].series
    values = series.values[~np.isnan(series.values)]
    occurs, last = values > 0, series.known - 1
    before = np.concatenate([[False], occurs[:-1]])
    paused = np.concatenate([[False], ~occurs[:-1]])
    keep = np.array([1 - 1 / (_MEMORY * max(series.task.year, 12))])

    def chance_after(state: Flags) -> Floats:
        hits = discounted_sums((state & occurs).astype(float), keep)[last, 0]
        tries = discounted_sums(state.astype(float), keep)[last, 0]
        return (hits + _PRIOR * series.demand_share) / (tries + _PRIOR)

    position = np.arange(len(values))
    pause = (position - np.maximum.accumulate(position * occurs))[last]
    stay = chance_after(before)
    resume = chance_after(paused) / (1 + pause / (_STALE * series.task.year))
    memory = np.maximum(stay - resume, 0.0)
    usual = resume / (1 - memory)
    blocks, first = [], 0
    for stretch in stretches:
        rows = slice(first, first + len(stretch.cuts))
        first, sold = rows.stop, stretch.values > 0
        sizes = discounted_sums(stretch.values[sold], _SIZE_KEEP)
        sizes /= discounted_sums(stretch.season[: len(sold)][sold], _SIZE_KEEP)
        size = sizes[series.demands[rows] - 1].mean(axis=1)
        fading = memory[rows, None] ** np.arange(1, stretch.steps + 1)
        chance = usual[rows, None] + (occurs[last] - usual)[rows, None] * fading
        blocks.append(stretch.with_season(size[:, None] * chance))
    return join(blocks, stretches[-1], seasonal=True)
