"""One history made ready for the methods, and what was known of it at each origin."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ..common.arrays import Flags, Floats, Ints, latest, running_total
from ..history.classes import ADI_CUTOFF
from .context import NO_CONTEXT, Context
from .options import Options, periods_per_year
from .origins import slow_origins

# A run of empty periods less likely than this is not put down to chance.
_SIGNIFICANCE = 0.001


@cache
def _log_factorials(bits: int) -> Floats:
    return running_total(np.log(np.arange(1, 1 << bits)))


@dataclass(frozen=True)
class Task:
    """What is asked of a series."""

    horizon: int
    season_length: int
    backtest_steps: int
    options: Options

    @property
    def year(self) -> int:
        return periods_per_year(self.season_length)

    @property
    def quarter(self) -> int:
        return max(self.year // 4, 2)

    def origins(self, periods: int) -> int:
        """How many of the latest periods are origins of a full backtest."""
        return min(periods - 1, max(2 * self.year, 36))


@dataclass(frozen=True, eq=False)
class Series:
    """A history from its first demand on, in multiples of that demand.

    A method forecasts from each of `cuts`, seeing only `values[:cut]`. The last cut
    is the end of the history, and the others are the backtest's origins. Every array
    property below has one element a cut, and rests on `values[:cut]` alone.
    """

    task: Task
    values: Floats  # never negative; NaN is unknown; values[0] is 1
    unit: float  # the quantity that 1 stands for
    offset: int  # where values[0] lies in the caller's history
    leading_zeros: int  # known periods before that
    cuts: Ints
    # Aligned with `values`, in the caller's units. Its dates, working days and
    # driver have exactly len(values) + horizon elements.
    context: Context = NO_CONTEXT

    @classmethod
    def prepare(
        cls,
        history: Floats,
        task: Task,
        context: Context = NO_CONTEXT,
    ) -> "Series":
        """`history` must hold some demand."""
        offset = int((history > 0).argmax())
        unit = float(history[offset])
        values = np.maximum(history[offset:], 0.0) / unit
        end = len(values)
        origins = np.arange(end - task.origins(end), end + 1)
        zeros = np.count_nonzero(history[:offset] <= 0)
        context = context.between(offset, len(history), task.horizon)
        return cls(task, values, unit, offset, int(zeros), origins, context)

    @property
    def origins(self) -> Ints:
        return self.cuts

    def thinned(self) -> "Series":
        """The same history with the few origins of a slow method."""
        return replace(
            self, cuts=slow_origins(self.origins, self.task.quarter, self.context)
        )

    def up_to(self, cut: int, horizon: int) -> "Series":
        """The series as it was known at `cut`, without a backtest."""
        return replace(
            self,
            task=replace(self.task, horizon=horizon),
            values=self.values[:cut],
            cuts=np.array([cut]),
            context=self.context.up_to(cut, len(self.values), horizon),
        )

    @cached_property
    def known(self) -> Ints:
        """Periods whose demand is known."""
        return (~np.isnan(self.values)).cumsum(dtype=np.int64)[self.origins - 1]

    @cached_property
    def demands(self) -> Ints:
        """Periods with demand."""
        return (self.values > 0).cumsum(dtype=np.int64)[self.origins - 1]

    @cached_property
    def peak(self) -> Floats:
        """The largest demand."""
        return np.fmax.accumulate(self.values)[self.origins - 1]

    @cached_property
    def idle_lead(self) -> Ints:
        """Leading zeros that count as no demand: all, or none after a late launch."""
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
        """Intermittent or lumpy: a period is nothing or a whole order, never the rate."""
        return self.demand_share <= 1 / ADI_CUTOFF

    @cached_property
    def dormant(self) -> Ints:
        """Periods since the last demand if that is long for this item, else 0."""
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
        """Could demands placed at random all miss `empty` periods and hit `active`?"""
        log_factorial = _log_factorials(int((active + empty)[-1]).bit_length())
        log_probability = (
            log_factorial[active]
            - log_factorial[active - self.demands]
            - log_factorial[active + empty]
            + log_factorial[active + empty - self.demands]
        )
        return np.asarray(log_probability > np.log(_SIGNIFICANCE))
