"""Ragged arrays: rows of different lengths, stored end to end in one flat array.

Each call to numpy costs as much as a thousand additions, so the engine works on many
series in one call. It could pad them to one length, but the rounding of a sum depends
on the amount of padding. A series' result would then depend on the other series in
its batch. A sum over a row of a ragged array has no such dependence.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Floats, Ints

_Array = TypeVar("_Array", bound=NDArray[Any])


class Ragged:
    """The shape of a ragged array, in which row `i` has `counts[i]` elements.

    The values are passed to each method, with the rows joined along the last axis.

    >>> rows = Ragged([2, 0, 1])
    >>> rows.sum(np.array([1.0, 2.0, 5.0])).tolist(), rows.position.tolist()
    ([3.0, 0.0, 5.0], [0, 1, 0])
    """

    def __init__(self, counts: ArrayLike):
        self.counts: Ints = np.asarray(counts, dtype=np.int64)
        self.ends: Ints = self.counts.cumsum()
        self.starts: Ints = self.ends - self.counts

    @classmethod
    def joining(cls, rows: Sequence[_Array]) -> tuple["Ragged", _Array]:
        """Join one or more rows. Return their shape and their values."""
        return cls([len(row) for row in rows]), np.concatenate(rows)  # type: ignore[return-value]

    @cached_property
    def owner(self) -> Ints:
        """For each element, the index of its row."""
        return self.broadcast(np.arange(len(self.counts)))

    @cached_property
    def position(self) -> Ints:
        """For each element, its index within its row."""
        return np.arange(self.counts.sum()) - self.broadcast(self.starts)

    def broadcast(self, values: _Array) -> _Array:
        """Repeat each row's single value for every element of that row."""
        return values.repeat(self.counts, axis=-1)  # type: ignore[return-value]

    def sum(self, values: NDArray[Any]) -> Floats:
        """Return the sum of each row. An empty row gives 0."""
        sums = np.zeros((*values.shape[:-1], len(self.counts)))
        filled = self.counts > 0
        sums[..., filled] = np.add.reduceat(values, self.starts[filled], axis=-1)
        return sums

    def where(self, kept: NDArray[np.bool_]) -> "Ragged":
        """Return the shape of `values[kept]`."""
        return Ragged(self.sum(kept))

    def split(self, values: _Array) -> list[_Array]:
        """Return each row as an array of its own."""
        return [values[a:b] for a, b in pairwise([0, *self.ends.tolist()])]  # type: ignore[misc]

    @cached_property
    def inside(self) -> NDArray[np.bool_]:
        """Flags for the cells of `table` that hold a value and not padding."""
        return np.arange(max(self.counts.max(), 1)) < self.counts[:, None]

    def table(self, values: NDArray[Any], padding: float = 0.0) -> Floats:
        """Return the rows as a 2-D array, with short rows padded at the end."""
        table = np.full(self.inside.shape, padding)
        table[self.inside] = values
        return table


def packed(values: NDArray[Any], kept: NDArray[np.bool_], padding: float = 0) -> Floats:
    """Move the `kept` cells of each row to its start, and pad the rest.

    >>> table = np.array([[1, 2, 3], [4, 5, 6]])
    >>> packed(table, table % 2 == 0).tolist()
    [[2.0, 0.0], [4.0, 6.0]]
    """
    return Ragged(kept.sum(axis=1)).table(values[kept], float(padding))
