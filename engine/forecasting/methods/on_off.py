"""Demand that comes in spells: on sale for a while, then off, as in a stock-out.

Smoothing takes a run of zeros for a lower level, and is slow to forget it. Here the
size of demand is learnt from periods with demand alone, and a two-state Markov chain
gives the chance of each period ahead having any.
"""

import numpy as np

from ...common.arrays import Flags, Floats, latest, running_total
from ...common.ragged import packed
from .intermittent import discounted_sums
from .refit_windows import Paths, RefitWindows

# What a size keeps of its weight at each later demand. The results are averaged.
_SIZE_KEEP = (0.7, 0.93)
# How long the chain remembers, in years.
_TIME_CONSTANT = 2.0
# Each change of state starts with this many periods at the overall chance of demand.
_PRIOR = 0.5
# A pause this many years long is half as likely to end as a new one.
_STALE = 0.25
# The z value of a correlation between neighbouring periods that is not chance.
_CLUSTERED = 2.5
# A seasonal index this low marks an off-season.
_OFF = 0.25


def is_on_off(windows: RefitWindows) -> Flags:
    """At each cut: do empty periods keep together beyond chance, and not by season?"""
    occurs, known, demands = (
        windows.known_values > 0,
        windows.known,
        windows.demands,
    )
    changes = windows.at_origins(running_total(occurs[:, 1:] != occurs[:, :-1]), known)
    by_chance = 2 * demands * (1 - demands / known)
    clustered: Flags = (by_chance - changes) * np.sqrt(known) > _CLUSTERED * by_chance
    clustered &= windows.by_window.broadcast(windows.pattern.min(axis=1) > _OFF)
    return clustered


def on_off_paths(windows: RefitWindows) -> Paths:
    """The chance of demand, given the state at the cut, times its usual size."""
    occurs, known, year = windows.known_values > 0, windows.known, windows.year
    before, paused = np.zeros((2, *occurs.shape), dtype=bool)
    before[:, 1:], paused[:, 1:] = occurs[:, :-1], ~occurs[:, :-1]
    keep = 1 - 1 / (_TIME_CONSTANT * max(year, 12))

    def probability_after(state: Flags) -> Floats:
        counts = discounted_sums(np.array([state & occurs, state], dtype=float), keep)
        hits, tries = windows.at_origins(counts, known)
        return np.asarray((hits + _PRIOR * windows.demand_share) / (tries + _PRIOR))

    pause = known - 1 - windows.at_origins(latest(occurs), known)
    stay = probability_after(before)
    resume = probability_after(paused) / (1 + pause / (_STALE * year))
    persistence = np.maximum(stay - resume, 0.0)
    usual = resume / (1 - persistence)
    broadcast = windows.by_origin.broadcast
    lasting = broadcast(persistence) ** (windows.by_origin.position + 1)
    probability = broadcast(usual) + broadcast((pause == 0) - usual) * lasting
    return np.asarray(broadcast(_sizes(windows)) * probability * windows.season_ahead)


def _sizes(windows: RefitWindows) -> Floats:
    """At each cut, the usual size of a demand, per unit of seasonal index."""
    tracks = windows.tracks
    sold, origins = tracks.values > 0, (tracks.of_origin, windows.demands - 1)
    sizes, season = packed(tracks.values, sold), packed(tracks.season, sold)
    means = [
        discounted_sums(sizes, keep)[origins] / discounted_sums(season, keep)[origins]
        for keep in _SIZE_KEEP
    ]
    return np.asarray(np.mean(means, axis=0))
