"""Which method does best over many buffers, and whether that could be chance."""

from dataclasses import dataclass
from itertools import combinations
from math import inf, nan, sqrt

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats
from ..common.errors import EngineError

_CONFIDENCE = 0.95
# Errors that differ by less than this share are equal.
TIE = 1e-9


@dataclass(frozen=True)
class Difference:
    """The mean error of method `first` less that of `second`, with Tukey's interval."""

    first: int
    second: int
    mean: float
    low: float
    high: float

    @property
    def significant(self) -> bool:
        return self.low > 0 or self.high < 0


@dataclass(frozen=True)
class Ranking:
    """Methods are in the order of the columns. What cannot be known is NaN."""

    wins: tuple[float, ...]  # shares of the buffers with any error; ties are shared
    quartiles: tuple[tuple[float, ...], ...]  # least, 25%, median, 75%, greatest
    buffers: int  # those behind the tests: with an error for every tested method
    f_statistic: float  # of the methods, in an ANOVA blocked by buffer
    p_value: float
    differences: tuple[Difference, ...]  # 95% for all pairs at once; none if untested


def rank_methods(errors: ArrayLike) -> Ranking:
    """Rank from a row for each buffer and a column for each method; NaN is unknown.

    Pass errors without a unit, such as RMSSE, or the largest buffers decide the tests.
    """
    try:
        table = np.asarray(errors, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise EngineError(f"The errors must be a table of numbers: {error}") from error
    if table.ndim != 2 or not table.shape[1]:
        raise EngineError("The errors need a row a buffer and a column a method.")
    table = np.where(np.isfinite(table), table, nan)
    table = table[~np.isnan(table).all(axis=1)]
    least = np.nanmin(table, axis=1, keepdims=True, initial=inf)
    best = table <= least + TIE * np.abs(least)
    wins = (best / best.sum(axis=1, keepdims=True)).sum(axis=0) / max(len(table), 1)
    tested = np.flatnonzero(~np.isnan(table).all(axis=0))
    complete = table[:, tested][~np.isnan(table[:, tested]).any(axis=1)]
    return Ranking(
        tuple(wins.tolist()),
        tuple(_quartiles(column[~np.isnan(column)]) for column in table.T),
        len(complete),
        *_test(complete, tested.tolist()),
    )


def _quartiles(errors: Floats) -> tuple[float, ...]:
    if not errors.size:
        return (nan,) * 5
    return tuple(np.quantile(errors, np.linspace(0, 1, 5)).tolist())


def _test(
    table: Floats, columns: list[int]
) -> tuple[float, float, tuple[Difference, ...]]:
    buffers, methods = table.shape
    if buffers < 2 or methods < 2:
        return nan, nan, ()
    from scipy import stats

    within = table - table.mean(axis=1, keepdims=True)
    effects = within.mean(axis=0)
    freedom = (buffers - 1) * (methods - 1)
    # The floor keeps rounding from passing for a difference between equal methods.
    floor = (TIE * float(np.abs(table).max())) ** 2 or np.finfo(float).tiny
    noise = float(max(np.square(within - effects).sum() / freedom, floor))
    f_statistic = buffers * float(np.square(effects).sum()) / (methods - 1) / noise
    studentized = float(stats.studentized_range.ppf(_CONFIDENCE, methods, freedom))
    reach = studentized * sqrt(noise / buffers)
    differences = []
    for first, second in combinations(range(methods), 2):
        gap = float(effects[first] - effects[second])
        differences.append(
            Difference(columns[first], columns[second], gap, gap - reach, gap + reach)
        )
    p_value = float(stats.f.sf(f_statistic, methods - 1, freedom))
    return f_statistic, p_value, tuple(differences)
