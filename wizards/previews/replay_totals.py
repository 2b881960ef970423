"""Add up the figures of a replay: first for one buffer, then over all buffers."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ... import engine
from ...display.what_if import COUNTED_CAVEATS, LEVEL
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


class Totals:
    """The sums over all buffers. Rows are added one by one, and are not kept.

    Attributes:
        count: The number of buffers.
        spans: By alternative, the cost of each span of the replay.
        stock: By alternative, the daily ``levels``.
        settings: By alternative and buffer id, what adopting it writes.
        dearer: By alternative, the number of buffers on which it costs more than today.
        different: The alternatives that did not do on every buffer as the current settings.
        caveats: For each kind of caveat, the number of buffers that have it.
    """

    def __init__(self, days: int) -> None:
        self.days, self.count = days, 0
        self.spans: dict[str, Any] = defaultdict(float)
        self.stock: dict[str, Any] = defaultdict(float)
        self.settings: dict[str, dict[int, Any]] = defaultdict(dict)
        self.dearer: Counter[str] = Counter()
        self.different: set[str] = set()
        self.caveats: Counter[str] = Counter()
        self._tallies: dict[str | int, Tally] = {}

    def add(self, row: dict[str, Any]) -> None:
        """Add what the wizard kept of one buffer."""
        self.count += 1
        self.caveats.update(name for name in COUNTED_CAVEATS if row[name])
        current = row["tallies"]["current"]
        for key, own in row["tallies"].items():
            self.spans[key] += np.array(row["spans"][key])
            self.dearer[key] += own["total_cost"] > (1 + LEVEL) * current["total_cost"]
            if own != current:
                self.different.add(key)
        for key, own in (*row["tallies"].items(), *enumerate(row["ladder"])):
            total = self._tallies.setdefault(key, dict.fromkeys(own, 0))
            for name, figure in own.items():
                total[name] += figure
        for key, daily in row.get("stock", {}).items():
            self.stock[key] += np.array(daily)
        for key, values in row["settings"].items():
            self.settings[key][row["id"]] = values

    def __contains__(self, key: str) -> bool:
        return key in self._tallies

    def __getitem__(self, key: str | int) -> dict[str, float]:
        """Return the totals and ratios of an alternative, or of a rung of the ladder."""
        return add_up([self._tallies[key]], self.days)
