"""The types of the engine's arrays, and two helpers on them."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def running_total(values: NDArray[np.generic]) -> Floats:
    """Element t of a row is the sum of its first t values, so it has one more."""
    totals = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.add.accumulate(values, -1, np.float64, totals[..., 1:])
    return totals


def latest(flags: Flags, none: int = 0) -> Ints:
    """For each element of a row, the last one up to it that is flagged, or `none`."""
    positions = np.where(flags, np.arange(flags.shape[-1]), none)
    return np.maximum.accumulate(positions, axis=-1)
