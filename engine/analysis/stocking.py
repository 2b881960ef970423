"""Is a product worth a buffer? Replay one against today's way of stocking it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..common.arrays import Floats
from ..common.calendars import DAYS_A_YEAR
from ..forecasting.demand import forecast_demand
from ..inventory import Zones, size_red_zones
from .daily_zones import classic_zones
from .replay import ReplayCase, ReplayResult, replay
from .replay.actual import actual_stock
from .replay.case import working_days
from .replay.planning import past_adu
from .replay.stock import arrival_days
from .what_if import with_fewer_orders

# The buffer needs this many days of demand to learn from, and as many to be judged on.
LEAST_DAYS = 42
# Thousands of products may be replayed, so the forecast is renewed only this often.
_REFRESH_DAYS = 28
# The buffer starts at the top of green for the mean of at most this many working days.
_STARTING_DAYS = 90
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
    case: ReplayCase,
    wait: float,
    rule: tuple[float, float] | None = None,
    *,
    fewer_orders: bool = False,
) -> Stocking | None:
    """Replay a buffer, a reordering rule and buying to order on the same demand.

    Args:
        case: The buffer. At most its `days` are replayed.
        wait: The calendar days that customers will wait. Every order is taken to be
            placed that long before it is due.
        rule: The minimum and maximum of a reordering rule.
        fewer_orders: The buffer takes a longer order cycle if that is far cheaper.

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
    if fewer_orders:
        case = with_fewer_orders(case)
    full = replace(case, starting_stock=_top_of_green(case, len(daily) - age))
    cases = [full, _reordering(case, wait, 0, 0)]
    if rule:
        cases.append(_reordering(case, wait, *rule))
    buffer, to_order, *ruled = map(Outcome.of, replay(cases))
    return Stocking(days, buffer, to_order, ruled[0] if ruled else None, _actual(case))


def _top_of_green(case: ReplayCase, first_sale: int) -> float:
    """Return the stock to start with. The days before the first sale do not count."""
    if case.typed_zones:
        return float(sum(vars(case.typed_zones).values()))
    known = int(working_days(case.request)[first_sale : case.first].sum())
    adu = past_adu(case, min(max(known, 1), _STARTING_DAYS))[:1]
    return float(classic_zones(case.sizing, adu).sum())


def _needed_notice(case: ReplayCase) -> Floats:
    """Return how many days before each replayed day its goods must be ordered.

    Orders are placed and received on working days, and may be as late as any has been.
    """
    days = np.arange(case.length)
    placed = days[working_days(case.request)[case.first :]]
    arrivals = arrival_days(replace(case, delays=(max((*case.delays, 0)),)))[placed]
    # What is due before the first arrival counts from the start.
    latest = np.append(0, placed)[arrivals.searchsorted(days, side="right")]
    return days - latest + max(math.ceil(case.sizing.review_days), 1) - 1.0


def _reordering(case: ReplayCase, wait: float, least: float, most: float) -> ReplayCase:
    """Odoo's reordering rule, which counts every booked order. At 0 and 0 it buys to order."""
    sizing, daily = case.sizing, np.nan_to_num(case.request.daily)
    # It orders no sooner than it must, however early the customer does.
    needed, notice = _needed_notice(case), np.zeros(len(daily))
    at_once = not (sizing.lead_time if case.lead_time is None else case.lead_time)
    notice[case.first :] = np.maximum(np.minimum(needed, wait), at_once)
    # What had to be ordered before the replay begins is there on its first day.
    earlier = np.arange(case.length) < np.minimum(needed + 1, wait)
    booked = float(np.maximum(daily[case.first :], 0)[earlier].sum())
    level = max(least, _EMPTY) if most else 0
    return replace(
        case,
        sizing=replace(sizing, method="classic", spike_horizon=notice.max()),
        typed_zones=Zones(level, 0, max(most - level, 0)),
        notice=notice,
        sees_all_orders=True,
        backorders=not most,
        starting_stock=most + booked,
    )


def under_rule(case: ReplayCase, least: float, most: float) -> ReplayCase:
    """Return `case` under a reordering rule with this minimum and maximum."""
    return replace(_reordering(case, 0, least, most), backorders=case.backorders)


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
