"""Rank the units that could be ordered by their worth, and take the best."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Floats, Ints
from .items import TINY, Items

# An item's possible quantities are cut into at most this many lots.
_LOTS = 64


class Lots(NamedTuple):
    """Lots from the best down. An item's own lots are in the order of its quantities."""

    item: Ints
    units: Floats
    worth: Floats


def ranked(
    items: Items, lowest: Floats, highest: Floats, size: Floats, days: float
) -> Lots:
    """Rank the lots between two orders by their worth for each unit of `size` that they take.

    The next order comes `days` later. An item without a size is left out.
    """
    first = items.rounded_up(lowest + items.step * (1 - 1e-3))
    packs = np.maximum(np.floor((highest - first) / items.step + 1e-6), 0)
    # Lots are small at first, where the ranking is decided, and grow toward `highest`.
    shares = np.linspace(0, 1, _LOTS) ** 2
    counts = np.minimum(
        np.maximum(packs[:, None] * shares, np.arange(_LOTS)), packs[:, None]
    )
    tops = first[:, None] + np.round(counts) * items.step[:, None]
    units = np.diff(tops, prepend=lowest[:, None])
    worth = items.worth(items.flow[:, None] + tops - units / 2, days)
    possible = (units > TINY) & ((first <= highest + TINY) & (size > 0))[:, None]
    item, lot = np.nonzero(possible)
    order = np.argsort(-worth[item, lot] / size[item], kind="stable")
    item, lot = item[order], lot[order]
    return Lots(item, units[item, lot], (worth * units)[item, lot])


def fill(
    items: Items,
    ordered: Floats,
    highest: Floats,
    sizes: Floats,
    goal: float,
    days: float,
    *,
    exceed: bool,
) -> Floats:
    """Add the best units to `ordered` until it comes to `goal`, or to `highest`.

    Each row of `sizes` is a measure of one unit, and the fullest measure counts. With
    `exceed` the order reaches the goal, and without it the order stays within it.
    """
    ordered, loads = ordered.copy(), sizes @ ordered
    likely = sizes @ np.maximum(ordered, items.daily)
    lots = ranked(items, ordered, highest, sizes[np.argmax(likely)], days)
    taken = np.cumsum(sizes[:, lots.item] * lots.units, axis=1) + loads[:, None]
    whole = int(np.searchsorted(taken.max(axis=0), goal * (1 - TINY)))
    ordered += np.bincount(lots.item[:whole], lots.units[:whole], len(ordered))
    # The lot that crosses the goal is cut to size. What it leaves, later lots may take.
    for item, units in zip(
        lots.item[whole : whole + 4 * _LOTS], lots.units[whole:], strict=False
    ):
        left = goal - sizes @ ordered
        if left.min() <= goal * TINY:
            break
        room = np.min(left / np.maximum(sizes[:, item], TINY))
        wanted = np.minimum(ordered + min(room, units), highest)
        rounded = items.rounded_up(wanted) if exceed else items.rounded_down(wanted)
        if rounded[item] <= highest[item] + TINY:
            ordered[item] = max(rounded[item], ordered[item])
    return ordered
