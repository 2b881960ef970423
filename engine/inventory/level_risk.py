"""How far the level of demand may lie from its forecast.

In most futures the level follows the forecast. In the others it jumps to a level that
the item has had before, as when sales resume after a pause or fall back after a burst.
No jump is larger than the item's largest surprise, so a slow decline is not undone.
Either way the expected season may not come, and the level then stays flat. Last, each
level is multiplied by a random factor with mean 1.

The two probabilities and the deviation of the factor are learnt from the backtest, by
Bayes' rule on small grids. Where the backtest is thin, the priors decide, and the prior
deviation is that of the company's other buffers.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..common.arrays import Floats, Ints, running_total
from ..forecasting.backtest_errors import BacktestErrors
from . import draws
from .sales_pattern import CUSHION, HALF_LIFE_WEEKS, SalesPattern, local_levels

# The grids on which the deviation and the probability of a jump are learnt.
_DEVIATIONS = 0.005 * 1.75 ** np.arange(11)
_JUMPS = np.array([0.0, 0.04, 0.12, 0.25, 0.45, 0.7])
# A deviation of 0.3 is usual in the public data sets. Its prior is log-normal, and the
# second number is the standard deviation of the logarithm.
USUAL_DEVIATION, _DEVIATION_RANGE = 0.3, 2.0
# A jump usually comes once in so many weeks, and an earlier level is then half as likely
# to come back. The prior of a jump falls off within this range.
_JUMP_WEEKS, _JUMP_RANGE = 11, 0.25
# The grid and the usual value of the probability that the level stays flat.
_STAYS = np.array([0.0, 0.1, 0.25, 0.5, 0.8])
_USUAL_STAY = 0.25
_STAY_PENALTY = np.abs(_STAYS - _USUAL_STAY) / _JUMP_RANGE
# Without a season, the history says nothing about it.
_PRIOR_STAY = float(np.average(_STAYS, weights=np.exp(-_STAY_PENALTY)))
# An item's earlier levels are summed up in so many equally likely ones.
_EARLIER_LEVELS = 4
# The first days of an item mislead: its history begins with a sale, and often with a
# customer who fills the shelves. At this age in weeks, half of the forecast is believed.
_HALF_TRUSTED_WEEKS = 2.0
# Repeated sales earn trust sooner: each so many days with a sale count the age once more.
_TRUSTED_SALES = 10
# A window of the past is long enough to hold this many sales.
_WINDOW_SALES = 4
# The season is judged on the change of demand over this many weeks.
_SEASON_WEEKS = 13
# The robust deviation is moved this share of the way to the one that surges show.
_UPWARD_SHARE = 0.4
# The factor is never above this.
_MOST_FACTOR = 5


@dataclass(frozen=True, eq=False)
class LevelRisk:
    """The model of the module's docstring, for one item."""

    deviation: float  # of the factor, from the backtest and the prior
    sampling_error: float  # what the small number of sales adds to that
    jump: float  # the probability of a jump
    stay: float  # the probability that the season or trend does not come
    earlier_levels: Floats  # units a working day, where the seasonal index is 1
    plain_levels: Floats  # the same if there is no season after all
    highest_level: float  # that the item has had, with its season
    trust: float  # the share of the forecast that is believed

    def factors(self, count: int) -> Floats:
        """Return `count` evenly spaced quantiles of the factor.

        Its logarithm has the heavy tails that the backtest's errors are taken to have.
        """
        variance = self.deviation**2 + self.sampling_error**2
        values = np.exp(_heavy_scores(count) * math.sqrt(math.log1p(variance)))
        np.minimum(values, _MOST_FACTOR, out=values)
        return np.asarray(values / (values.sum() / count))


@lru_cache(maxsize=16)
def _heavy_scores(count: int) -> Floats:
    """The first term of the Cornish-Fisher expansion of t with 4 degrees of freedom."""
    scores = draws.normal_scores(count)
    return scores + (scores**3 + scores) / 16


