"""Replay `expected_cost` and the classic zones in seven kinds of business.

Sales that are short are lost. Holding costs 25% of the cost a year, and the total cost is
holding plus lost margin. `classic` is a 90-day mean with both factors at 0.5. `tuned` is
classic with the one window and the one red factor that were cheapest in hindsight.
"""

import argparse
import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from .. import engine
from ..engine.analysis.daily_zones import classic_zones
from ..engine.analysis.replay.planning import as_known, past_adu
from ..engine.common.arrays import Floats
from ..engine.common.calendars import DAYS_A_YEAR
from ..engine.inventory.peers import recent_surprise
from ..engine.inventory.simulator import Ordering, simulate
from .data import (
    DataError,
    History,
    as_orders,
    positive,
    read_demand,
    read_items,
    sample,
)
from .report import Report


class Setting(NamedTuple):
    lead_time: int
    margin: float  # a share of the price
    review_days: int = 0
    order_cycle: int = 0


SETTINGS = {
    "base": Setting(14, 0.3),
    "thin_margin": Setting(14, 0.1),
    "far_vendor": Setting(37, 0.3),
    "far_and_thin": Setting(37, 0.1),
    "review_7": Setting(14, 0.1, review_days=7),
    "review_28": Setting(37, 0.1, review_days=28),
    "order_cycle_60": Setting(14, 0.1, order_cycle=60),
}
_WINDOWS, _RED_FACTORS = (28, 90, 180), (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4)
_TRIED = list(product(_WINDOWS, _RED_FACTORS))
_CLASSIC = (90, 0.75)
# The service that `service_level` is asked for in the base setting, by its measure.
_PROMISES = {"cycle": 0.95, "fill_rate": 0.98}
_ITEMS_AT_ONCE = 100
# The nightly run measures a company's misses this often, on at most so many items.
_PEER_DAYS, _PEERS = 28, 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV with item,date,quantity")
    parser.add_argument("--items", metavar="FILE", help="CSV with item,price; else 1")
    parser.add_argument(
        "--days", type=positive, default=365, metavar="N", help="days to replay"
    )
    parser.add_argument(
        "--sample", type=positive, metavar="K", help="only K items, always the same"
    )
    parser.add_argument(
        "--setting",
        action="append",
        choices=SETTINGS,
        help="only this one; may be repeated",
    )


def run(options: argparse.Namespace) -> Report:
    period, histories = read_demand(options.file, as_written=True)
    histories = sample(as_orders(histories, period), options.sample)
    items = read_items(options.items, "price") if options.items else {}
    names = list(dict.fromkeys(options.setting or SETTINGS))
    ours: dict[str, float] = defaultdict(float)
    classics: dict[str, Floats | float] = defaultdict(float)
    service: dict[str, Counter[str]] = {measure: Counter() for measure in _PROMISES}
    surprises = _surprises(histories, options.days) if "base" in names else ()
    for first in range(0, len(histories), _ITEMS_AT_ONCE):
        cases = [
            (name, replace(case, surprises=surprises))
            for history in histories[first : first + _ITEMS_AT_ONCE]
            for name, case in _cases(
                history, price_of(history.item, items), names, options.days
            )
        ]
        for (name, case), result in zip(
            cases, engine.replay([c for _, c in cases]), strict=True
        ):
            if name in service:
                service[name].update(_service(case, result))
            else:
                ours[name] += result.total_cost
                classics[name] += _classic_costs(case)
    rows = {name: _row(ours[name], np.asarray(classics[name])) for name in names}
    rows["geometric_mean"] = {
        column: math.prod(rows[name][column] for name in names) ** (1 / len(names))
        for column in ("expected_cost", "tuned")
    }
    promises = {
        measure: {
            "promised": _PROMISES[measure],
            "achieved": found["met"] / found["all"],
        }
        for measure, found in service.items()
        if found["all"]
    }
    title = f"Cost relative to classic: {len(histories):,} items, {options.days} days"
    tables = [(title, rows), ("Service in the base setting", promises)]
    return Report({"costs": rows, "service": promises}, tables)


