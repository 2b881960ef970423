"""A limit on what the day's orders may cost, shared among vendors by the worth of their units."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Floats
from .items import TINY, Items
from .lots import ranked
from .terms import VendorTerms


def within_cash(
    orders: Sequence[tuple[Items, VendorTerms, Floats, float]], limit: float
) -> list[Floats]:
    """Cut the orders down to the units that are worth most for their price.

    Each order is its items, terms, quantities, and the worth of its currency in that of
    `limit`. An order under binding terms is placed whole or not at all.
    """
    pieces = []
    for number, (items, terms, quantities, _rate) in enumerate(orders):
        prices = np.maximum(items.prices(quantities), TINY)
        lots = ranked(items, 0 * quantities, quantities, prices, terms.wait_days)
        if terms.is_binding or terms.freight:
            value = prices @ quantities + terms.freight_of(items, quantities)
            pieces.append((lots.worth.sum() / max(value, TINY), number, -1, 0.0))
        else:
            ratios = lots.worth / (prices[lots.item] * lots.units)
            pieces += zip(
                ratios, [number] * len(ratios), lots.item, lots.units, strict=True
            )
    if sum(_cost(*order) for order in orders) <= limit:
        return [order[2] for order in orders]
    kept = [0 * order[2] for order in orders]
    closed: set[tuple[int, int]] = set()
    for _ratio, number, item, units in sorted(pieces, key=lambda piece: -piece[0]):
        items, terms, quantities, rate = orders[number]
        if item < 0:
            tried, cost = quantities, _cost(*orders[number])
        elif (number, item) in closed:
            continue
        else:
            tried = kept[number].copy()
            tried[item] += units
            # The price of the smallest order is never too low.
            cost = units * items.price[item] * rate
        if cost <= limit + TINY:
            kept[number], limit = tried, limit - cost
        elif item >= 0 and kept[number][item]:
            # The last of the cash goes to this line, and not to a tiny order elsewhere.
            tried[item] += limit / max(items.price[item] * rate, TINY) - units
            kept[number][item] = max(
                items.rounded_down(tried)[item], kept[number][item]
            )
            break
        else:
            closed.add((number, item))
    return kept


def _cost(items: Items, terms: VendorTerms, quantities: Floats, rate: float) -> float:
    value = items.prices(quantities) @ quantities + terms.freight_of(items, quantities)
    return float(value * rate)
