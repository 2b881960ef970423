"""One history made ready for the methods, and what was known of it at each origin."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ..common.arrays import Flags, Floats, Ints, latest, running_total
from ..history.classes import ADI_CUTOFF
from .context import NO_CONTEXT, Context
from .options import Options, periods_per_year
from .origins import slow_origins

# A run of empty periods with a lower probability than this is not a coincidence.
_SIGNIFICANCE = 0.001


@cache
def _log_factorials(bits: int) -> Floats:
    return running_total(np.log(np.arange(1, 1 << bits)))


@dataclass(frozen=True)
class Task:
    """What to forecast. The backtest cache hashes its `repr`, so keep that stable.

    Attributes:
        horizon: The periods to forecast from the end of the history.
        season_length: The periods in one season, or 1 for no season.
        backtest_steps: The periods to forecast from each past origin.
        options: The settings of the methods.
    """

    horizon: int
    season_length: int
    backtest_steps: int
    options: Options

    @property
    def year(self) -> int:
        """The number of periods in a year."""
        return periods_per_year(self.season_length)

    @property
    def quarter(self) -> int:
        """The number of periods in a quarter of a year, and at least 2."""
        return max(self.year // 4, 2)

    def origins(self, periods: int) -> int:
        """Return how many past origins a history of `periods` periods is tested from."""
        return min(periods - 1, max(2 * self.year, 36))


@dataclass(frozen=True, eq=False)
class Series:
    """A history as the methods see it: from its first demand on, and scaled by it.

    A method forecasts from each of `origins`, and may use only `values[:origin]`. Each
    array property has one element per origin, and also uses only those values.

    Attributes:
        task: What to forecast.
        values: Demand per period, divided by `unit`. It is never negative, NaN means
            unknown, and the first value is 1.
        unit: The first demand, in the caller's unit.
        offset: The index of the first demand in the caller's history.
        leading_zeros: The number of known periods before the first demand.
        cuts: The forecast origins, under their released name. Read `origins`.
        context: The other inputs, aligned with `values` but in the caller's units. Its
            dates, working days and driver end exactly with the horizon.

    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([0.0, 4, 0, 8]), task)
    >>> series.values.tolist(), series.origins.tolist(), series.demands.tolist()
    ([1.0, 0.0, 2.0], [1, 2, 3], [1, 1, 2])
    """

    task: Task
    values: Floats
    unit: float
    offset: int
    leading_zeros: int
    cuts: Ints
    context: Context = NO_CONTEXT

    @classmethod
    def prepare(
        cls,
        history: Floats,
        task: Task,
        context: Context = NO_CONTEXT,
        tested: bool = True,
    ) -> "Series":
        """Make a series from `history`, which must have a period with demand.

        Unless it is `tested`, its only origin is the end of the history.
        """
        offset = int((history > 0).argmax())
        unit = float(history[offset])
        values = np.maximum(history[offset:], 0.0) / unit
        end = len(values)
        origins = np.arange(end - (task.origins(end) if tested else 0), end + 1)
        zeros = np.count_nonzero(history[:offset] <= 0)
        context = context.between(offset, len(history), task.horizon)
        return cls(task, values, unit, offset, int(zeros), origins, context)

    @property
    def origins(self) -> Ints:
        """The forecast origins: those of the backtest, then the end of the history."""
        return self.cuts

    def thinned(self) -> "Series":
        """Return the same series with only the few origins of a slow method."""
        return replace(
            self, cuts=slow_origins(self.origins, self.task.quarter, self.context)
        )

    def up_to(self, cut: int, horizon: int) -> "Series":
        """Return the series as it was known at the origin `cut`, without a backtest."""
        return replace(
            self,
            task=replace(self.task, horizon=horizon),
            values=self.values[:cut],
            cuts=np.array([cut]),
            context=self.context.up_to(cut, len(self.values), horizon),
        )

    @cached_property
    def known(self) -> Ints:
        """The number of periods whose demand is known."""
        return (~np.isnan(self.values)).cumsum(dtype=np.int64)[self.origins - 1]

    @cached_property
    def demands(self) -> Ints:
        """The number of periods with demand."""
        return (self.values > 0).cumsum(dtype=np.int64)[self.origins - 1]

    @cached_property
    def peak(self) -> Floats:
        """The largest demand."""
        return np.fmax.accumulate(self.values)[self.origins - 1]

    @cached_property
    def idle_lead(self) -> Ints:
        """The number of leading zeros that count as periods without demand.

        All of them count, unless so long a wait is unlikely. Then the item was launched
        late, and none count.
        """
        if not self.leading_zeros:
            return np.zeros_like(self.origins)
        by_chance = self._by_chance(self.leading_zeros, self.known)
        return np.where(by_chance, self.leading_zeros, 0)

    @cached_property
    def demand_share(self) -> Floats:
        """The share of periods that had demand."""
        return self.demands / (self.known + self.idle_lead)

    @cached_property
    def sparse(self) -> Flags:
        """Whether demand is intermittent or lumpy, that is, many periods are empty."""
        return self.demand_share <= 1 / ADI_CUTOFF

    @cached_property
    def dormant(self) -> Ints:
        """The periods since the last demand if that pause is unusually long, else 0."""
        least = max(self.task.season_length, self.task.quarter, 4)
        if self.known[-1] - self.demands[-1] < least:
            return np.zeros_like(self.origins)
        occurs = self.values[~np.isnan(self.values)] > 0
        gaps = np.arange(len(occurs)) - latest(occurs)
        gap = gaps[self.known - 1]
        if gap.max() < least:
            return np.zeros_like(self.origins)
        active = self.known - gap
        longest = np.maximum.accumulate(gaps)[active - 1]
        unusual = (gap >= least) & (gap > 1.5 * longest)
        return np.where(unusual & ~self._by_chance(gap, active), gap, 0)

    def _by_chance(self, empty: Ints | int, active: Ints) -> Flags:
        """Return whether a run of `empty` periods may be a coincidence.

        If n demands fall at random, all of them fall in the `active` periods with the
        probability C(active, n) / C(active + empty, n).
        """
        log_factorial = _log_factorials(int((active + empty)[-1]).bit_length())
        log_probability = (
            log_factorial[active]
            - log_factorial[active - self.demands]
            - log_factorial[active + empty]
            + log_factorial[active + empty - self.demands]
        )
        return np.asarray(log_probability > np.log(_SIGNIFICANCE))
