"""The season that other products lend to one with under two years of history."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..engine.common.arrays import Floats
from .stock_buffer_history import History

# A history needs this many days to show its own yearly pattern.
SEASON_DAYS = 730
# Several histories show one together once they are longer than this many days.
YEAR_DAYS = 363
# How many lenders it takes with two years of history, or else with one year. Products
# of other categories have less in common, so it takes more of them.
IN_CATEGORY = (1, 3)
IN_LOCATION = (8, 8)


def shows_season(history: History, days: int = SEASON_DAYS) -> bool:
    return bool((history.daily[:-days] > 0).any())


def patterns(
    borrowers: Sequence[int], lenders: Mapping[int, History], old: int, young: int
) -> dict[int, Floats]:
    """Return the lenders' demand by borrower id. Each lender has the same weight.

    No buffer lends to itself, or its own noise would look like a season.

    Args:
        borrowers: The ids of the buffers that borrow.
        lenders: The histories of those that may lend, by buffer id.
        old: This many lenders with two years of history are used alone.
        young: Otherwise it takes this many with one year.
    """
    chosen = {id_: one for id_, one in lenders.items() if shows_season(one)}
    least = old
    if len(chosen) < old:
        chosen = {
            id_: one for id_, one in lenders.items() if shows_season(one, YEAR_DAYS)
        }
        least = young
    if len(chosen) < least:
        return {}
    first = next(iter(chosen.values()))
    demand = np.maximum([history.like(first) for history in chosen.values()], 0)
    # The days before a product's first sale say nothing of the season.
    launched = np.maximum.accumulate(demand > 0, axis=1)
    known = launched & ~np.isnan(demand)
    shares = np.where(known, demand, 0)
    shares *= (known.sum(axis=1) / shares.sum(axis=1))[:, None]
    total, count = shares.sum(axis=0), known.sum(axis=0)
    empty = np.where(launched.any(axis=0) | np.isnan(demand).all(axis=0), np.nan, 0.0)

    def mean(total: Floats, count: Floats) -> Floats:
        return np.where(count > 0, len(chosen) * total / np.maximum(count, 1), empty)

    found = dict.fromkeys(borrowers, mean(total, count))
    for row, id_ in enumerate(chosen):
        if found.pop(id_, None) is not None and len(chosen) > least:
            found[id_] = mean(np.maximum(total - shares[row], 0), count - known[row])
    return found
