# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""A generated supply history for given demand, so that stock is never negative.

Each vendor (and each made product) is ordered from once a week, up to the levels of
``planner``, and delivers more or less late. Where an item must not run out, its lots are
raised with hindsight: that only makes the demo look real, and is not a planning method.
"""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from .item import Item, random_for
from .planner import ORDER_CYCLE, PAST_DAYS, levels

# Levels are worked out once in so many days.
REVIEW_DAYS = 21


@dataclass(frozen=True)
class Lot:
    """One purchase or production run."""

    ordered: date
    arrived: date
    quantity: float


@dataclass(frozen=True, eq=False)
class Flow:
    """What came in, and what went to customers on each day from ``item.start``."""

    item: Item
    lots: list[Lot]
    shipped: np.ndarray


def plan_flows(items: list[Item], today: date) -> list[Flow]:
    """Plan branches and made items first, since their lots are demand for other items."""
    by_code = {item.code: item for item in items if not item.branch}
    consumed = {item.code: np.zeros(len(item.demand)) for item in items}
    flows = []
    for item in (item for item in items if item.branch):
        flows.append(Flow(item, *_supply(item, item.demand, today)))
        for lot in flows[-1].lots:
            consumed[item.code][max((lot.ordered - item.start).days, 0)] += lot.quantity
    for item in sorted(by_code.values(), key=lambda item: not item.components):
        lots, issued = _supply(item, item.demand + consumed[item.code], today)
        flows.append(Flow(item, lots, issued - consumed[item.code]))
        for code, quantity in item.components.items():
            for lot in lots:
                day = (lot.arrived - by_code[code].start).days
                consumed[code][day] += quantity * lot.quantity
    return flows


def round_up(item: Item, quantity: float) -> float:
    """The smallest lot of at least ``quantity`` that can be ordered."""
    return math.ceil(max(quantity, item.minimum) / item.multiple) * item.multiple


def _rounds(item: Item, today: date) -> list[tuple[int, int]]:
    """Days of order and arrival, counted from ``item.start``; the first is day 0."""
    random = random_for(item.vendor or item.code)
    cycle = ORDER_CYCLE
    days = (today - item.start).days
    due = np.arange(days - 1 - random.integers(cycle), 0, -cycle)
    late = random.gamma(1.2, 0.8 + item.lead_time / 12, len(due)).round() - 1
    arrived = due + late.clip(-(item.lead_time > 1), cycle - 2).astype(int)
    return [(-item.lead_time, 0)] + [
        (int(day) - item.lead_time - item.delay, int(arrival))
        for day, arrival in zip(due[::-1], arrived[::-1], strict=True)
        if 0 < arrival < days
    ]


def _supply(
    item: Item, demand: np.ndarray, today: date
) -> tuple[list[Lot], np.ndarray]:
    """The lots, and the part of the demand that they could serve."""
    rounds = _rounds(item, today)
    ends = [arrival for _ordered, arrival in rounds[1:]] + [len(demand)]
    issued = demand.copy()
    on_hand, coming = np.zeros((2, len(demand) + 1))
    lots: list[Lot] = []
    stock, reviewed, least, most = 0.0, -math.inf, 0.0, 0.0
    for (ordered, arrived), end in zip(rounds, ends, strict=True):
        wanted, day = demand[arrived:end], max(ordered, 0)
        if day >= reviewed + REVIEW_DAYS:
            reviewed, (least, most) = day, levels(item, demand, day, today)
        net_flow = on_hand[day] + coming[day:].sum()
        short = most - net_flow if net_flow < least else 0
        if day < PAST_DAYS or not item.may_run_out:
            short = max(short, wanted.sum() + wanted.max(initial=0) - stock)
        if short > 0 and arrived not in item.outage:
            coming[arrived] = quantity = round_up(item, short)
            stock += quantity
            placed, came = (item.start + timedelta(n) for n in (ordered, arrived))
            lots.append(Lot(placed, came, quantity))
        sold = wanted.cumsum().clip(max=stock)
        if item.may_run_out:
            issued[arrived:end] = np.diff(sold, prepend=0)
        on_hand[arrived + 1 : end + 1] = stock - sold
        stock = on_hand[end] if end > arrived else stock
    return lots, issued
