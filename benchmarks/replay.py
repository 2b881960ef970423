"""Replay the red-zone rules on past demand, and compare their cost and service."""

import argparse
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from .. import engine
from ..engine.common.arrays import Floats
from ..engine.common.calendars import DAYS_A_YEAR, period_grid
from .data import DataError, History, positive, read_demand, read_items, sample
from .report import Report

_MARGIN = 0.3
_COMPARED = ("expected_cost", "service_level")
_BY_FILL_RATE = "service_level by fill rate"
# Shares of the margin at which `expected_cost` traces stock against service.
_SWEEP = (0.02, 0.08, 0.25, 4)
_DAYS_IN = {"": 1, "days": 1, "weeks": 7, "months": DAYS_A_YEAR / 12}
_ITEMS_AT_ONCE = 150

Totals = Mapping[str, float]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV with item,date,quantity")
    parser.add_argument(
        "--items", metavar="FILE", help="CSV with item,price and perhaps lead_time"
    )
    parser.add_argument(
        "--lead-time", type=float, metavar="L", help="days; by default each item's own"
    )
    parser.add_argument(
        "--days", type=positive, default=730, metavar="N", help="days to replay"
    )
    parser.add_argument(
        "--sample", type=positive, metavar="K", help="only K items, always the same"
    )


def run(options: argparse.Namespace) -> Report:
    period, histories = read_demand(options.file)
    items = read_items(options.items) if options.items else {}
    histories = sample(histories, options.sample)
    totals: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for first in range(0, len(histories), _ITEMS_AT_ONCE):
        named = [
            pair
            for history in histories[first : first + _ITEMS_AT_ONCE]
            for pair in _cases(history, period, items.get(history.item, {}), options)
        ]
        results = engine.replay([case for _, case in named])
        for (name, case), result in zip(named, results, strict=True):
            for figure, value in _figures(result, case.sizing).items():
                totals[name][figure] += value
    rows = {
        rule: _row(totals[rule], totals["classic"]) for rule in ("classic", *_COMPARED)
    }
    curve = [totals[name] for name in totals if name.startswith("expected_cost")]
    rows["expected_cost"]["stock_at_equal_service"] = _stock_at(
        curve, totals["classic"]
    )
    # From the day that an order could first arrive, like the cycle service.
    filled = totals[_BY_FILL_RATE]
    rows["service_level"]["fill_rate_as_target"] = _ratio(
        filled["later_served"], filled["later_demand"]
    )
    rows["service_level"]["mean_item_as_target"] = _ratio(
        filled["later_fill_rates"], filled["later_items"]
    )
    return Report(rows, [(f"{len(histories):,} items, {options.days} days", rows)])


def _cases(
    history: History, period: str, item: Mapping[str, str], options: argparse.Namespace
) -> list[tuple[str, engine.ReplayCase]]:
    lead_time = options.lead_time
    if lead_time is None:
        lead_time = _own_lead_time(history.item, item)
    price = _number(history.item, item, "price") or 1.0
    start, daily = _by_day(history, period, options.days)
    request = engine.DemandRequest(
        start,
        daily,
        period="auto" if period == "day" else period,
        reach_days=lead_time,
        lead_time=lead_time,
    )
    sizing = engine.Sizing(
        "classic",
        lead_time,
        0,
        minimum_order=1,
        unit_cost=(1 - _MARGIN) * price,
        unit_price=price,
    )
    sizings = {rule: replace(sizing, method=rule) for rule in _COMPARED}
    sizings[_BY_FILL_RATE] = replace(
        sizings["service_level"], service_measure="fill_rate"
    )
    for share in _SWEEP:
        sizings[f"expected_cost x {share}"] = replace(
            sizings["expected_cost"],
            shortage_basis="penalty",
            shortage_penalty=share * _MARGIN * price,
        )
    refresh_days = 30 if period == "month" else 7
    case = engine.ReplayCase(
        request, sizing, options.days, multiple=1, refresh_days=refresh_days
    )
    return [
        ("classic", replace(case, adu=engine.AduRule(forecast_share=0))),
        *((name, replace(case, sizing=other)) for name, other in sizings.items()),
    ]


def _own_lead_time(name: str, item: Mapping[str, str]) -> float:
    lead_time, unit = _number(name, item, "lead_time"), item.get("lead_time_unit", "")
    if lead_time is None:
        raise DataError(
            f"{name} has no lead time: give --lead-time, or --items with one."
        )
    if unit not in _DAYS_IN:
        raise DataError(
            f"{name}: lead times are in days, weeks or months, not {unit!r}."
        )
    return round(lead_time * _DAYS_IN[unit], 0)


def _number(name: str, item: Mapping[str, str], column: str) -> float | None:
    text = item.get(column, "")
    try:
        return float(text) if text else None
    except ValueError as error:
        raise DataError(f"{name}: {text!r} is not a {column}.") from error


def _by_day(history: History, period: str, days: int) -> tuple[date, Floats]:
    """Daily demand, led by enough zeros for the replay and its first 90-day mean.

    A week or month is spread evenly over its days. For an item that sells in under
    half of them, it is one order on the first day.
    """
    daily = history.values
    if period != "day":
        _, edges = period_grid(engine.WorkCalendar(), period, history.start, len(daily))
        daily = np.repeat(daily / np.diff(edges), np.diff(edges))
        if np.mean(history.values > 0) < 0.5:
            daily *= 0
            daily[edges[:-1]] = history.values
    missing = max(days + 90 - len(daily), 0)
    start = date.fromordinal(history.start.toordinal() - missing)
    return start, np.pad(daily, (missing, 0))


def _figures(result: engine.ReplayResult, sizing: engine.Sizing) -> Totals:
    price = sizing.unit_price
    lost_margin = float((result.demand - result.served).sum()) * _MARGIN * price
    supplied = slice(math.ceil(sizing.lead_time), None)
    asked = float(result.demand[supplied].sum())
    served = float(result.served[supplied].sum())
    return {
        "stock_value": result.stock_value,
        "lost_margin": lost_margin,
        "total_cost": result.holding_cost + lost_margin,
        "demand": float(result.demand.sum()),
        "served": float(result.served.sum()),
        "cycles": float(result.cycles),
        "good_cycles": result.cycles * result.cycle_service,
        "later_demand": asked,
        "later_served": served,
        "later_items": float(asked > 0),
        "later_fill_rates": served / asked if asked > 0 else 0.0,
    }


def _row(totals: Totals, classic: Totals) -> dict[str, float]:
    return {
        "stock_value": totals["stock_value"],
        "fill_rate": _ratio(totals["served"], totals["demand"]),
        "cycle_service": _ratio(totals["good_cycles"], totals["cycles"]),
        "lost_margin": totals["lost_margin"],
        "total_cost": totals["total_cost"],
        "relative_cost": _ratio(totals["total_cost"], classic["total_cost"]),
    }


def _stock_at(curve: list[dict[str, float]], classic: Totals) -> float:
    """Stock value where the curve loses what `classic` loses, relative to its stock.

    Undefined if the curve does not get there.
    """
    points = sorted((point["lost_margin"], point["stock_value"]) for point in curve)
    lost, stock = np.log(np.maximum(points, 1e-9)).T
    wanted = math.log(max(classic["lost_margin"], 1e-9))
    found = np.interp(wanted, lost, stock, left=math.nan, right=math.nan)
    return _ratio(math.exp(found), classic["stock_value"])


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else math.nan
