"""The season that other products lend to one with under two years of history."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from odoo import models

from ...engine.common.arrays import Floats
from .history import History

# A history needs this many days to show its own yearly pattern.
SEASON_DAYS = 730
# Several histories show one together once they are longer than this many days.
YEAR_DAYS = 363
# How many lenders it takes with two years of history, or else with one year. Products
# of other categories have less in common, so it takes more of them.
IN_CATEGORY = (1, 3)
IN_LOCATION = (8, 8)
# A category's pattern comes from at most this many of its oldest buffers.
# More would take longer without being more accurate.
MAX_LENDERS = 30


def shows_season(history: History, days: int = SEASON_DAYS) -> bool:
    return bool((history.daily[:-days] > 0).any())


def _lent_patterns(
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


def category_patterns(
    selection: models.Model, histories: dict[int, History] | None = None
) -> dict[int, NDArray[np.float64]]:
    """Return, by buffer id, the daily demand of the products that lend it their season.

    They are those of its category and location or, failing that, of its location.
    ``histories`` are those that have been read already.
    """
    histories = {} if histories is None else histories
    patterns: dict[int, NDArray[np.float64]] = {}
    borrowers = selection.filtered("company_id.ddmrp_borrow_season")
    for location, buffers in borrowers.grouped("location_id").items():
        here = [("location_id", "=", location.id)]
        groups = buffers.filtered("product_categ_id").grouped("product_categ_id")
        lenders = {
            category: selection.search(
                [*here, ("product_categ_id", "=", category.id)],
                order="id",
                limit=MAX_LENDERS,
            )
            for category in groups
        }
        selection.browse().union(*lenders.values())._forecast_add_histories(histories)
        for category, group in groups.items():
            lent = {id_: histories[id_] for id_ in lenders[category].ids}
            patterns |= _lent_patterns(group.ids, lent, *IN_CATEGORY)
        if rest := [id_ for id_ in buffers.ids if id_ not in patterns]:
            oldest = selection.search(here, order="id", limit=MAX_LENDERS)
            if len(oldest) > min(IN_LOCATION):
                oldest._forecast_add_histories(histories)
                lent = {id_: histories[id_] for id_ in oldest.ids}
                patterns |= _lent_patterns(rest, lent, *IN_LOCATION)
    return patterns
