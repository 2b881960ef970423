"""The bootstrap of Willemain, Smart and Schwarz (2004), for sparse demand.

A two-state Markov chain says whether a period has demand. Past sizes are resampled and
jittered, and these draws give the intervals. The forecast itself is the chain's exact
probability times the mean past size. It leaves out the jitter, which never goes below
one unit and so would raise sales of one unit by over a quarter.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...common.arrays import Floats, running_total
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series

# This many futures are simulated.
_DRAWS = 2000
_SEED = 2004
# The histogram has at most this many bars.
_MOST_BARS = 30


def jitter(sizes: Floats, normal: Floats) -> Floats:
    """Move each size to a nearby whole number, so that new sizes can occur.

        jittered = max(floor(0.5 + size + z * sqrt(size)), 1)

    Args:
        sizes: Past demands, in units.
        normal: A standard normal draw z for each size.

    >>> jitter(np.array([4.0, 1.0]), np.array([1.0, -2.0])).tolist()
    [6.0, 1.0]
    """
    return np.asarray(np.maximum(np.floor(0.5 + sizes + normal * np.sqrt(sizes)), 1.0))


@dataclass(frozen=True, eq=False)
class _Bootstrap:
    """Simulates the coming periods on request, with the same result every time.

    Attributes:
        sizes: The past demands, in grains.
        grain: One unit, or the smallest demand if that is less.
        days: The working days of each period ahead, or 1 if they are not given.
        after_demand: The probability of demand after a period with demand.
        after_none: The probability of demand after an empty period.
        first: The probability of demand in the first period ahead.
    """

    sizes: Floats
    grain: float
    days: Floats
    after_demand: float
    after_none: float
    first: float

    def quantities(self, periods: int) -> Floats:
        """Return one row of draws per period. A row does not depend on later rows."""
        random = np.random.default_rng(_SEED)
        draws = np.zeros((periods, _DRAWS))
        probability = np.full(_DRAWS, self.first)
        for row in draws:
            occurs = random.random(_DRAWS) < probability
            sizes = random.choice(self.sizes, np.count_nonzero(occurs))
            row[occurs] = jitter(sizes, random.standard_normal(len(sizes)))
            probability = np.where(occurs, self.after_demand, self.after_none)
        return draws * self.grain

    def __call__(self, periods: int) -> Floats:
        return self.quantities(periods) / self.days[:periods, None]


def _transitions(series: Series) -> tuple[Floats, Floats, Floats]:
    """Return three probabilities of demand at each origin.

    They are for a period after demand, a period after none, and the next period.
    """
    occurs, share = series.values > 0, series.demand_share
    known, lead, ends = ~np.isnan(series.values), series.idle_lead, series.origins - 1
    busy, idle = occurs[:-1] & known[1:], known[:-1] & ~occurs[:-1] & known[1:]
    stays = running_total(busy & occurs[1:])[ends]
    starts = running_total(idle & occurs[1:])[ends] + (lead > 0)
    busy_count, idle_count = running_total(busy)[ends], running_total(idle)[ends] + lead
    after_demand = np.where(busy_count > 0, stays / np.maximum(busy_count, 1), share)
    # If no pause has ended yet, use the overall share. A 0 would make pauses endless.
    after_none = np.where(starts > 0, starts / np.maximum(idle_count, 1), share)
    first = np.where(occurs[ends], after_demand, after_none)
    return after_demand, after_none, np.where(known[ends], first, share)


def _expected(series: Series, chain: tuple[Floats, Floats, Floats]) -> Prediction:
    after_demand, after_none, first = (
        probabilities[:, None] for probabilities in chain
    )
    size = running_total(np.nan_to_num(series.values))[series.origins] / series.demands
    persistence = after_demand - after_none
    usual = after_none / (1 - persistence)

    def paths(rows: slice, steps: int) -> Floats:
        probability = usual[rows] + (first - usual)[rows] * persistence[
            rows
        ] ** np.arange(steps)
        return np.asarray(probability * size[rows, None])

    past = paths(slice(-1), series.task.backtest_steps)
    return Prediction(past, paths(slice(-1, None), series.task.horizon)[0])


def _histogram(totals: Floats, grain: float, periods: int) -> dict[str, Any]:
    """Count the totals in bars that start at 0 and are a whole number of grains wide."""
    grains = np.rint(totals / grain).astype(np.int64)
    width = int(grains.max()) // _MOST_BARS + 1
    counts = np.bincount(grains // width)
    edges = np.arange(len(counts) + 1) * width * grain
    return {"edges": edges, "counts": counts, "periods": periods}


def _bootstrap(series: Series, chain: tuple[Floats, Floats, Floats]) -> _Bootstrap:
    """Prepare the draws. A history per working day is first converted to quantities."""
    length, task = len(series.values), series.task
    days = series.context.working_days
    days = np.ones(length + task.horizon) if days is None else np.maximum(days, 1.0)
    sizes = (series.values * series.unit * days[:length])[series.values > 0]
    # A grain is at least a billionth of the largest size, so that counts fit an
    # integer.
    grain = float(max(min(sizes.min(), 1.0), sizes.max() * 1e-9))
    probabilities = (float(row[-1]) for row in chain)
    return _Bootstrap(sizes / grain, grain, days[length:], *probabilities)


def _predict(series: Series) -> Prediction:
    chain, steps = _transitions(series), series.task.backtest_steps
    bootstrap = _bootstrap(series, chain)
    totals = bootstrap.quantities(steps).sum(axis=0)
    details = {
        "statistics": {
            "demand_after_demand": bootstrap.after_demand,
            "demand_after_none": bootstrap.after_none,
        },
        "histogram": _histogram(totals, bootstrap.grain, steps),
    }
    prediction = replace(_expected(series, chain), details=details, draws=bootstrap)
    unbroken = series.demands == series.known + series.idle_lead
    prediction = prediction.except_at(unbroken, Note(Code.FALLBACK_NO_GAPS))
    return prediction.except_at(series.dormant > 0, Note(Code.FALLBACK_DORMANT))


WSS = Method(
    lambda batch: list(map(_predict, batch)),
    fallback="tsb",
    whole_unit=True,
    dated=True,
)
