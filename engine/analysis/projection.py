"""What a buffer will hold and order, if demand goes as forecast.

A step is a calendar day, and step 0 is today. The zones come from `schedule.py`.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from ..common.arrays import Flags, Floats, Ints, running_total
from ..common.calendars import count_working_days, working_flags
from ..forecasting.bookings import Booking
from ..forecasting.rates import Rates
from ..inventory.order_rules import OrderRules
from ..inventory.simulator import Flows, Ordering, simulate
from .replay.floor import wagner_whitin_lots

# A smaller quantity is a rounding error.
NEGLIGIBLE = 1e-6
_RULES = ("multiple", "minimum", "batch", "tolerance", "backorders", "shelf_life")


class OpenOrder(NamedTuple):
    """Supply that is due on `step`. The net flow counts it from step `counted` on.

    `overdue` is the number of days by which it is late already.
    """

    step: int
    quantity: float
    counted: int = 0
    overdue: int = 0


@dataclass(frozen=True, eq=False)
class PlanCase:
    """One buffer, day by day.

    Attributes:
        stock: Units on hand this morning, reserved or not.
        demand: Units asked for on each day.
        tops: Three rows: the top of red, of yellow and of green on each day.
        arrival: The step at which an order of each day arrives.
        reviews: The days on which an order can be placed.
        qualified: The demand that the net flow holds on each day.
        orders: The open orders.
        unconfirmed: The units among them that are only requests for quotation.
        multiple, minimum, batch, tolerance, backorders, shelf_life: Its `rules`, in the
            order of `OrderRules`. `under` sets them all at once.
        booked: The part of `demand` that is ordered already. It always waits for stock.
        expiring: The units of today's stock that are thrown away each night.
    """

    stock: float
    demand: Floats
    tops: Floats
    arrival: Ints
    reviews: Flags
    qualified: Floats | float = 0.0
    orders: Sequence[OpenOrder] = field(default_factory=tuple)
    unconfirmed: float = 0
    multiple: float = 0
    minimum: float = 0
    tolerance: float = 0
    backorders: bool = False
    shelf_life: int = 0
    booked: Floats | float = 0.0
    expiring: Floats | float = 0.0
    batch: float = 0

    @property
    def rules(self) -> OrderRules:
        return OrderRules(*(getattr(self, name) for name in _RULES))

    def under(self, rules: OrderRules) -> "PlanCase":
        return replace(self, **dict(zip(_RULES, astuple(rules), strict=True)))


class Projection(NamedTuple):
    """Quantities by day: stock at night, new orders, and demand that stock does not meet."""

    case: PlanCase
    on_hand: Floats
    ordered: Floats
    short: Floats

    def planned(self) -> list[tuple[int, int, float]]:
        """Return the step of ordering, the step of arrival and the units of each order."""
        steps = np.flatnonzero(self.ordered > NEGLIGIBLE)
        columns = (steps, self.case.arrival[steps], self.ordered[steps])
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def runs_out(self) -> int | None:
        """Return the first step on which stock is short, even with the planned orders."""
        return first_day((self.short > NEGLIGIBLE) | (self.on_hand < -NEGLIGIBLE))


def first_day(flags: Flags) -> int | None:
    """Return the first step that is flagged, or None."""
    return int(flags.argmax()) if flags.any() else None


def incoming(orders: Sequence[OpenOrder], steps: int) -> Floats:
    """Return the units that arrive on each step. One more step holds all later ones."""
    units = np.zeros(steps + 1)
    for order in orders:
        units[min(order.step, steps)] += order.quantity
    return units


def runs_out_without_orders(
    stock: float, leaving: Floats, orders: Sequence[OpenOrder]
) -> int | None:
    """Return the first step on which stock and open orders do not cover what leaves.

    >>> runs_out_without_orders(5, np.full(9, 2.0), [OpenOrder(1, 2), OpenOrder(6, 50)])
    3
    """
    balance = stock + np.cumsum(incoming(orders, len(leaving))[:-1] - leaving)
    return first_day(balance < -NEGLIGIBLE)


def daily_demand(rates: Rates, today: date, steps: int) -> Floats:
    """Return the forecast of each calendar day from `today`. A closed day has none."""
    works = working_flags(rates.calendar, today, steps)
    begin = count_working_days(rates.calendar, rates.start, max(today, rates.start))
    demand = np.zeros(steps)
    demand[works] = rates.daily(begin + np.arange(works.sum()))
    return demand


def daily_adus(rates: Rates, today: date, steps: int, horizon: float) -> Floats:
    """Return `rates.adu(day, horizon)` for each calendar day from `today`."""
    before = running_total(working_flags(rates.calendar, today, steps) * 1.0)[:-1]
    horizon = max(horizon, 1)
    begin = count_working_days(rates.calendar, rates.start, max(today, rates.start))
    days = np.arange(steps + int(horizon) + 2)
    total = running_total(rates.daily(begin + days[:-1]))
    ends = np.interp([before, before + horizon], days, total)
    adus: Floats = np.maximum(ends[1] - ends[0], 0) / horizon
    return adus


def in_whole_units(demand: Floats) -> Floats:
    """Round the running total, so that fractions of a unit add up to whole ones.

    >>> in_whole_units(np.full(5, 0.4)).tolist()
    [0.0, 1.0, 0.0, 1.0, 0.0]
    """
    return np.diff(np.round(running_total(demand)))


def later_spikes(
    bookings: Sequence[Booking], today: date, spike_days: int, spike_threshold: float
) -> list[Booking]:
    """Return the bookings that the net flow will hold once they are `spike_days` away."""
    return [
        one
        for one in bookings
        if (one.day - today).days > spike_days
        and one.quantity - one.in_net_flow >= spike_threshold
    ]


class Demand(NamedTuple):
    """Each day's demand, the demand that the net flow holds, and the part that is booked."""

    total: Floats
    qualified: Floats
    booked: Floats


