"""Is a product worth a buffer? Replay one against today's way of stocking it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..common.calendars import DAYS_A_YEAR
from ..forecasting.demand import forecast_demand
from ..inventory import Zones, size_red_zones
from .replay import ReplayCase, ReplayResult, replay
from .replay.actual import actual_stock

# The buffer needs this many days of demand to learn from, and as many to be judged on.
LEAST_DAYS = 42
# Thousands of products may be replayed, so the forecast is renewed only this often.
_REFRESH_DAYS = 28
# A rule with a minimum of 0 orders when the shelf is empty.
_EMPTY = 1e-3


@dataclass(frozen=True)
class Outcome:
    """What one way of stocking costs in a year, and its average stock at cost."""

    cost: float
    stock_value: float
    fill_rate: float

    @classmethod
    def of(cls, result: ReplayResult) -> "Outcome":
        cost = result.total_cost * DAYS_A_YEAR / result.days
        return cls(cost, result.stock_value, result.fill_rate)


@dataclass(frozen=True)
class Stocking:
    """The outcomes of one product over its last `days`.

    `rule` is None without a reordering rule. `actual` is what the books show, and is None
    if the product was out of stock on most days.
    """

    days: int
    buffer: Outcome
    to_order: Outcome
    rule: Outcome | None
    actual: Outcome | None


def compare_stocking(
    case: ReplayCase, wait: float, rule: tuple[float, float] | None = None
) -> Stocking | None:
    """Replay a buffer, a reordering rule and buying to order on the same demand.

    Args:
        case: The buffer. At most its `days` are replayed.
        wait: The calendar days that customers will wait. Every order is taken to be
            placed that long before it is due.
        rule: The minimum and maximum of a reordering rule.

    Return None if the history is too short.
    """
    daily = np.nan_to_num(case.request.daily)
    age = int(np.count_nonzero(np.cumsum(daily > 0)))
    days = min(case.length, age - LEAST_DAYS)
    if days < LEAST_DAYS:
        return None
    case = replace(
        case, days=days, refresh_days=_REFRESH_DAYS, notice=np.full(len(daily), wait)
    )
    cases = [case, _reordering(case, wait, 0, 0)]
    if rule:
        cases.append(_reordering(case, wait, *rule))
    buffer, to_order, *ruled = map(Outcome.of, replay(cases))
    return Stocking(days, buffer, to_order, ruled[0] if ruled else None, _actual(case))


def _reordering(case: ReplayCase, wait: float, least: float, most: float) -> ReplayCase:
    """Odoo's reordering rule, which counts every booked order. At 0 and 0 it buys to order."""
    sizing, daily = case.sizing, np.nan_to_num(case.request.daily)
    # It orders no sooner than it must, however early the customer does.
    late = max((*case.delays, 0))
    lead_time = sizing.lead_time if case.lead_time is None else case.lead_time
    if not sizing.calendar_days:
        cycle = case.request.calendar.cycle
        lead_time *= len(cycle) / sum(cycle)
    notice = min(wait, math.ceil(lead_time + late)) if lead_time else 1
    booked = float(np.maximum(daily[case.first : case.first + int(notice)], 0).sum())
    level = max(least, _EMPTY) if most else 0
    return replace(
        case,
        sizing=replace(sizing, method="classic", spike_horizon=notice),
        typed_zones=Zones(level, 0, max(most - level, 0)),
        notice=np.full(len(daily), notice),
        sees_all_orders=True,
        backorders=not most,
        starting_stock=most + booked,
    )


def _actual(case: ReplayCase) -> Outcome | None:
    actual = actual_stock(case)
    if actual is None or 2 * np.count_nonzero(actual.on_hand > 0) < case.length:
        return None
    cost = actual.total_cost * DAYS_A_YEAR / np.count_nonzero(actual.known)
    sold = float(np.nansum(case.request.daily[case.first :][actual.known]))
    fill_rate = sold / (sold + actual.missed) if sold > 0 else 1.0
    return Outcome(
        cost, actual.average_stock * max(case.sizing.unit_cost, 0), fill_rate
    )


def stock_values(
    case: ReplayCase, lead_times: list[float]
) -> tuple[tuple[float, float], ...]:
    """Return each lead time with the average stock value of the buffer, sized for it today."""
    [outlook] = forecast_demand([replace(case.request, method="auto")])
    sizings = [
        replace(
            case.supplied, lead_time=days, adu=outlook.adu(outlook.today, days or 1)
        )
        for days in lead_times
    ]
    cost = max(case.sizing.unit_cost, 0)
    return tuple(
        (days, (zones.quantity + zones.green / 2) * cost)
        for days, zones in zip(
            lead_times, size_red_zones([outlook] * len(sizings), sizings), strict=True
        )
    )
