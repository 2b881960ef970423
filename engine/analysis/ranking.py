"""Rank methods over many buffers, and test whether their differences are significant."""

from dataclasses import dataclass
from itertools import combinations
from math import inf, nan, sqrt

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats
from ..common.errors import EngineError

# The probability that the intervals of all pairs of methods hold at once.
_CONFIDENCE = 0.95
# Errors that differ by less than this share are equal.
TIE = 1e-9


@dataclass(frozen=True)
class Difference:
    """The difference between the mean errors of two methods.

    Args:
        first: The column of one method.
        second: The column of the other.
        mean: The mean error of `first` minus that of `second`.
        low: The lower end of Tukey's 95% interval for that difference.
        high: Its upper end.

    >>> Difference(0, 1, mean=-0.2, low=-0.3, high=-0.1).significant
    True
    """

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
    """The result of `rank_methods`, which has an example. Unknown figures are NaN.

    Args:
        wins: For each method, the share of buffers on which it did best. A tie is shared.
            Buffers without any known error do not count.
        quartiles: For each method, the minimum, the three quartiles and the maximum of
            its errors.
        buffers: How many buffers the tests rest on. These have an error for every
            tested method.
        f_statistic: The F statistic of the methods, in an ANOVA with buffers as blocks.
        p_value: The probability of so large an F if all methods were equally good.
        differences: One for each pair of methods. Empty if there was too little to test.
    """

    wins: tuple[float, ...]
    quartiles: tuple[tuple[float, ...], ...]
    buffers: int
    f_statistic: float
    p_value: float
    differences: tuple[Difference, ...]


def rank_methods(errors: ArrayLike) -> Ranking:
    """Rank methods by their errors, with a randomised-block ANOVA and Tukey's HSD test.

    Args:
        errors: A row for each buffer and a column for each method. NaN is unknown. Use
            a scaled error such as RMSSE, or the largest buffers will decide the tests.

    >>> rank_methods([[0.8, 1.0]]).wins
    (1.0, 0.0)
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
        *_anova(complete, tested.tolist()),
    )


def _quartiles(errors: Floats) -> tuple[float, ...]:
    if not errors.size:
        return (nan,) * 5
    return tuple(np.quantile(errors, np.linspace(0, 1, 5)).tolist())


def _anova(
    table: Floats, columns: list[int]
) -> tuple[float, float, tuple[Difference, ...]]:
    """Return the F statistic, its p-value and the differences between all pairs."""
    buffers, methods = table.shape
    if buffers < 2 or methods < 2:
        return nan, nan, ()
    from scipy import stats

    within = table - table.mean(axis=1, keepdims=True)
    effects = within.mean(axis=0)
    freedom = (buffers - 1) * (methods - 1)
    # Without this floor, rounding errors could make equal methods look different.
    floor = (TIE * float(np.abs(table).max())) ** 2 or np.finfo(float).tiny
    noise = float(max(np.square(within - effects).sum() / freedom, floor))
    f_statistic = buffers * float(np.square(effects).sum()) / (methods - 1) / noise
    studentized = float(stats.studentized_range.ppf(_CONFIDENCE, methods, freedom))
    half_width = studentized * sqrt(noise / buffers)
    differences = []
    for first, second in combinations(range(methods), 2):
        gap = float(effects[first] - effects[second])
        differences.append(
            Difference(
                columns[first], columns[second], gap, gap - half_width, gap + half_width
            )
        )
    p_value = float(stats.f.sf(f_statistic, methods - 1, freedom))
    return f_statistic, p_value, tuple(differences)