def with_bookings(
    forecast: Floats,
    bookings: Sequence[Booking],
    today: date,
    spike_days: int,
    spike_threshold: float,
) -> Demand:
    """Join the open orders to the forecast.

    An order that the net flow holds takes the place of its day's forecast, if it is
    larger. A later order is held once it is a spike within `spike_days`.
    """
    known, qualified = np.zeros((2, len(forecast)))
    for booking in bookings:
        step = max((booking.day - today).days, 0)
        qualified[: step + 1] += booking.in_net_flow
        known[step : step + 1] += booking.in_net_flow
    for spike in later_spikes(bookings, today, spike_days, spike_threshold):
        step, rest = (spike.day - today).days, spike.quantity - spike.in_net_flow
        qualified[step - spike_days : step + 1] += rest
        known[step : step + 1] += rest
    return Demand(np.maximum(forecast, known), qualified, known)


def with_draws(demand: Demand, forecast: Floats, even: Floats, drawn: Floats) -> Demand:
    """Put other buffers' planned orders in the place of their `even` part of the forecast.

    The rest of the forecast is the buffer's own demand. It is found from running totals,
    so that rounding and the day of the week add nothing to it.

    >>> demand = Demand(np.full(4, 3.0), np.zeros(4), np.zeros(4))
    >>> drawn = np.array([0, 8.0, 0, 0])
    >>> with_draws(demand, demand.total, np.full(4, 2.0), drawn).total.tolist()
    [1.0, 9.0, 1.0, 1.0]
    """
    booked = demand.booked
    own = np.diff(np.maximum.accumulate(running_total(forecast - even)))
    return demand._replace(total=np.maximum(own, booked) + drawn, booked=booked + drawn)


def project(cases: Sequence[PlanCase]) -> list[Projection]:
    """Order as `ddmrp` would on each day. All cases must have the same number of days.

    >>> days = np.arange(4)
    >>> tops = np.array([[2.0], [6], [10]]).repeat(4, axis=1)
    >>> case = PlanCase(7, np.full(4, 3.0), tops, days + 2, days >= 0)
    >>> project([case])[0].planned()
    [(1, 3, 6.0)]
    """
    alike = defaultdict(list)
    for case in cases:
        alike[case.backorders, case.shelf_life].append(case)
    done = {one.case: one for some in alike.values() for one in _project_alike(some)}
    return [done[case] for case in cases]


def _project_alike(cases: Sequence[PlanCase]) -> list[Projection]:
    steps = len(cases[0].demand)
    reorder, targets, qualified = np.stack([levels(case) for case in cases], axis=-1)
    demand = np.stack([case.demand for case in cases], axis=-1)
    expiring = np.stack([np.zeros(steps) + case.expiring for case in cases], axis=-1)
    stock = np.array([case.stock for case in cases], float)
    arriving = np.stack([incoming(case.orders, steps) for case in cases], axis=-1)
    arrival = np.stack([case.arrival for case in cases], axis=-1)
    ordering = Ordering.under([case.rules for case in cases], reorder, targets, arrival)
    backorders, life = cases[0].backorders, cases[0].shelf_life
    # Where sales are lost, negative stock and booked orders are still owed. What is owed
    # in the morning is asked for again, and the net flow holds it.
    owed = np.zeros((steps + 1, len(cases)))
    waiting = expiring + np.stack([np.zeros(steps) + c.booked for c in cases], axis=-1)
    if not backorders:
        owed[:], stock = np.maximum(-stock, 0), np.maximum(stock, 0)
    # The debts change the orders, which change later debts. Each round settles more days.
    for _round in range(steps + 1):
        asked = demand + expiring + owed[:-1]
        flows = simulate(
            asked,
            replace(ordering, qualified=qualified + owed[:-1]),
            stock,
            arriving,
            backorders=backorders,
            shelf_life=life,
        )
        found = owed if backorders else _owed(owed[0], waiting, stock, flows)
        if np.abs(found - owed).max() <= NEGLIGIBLE:
            break
        owed = found
    on_hand, short = flows.on_hand - owed[1:], np.minimum(asked - flows.served, demand)
    ordered = np.asarray(flows.ordered, np.float64)
    return [
        Projection(case, on_hand[:, n], ordered[:, n], short[:, n])
        for n, case in enumerate(cases)
    ]


