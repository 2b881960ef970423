"""Share a total that was agreed for a group among its members, and a month among its days."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from ..common.arrays import Floats


def in_proportion(total: float, weights: Iterable[Floats]) -> Floats | None:
    """Share `total` by the first of `weights` that is not all 0. None if there is none.

    >>> in_proportion(12, [np.zeros(2), np.array([1.0, 3.0])]).tolist()
    [3.0, 9.0]
    """
    for one in weights:
        if one.sum() > 1e-9:
            return np.asarray(total * one / one.sum())
    return None


def rounded(units: Floats, worth: Floats, digits: int) -> Floats:
    """Round `units`, and let the largest make up for what that changes in their worth.

    >>> rounded(np.array([1.4, 1.4, 7.2]), np.ones(3), 0).tolist()
    [1.0, 1.0, 8.0]
    """
    result, largest = units.round(digits), int((units * worth).argmax())
    if worth[largest] > 0:
        result[largest] += (units - result) @ worth / worth[largest]
    return np.asarray(np.maximum(result, 0).round(digits))


def stretches(
    first: date, last: date, spans: Sequence[tuple[date, date]]
) -> list[tuple[date, date]]:
    """Cut the days from `first` to `last` wherever one of `spans` begins or ends.

    A total is spread evenly over its days. With one for each stretch, a promotion keeps
    its peak.

    >>> sale = (date(2024, 5, 10), date(2024, 6, 9))
    >>> [(a.day, b.day) for a, b in stretches(date(2024, 5, 1), date(2024, 5, 31), [sale])]
    [(1, 9), (10, 31)]
    """
    day = timedelta(1)
    cuts = {cut for begin, end in spans for cut in (begin, end + day)}
    edges = sorted({first, last + day} | {cut for cut in cuts if first < cut <= last})
    return [(begin, end - day) for begin, end in pairwise(edges)]
