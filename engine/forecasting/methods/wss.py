"""The bootstrap of Willemain, Smart and Schwarz (2004), for sparse demand.

A two-state Markov chain says whether a period has demand, and sizes are resampled
and jittered. The forecast is the chain's exact chance times the mean past size:
jitter never goes below one unit, so it would inflate sales of one by over a quarter.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...common.arrays import Floats, running_total
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series

_DRAWS = 2000
_SEED = 2004
_MOST_BARS = 30


def jitter(sizes: Floats, normal: Floats) -> Floats:
    """Move each size to a whole number nearby, at least 1."""
    return np.asarray(np.maximum(np.floor(0.5 + sizes + normal * np.sqrt(sizes)), 1.0))


@dataclass(frozen=True, eq=False)
class _Bootstrap:
    """Draws of the coming periods. They are made on request, and always the same."""

    sizes: Floats  # in grains
    grain: float  # one unit, or the smallest size if that is less
    days: Floats  # what turns the history's figure into a quantity, a period ahead
    after_demand: float
    after_none: float
    first: float  # the chance of demand in the first period

    def quantities(self, periods: int) -> Floats:
        """Periods x draws. A period's draws do not depend on how many follow."""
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
    """The chance of demand after demand, after none, and next, at each cut."""
    occurs, share = series.values > 0, series.demand_share
    known, lead, ends = ~np.isnan(series.values), series.idle_lead, series.origins - 1
    busy, idle = occurs[:-1] & known[1:], known[:-1] & ~occurs[:-1] & known[1:]
    stays = running_total(busy & occurs[1:])[ends]
    starts = running_total(idle & occurs[1:])[ends] + (lead > 0)
    busy_count, idle_count = running_total(busy)[ends], running_total(idle)[ends] + lead
    after_demand = np.where(busy_count > 0, stays / np.maximum(busy_count, 1), share)
    # A chain that has never been seen to leave the empty state would stay there.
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
    """Bars from 0, each a whole number of grains wide."""
    grains = np.rint(totals / grain).astype(np.int64)
    width = int(grains.max()) // _MOST_BARS + 1
    counts = np.bincount(grains // width)
    edges = np.arange(len(counts) + 1) * width * grain
    return {"edges": edges, "counts": counts, "periods": periods}


def _bootstrap(series: Series, chain: tuple[Floats, Floats, Floats]) -> _Bootstrap:
    """With working days, the history is per day and must be counted in units first."""
    length, task = len(series.values), series.task
    days = series.context.working_days
    days = np.ones(length + task.horizon) if days is None else np.maximum(days, 1.0)
    sizes = (series.values * series.unit * days[:length])[series.values > 0]
    # No finer than a billionth of the largest size, so that grains can be counted.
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
