"""The random numbers behind sampled futures. They are the same for every buffer.

A buffer's zones then move only when its history or its settings do, and the time to
draw the numbers is spent once.
"""

from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, Ints

# Each use of random numbers has a stream of its own.
LEVELS, SIZES, SALES, ROUNDING, START, LATENESS = range(6)
# Each row of numbers is made uncorrelated with so many rows before it.
_UNRELATED_ROWS = 48


def ranks(stream: int, rows: int, columns: int) -> Ints:
    """Return rows that each hold 0 to `columns` - 1 in random order.

    This is a Latin hypercube: every row covers its whole distribution evenly. Chance
    correlations between rows are taken out (Iman and Conover, 1982), so that sums over
    several days have the right variance even in a small sample. Asking for more rows
    leaves the first ones as they are.

    >>> sorted(ranks(LEVELS, 1, 4)[0].tolist())
    [0, 1, 2, 3]
    """
    return _ranks(stream, _rounded(rows), columns)[:rows]


@lru_cache(maxsize=48)
def _ranks(stream: int, rows: int, columns: int) -> Ints:
    scores, generator = normal_scores(columns), np.random.default_rng(stream)
    # Every other stream is also kept unrelated to the one row of levels.
    levels = (
        np.empty((0, columns))
        if stream == LEVELS
        else scores[ranks(LEVELS, 1, columns)]
    )
    table = np.empty((rows, columns), np.int64)
    for row in range(rows):
        earlier = np.vstack(
            (
                levels,
                scores[table[max(row - min(_UNRELATED_ROWS, columns // 4), 0) : row]],
            )
        )
        values = generator.permutation(scores)
        for _ in range(2):
            values = values - earlier @ values @ earlier / columns
        table[row] = values.argsort().argsort()
    table.flags.writeable = False
    return table


@lru_cache(maxsize=16)
def even_shares(count: int) -> Floats:
    """Return the middles of `count` equal parts of the range from 0 to 1."""
    return (np.arange(count) + 0.5) / count


@lru_cache(maxsize=16)
def normal_scores(count: int) -> Floats:
    """Return `count` evenly spaced quantiles of the standard normal distribution."""
    scores = np.array([NormalDist().inv_cdf(share) for share in even_shares(count)])
    return np.asarray(scores / scores.std())


def uniform(stream: int, rows: int, columns: int) -> NDArray[np.float32]:
    """Return the `ranks` as numbers between 0 and 1."""
    return _uniform(stream, _rounded(rows), columns)[:rows]


@lru_cache(maxsize=32)
def _uniform(stream: int, rows: int, columns: int) -> NDArray[np.float32]:
    # Each row is shifted a little, so that over many rows even a tiny probability is met.
    shifts = (np.arange(rows)[:, None] * (np.sqrt(5) - 1) / 2 + 0.5) % 1
    return ((ranks(stream, rows, columns) + shifts.clip(0.01, 0.99)) / columns).astype(
        np.float32
    )


def indexes(stream: int, rows: int, columns: int, size: int) -> Ints:
    """Return the `ranks` as indexes into a table whose `size` is a multiple of `columns`."""
    return _indexes(stream, _rounded(rows), columns, size // columns)[:rows]


@lru_cache(maxsize=16)
def _indexes(stream: int, rows: int, columns: int, stride: int) -> Ints:
    return ranks(stream, rows, columns) * stride + (
        np.random.default_rng(stream).integers(stride, size=(rows, columns))
    )


def _rounded(rows: int) -> int:
    """Tables are made in a few sizes only, so that many buffers share each."""
    return 1 << (int(rows) - 1).bit_length()