def _owed(first: Floats, waiting: Floats, stock: Floats, flows: Flows) -> Floats:
    """Return what is owed each morning, if demand that waits is served before any other."""
    owed = np.zeros((len(waiting) + 1, len(first)))
    owed[0] = first
    if first.any() or (waiting > flows.served + NEGLIGIBLE).any():
        shelf = np.vstack([stock, flows.on_hand])
        for step, due in enumerate(waiting - flows.received):
            # While anything is owed, the shelf is empty.
            paid = shelf[step] * (owed[step] <= NEGLIGIBLE)
            owed[step + 1] = np.maximum(owed[step] + due - paid, 0)
    return owed


def levels(case: PlanCase) -> Floats:
    """Return the reorder level, the target, and what the net flow leaves out, by day."""
    level, target = case.tops[1].copy(), case.tops[2]
    # ddmrp decides without the requests for quotation, and then takes them off the order.
    # From tomorrow on they are taken to be confirmed.
    level[0] = min(level[0] + case.unconfirmed, target[0])
    left_out = np.zeros(len(level)) + case.qualified
    for order in case.orders:
        left_out[: order.counted] += order.quantity
    level[~case.reviews] = -np.inf
    return np.array([level, target, left_out])


class LotPlan(NamedTuple):
    """The Wagner-Whitin plan: units by step of arrival, and its cost beside the buffer's."""

    lots: Floats
    cost: float
    buffer_cost: float


def cheapest_lots(
    projection: Projection, order_cost: float, holding_cost: float
) -> LotPlan:
    """Serve the demand that the buffer serves, at the least cost of ordering and holding.

    `holding_cost` is money a unit a night. The plan keeps no safety stock, and ignores
    minimums, multiples, closures and the expiry of what it orders.
    """
    case, steps = projection.case, len(projection.ordered)
    leaving = case.demand + case.expiring
    if not case.backorders:
        leaving -= np.minimum(projection.short, case.demand - case.booked)
    balance = case.stock + np.cumsum(incoming(case.orders, steps)[:-1] - leaving)
    needed = np.maximum.accumulate(np.maximum(-balance, 0))
    needed[: case.arrival[0]] = 0
    needs = np.diff(needed, prepend=0)
    lots = wagner_whitin_lots(needs * (needs > NEGLIGIBLE), order_cost, holding_cost)

    def cost(orders: int, stock: Floats) -> float:
        return float(order_cost * orders + holding_cost * np.maximum(stock, 0).sum())

    arrived = sum(arrival < steps for _step, arrival, _units in projection.planned())
    return LotPlan(
        lots,
        cost(int(np.count_nonzero(lots)), balance + lots.cumsum()),
        cost(arrived, projection.on_hand),
    )


def next_order(orders: Sequence[OpenOrder], step: int | None) -> int | None:
    """Return the index of the first of `orders` to arrive after `step`, if there is one.

    >>> next_order([OpenOrder(1, 2), OpenOrder(9, 5), OpenOrder(6, 50)], 3)
    2
    """
    if step is None:
        return None
    later = [(order.step, n) for n, order in enumerate(orders) if order.step > step]
    return min(later)[1] if later else None


def expiring(lots: Sequence[tuple[int, float]], demand: Floats) -> Floats:
    """Return the units that expire each night, if the lot that expires first is sold first.

    Each lot is the number of days in which it can still be sold, and its units. Lots that
    outlast `demand` are not judged.

    >>> expiring([(2, 10), (5, 10)], np.full(6, 3.0)).tolist()
    [0.0, 4.0, 0.0, 0.0, 1.0, 0.0]
    """
    sold, units, expired = running_total(demand), 0.0, np.zeros(len(demand))
    for days, quantity in sorted(lots):
        if days < len(sold):
            unsold = max(units + quantity - float(sold[max(days, 0)]), 0)
            expired[max(days - 1, 0)] += unsold
            units += quantity - unsold
    return expired
