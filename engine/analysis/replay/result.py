"""What comes out of a replay."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from ...common.arrays import Floats
from ...common.calendars import DAYS_A_YEAR
from ...common.notes import Note
from ...inventory.simulator import tolerance
from .case import ReplayCase
from .floor import wagner_whitin
from .planning import Plan
from .stock import Flows, arrival_days


@dataclass(frozen=True, eq=False)
class ReplayResult:
    """The `days` calendar days from `start`. Costs are totals over those days.

    `on_hand` is the stock at night, negative while backorders wait. `net_flow` is
    taken before the day's order. `served` is the demand met on its own day.
    `cycle_service` is the share of the `cycles` without a shortage, and
    `days_out_of_stock` counts days on which demand went unserved. `turnover` is per
    year; it and `coverage_days` are 0 where they have no meaning. `floor_cost` is the
    least cost of serving all demand beyond the starting stock, had it been known.
    `holding_cost` includes the cost of the units that `expired`.
    """

    start: date
    days: int
    starting_stock: float
    on_hand: Floats
    net_flow: Floats
    top_of_red: Floats
    top_of_yellow: Floats
    top_of_green: Floats
    ordered: Floats
    received: Floats
    demand: Floats
    served: Floats
    average_stock: float
    stock_value: float
    fill_rate: float
    cycle_service: float
    cycles: int
    days_out_of_stock: int
    orders: int
    turnover: float
    coverage_days: float
    holding_cost: float
    shortage_cost: float
    ordering_cost: float
    floor_cost: float
    notes: tuple[Note, ...]
    expired: Floats | None = None

    @property
    def total_cost(self) -> float:
        return self.holding_cost + self.shortage_cost + self.ordering_cost


def _cycles(case: ReplayCase, received: Floats, short: Floats) -> tuple[int, int]:
    """How many cycles have a known outcome, and how many of them ran short.

    A receipt ends a cycle. Until the first day's order could arrive, a shortage is
    down to the starting stock. The unfinished cycle counts once it has failed.
    """
    first = int(arrival_days(case)[:1].sum())
    ends = received[first:] > 0
    ends[:1] = False
    failed, ended = np.unique(np.cumsum(ends)[short[first:] > 0]), int(ends.sum())
    return ended + int(ended in failed), len(failed)


def summarise(plan: Plan, tops: Floats, stock: float, flows: Flows) -> ReplayResult:
    case, sizing = plan.case, plan.case.sizing
    days = max(case.length, 1)
    asked = np.maximum(flows.demand, 0)
    short = flows.demand - flows.served
    short[short <= tolerance(asked) * asked] = 0
    total, lost = float(asked.sum()), float(short.sum())
    used = total if case.supplied.backorders else total - lost
    average = float(np.maximum(flows.on_hand, 0).sum()) / days
    cycles, failed = _cycles(case, flows.received, short)
    orders = int(np.count_nonzero(flows.ordered))
    nightly = max(sizing.unit_holding_cost, 0) / DAYS_A_YEAR
    to_order = np.maximum.accumulate(np.maximum(np.cumsum(flows.demand) - stock, 0))
    return ReplayResult(
        start=case.start,
        days=case.length,
        starting_stock=stock,
        top_of_red=tops[0],
        top_of_yellow=tops[1],
        top_of_green=tops[2],
        **flows._asdict(),
        average_stock=average,
        stock_value=average * max(sizing.unit_cost, 0),
        fill_rate=1 - lost / total if total else 1.0,
        cycle_service=1 - failed / cycles if cycles else float(not lost),
        cycles=cycles,
        days_out_of_stock=int(np.count_nonzero(short)),
        orders=orders,
        turnover=used / days * DAYS_A_YEAR / average if average else 0.0,
        coverage_days=average * days / total if total else 0.0,
        holding_cost=average * days * nightly
        + float(flows.expired.sum()) * max(sizing.unit_cost, 0),
        shortage_cost=lost * max(sizing.unit_shortage_cost, 0),
        ordering_cost=orders * float(sizing.order_cost),
        floor_cost=wagner_whitin(
            np.diff(to_order, prepend=0), sizing.order_cost, nightly
        ),
        notes=plan.notes,
    )
