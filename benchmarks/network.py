"""Replay warehouses that feed their stores, under the classic zones and under ours.

Each product has one warehouse, whose history is the sum of its stores'. Each day the stores
order, the warehouse orders, goods arrive, the warehouse ships, and then demand comes. What
the warehouse cannot send lowers its net flow that day, and is asked for again the next.
Stores lose sales. The cost is the lost margin, and the holding of all stock, in vans too.
"""

import argparse
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from .. import engine
from ..engine.analysis.replay.planning import classic_zones, make_plans, past_adu
from ..engine.analysis.sharing import Claim, share_shortage
from ..engine.common.arrays import Floats
from ..engine.common.calendars import DAYS_A_YEAR
from ..engine.inventory.branches import Branch, branch_cover, dispersion_of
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

VENDOR_DAYS, VAN_DAYS = 21, 3
MARGIN = 0.2
_CLASSIC_DAYS, _REFRESH_DAYS = 90, 7


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV with item,date,quantity")
    parser.add_argument(
        "--items",
        required=True,
        metavar="FILE",
        help="CSV with item,product and perhaps price; an item is a product in one store",
    )
    parser.add_argument(
        "--days", type=positive, default=365, metavar="N", help="days to replay"
    )
    parser.add_argument(
        "--sample", type=positive, metavar="K", help="only K products, always the same"
    )


def run(options: argparse.Namespace) -> Report:
    networks = read_networks(options)
    costs = {
        "classic": sum(one.cost(one.classic_zones()) for one in networks),
        "ours": sum(one.cost(one.our_zones(), shares=True) for one in networks),
    }
    rows = {
        name: {"cost": cost, "relative": cost / (costs["classic"] or np.nan)}
        for name, cost in costs.items()
    }
    return Report(costs, [(f"{len(networks):,} products, {options.days} days", rows)])


def read_networks(options: argparse.Namespace) -> list["Network"]:
    period, histories = read_demand(options.file, as_written=True)
    items = read_items(options.items, "product")
    if period != "day":
        histories = as_orders(histories, period)
    stores: dict[str, list[History]] = defaultdict(list)
    for history in histories:
        if not (product := items.get(history.item, {}).get("product")):
            raise DataError(f"{history.item} has no product in {options.items}.")
        stores[product].append(history)
    totals = [_total(product, stores[product]) for product in sorted(stores)]
    return [
        Network.of(total, stores[total.item], items, options.days)
        for total in sample(totals, options.sample)
    ]


def _since(history: History, start: date) -> Floats:
    """Return the history from ``start``, if that is earlier than its own."""
    return np.pad(history.values, (max((history.start - start).days, 0), 0))


def _total(product: str, stores: list[History]) -> History:
    start = min(store.start for store in stores)
    return History(product, start, np.sum([_since(s, start) for s in stores], axis=0))


