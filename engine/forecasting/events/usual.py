"""The demand that an item would have had without events, judged by its ordinary days."""

from functools import cached_property

import numpy as np

from ...common.arrays import Flags, Floats, Ints, running_total

# The usual level is the mean of this many ordinary days on each side.
_LEVEL_DAYS = 42
# It takes this many ordinary days to tell the level.
_LEAST_DAYS = 5
# The level is at least this share of the mean of all days, so that an item that sells
# only in events has finite factors.
_LEAST_LEVEL = 1e-3
# Each weekday's weight starts from this many average days.
_PRIOR_DAYS = 1.0


class Usual:
    """The weekday pattern, level and noise of a history's ordinary days.

    Args:
        demand: The demand of each calendar day, not negative. NaN is unknown.
        ordinary: Flags for the known days without an event.
        hindsight: If False, a figure for a day uses no later day.

    >>> usual = Usual(np.full(14, 3.0), np.arange(14) != 9, hindsight=True)
    >>> usual.expected(np.array([9])).tolist()
    [3.0]
    """

    def __init__(self, demand: Floats, ordinary: Flags, hindsight: bool) -> None:
        self.ordinary, self.hindsight = ordinary, hindsight
        known = ~np.isnan(demand)
        mean = self.total(np.where(known, demand, 0)) / np.maximum(self.total(known), 1)
        self._least = np.maximum(_LEAST_LEVEL * mean, 1e-100)
        self.weekday = self._weekday_weights(np.where(ordinary, demand, 0))
        self._seen = running_total(ordinary).astype(np.int64)
        self._weights = running_total(self.weekday[ordinary])
        self.update(demand)

    def update(self, demand: Floats) -> None:
        """Judge the level by this demand, from which some effects have been taken out."""
        self.demand = demand
        self._sums = running_total(demand[self.ordinary])

    def total(self, values: Floats | Flags) -> Floats:
        """Return for each element the sum of all of them, or of those up to it."""
        if self.hindsight:
            return np.full(len(values), values.sum(), np.float64)
        return np.cumsum(values, dtype=np.float64)

    def _weekday_weights(self, sold: Floats) -> Floats:
        """Return each day's weight in its week. The mean weight is 1."""
        table = np.zeros((2, len(sold) // 7 + 2, 7))
        table.reshape(2, -1)[:, 7 : 7 + len(sold)] = sold, self.ordinary
        sums, days = table.cumsum(axis=1)[:, -1 if self.hindsight else 0 :]
        mean = sums.sum(axis=1, keepdims=True) / np.maximum(
            days.sum(axis=1, keepdims=True), 1
        )
        weights = (sums + _PRIOR_DAYS * mean) / (days + _PRIOR_DAYS) + 1e-100
        weights /= weights.mean(axis=1, keepdims=True)
        if self.hindsight:
            return np.asarray(weights[0, np.arange(len(sold)) % 7])
        return np.asarray(weights.ravel()[: len(sold)])

    def level(self, firsts: Ints, lasts: Ints) -> Floats:
        """Return the level around each range of days, or NaN if it cannot be told."""
        final = len(self.ordinary)
        before = self._seen[np.minimum(np.maximum(firsts, 0), final)]
        begin = np.maximum(before - _LEVEL_DAYS, 0)
        sums = self._sums[before] - self._sums[begin]
        weights = self._weights[before] - self._weights[begin]
        if self.hindsight:
            after = self._seen[np.minimum(lasts + 1, final)]
            end = np.minimum(after + _LEVEL_DAYS, self._seen[-1])
            sums += self._sums[end] - self._sums[after]
            weights += self._weights[end] - self._weights[after]
        level = sums / np.where(weights >= _LEAST_DAYS, weights, np.nan)
        return np.maximum(level, self._least.take(firsts, mode="clip"))

    def expected(self, days: Ints) -> Floats:
        """Return the usual demand of these days, or NaN if it cannot be told."""
        return self.level(days, days) * self.weekday[days]

    @cached_property
    def dispersion(self) -> Floats:
        """For each day, the variance of a week's demand divided by its mean.

        Weeks are used because the days of one week often rise and fall together.
        """
        days = np.flatnonzero(self.ordinary)
        expected = self.level(days - 7, days + 7) * self.weekday[days]
        errors = running_total(np.nan_to_num(self.demand[days] - expected))
        weeks = errors[1:] - errors[np.maximum(np.arange(len(days)) - 6, 0)]
        squares = self.total(np.square(weeks)) / 7
        ratio = squares / np.maximum(self.total(np.nan_to_num(expected)), 1e-100)
        so_far = np.append(ratio[:1] * self.hindsight if days.size else 0, ratio)
        return np.maximum(so_far[self._seen[1:]], self._least)