def level_risk(
    record: BacktestErrors,
    pattern: SalesPattern,
    level: float,
    days: float,
    usual_deviation: float = 0,
    index: Floats | None = None,
    cycle: float = 0,
    index_now: float = 1,
) -> LevelRisk:
    """Learn how the level has strayed from past forecasts.

    Args:
        record: The item's recent demand and its backtest, with at least one sale.
        pattern: Its day-to-day noise, which explains a part of every error. It must have
            been learnt with the same `index`.
        level: Units a working day that are expected now.
        days: The working days over which the level matters.
        usual_deviation: The prior, or 0 for `USUAL_DEVIATION`.
        index: The seasonal index of each day of the record, if it has a season.
        cycle: The working days that an order lasts, if the planner has set them.
        index_now: The mean seasonal index of the `days`.
    """
    known, week = record.known_days, len(pattern.frequency)
    seasonal, flat, past = index is not None, np.ones(len(known)), pattern.past
    if index is None:
        index = np.ones(len(record.daily))
    earlier = plain = _earlier_levels(*past, week, index[~np.isnan(record.daily)])
    if seasonal:
        past = local_levels(known, week, flat)
        plain = _earlier_levels(*past, week, flat)

    # A window must hold a few sales to show a level, and the history several windows.
    wait = len(known) / len(record.sales)
    length = max(min(np.ceil(max(days, _WINDOW_SALES * wait)), len(known) // 3), 1)
    windows = _Windows(record, pattern, level, length, index)
    expected = np.vstack((windows.predicted, earlier[:, None] * windows.index))
    densities = windows.density(expected[:, None], _DEVIATIONS[:, None])
    followed, jumped = densities[0], densities[1:].sum(axis=0) / len(earlier)
    surprise = np.log(_DEVIATIONS / (usual_deviation or USUAL_DEVIATION))
    usual_jump = -np.expm1(-(days + cycle / 2) / (_JUMP_WEEKS * week))
    prior = np.abs(_JUMPS[:, None] - usual_jump) / _JUMP_RANGE
    prior = prior + np.square(surprise / _DEVIATION_RANGE) / 2
    belief = windows.posterior(followed, jumped, _JUMPS[:, None, None], prior)
    deviation = np.exp(belief.sum(axis=0) @ np.log(_DEVIATIONS))
    stay = windows.stay(deviation) if seasonal else _PRIOR_STAY
    # The lowest point of the grid stands for no deviation at all.
    deviation = max(deviation - _DEVIATIONS[0], 0)
    if windows.weights.size:
        highest = windows.after_largest_surprise(level)
        plain = np.minimum(plain, highest)
        earlier = np.minimum(earlier, highest / index_now)
        upward = max(windows.upward_variance() - deviation**2, 0)
        deviation = np.sqrt(deviation**2 + _UPWARD_SHARE * upward)
        # Halfway between a level that is off throughout and one that wanders.
        deviation *= max(days / length, 1) ** 0.25
    noise = pattern.variance(record.mean, len(known)) / known.sum() ** 2
    age = len(known) * (1 + len(record.sales) / _TRUSTED_SALES)
    return LevelRisk(
        deviation=float(deviation),
        sampling_error=float(np.sqrt(noise)),
        jump=float(_JUMPS @ belief.sum(axis=1)),
        stay=stay,
        earlier_levels=earlier,
        plain_levels=plain,
        highest_level=float(past[0].max()),
        trust=1 / (1 + (_HALF_TRUSTED_WEEKS * week / age) ** 2),
    )


def _earlier_levels(levels: Floats, width: int, week: int, index: Floats) -> Floats:
    """Quantiles of the `local_levels` of the past.

    Recent ones count for more. Those of a low season count for less, because they are a
    few sales divided by a small `index`.
    """
    # A burst is no level. So each is the median of three spans that follow one another.
    ends = np.maximum(np.arange(len(levels) - 1, -1, -week), 2 * width)
    weekly = np.sort(
        levels.take(ends - width * np.arange(3)[:, None], mode="clip"), axis=0
    )[1]
    order = weekly.argsort()
    weights = index.take(ends - width, mode="clip")[order]
    recency = (weights * np.exp2(-order / _JUMP_WEEKS)).cumsum()
    shares = draws.even_shares(_EARLIER_LEVELS)
    return np.asarray(weekly[order][recency.searchsorted(shares * recency[-1])])


class _Windows:
    """Past spans of `length` days, one from each week, with their demand and forecast.

    A window counts for less if it is old, if it overlaps others, or if its forecast
    was far from today's `level`.
    """

    def __init__(
        self,
        record: BacktestErrors,
        pattern: SalesPattern,
        level: float,
        length: float,
        index: Floats,
    ) -> None:
        self._pattern, self._length = pattern, length
        self._cushion = CUSHION * length * record.mean
        week = len(pattern.frequency)
        starts = np.arange(int(len(record.daily) - length), 2 * week, -week)
        actual, predicted = (
            record.actual(starts, length),
            record.predicted(starts, length),
        )
        usable = ~np.isnan(actual + predicted)
        starts, self.predicted = starts[usable], predicted[usable]
        self._starts, self._surges = (
            starts,
            np.maximum(actual[usable] - self.predicted, 0),
        )
        self._record, self._index_sums = record, running_total(index)
        self.index = self._index_from(starts)
        # Totals are compared by their square roots, which are much less skewed.
        self._roots = np.sqrt(actual[usable] + self._cushion)
        unlike = np.log(
            (self.predicted + self._cushion) / (level * length + self._cushion)
        )
        recency = np.exp2((starts - starts.max(initial=0)) / (HALF_LIFE_WEEKS * week))
        self.weights = recency * min(week / length, 1) / (1 + np.square(unlike))

    def _index_from(self, starts: Ints) -> Floats:
        """The seasonal indices, summed over a window from each of `starts`."""
        return self._index_sums[starts + int(self._length)] - self._index_sums[starts]

    def stay(self, deviation: float) -> float:
        """The probability that demand stays as it was, and does not follow the season.

        Each window is compared with one a season earlier.
        """
        season = _SEASON_WEEKS * len(self._pattern.frequency)
        earlier = np.maximum(self._starts - max(int(self._length), season), 0)
        before = self._record.actual(earlier, self._length)
        before = np.where(np.isnan(before), self.predicted, before)
        moved = before * self.index / self._index_from(earlier)
        seasonal, flat = self.density(np.array((moved, before)), deviation)
        belief = self.posterior(seasonal, flat, _STAYS[:, None], _STAY_PENALTY)
        return float(_STAYS @ belief)

    def density(self, expected: Floats, deviation: Floats | float) -> Floats:
        """How likely each window's demand is, around an `expected` total."""
        expected = expected + self._cushion
        variance = self._pattern.variance(expected / self._length, self._length)
        variance = (variance + np.square(expected * deviation)) / (4 * expected)
        miss = np.square(self._roots - np.sqrt(expected)) / variance
        # Student's t with four degrees of freedom, so that no single window decides.
        tail = 1 + miss / 3
        return np.asarray(1 / (tail * tail * np.sqrt(tail * variance)))

    def after_largest_surprise(self, level: float) -> float:
        """How high `level` would be after a rise as large as any past miss, up or down."""
        ratios = np.square(self._roots) / (self.predicted + self._cushion)
        cushion = self._cushion / self._length
        return float((level + cushion) * max(ratios.max(), 1 / ratios.min()) - cushion)

    def upward_variance(self) -> float:
        """The squared deviation of the level, judged by the surges of demand alone.

        The robust fit passes over surges, but they are what a red zone is for. The worst
        one is left out, because a single one shows no habit.
        """
        worst = self._starts[self._surges.argmax()]
        weights = self.weights * (np.abs(self._starts - worst) >= self._length)
        expected = self.predicted + self._cushion
        noise = self._pattern.variance(expected / self._length, self._length)
        # Noise is skewed upward, so all of its variance is taken to lie on that side.
        excess = 2 * weights @ (np.square(self._surges) - noise)
        return float(excess / max(self.weights @ np.square(expected), 1e-300))

    def posterior(
        self, usual: Floats, other: Floats, shares: Floats, penalty: Floats
    ) -> Floats:
        """The probability of each mixture that has one of the `shares` of `other`.

        `penalty` is minus the logarithm of the prior.
        """
        belief = np.log(usual + shares * (other - usual)) @ self.weights - penalty
        belief = np.exp(belief - belief.max())
        return np.asarray(belief / belief.sum())
