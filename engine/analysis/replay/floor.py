"""The least that serving a known demand can cost (Wagner and Whitin, 1958)."""

import numpy as np

from ...common.arrays import Floats


def wagner_whitin(demand: Floats, order_cost: float, holding_cost: float) -> float:
    """The least cost of orders, plus `holding_cost` for each unit kept a night.

    Args:
        demand: Units on each day.
        order_cost: Money an order.
        holding_cost: Money a unit a night.

    >>> wagner_whitin(np.array([10.0, 0, 10, 0, 0, 0, 10]), 30, 1)
    80.0
    """
    if order_cost <= 0:
        return 0.0
    days = np.flatnonzero(demand > 0)
    # plans[i] is the least cost so far if the latest order came on days[i].
    plans = np.zeros(len(days))
    best, oldest = 0.0, 0
    for index, day in enumerate(days):
        plans[index] = best + order_cost
        open_plans = plans[oldest : index + 1]
        open_plans += holding_cost * demand[day] * (day - days[oldest : index + 1])
        # An order before the best one never becomes the best again.
        oldest += int(open_plans.argmin())
        best = float(plans[oldest])
    return best
