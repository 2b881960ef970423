"""Short names for the engine's array types, and two helpers for such arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def running_total(values: NDArray[np.generic]) -> Floats:
    """Return the cumulative sums along the last axis, with a 0 in front.

    The sum of `values[a:b]` is then `totals[b] - totals[a]`.

    >>> running_total(np.array([1, 2, 3])).tolist()
    [0.0, 1.0, 3.0, 6.0]
    """
    totals = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.add.accumulate(values, -1, np.float64, totals[..., 1:])
    return totals


def latest(flags: Flags, none: int = 0) -> Ints:
    """Return for each position the index of the last true flag at or before it.

    Positions before the first true flag get `none`.

    >>> latest(np.array([False, True, False, True]), none=-1).tolist()
    [-1, 1, 1, 3]
    """
    positions = np.where(flags, np.arange(flags.shape[-1]), none)
    return np.maximum.accumulate(positions, axis=-1)
