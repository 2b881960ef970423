"""Stock that was only on the books, as a later count shows."""

import numpy as np

from ....engine.common.arrays import Flags, Floats
from .place import TINY


def phantom_days(demand: Floats, books: Floats, counted: Floats) -> Flags:
    """Flag the days that ended with an empty shelf, although the books showed stock.

    A count to zero shows that the shelf was empty since the last demand. So it was on the
    earlier days on which the books had come down to just the quantity that was missing.

    Args:
        demand: The demand of each day.
        books: The stock on the books at the end of each day.
        counted: What counts changed on each day. It may have one more day, which is today.

    >>> books = np.array([9.0, 5, 7, 5, 5, 0])
    >>> sold, counted = np.array([1.0, 4, 0, 2, 0, 0]), np.array([0, 0, 0, 0, 0, -5.0])
    >>> np.flatnonzero(phantom_days(sold, books, counted)).tolist()
    [1, 3, 4]
    """
    empty = np.zeros(len(books), bool)
    for day in np.flatnonzero(counted[1:] < -TINY) + 1:
        missing = books[day - 1]
        (sold,) = (demand[:day] > TINY).nonzero()
        if not sold.size or missing < TINY or missing + counted[day] > TINY:
            continue
        empty[sold[-1] : day] = books[sold[-1] : day] > TINY
        # The error arose after the books last showed less, and after the count before.
        sound = (books[:day] < missing - TINY) | (np.abs(counted[:day]) > TINY)
        first = np.flatnonzero(sound).max(initial=sold[0] - 1) + 1
        empty[first:day] |= books[first:day] < missing + TINY
    return empty
