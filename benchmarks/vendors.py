"""Orders to vendors with a minimum or a container, against a good buyer with classic zones."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .. import engine
from ..engine.analysis import buying
from ..engine.common.arrays import Floats
from .costs import price_of
from .data import DataError, as_orders, positive, read_demand, read_items
from .report import Report

ITEMS, EACH, FEWEST = 60, 20, 10
MARGIN, HOLDING = 0.2, 0.25 / 365
# The lead time of each setting, and the days of a vendor's daily value that an order holds.
SETTINGS = {"minimum": (14, 28), "container": (56, 42)}
# The company's default for Excess Stock After.
EXCESS_DAYS = 180

# Returns a day's order, given the day and the net flows.
Buyer = Callable[[int, Floats], Floats]


@dataclass(frozen=True)
class Vendor:
    """Rows are items, and columns the days of the replay."""

    requests: list[engine.DemandRequest]
    demand: Floats
    means: Floats
    cost: Floats
    setting: str

    @property
    def lead(self) -> int:
        return SETTINGS[self.setting][0]

    @property
    def size(self) -> float:
        return float(SETTINGS[self.setting][1] * self.cost @ self.means[:, 0])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV with item,date,quantity")
    parser.add_argument("--items", metavar="FILE", help="CSV with item,price")
    parser.add_argument(
        "--days", type=positive, default=365, metavar="N", help="days to replay"
    )


def run(options: argparse.Namespace) -> Report:
    rows: dict[str, dict[str, float]] = {}
    for vendor in vendors(options):
        row = rows.setdefault(vendor.setting, {"baseline": 0.0, "ours": 0.0})
        row["baseline"] += replay(vendor, good_buyer(vendor))
        row["ours"] += replay(vendor, our_buyer(vendor, our_zones(vendor)))
    return Report(
        rows, [(f"The cost of stock and lost sales in {options.days} days", rows)]
    )


def vendors(options: argparse.Namespace) -> list[Vendor]:
    period, histories = read_demand(options.file, as_written=True)
    listed = read_items(options.items, "price") if options.items else {}
    histories = sorted(as_orders(histories, period), key=lambda history: history.item)
    picked = sorted(np.random.default_rng(0).permutation(len(histories))[:ITEMS])
    groups = [picked[first : first + EACH] for first in range(0, len(picked), EACH)]
    if len(picked) < FEWEST:
        raise DataError(f"A vendor needs at least {FEWEST} items.")
    found, days = [], options.days
    for group in (group for group in groups if len(group) >= FEWEST):
        own = [histories[index] for index in group]
        requests = [engine.DemandRequest(one.start, one.values) for one in own]
        recent = np.pad([one.values.clip(0) for one in own], ((0, 0), (days + 90, 0)))
        recent = recent[:, -days - 90 :]
        total = np.pad(recent.cumsum(axis=1), ((0, 0), (1, 0)))
        means = (total[:, 90:-1] - total[:, :-91]) / 90
        prices = [price_of(one.item, listed) for one in own]
        cost = (1 - MARGIN) * np.array(prices)
        found += [
            Vendor(requests, recent[:, 90:], means, cost, name) for name in SETTINGS
        ]
    return found


def replay(vendor: Vendor, buyer: Buyer) -> float:
    """Return the cost of holding and of lost sales."""
    count, days = vendor.demand.shape
    stock = np.ceil(2.25 * vendor.lead * vendor.means[:, 0])
    coming, total = np.zeros((count, days + vendor.lead)), 0.0
    for day in range(days):
        coming[:, day + vendor.lead] = buyer(day, stock + coming[:, day:].sum(axis=1))
        stock = stock + coming[:, day] - vendor.demand[:, day]
        lost, stock = np.maximum(-stock, 0), np.maximum(stock, 0)
        total += vendor.cost @ (HOLDING * stock + MARGIN / (1 - MARGIN) * lost)
    return total


def good_buyer(vendor: Vendor) -> Buyer:
    """Orders at a quarter of the minimum, and fills all items to equal days of cover."""

    def order(day: int, flow: Floats) -> Floats:
        mean = vendor.means[:, day]
        yellow, green = 1.75 * vendor.lead * mean, 2.25 * vendor.lead * mean
        wanted = float(vendor.cost @ np.where(flow < yellow, np.ceil(green - flow), 0))
        if not wanted or wanted < vendor.size / 4:
            return 0 * flow
        value = max(wanted, vendor.size)
        if vendor.setting == "container" and vendor.size:
            value = max(round(wanted / vendor.size), 1) * vendor.size
        low, high = -2.0 * vendor.lead, 1e5
        for _halving in range(50):
            cover = (low + high) / 2
            enough = vendor.cost @ np.maximum(yellow + cover * mean - flow, 0) >= value
            low, high = (low, cover) if enough else (cover, high)
        return np.ceil(np.maximum(yellow + high * mean - flow, 0))

    return order


def our_zones(vendor: Vendor) -> Floats:
    """Return the tops of red, yellow and green, each sized only on the days before it."""
    days, cases = vendor.demand.shape[1], []
    for request, cost in zip(vendor.requests, vendor.cost, strict=True):
        sizing = engine.Sizing(
            "expected_cost",
            vendor.lead,
            0,
            minimum_order=1,
            unit_cost=cost,
            unit_price=cost / (1 - MARGIN),
        )
        request = replace(request, lead_time=vendor.lead, reach_days=vendor.lead)
        cases.append(engine.ReplayCase(request, sizing, days, multiple=1))
    tops = [
        np.pad(
            [one.top_of_red, one.top_of_yellow, one.top_of_green],
            ((0, 0), (days - one.days, 0)),
        )
        for one in engine.replay(cases)
    ]
    return np.stack(tops, axis=1)


def our_buyer(vendor: Vendor, tops: Floats) -> Buyer:
    cost, ones = vendor.cost, np.ones(len(vendor.cost))
    terms = buying.VendorTerms(minimum_value=vendor.size)
    if vendor.setting == "container":
        terms = buying.VendorTerms(container_volume=vendor.size)
    whole = ones.astype(int)
    assortment = buying.Assortment(
        demand=np.zeros((len(cost), 0)),
        selling_days=EXCESS_DAYS * whole,
        backorders=ones < 0,
        price=cost,
        holding=HOLDING * cost,
        shortage=cost * MARGIN / (1 - MARGIN),
        multiple=ones,
        least=0 * ones,
        weight=0 * ones,
        volume=cost,
    )

    def order(day: int, flow: Floats) -> Floats:
        red, yellow, green = tops[:, :, day]
        daily = (yellow - red) / vendor.lead
        needed = np.where(flow < yellow, np.ceil(green - flow - 1e-9), 0)
        if not needed.any():
            return needed
        demand = np.repeat(daily[:, None], vendor.lead + EXCESS_DAYS, axis=1)
        items = replace(assortment, demand=demand).on(
            0, vendor.lead * whole, flow, needed, tops[:, :, day], ones > 0
        )
        proposal = buying.propose(items, terms)
        if not (
            proposal.due
            or (proposal.unmet and proposal.at_risk >= HOLDING * vendor.size)
        ):
            return 0 * flow
        return _topped_up(vendor, proposal.quantities, daily)

    return order


def _topped_up(vendor: Vendor, quantities: Floats, daily: Floats) -> Floats:
    """Hold every order to the vendor's terms, even where the engine would stop short."""
    value = vendor.cost @ quantities
    count = (
        np.ceil(value / vendor.size - 1e-6)
        if vendor.setting == "container" and vendor.size
        else 1
    )
    if (missing := count * vendor.size - value) <= 1e-6:
        return quantities
    shares = daily if daily.any() else quantities
    extra = np.floor(shares * missing / (vendor.cost @ shares))
    best = np.argmax(shares)
    extra[best] += np.ceil((missing - vendor.cost @ extra) / vendor.cost[best])
    return np.asarray(quantities + extra)