@dataclass(frozen=True, eq=False)
class Network:
    """One product. Its zones are by place, figure and day, and the warehouse comes last.

    The figures are the ADU, the top of yellow and the top of green.
    """

    stores: list[engine.ReplayCase]
    warehouse: engine.ReplayCase

    @classmethod
    def of(
        cls,
        total: History,
        stores: list[History],
        items: dict[str, dict[str, str]],
        days: int,
    ) -> "Network":
        texts = [items[store.item].get("price", "") for store in stores]
        try:
            price = float(np.mean([float(text) for text in texts if text] or 1))
        except ValueError as error:
            raise DataError(f"{total.item}: a price is not a number.") from error
        last = total.start.toordinal() + len(total.values)
        first = date.fromordinal(last - days - 1)

        def case(history: History, lead_time: int) -> engine.ReplayCase:
            request = engine.DemandRequest(
                min(history.start, first),
                _since(history, first),
                reach_days=lead_time,
                lead_time=lead_time,
            )
            sizing = engine.Sizing(
                "expected_cost",
                lead_time,
                0,
                minimum_order=1,
                unit_cost=(1 - MARGIN) * price,
                unit_price=price,
            )
            return engine.ReplayCase(request, sizing, days, multiple=1)

        return cls([case(one, VAN_DAYS) for one in stores], case(total, VENDOR_DAYS))

    def classic_zones(self) -> Floats:
        zones = []
        for case in (*self.stores, self.warehouse):
            adu = past_adu(case, _CLASSIC_DAYS)
            zones.append([adu, *classic_zones(case.sizing, adu).cumsum(axis=0)[1:]])
        return np.array(zones)

    def our_zones(self) -> Floats:
        """Each week the stores are sized, and then the warehouse on what they hold."""
        stores = _planned(self.stores)
        days = range(0, self.warehouse.length, _REFRESH_DAYS)
        weeks = [self.week(day, stores) for day in days]
        return np.array([*stores, np.hstack(_planned(weeks))])

    def week(self, day: int, stores: list[Floats]) -> engine.ReplayCase:
        """Return the warehouse's week from ``day``, with the stores of that morning."""
        case = self.warehouse
        days = min(_REFRESH_DAYS, case.length - day)
        branches = [
            Branch(
                zones[0, day], VAN_DAYS + 1, zones[1, day], zones[2, day], dispersion
            )
            for zones, dispersion in zip(stores, self._dispersions(day), strict=True)
            if dispersion
        ]
        sizing = replace(
            case.sizing,
            branch_share=1,
            branch_cover=branch_cover(branches),
        )
        request = case.request.before(case.first + day + days)
        return replace(case, request=request, sizing=sizing, days=days)

    def _dispersions(self, day: int) -> list[float]:
        return [dispersion_of(c.request.daily[: c.first + day]) for c in self.stores]

    def cost(self, zones: Floats, *, shares: bool = False) -> float:
        """Without ``shares``, each store gets the same part of what it asked for."""
        days, count = self.warehouse.length, len(self.stores)
        demand = np.array([case.request.daily[case.first :] for case in self.stores])
        stock = self.classic_zones()[:, 2, 0]
        coming = np.zeros((count + 1, days + VENDOR_DAYS + 1))
        held = lost = 0.0
        for day in range(days):
            adu, low, high = zones[:, :, day].T
            flow = stock + coming[:, day:].sum(axis=1)
            asked = _order(flow[:-1], low[:-1], high[:-1])
            stock += coming[:, day]
            sent = asked * min(max(stock[-1], 0) / max(asked.sum(), 1), 1)
            if shares and 0 < stock[-1] < asked.sum():
                due = np.flatnonzero(coming[-1, day + 1 :])
                wait = VAN_DAYS + 1 + (due[0] if due.size else VENDOR_DAYS)
                needs = wait * adu[:-1]
                rows = asked, flow[:-1], needs, np.sqrt(needs * self._dispersions(day))
                sent = share_shortage(stock[-1], list(map(Claim, *rows)), unit=1)
            coming[:-1, day + VAN_DAYS] = sent
            coming[-1, day + VENDOR_DAYS] = _order(
                flow[-1] - asked.sum(), low[-1], high[-1]
            )
            served = np.minimum(demand[:, day], stock[:-1])
            stock -= np.append(served, sent.sum())
            lost += (demand[:, day] - served).sum()
            held += stock.sum() + coming[:-1, day + 1 :].sum()
        sizing = self.warehouse.sizing
        holding = held * sizing.unit_holding_cost / DAYS_A_YEAR
        return float(holding + lost * sizing.unit_shortage_cost)


def _planned(cases: list[engine.ReplayCase]) -> list[Floats]:
    return [np.vstack([plan.adu, plan.tops()[1:]]) for plan in make_plans(cases)]


def _order(net_flow: Floats, top_of_yellow: Floats, top_of_green: Floats) -> Floats:
    return np.where(net_flow < top_of_yellow, np.ceil(top_of_green - net_flow), 0)
