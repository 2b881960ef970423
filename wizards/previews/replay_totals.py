"""Add up the figures of a replay: first for one buffer, then over all buffers."""

from collections.abc import Sequence

import numpy as np

from ... import engine
from ...engine.analysis.replay.actual import empty_days
from ...engine.common.arrays import Flags

# Figures that add up over buffers. ``demand`` and ``lost`` are in units.
Tally = dict[str, float]


def tally(
    result: engine.ReplayResult, unit_cost: float, works: Flags | bool = True
) -> Tally:
    """``works`` flags the days of the replay on which an empty shelf counts."""
    demand = float(np.maximum(result.demand, 0).sum())
    lost = demand * (1 - result.fill_rate)
    names = (
        "stock_value",
        "holding_cost",
        "shortage_cost",
        "ordering_cost",
        "floor_cost",
    )
    return {name: float(getattr(result, name)) for name in (*names, "total_cost")} | {
        "days_out": result.days_out_of_stock,
        "days_empty": int(empty_days(result.on_hand, np.asarray(works)).sum()),
        "orders": result.orders,
        "stock": result.average_stock,
        "demand": demand,
        "lost": lost,
        "demand_value": demand * unit_cost,
        "lost_value": lost * unit_cost,
    }


def add_up(tallies: Sequence[Tally], days: int) -> dict[str, float]:
    """Return the totals and ratios. Ratios are weighted by cost, or by units without a cost."""
    total = {name: sum(one[name] for one in tallies) for name in tallies[0]}
    names = (
        ("demand_value", "lost_value", "stock_value")
        if total["demand_value"]
        else ("demand", "lost", "stock")
    )
    demand, lost, stock = (total[name] for name in names)
    return total | {
        "fill_rate": 1 - lost / demand if demand else 1.0,
        "turnover": (demand - lost) / days * 365 / stock if stock else 0.0,
        "coverage": stock * days / demand if demand else 0.0,
        "above_floor": total["total_cost"] - total["floor_cost"],
    }


def levels(result: engine.ReplayResult) -> np.ndarray:
    """Return five rows of daily figures: the top of each zone, stock on hand and net flow."""
    names = ("top_of_red", "top_of_yellow", "top_of_green", "on_hand", "net_flow")
    return np.array([getattr(result, name) for name in names])
