# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""A generated supply history for given demand, so that stock is never negative.

Each vendor (and each made product) is ordered from in a regular rhythm and
delivers more or less late. Lots are sized with hindsight, to last until the next
arrival: this only makes the demo look real, and is not a planning method.
"""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from .item import Item, random_for

USAGE_DAYS = 56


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
    """Plan manufactured items first, since their lots are demand for their components."""
    by_code = {item.code: item for item in items}
    consumed = {item.code: np.zeros(len(item.demand)) for item in items}
    flows = []
    for item in sorted(items, key=lambda item: not item.components):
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
    cycle = 7 * min(max(round(item.lead_time / 10), 1), 4)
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
    lots = []
    stock = 0.0
    for (ordered, arrived), end in zip(rounds, ends, strict=True):
        wanted = demand[arrived:end]
        usage = demand[max(end - USAGE_DAYS, 0) : end].sum() / USAGE_DAYS
        reserve = usage * (3 + item.lead_time / 2)
        short = wanted.sum() + reserve - stock
        if short > 0 and arrived not in item.outage:
            quantity = round_up(item, short)
            stock += quantity
            lots.append(
                Lot(
                    item.start + timedelta(days=ordered),
                    item.start + timedelta(days=arrived),
                    quantity,
                )
            )
        if arrived in item.outage:
            issued[arrived:end] = np.diff(wanted.cumsum().clip(max=stock), prepend=0)
        stock -= issued[arrived:end].sum()
    return lots, issued