def _surprises(histories: list[History], days: int) -> tuple[float, ...]:
    """What the nightly run would have known of the company's misses on each day."""
    cases = [_cases(one, 1, ["base"], days)[0][1] for one in sample(histories, _PEERS)]
    learnt = [
        recent_surprise(engine.forecast_demand([as_known(one, day) for one in cases]))
        for day in range(0, cases[0].length, _PEER_DAYS)
    ]
    return tuple(np.repeat(learnt, _PEER_DAYS).tolist())


def price_of(item: str, items: dict[str, dict[str, str]]) -> float:
    text = items.get(item, {}).get("price", "")
    try:
        return float(text or 0) or 1.0
    except ValueError as error:
        raise DataError(f"{item}: {text!r} is not a price.") from error


def _cases(
    history: History, price: float, names: list[str], days: int
) -> list[tuple[str, engine.ReplayCase]]:
    cases = []
    for name in names:
        lead_time, margin, review_days, order_cycle = SETTINGS[name]
        request = engine.DemandRequest(
            history.start, history.values, reach_days=lead_time, lead_time=lead_time
        )
        sizing = engine.Sizing(
            "expected_cost",
            lead_time,
            0,
            order_cycle=order_cycle,
            minimum_order=1,
            unit_cost=(1 - margin) * price,
            unit_price=price,
            review_days=review_days,
        )
        # Zones that are sized between two reviews are never used.
        case = engine.ReplayCase(
            request, sizing, days, multiple=1, refresh_days=review_days or 7
        )
        case = replace(case, starting_stock=_starting_stock(case))
        cases.append((name, case))
        for measure, target in _PROMISES.items() if name == "base" else ():
            promise = replace(
                sizing,
                method="service_level",
                service_measure=measure,
                service_target=target,
            )
            cases.append((measure, replace(case, sizing=promise)))
    return cases


def _classic_costs(case: engine.ReplayCase) -> Floats:
    """The cost of the classic zones under each window and red factor."""
    sizing, days = case.sizing, np.arange(case.length)[:, None]
    zones = {
        window: classic_zones(sizing, past_adu(case, window)) for window in _WINDOWS
    }
    levels = np.column_stack([(1 + red) * zones[window][1] for window, red in _TRIED])
    greens = np.column_stack([zones[window][2] for window, _ in _TRIED])
    reviews = days % max(sizing.review_days, 1) == 0
    ordering = Ordering(
        np.where(reviews, levels, -np.inf),
        levels + greens,
        days + int(sizing.lead_time),
        1,
    )
    demand = case.request.daily[case.first :, None]
    flows = simulate(demand, ordering, np.full(len(_TRIED), _starting_stock(case)))
    holding = flows.on_hand.sum(axis=0) * sizing.unit_holding_cost / DAYS_A_YEAR
    return np.asarray(
        holding + (demand - flows.served).sum(axis=0) * sizing.unit_shortage_cost
    )


def _starting_stock(case: engine.ReplayCase) -> float:
    """The classic top of green on the first day."""
    return float(classic_zones(case.sizing, past_adu(case, _CLASSIC[0])[:1]).sum())


def _service(case: engine.ReplayCase, result: engine.ReplayResult) -> dict[str, float]:
    """What was met, out of all cycles or all units, once an order could have arrived."""
    if case.sizing.service_measure == "cycle":
        return {"met": result.cycles * result.cycle_service, "all": result.cycles}
    later = slice(math.ceil(case.sizing.lead_time), None)
    return {"met": result.served[later].sum(), "all": result.demand[later].sum()}


def _row(ours: float, classics: Floats) -> dict[str, float]:
    classic = float(classics[_TRIED.index(_CLASSIC)]) or math.nan
    return {"expected_cost": ours / classic, "tuned": float(classics.min()) / classic}
