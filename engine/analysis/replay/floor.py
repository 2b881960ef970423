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
    return _solve(demand, order_cost, holding_cost)[0] if order_cost > 0 else 0.0


def wagner_whitin_lots(
    demand: Floats, order_cost: float, holding_cost: float
) -> Floats:
    """Return the units that arrive on each day in the plan with that least cost.

    >>> wagner_whitin_lots(np.array([10.0, 0, 10, 0, 0, 0, 10]), 30, 1).tolist()
    [20.0, 0.0, 0.0, 0.0, 0.0, 0.0, 10.0]
    """
    days, lots = np.flatnonzero(demand > 0), np.zeros(len(demand))
    latest, end = _solve(demand, order_cost, holding_cost)[1], len(days)
    while end:
        first = latest[end - 1]
        lots[days[first]] = demand[days[first:end]].sum()
        end = first
    return lots


def _solve(
    demand: Floats, order_cost: float, holding_cost: float
) -> tuple[float, list[int]]:
    """Return the least cost, and the latest order of the best plan up to each day.

    Days and orders are both counted among the days with demand.
    """
    days = np.flatnonzero(demand > 0)
    # plans[i] is the least cost so far if the latest order came on days[i].
    plans = np.zeros(len(days))
    best, oldest, latest = 0.0, 0, []
    for index, day in enumerate(days):
        plans[index] = best + order_cost
        open_plans = plans[oldest : index + 1]
        open_plans += holding_cost * demand[day] * (day - days[oldest : index + 1])
        # An order before the best one never becomes the best again.
        oldest += int(open_plans.argmin())
        best = float(plans[oldest])
        latest.append(oldest)
    return best, latest
