"""Rows of different lengths, laid end to end in one array.

A numpy call costs as much as a thousand additions, so many series are worked on at
once. A sum over a padded row would depend on the padding, in its last bit, and so on
the batch. A sum over a run does not, and neither does a running total.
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
    """Run i has `counts[i]` elements, on the last axis.

    >>> runs = Ragged([2, 0, 1])
    >>> runs.sum(np.array([1.0, 2.0, 5.0])).tolist(), runs.position.tolist()
    ([3.0, 0.0, 5.0], [0, 1, 0])
    """

    def __init__(self, counts: ArrayLike):
        self.counts: Ints = np.asarray(counts, dtype=np.int64)
        self.ends: Ints = self.counts.cumsum()
        self.starts: Ints = self.ends - self.counts

    @classmethod
    def joining(cls, rows: Sequence[_Array]) -> tuple["Ragged", _Array]:
        """The runs of one or more rows, and their elements."""
        return cls([len(row) for row in rows]), np.concatenate(rows)  # type: ignore[return-value]

    @cached_property
    def owner(self) -> Ints:
        """The run of each element."""
        return self.broadcast(np.arange(len(self.counts)))

    @cached_property
    def position(self) -> Ints:
        """The place of each element in its run."""
        return np.arange(self.counts.sum()) - self.broadcast(self.starts)

    def broadcast(self, values: _Array) -> _Array:
        """One value a run, for each of its elements."""
        return values.repeat(self.counts, axis=-1)  # type: ignore[return-value]

    def sum(self, values: NDArray[Any]) -> Floats:
        sums = np.zeros((*values.shape[:-1], len(self.counts)))
        filled = self.counts > 0
        sums[..., filled] = np.add.reduceat(values, self.starts[filled], axis=-1)
        return sums

    def where(self, kept: NDArray[np.bool_]) -> "Ragged":
        """The runs of `values[kept]`."""
        return Ragged(self.sum(kept))

    def split(self, values: _Array) -> list[_Array]:
        return [values[a:b] for a, b in pairwise([0, *self.ends.tolist()])]  # type: ignore[misc]

    @cached_property
    def inside(self) -> NDArray[np.bool_]:
        """The cells of a `table` that are not padding."""
        return np.arange(max(self.counts.max(), 1)) < self.counts[:, None]

    def table(self, values: NDArray[Any], padding: float = 0.0) -> Floats:
        """A row a run, padded at its end."""
        table = np.full(self.inside.shape, padding)
        table[self.inside] = values
        return table


def packed(values: NDArray[Any], kept: NDArray[np.bool_], padding: float = 0) -> Floats:
    """A table with the `kept` cells of each row moved to its start."""
    return Ragged(kept.sum(axis=1)).table(values[kept], float(padding))
