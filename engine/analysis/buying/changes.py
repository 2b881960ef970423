"""The open orders of one item that should come sooner, later or not at all.

A step is a calendar day, and step 0 is today.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.arrays import Floats
from ..projection import NEGLIGIBLE, OpenOrder, first_day

# A vendor is not asked to postpone by less than this many days.
LEAST_POSTPONEMENT = 14


class Change(NamedTuple):
    """What to ask about the order `number`: "hurry", "postpone" or "cancel".

    `step` is the day on which it is needed. `units` are those that would be short, that
    would come early, or that are not needed.
    """

    number: int
    action: str
    step: int
    units: float


def find_changes(
    stock: float,
    orders: Sequence[OpenOrder],
    demand: Floats,
    red: float,
    ceiling: float,
    pack: float = 0,
) -> list[Change]:
    """Judge each order by the stock and the orders that come before it.

    An order is needed when stock would fall to the `red` zone. Units that neither the whole
    of `demand` nor a buffer filled to its `ceiling` can take are not needed at all, unless
    they are less than a `pack` and a part of their order.

    >>> [(c.action, c.step, c.units) for c in find_changes(
    ...     25, [OpenOrder(5, 400), OpenOrder(8, 900)], np.full(100, 10.0), 20, 170)]
    [('hurry', 2, 25.0), ('cancel', 40, 305.0)]
    """
    changes, sold = [], np.cumsum(demand)
    for number in sorted(range(len(orders)), key=lambda n: orders[n].step):
        order, left = orders[number], stock - sold
        spare = min(
            stock + order.quantity - max(sold[-1] + red, ceiling), order.quantity
        )
        empty, needed = (
            first_day(left < -NEGLIGIBLE),
            first_day(left < red - NEGLIGIBLE),
        )
        needed = len(demand) if needed is None else needed
        if empty is not None and empty < order.step:
            short = -left[min(order.step, len(left)) - 1]
            changes.append(
                Change(number, "hurry", empty, float(min(short, order.quantity)))
            )
        elif spare > max(min(pack, order.quantity) - NEGLIGIBLE, NEGLIGIBLE):
            changes.append(Change(number, "cancel", needed, float(spare)))
            stock -= spare
        elif (
            needed - order.step >= LEAST_POSTPONEMENT
            and stock + order.quantity - sold[min(order.step, len(sold) - 1)] > ceiling
        ):
            changes.append(Change(number, "postpone", needed, order.quantity))
        stock += order.quantity
    return changes
