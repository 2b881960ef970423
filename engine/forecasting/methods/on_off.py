"""On/off (Markov) demand: an item sells for a while, then pauses, as in a stock-out.

Smoothing mistakes a run of zeros for a lower level, and recovers slowly. Here the size
of demand is learnt only from periods with demand. A two-state Markov chain gives the
probability that each period ahead has any.
"""

import numpy as np

from ...common.arrays import Flags, Floats, latest, running_total
from ...common.ragged import packed
from .intermittent import discounted_sums
from .refit_windows import Paths, RefitWindows

# At each new demand, earlier sizes keep this share of their weight.
_SIZE_KEEP = 0.85
# Transition probabilities are smoothed with this time constant, in years.
_TIME_CONSTANT = 2.0
# Each transition probability starts from the overall share of periods with demand,
# which counts as this many observations.
_PRIOR = 0.5
# A pause that has lasted this many years is half as likely to end as a new one.
_STALE = 0.25
# Empty periods count as clustered if the z value of the runs test is above this.
_CLUSTERED = 2.5
# An item with a seasonal index this low has an off-season, which explains its pauses.
_OFF = 0.25


def is_on_off(windows: RefitWindows) -> Flags:
    """Flag the origins at which empty periods come in runs that no season explains.

    This is a runs test: demand switches on and off less often than it would at random.

    >>> from ..options import Options
    >>> from ..series import Series, Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0] * 10 + [0.0] * 10), task)
    >>> bool(is_on_off(RefitWindows([series]))[-1])
    True
    """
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
    """Forecast the probability of demand times its usual size and seasonal index.

        probability h periods ahead = p + (state - p) * (stay - resume) ** h

    `stay` and `resume` are the probabilities of demand after a period with and without
    demand. p is the long-run probability, and the state is 1 if the last period had
    demand, else 0.
    """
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
    """Return the usual seasonally adjusted size of a demand, at each origin."""
    tracks = windows.tracks
    sold, origins = tracks.values > 0, (tracks.of_origin, windows.demands - 1)
    sizes, season = packed(tracks.values, sold), packed(tracks.season, sold)
    totals, exposure = discounted_sums(np.array([sizes, season]), _SIZE_KEEP)
    return np.asarray(totals[origins] / exposure[origins])
