"""What a buffer gives at each reorder level: its stock against its shortages.

The buffer is simulated at a dozen reorder levels, all on the same sampled futures, and
the results in between are interpolated. No price enters here, so every rule can read
the same `Tradeoff`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats
from .experiment import Experiment, Grid, Outcomes
from .futures import Futures
from .terms import Terms


class Amounts(NamedTuple):
    """The `Outcomes` that cost money."""

    stock: Floats
    expired: Floats
    orders: Floats
    short: Floats


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """The `outcomes` of the ascending reorder `levels`."""

    levels: Floats
    outcomes: Outcomes
    demand: float  # units a year
    grid: Grid
    rival: Outcomes | None  # of the other zones that were asked for

    def at(self, levels: Floats) -> Amounts:
        """Interpolate the stock, orders and shortages of any reorder levels."""
        known = self.outcomes
        beyond = np.maximum(levels - self.levels[-1], 0)
        expired = np.interp(levels, self.levels, known.expired)
        if known.expired[-1]:
            expired += beyond * known.expired[-1] / known.stock[-1]
        return Amounts(
            np.interp(levels, self.levels, known.stock) + beyond,
            expired,
            np.interp(levels, self.levels, known.orders),
            self._short_at(levels),
        )

    def _short_at(self, levels: Floats) -> Floats:
        # Shortages fall steeply, but their fourth root falls in nearly a straight line.
        roots = self.outcomes.short**0.25
        if not (lot := self.grid.lot):
            return np.interp(levels, self.levels, roots) ** 4
        # Between two whole numbers of lots, the shortage falls in a straight line.
        above = self.grid.up(levels)
        below = np.maximum(above - lot, self.levels[0])
        high, low = np.interp(np.array((below, above)), self.levels, roots) ** 4
        share = np.clip((above - levels) / np.maximum(above - below, 1e-300), 0, 1)
        return np.asarray(low + share * (high - low))

    def risk_at(self, level: float) -> float:
        """Interpolate the share of order cycles with a shortage, by its fourth root too."""
        acting = self.grid.acting(np.asarray(level))
        return float(np.interp(acting, self.levels, self.outcomes.risk**0.25) ** 4)

    @cached_property
    def candidates(self) -> Floats:
        """The reorder levels that are worth comparing."""
        places = np.arange(len(self.levels))
        levels = np.interp(np.arange(0, places[-1] + 0.01, 1 / 8), places, self.levels)
        levels[1:] = self.grid.up(levels[1:])
        return levels

    def level_for_risk(self, risk: float) -> float:
        """The lowest reorder level that runs out in at most this share of its cycles."""
        return self._lowest(self.outcomes.risk, risk)

    def level_for_fill_rate(self, fill_rate: float) -> float:
        """The lowest reorder level that serves this share of demand from stock."""
        return self._lowest(self.outcomes.short, (1 - fill_rate) * self.demand)

    def _lowest(self, falling: Floats, most: float) -> float:
        reached = int(np.searchsorted(-falling, -most))
        if not reached:
            return 0.0
        pair = slice(reached - 1, reached + 1)
        level = np.interp(-(most**0.25), -(falling[pair] ** 0.25), self.levels[pair])
        return float(self.grid.up(np.asarray(level * (1 + 1e-9))))


def simulate_tradeoff(
    futures: Futures,
    terms: Terms,
    green: float,
    least: float,
    count: int,
    rival: tuple[float, float] | None = None,
) -> Tradeoff:
    """Simulate a buffer at many reorder levels.

    Args:
        futures: Its demand.
        terms: Its supply.
        green: Its green zone, in units.
        least: The lowest reorder level to try, in units.
        count: The number of futures.
        rival: Another reorder level and green zone to simulate beside these.
    """
    trial = Experiment(futures, terms, green, count)
    levels = trial.levels(least)
    tried, greens = levels, np.full(len(levels), green)
    if rival:
        tried, greens = np.append(tried, rival[0]), np.append(greens, rival[1])
    results = np.array(trial.run(tried, greens))
    own = results[:, : len(levels)]
    # More stock never means more shortages, whatever the luck of the sample.
    own[3] = np.minimum.accumulate(own[3])
    # A buffer that is empty throughout has no cycles to count, so risks are carried down.
    own[4] = np.maximum.accumulate(own[4, ::-1])[::-1]
    demand = trial.per_year(trial.demand[trial.timeline.first :]).item()
    # The size of an order does not depend on the reorder level, so its mean is used.
    bought = own[1] + (demand if terms.rules.backorders else demand - own[3])
    own[2] = bought * own[2].sum() / max(bought.sum(), 1e-300)
    return Tradeoff(
        levels,
        Outcomes(*own),
        demand,
        trial.grid,
        Outcomes(*results[:, -1:]) if rival else None,
    )
