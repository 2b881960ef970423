"""What a change of settings has saved since, and what more service would cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..common.arrays import Flags, Floats
from ..common.calendars import DAYS_A_YEAR
from .budget import efficient_steps
from .replay import ReplayCase, replay
from .replay.actual import actual_stock, empty_days, missed_on_running_out, selling_days
from .replay.case import working_days
from .replay.savings import saving_range
from .replay.stock import arrival_days

# A range needs four spans, and a span two weeks: stock takes that long to rise and fall.
_SPAN_DAYS, _LEAST_SPANS, _MOST_SPANS = 14, 4, 13
LEAST_DAYS = _SPAN_DAYS * _LEAST_SPANS
# A usual day's sales are the mean since so many days before the switch.
_USUAL_DAYS = 90
POINT = 0.01
# The last tenth of the shortages that stock can avoid would take stock without end.
_WITHIN_REACH = 0.9


def costs_since(case: ReplayCase) -> Floats | None:
    """Return two rows of daily costs, to yesterday: the real ones, and those of `case`.

    `case` has the former settings, and begins on the day of the switch. Until an order of
    that day could arrive, the stock was that of the former settings in any case. So the
    rows begin only then, and the replay starts with all that had really come by then.

    The books do not show lost sales. So both rows are measured alike: a day without stock
    misses what a day with stock sold, and the day of running out misses a part of that.
    Days whose stock is unknown cost nothing in either.
    Return None if the books do not show the stock.
    """
    arrivals = arrival_days(replace(case, delays=()))
    if not case.length or (wait := int(arrivals[0])) >= case.length:
        return np.zeros((2, 0))
    request, actual = case.request, actual_stock(case)
    if actual is None or 2 * actual.known[wait:].sum() < case.length - wait:
        return None
    assert request.on_hand is not None
    sold, works = np.nan_to_num(request.daily[case.first :]), working_days(request)
    selling = works[case.first :] & selling_days(case)
    recent = slice(max(case.first - _USUAL_DAYS, 0), None)
    stocked = works & ~np.isnan(request.daily)
    stocked &= ~empty_days(request.on_hand, works) | (request.daily > 0)
    usual = request.daily[recent][stocked[recent]]

    daily = request.daily.copy()
    if not case.supplied.backorders:
        daily[case.first :][actual.empty] = _mean(usual)
        daily[case.first :] += missed_on_running_out(actual.on_hand, sold, usual)
    before = max(np.nan_to_num(request.on_hand[max(case.first + wait - 1, 0)]), 0)
    start = max(before + np.nansum(daily[case.first : case.first + wait]), 0)
    [former] = replay(
        [replace(case, request=replace(request, daily=daily), starting_stock=start)]
    )
    rows = (
        _daily_costs(case, np.nan_to_num(stock), out, selling, usual, before, wait)
        for stock, out in ((actual.on_hand, sold), (former.on_hand, former.served))
    )
    return np.array(list(rows)) * actual.known[wait:]


def _mean(sales: Floats) -> float:
    return max(float(sales.sum()), 0) / max(len(sales), 1)


def _daily_costs(
    case: ReplayCase,
    on_hand: Floats,
    sold: Floats,
    selling: Flags,
    usual: Floats,
    before: float,
    wait: int,
) -> Floats:
    """Cost the days from `wait` on. `before` is the stock on the night before them."""
    sizing, sold = case.sizing, sold[wait:]
    stock = np.maximum(np.append(before, on_hand[wait:]), 0)
    empty = empty_days(stock, np.append(False, selling[wait:]))[1:] & (sold <= 0)
    missed = missed_on_running_out(stock, np.append(0, sold), usual)[1:]
    missed += empty * _mean(usual)
    # A receipt brings more than a day's demand, and a return or a recount seldom does.
    received = np.diff(stock) + sold > _mean(usual) + 1e-6
    return np.asarray(
        stock[1:] * sizing.unit_holding_cost / DAYS_A_YEAR
        + missed * sizing.unit_shortage_cost
        + received * sizing.order_cost
    )


def likely_saving(costs: Floats) -> tuple[float, float] | None:
    """Return the 90% range of the saving in `costs_since`, or None if it is too early.

    >>> likely_saving(np.array([[1.0] * 56, [3.0] * 56]))
    (112.0, 112.0)
    >>> likely_saving(np.ones((2, 55)))
    """
    days = costs.shape[1]
    if days < LEAST_DAYS:
        return None
    spans = np.arange(days) * min(days // _SPAN_DAYS, _MOST_SPANS) // days
    real, former = (np.bincount(spans, row).astype(np.float64) for row in costs)
    return saving_range(former, real)


class ServiceCurve(NamedTuple):
    """One buffer's year, at its present red zone and at larger ones. All is money.

    `demand` and the part of it that is `missed` are at cost. `stock` is the red zone's
    value, and `holding` and `shortage` are the costs of the year.
    """

    demand: float
    stock: Sequence[float]
    missed: Sequence[float]
    holding: Sequence[float]
    shortage: Sequence[float]


@dataclass(frozen=True)
class NextPoint:
    """To raise the expected `service` by `gain` takes `stock`, and changes two yearly costs."""

    service: float
    gain: float
    stock: float
    holding: float
    avoided: float


def next_point(curves: Sequence[ServiceCurve]) -> NextPoint | None:
    """Raise the share of demand served by one point, with the least stock over all buffers.

    If a whole point is out of reach, go half of the way that is left. Return None if more
    stock would serve no more.

    >>> cheap = ServiceCurve(500, [0, 40], [25, 5], [0, 10], [50, 10])
    >>> next_point([cheap, cheap._replace(stock=[0, 400])])
    NextPoint(service=0.95, gain=0.01, stock=20.0, holding=5.0, avoided=20.0)
    """
    demand = sum(curve.demand for curve in curves)
    reach = sum(curve.missed[0] - min(curve.missed) for curve in curves)
    if demand <= 0 or reach <= 1e-5 * demand:
        return None
    gain = POINT if POINT * demand <= _WITHIN_REACH * reach else reach / 2 / demand
    left, added = gain * demand, np.zeros(3)
    options = [list(zip(one.stock, one.missed, strict=True)) for one in curves]
    for buffer, start, end in efficient_steps(options):
        table = np.array(curves[buffer][1:], float)
        stock, missed, holding, shortage = table[:, end] - table[:, start]
        share = min(left / -missed, 1)
        added += share * np.array([stock, holding, -shortage])
        if share < 1:
            break
        left += missed
    service = 1 - sum(curve.missed[0] for curve in curves) / demand
    return NextPoint(max(service, 0.0), gain, *added.tolist())
