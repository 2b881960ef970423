"""What really happened to the stock, to set beside a replay."""

from dataclasses import dataclass

import numpy as np

from ...common.arrays import Flags, Floats
from ...common.calendars import DAYS_A_YEAR
from .case import ReplayCase, working_days

# Less than this is no stock: adding up moves leaves rounding errors.
_NOTHING = 1e-6


def empty_days(on_hand: Floats, works: Flags) -> Flags:
    """Flag the working days that begin and end without stock.

    >>> empty_days(np.array([3.0, 0, 0, 0]), np.array([1, 1, 1, 0], bool)).tolist()
    [False, False, True, False]
    """
    gone = on_hand < _NOTHING
    empty: Flags = gone & np.append(gone[:1], gone[:-1]) & works
    return empty


@dataclass(frozen=True, eq=False)
class Actual:
    """The real stock on the days of a replay. Costs are totals over the `known` days.

    Nobody records the demand of a day without stock. So `shortage_cost` is an estimate:
    each `empty` day missed as much as a day with stock sold.
    """

    on_hand: Floats  # NaN where it is not known
    works: Flags
    empty: Flags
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
    """Return what the books show for the days of `case`, or None if they show no stock.

    Stock is unknown before it was first booked, and on days when it was negative.
    """
    request, sizing = case.request, case.sizing
    if request.on_hand is None:
        return None
    booked = np.cumsum(request.on_hand >= _NOTHING) > 0
    on_hand = np.where(booked & (request.on_hand > -_NOTHING), request.on_hand, np.nan)
    works = working_days(request)
    empty = empty_days(on_hand, works)[case.first :]
    arrived = np.diff(on_hand, prepend=np.nan) + np.nan_to_num(request.daily)
    on_hand, works = on_hand[case.first :], works[case.first :]
    known = ~np.isnan(on_hand)
    if not known.any():
        return None
    demand, served = np.nan_to_num(request.daily[case.first :]), known & ~empty
    usual = max(demand[served].sum(), 0) / max(int((served & works).sum()), 1)
    # A receipt brings more than a day's demand, and a return or a recount seldom does.
    receipts = int(np.count_nonzero(arrived[case.first :] > max(usual, _NOTHING)))
    nightly = max(sizing.unit_holding_cost, 0) / DAYS_A_YEAR
    return Actual(
        on_hand=on_hand,
        works=works,
        empty=empty,
        receipts=receipts,
        holding_cost=float(on_hand[known].sum()) * nightly,
        shortage_cost=float(usual * empty.sum()) * max(sizing.unit_shortage_cost, 0),
        ordering_cost=receipts * float(sizing.order_cost),
    )
