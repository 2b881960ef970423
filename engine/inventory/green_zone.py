"""The green zone is the planner's choice. It is lowered only where it would not sell."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..common.notes import Code, Note
from .buffer import Buffer
from .futures import Futures
from .unsold import Clearance
from .zones import whole_zones

# The green zone stays unless less than this share of it would sell in an order cycle.
_MOSTLY_SOLD = 0.8
# An order is at most what sells in this share of the shelf life. The rest of that life
# passes while the order waits behind the safety stock.
_SHELF_SHARE = 0.5
# The order cycle is worth changing if the orders are off by this factor. They then cost
# a quarter more than the best ones.
_FAR_FROM_BEST = 2
# Only a planner chooses an order cycle of more than a quarter.
_LONGEST_CYCLE = 91


def lower(buffer: Buffer, futures: Futures) -> tuple[Note, ...]:
    """Lower the buffer's green zone to what will sell, and say so if that was needed."""
    sizing, terms, usual = buffer.sizing, buffer.terms, buffer.zones.green
    cycle = min(usual / sizing.adu, terms.year) if sizing.adu else terms.year
    perishes = 0 < _SHELF_SHARE * terms.shelf_life < cycle
    days = _SHELF_SHARE * terms.shelf_life if perishes else cycle
    median = futures.lasting_levels[len(futures.lasting_levels) // 2]
    sells = futures.expected(terms.lead_time, terms.lead_time + days)
    green = max(float(sells * median), sizing.minimum_order)
    if buffer.whole:
        green = max(
            whole_zones(0, green)[1], whole_zones(0, sizing.minimum_order)[1], 1.0
        )
    # Under a larger minimum or multiple, a lower green zone would change no order.
    if green >= _MOSTLY_SOLD * usual or usual < max(
        terms.rules.least_order, terms.rules.multiple
    ):
        return ()
    buffer.lower(green=green)
    values = {"green": green, "usual": usual}
    if perishes:
        values["days"] = float(sizing.shelf_life)
        return (Note(Code.GREEN_LOWERED_TO_SHELF_LIFE, values),)
    return (Note(Code.GREEN_LOWERED_TO_DEMAND, values),)


def advice(buffer: Buffer) -> tuple[Note, ...]:
    """Offer the cheapest order cycle, if an order has a cost and the green zone is far off.

    The cheapest order has the least cost of ordering, holding and expiry for each unit
    that it sells. Under steady demand that is the economic order quantity.
    """
    sizing, futures, green = buffer.sizing, buffer.futures, buffer.zones.green
    if not (sizing.order_cost and sizing.unit_holding_cost and sizing.adu):
        return ()
    if futures is None or not buffer.expects_demand:
        return ()
    clearance = Clearance.starting(buffer.terms.lead_time, futures, buffer.terms)
    if not (best := float(clearance.rates.sum())):
        return ()
    # A coarse search from the largest order down, and then a fine one around its best.
    for shares in (np.geomspace(1e-3, 1, 40), np.geomspace(0.84, 1.19, 40)):
        orders = np.minimum(best * shares, clearance.rates.sum())
        held, expired = np.mean(
            clearance.of(orders[:, None], futures.lasting_levels), axis=2
        )
        costs = sizing.order_cost + expired * sizing.unit_cost
        costs += held * sizing.unit_holding_cost / buffer.terms.year
        best = float(orders[(costs / np.maximum(orders - expired, 1e-300)).argmin()])
    best = max(whole_zones(0, best)[1] if buffer.whole else best, sizing.minimum_order)
    if best / _FAR_FROM_BEST <= green <= best * _FAR_FROM_BEST:
        return ()
    values = {
        "days": max(round(best / sizing.adu), 1),
        "quantity": best,
        "green": green,
    }
    return (Note(Code.CHEAPEST_ORDER_CYCLE, values),)


def longer_cycle(offer: Mapping[str, Any]) -> float:
    """Return the order cycle to take from the values of `advice`, or 0 if it saves no orders.

    >>> longer_cycle({"days": 30, "quantity": 300, "green": 50})
    30.0
    >>> longer_cycle({"days": 30, "quantity": 300, "green": 900})
    0.0
    """
    days = min(offer["days"], _LONGEST_CYCLE)
    larger = offer["quantity"] * days / offer["days"] > offer["green"]
    return float(days) if larger else 0.0
