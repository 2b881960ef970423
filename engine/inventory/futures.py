"""Sampled futures of one buffer's demand.

A future is a level that follows the forecast and its season (see `level_risk`), and
days that scatter around that level (see `sales_pattern`).
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..common.arrays import Floats, Ints, running_total
from ..forecasting.backtest_errors import BacktestErrors
from . import draws
from .distribution import Distribution, from_moments, from_sample
from .level_risk import LevelRisk, level_risk
from .sales_pattern import MOST_FUTURES, SalesPattern, sales_pattern
from .simulator import Quantities

# The share of young items whose demand stops for good in a year, unless the company's
# other buffers show another. Each year of its own sales makes an item safer.
USUAL_STOP_RATE = 0.15
# The levels that demand may settle at are summed up in so many equally likely ones.
_LASTING_LEVELS = 16
_STEPS = ((math.sqrt(5) - 1) / 2, math.sqrt(2) - 1)


@dataclass(frozen=True, eq=False)
class Futures:
    """One item's futures.

    `profiles[stays, jump]` is demand by working day. `stays` is 1 if the level stays
    flat. `jump` is 0 for the forecast, and otherwise numbers the level jumped to.
    """

    pattern: SalesPattern
    risk: LevelRisk
    profiles: Floats
    span: int  # the working days over which the level was judged
    age: int  # working days of known demand
    stop_rate: float  # a year

    @classmethod
    def around(
        cls,
        record: BacktestErrors,
        statistical: Floats,
        planned: Floats,
        days: float,
        week: int,
        days_later: int = 0,
        peers: tuple[float, float] = (0, 0),
        season: Floats | None = None,
        cycle: float = 0,
        stated: float = 0,
    ) -> "Futures":
        """Learn the futures of an item that has sold at least once.

        Args:
            record: Its recent demand and its backtest.
            statistical: The forecast of each coming working day.
            planned: The same with what the planner knows, which is never doubted.
            days: The working days until an order placed now can be corrected.
            week: Working days in a week.
            days_later: Working days from the end of the record to the first day.
            peers: The deviation and stop rate of the company's buffers; 0 if unknown.
            season: The seasonal index of each working day in the year after the record.
            cycle: The working days that an order lasts, if the planner has set them.
            stated: The share of the `days`' demand for which the planner has set the total.
                A short history casts no doubt on that.
        """
        span = math.ceil(days)
        level = float(planned[:span].mean())
        past = (
            None
            if season is None
            else season.take(np.arange(-len(record.daily), 0), mode="wrap")
        )
        pattern = sales_pattern(record, week, level, days_later, past)
        ahead = np.ones(len(planned))
        if season is not None:
            ahead = season.take(days_later + np.arange(len(planned)), mode="wrap")
        risk = level_risk(
            record, pattern, level, days, peers[0], past, cycle, ahead[:span].mean()
        )
        risk = replace(
            risk,
            trust=risk.trust + stated * (1 - risk.trust),
            sampling_error=risk.sampling_error * (1 - stated),
        )
        profiles = np.empty((2, 1 + len(risk.earlier_levels), len(planned)))
        profiles[0, 0], profiles[1, 0] = statistical, statistical[:week].mean()
        profiles[0, 1:] = risk.earlier_levels[:, None] * ahead
        profiles[1, 1:] = risk.plain_levels[:, None]
        # A jump goes to a level that the item has had, whatever the season makes of it.
        highest = np.maximum(risk.highest_level, statistical)
        np.minimum(profiles[0, 1:], highest, out=profiles[0, 1:])
        profiles *= risk.trust
        if (planned != statistical).any():
            # What the planner took away goes in proportion, and what was added goes on top.
            profiles *= np.minimum((planned + 1e-300) / (statistical + 1e-300), 1)
            profiles += np.maximum(planned - statistical, 0)
        age = len(record.known_days)
        stop_rate = (peers[1] or USUAL_STOP_RATE) / (1 + age / (52 * week)) ** 2
        return cls(pattern, risk, profiles, span, age, stop_rate)

    @cached_property
    def mean(self) -> Floats:
        """The expected demand of each working day."""
        stay, jump = self.risk.stay, self.risk.jump
        _, rows, days = self.profiles.shape
        jumps = [1 - jump] + [jump / (rows - 1)] * (rows - 1)
        shares = [one * other for one in (1 - stay, stay) for other in jumps]
        return np.asarray(np.array(shares) @ self.profiles.reshape(-1, days))

    @cached_property
    def _so_far(self) -> tuple[Floats, Floats]:
        """Each moment between two days, and the demand expected up to it."""
        return np.arange(len(self.mean) + 1.0), running_total(self.mean)

    def expected(self, first: Floats | float, last: Floats | float) -> Floats:
        """The expected demand between two moments, in working days from now."""
        before, after = np.interp(np.array((first, last)), *self._so_far)
        return np.asarray(after - before)

    def days_to_sell(self, quantity: float) -> float:
        """The working days from now until `quantity` is expected to be sold."""
        days, sold = self._so_far
        return float(np.interp(quantity, sold, days))

    def rates(self, days: int, count: int) -> Quantities:
        """The level of `count` futures (columns) on each of the next `days` (rows)."""
        factors, stays, jump = self._levels(count)
        rows = (
            self.profiles[..., :days].reshape(-1, days).T.astype(np.float32, order="C")
        )
        return rows.take(
            stays * self.profiles.shape[1] + jump, axis=1
        ) * factors.astype(np.float32)

    @cached_property
    def lasting_levels(self) -> Floats:
        """The equally likely levels that demand may settle at, as multiples of their mean."""
        factors, stays, jump = self._levels(8 * _LASTING_LEVELS)
        totals = self.profiles[..., : self.span].sum(axis=2)
        # An item that jumps will jump again, so in the long run it has their mean.
        totals[:, 1:] = totals[:, 1:].mean(axis=1, keepdims=True)
        totals = np.sort(totals[stays, jump] * factors)
        levels = totals.reshape(_LASTING_LEVELS, -1).mean(axis=1) + 1e-300
        return np.asarray(levels / levels.mean())

    def total(self, days: float) -> Distribution:
        """The distribution of the demand over the next `days`."""
        whole = max(math.ceil(days), 1)
        daily = self.pattern.sample(self.rates(whole, MOST_FUTURES))
        totals = daily.sum(axis=0, dtype=np.float64) - (whole - days) * daily[-1]
        if not totals.any():
            # Sales are too rare for the sample to hold one.
            mean = float(self.expected(0, days))
            return from_moments(
                mean, mean * self.pattern.typical_sale, self.pattern.lot
            )
        return from_sample(totals, MOST_FUTURES**2, self.pattern.lot)

    def _levels(self, count: int) -> tuple[Floats, Ints, Ints]:
        """Each future's factor, and its two indexes in `profiles`."""
        jumps, stays = _choices(count)
        jumped = jumps < self.risk.jump
        jump = jumped * (1 + jumped.cumsum() % (self.profiles.shape[1] - 1))
        order = draws.ranks(draws.LEVELS, 1, count)[0]
        flat = (stays < self.risk.stay).astype(np.int64)
        return self.risk.factors(count)[order], flat[order], jump[order]


@lru_cache(maxsize=16)
def _choices(count: int) -> Floats:
    """Two rows of numbers from 0 to 1, spread evenly over low and high factors alike."""
    return np.outer(_STEPS, np.arange(1, count + 1)) % 1


def lead_time_demand(
    record: BacktestErrors, expected: float, days: float
) -> tuple[Distribution, tuple[()]]:
    """Return the demand over `days` working days, of which `expected` is the forecast.

    The second item is a tuple of notes, and is always empty.
    """
    flat = np.full(max(math.ceil(days), 1), expected / days)
    week = max(round(record.days_a_year / 52), 1)
    return Futures.around(record, flat, flat, days, min(week, 7)).total(days), ()
