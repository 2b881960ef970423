"""What really happened to the stock, to set beside a replay."""

from dataclasses import dataclass, replace

import numpy as np

from ...common.arrays import Flags, Floats, running_total
from ...common.calendars import DAYS_A_YEAR
from .case import ReplayCase, working_days
from .result import ReplayResult

# Less than this is no stock: adding up moves leaves rounding errors.
_NOTHING = 1e-6
# A product that has had neither stock nor a sale for its last so many days has ended.
_ENDED_DAYS = 90


def empty_days(on_hand: Floats, works: Flags) -> Flags:
    """Flag the working days that begin and end without stock.

    >>> empty_days(np.array([3.0, 0, 0, 0]), np.array([1, 1, 1, 0], bool)).tolist()
    [False, False, True, False]
    """
    gone = on_hand < _NOTHING
    empty: Flags = gone & np.append(gone[:1], gone[:-1]) & works
    return empty


def missed_on_running_out(on_hand: Floats, sold: Floats, usual: Floats) -> Floats:
    """Estimate the units missed on each day that began with stock and sold all of it.

    Its demand was at least its sales. So it is the mean of the `usual` days that sold as much.

    >>> missed_on_running_out(np.array([4.0, 0, 0]), np.array([5.0, 4, 0]), np.arange(7.0))
    array([0., 1., 0.])
    """
    ran_out = (on_hand < _NOTHING) & np.append(False, on_hand[:-1] >= _NOTHING)
    ranked = np.sort(usual)
    smaller = ranked.searchsorted(sold - _NOTHING)
    larger = (ranked.sum() - running_total(ranked)[smaller]) / np.maximum(
        len(ranked) - smaller, 1
    )
    return np.where(ran_out & (sold > 0), np.maximum(larger - sold, 0), 0.0)


def known_stock(on_hand: Floats) -> Floats:
    """Return `on_hand` with NaN before any stock was booked, and where it was negative."""
    booked = np.cumsum(on_hand >= _NOTHING) > 0
    return np.where(booked & (on_hand > -_NOTHING), on_hand, np.nan)


def selling_days(case: ReplayCase) -> Flags:
    """Flag the days of the replay from the product's first demand until it has ended.

    An empty shelf on any other day is no shortage.
    """
    sold = case.request.daily > 0
    selling = np.cumsum(sold) > 0
    over = np.cumsum(sold[::-1])[::-1] == 0
    if over.sum() > _ENDED_DAYS:
        selling &= ~over
    return selling[case.first :]


@dataclass(frozen=True, eq=False)
class Actual:
    """The real stock on the days of a replay. Costs are totals over the `known` days.

    Nobody records the demand of a day without stock. So `missed` is an estimate:
    each `empty` day missed as much as a day with stock sold. A day on which goods came
    and went is not empty, and nor are the days after a product has ended.
    """

    on_hand: Floats  # NaN where it is not known
    empty: Flags
    missed: float  # units
    receipts: int
    holding_cost: float
    shortage_cost: float
    ordering_cost: float

    @property
    def known(self) -> Flags:
        return ~np.isnan(self.on_hand)

    @property
    def average_stock(self) -> float:
        return float(self.on_hand[self.known].mean())

    @property
    def total_cost(self) -> float:
        return self.holding_cost + self.shortage_cost + self.ordering_cost


def actual_stock(case: ReplayCase) -> Actual | None:
    """Return what the books show for the days of `case`, or None if they show no stock."""
    request, sizing = case.request, case.sizing
    if request.on_hand is None:
        return None
    on_hand, works = known_stock(request.on_hand), working_days(request)
    sold = request.daily > 0
    empty = (empty_days(on_hand, works) & ~sold)[case.first :]
    idle = np.cumsum((sold | (on_hand >= _NOTHING))[::-1])[::-1] == 0
    arrived = np.diff(on_hand, prepend=np.nan) + np.nan_to_num(request.daily)
    on_hand, works = on_hand[case.first :], works[case.first :]
    known = ~np.isnan(on_hand)
    if not known.any():
        return None
    demand, served = np.nan_to_num(request.daily[case.first :]), known & ~empty
    usual = max(demand[served].sum(), 0) / max(int((served & works).sum()), 1)
    # A receipt brings more than a day's demand, and a return or a recount seldom does.
    receipts = int(np.count_nonzero(arrived[case.first :] > max(usual, _NOTHING)))
    if idle.sum() > _ENDED_DAYS:
        empty &= ~idle[case.first :]
    missed = float(usual * empty.sum())
    nightly = max(sizing.unit_holding_cost, 0) / DAYS_A_YEAR
    return Actual(
        on_hand=on_hand,
        empty=empty,
        missed=missed,
        receipts=receipts,
        holding_cost=float(on_hand[known].sum()) * nightly,
        shortage_cost=missed * max(sizing.unit_shortage_cost, 0),
        ordering_cost=receipts * float(sizing.order_cost),
    )


def as_happened(case: ReplayCase, replayed: ReplayResult) -> ReplayResult | None:
    """Return the replay of `case` with the real stock, shortages and receipts in its place.

    Where the stock is unknown, the replay stands in. If that is so on most of the days on
    which the product was selling, return None.
    """
    actual, selling = actual_stock(case), selling_days(case)
    if actual is None or 2 * actual.known[selling].sum() < selling.sum():
        return None
    unknown = ~actual.known
    on_hand = np.where(unknown, replayed.on_hand, actual.on_hand)
    average = float(np.maximum(on_hand, 0).mean())
    short = np.maximum(replayed.demand - replayed.served, 0) * unknown
    lost = actual.missed + float(short.sum())
    orders = actual.receipts + int(np.count_nonzero(replayed.ordered[unknown]))
    demand = float(np.maximum(replayed.demand, 0).sum()) + actual.missed
    sizing = case.sizing
    return replace(
        replayed,
        on_hand=on_hand,
        average_stock=average,
        stock_value=average * max(sizing.unit_cost, 0),
        fill_rate=1 - lost / demand if demand else 1.0,
        days_out_of_stock=int(actual.empty.sum() + np.count_nonzero(short)),
        orders=orders,
        holding_cost=average * replayed.days * sizing.unit_holding_cost / DAYS_A_YEAR,
        shortage_cost=lost * max(sizing.unit_shortage_cost, 0),
        ordering_cost=orders * float(sizing.order_cost),
    )
