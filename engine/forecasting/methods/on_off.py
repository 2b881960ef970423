"""Demand that comes in spells: on sale for a while, then off, as in a stock-out.

Smoothing takes a run of zeros for a lower level, and is slow to forget it. Here the
size of demand is learnt from periods with demand alone, and a two-state Markov chain
gives the chance of each period ahead having any.
"""

import numpy as np

from ...common.arrays import Flags, Floats, latest, running_total
from ...common.ragged import packed
from .intermittent import discounted_sums
from .refit_windows import Paths, Stretches

# What a size keeps of its weight at each later demand. The results are averaged.
_SIZE_KEEP = (0.7, 0.93)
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


def in_spells(stretches: Stretches) -> Flags:
    """At each cut: do empty periods keep together beyond chance, and not by season?"""
    occurs, known, demands = (
        stretches.known_values > 0,
        stretches.known,
        stretches.demands,
    )
    changes = stretches.at_cuts(running_total(occurs[:, 1:] != occurs[:, :-1]), known)
    by_chance = 2 * demands * (1 - demands / known)
    clustered: Flags = (by_chance - changes) * np.sqrt(known) > _CLUSTERED * by_chance
    clustered &= stretches.by_stretch.broadcast(stretches.pattern.min(axis=1) > _OFF)
    return clustered


def spells(stretches: Stretches) -> Paths:
    """The chance of demand, given the state at the cut, times its usual size."""
    occurs, known, year = stretches.known_values > 0, stretches.known, stretches.year
    before, paused = np.zeros((2, *occurs.shape), dtype=bool)
    before[:, 1:], paused[:, 1:] = occurs[:, :-1], ~occurs[:, :-1]
    keep = 1 - 1 / (_MEMORY * max(year, 12))

    def chance_after(state: Flags) -> Floats:
        counts = discounted_sums(np.array([state & occurs, state], dtype=float), keep)
        hits, tries = stretches.at_cuts(counts, known)
        return np.asarray((hits + _PRIOR * stretches.demand_share) / (tries + _PRIOR))

    pause = known - 1 - stretches.at_cuts(latest(occurs), known)
    stay = chance_after(before)
    resume = chance_after(paused) / (1 + pause / (_STALE * year))
    memory = np.maximum(stay - resume, 0.0)
    usual = resume / (1 - memory)
    spread = stretches.by_cut.broadcast
    lasting = spread(memory) ** (stretches.by_cut.position + 1)
    chance = spread(usual) + spread((pause == 0) - usual) * lasting
    return np.asarray(spread(_sizes(stretches)) * chance * stretches.season_ahead)


def _sizes(stretches: Stretches) -> Floats:
    """At each cut, the usual size of a demand, per unit of seasonal index."""
    tracks = stretches.tracks
    sold, cuts = tracks.values > 0, (tracks.of_cut, stretches.demands - 1)
    sizes, season = packed(tracks.values, sold), packed(tracks.season, sold)
    means = [
        discounted_sums(sizes, keep)[cuts] / discounted_sums(season, keep)[cuts]
        for keep in _SIZE_KEEP
    ]
    return np.asarray(np.mean(means, axis=0))
