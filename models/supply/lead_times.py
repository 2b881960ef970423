"""How long an order really took: from the day it was placed until its goods were available.

Expected dates are not trusted, because people move them when an order is late. They only
tell whether a later day was asked for from the start, and date an order that was entered
afterwards.

``measure`` takes an order from ``supply_orders`` and needs no buffer, so it also serves
to compare a vendor's promised lead time (``promised``) with the real one (``days``).
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from math import fsum, sqrt
from statistics import fmean, median

import pytz

from ... import engine
from ...engine.common.calendars import add_working_days, count_working_days
from .move_chains import MoveChains
from .supply_orders import Order

DAY = timedelta(days=1)
# An order was placed ahead if it could have waited for a whole lead time, and for at
# least this many days.
LEAST_AHEAD_DAYS = 14
# A vendor that is slow also gives a later date. That is ruled out only if the order could
# have waited for two lead times, and for at least this many days.
SURELY_AHEAD_DAYS = 30
# An order counts for at most twice the median, or this many days above the median if that
# is more. Otherwise one forgotten order could decide the size of the buffer.
LEAST_CAP_DAYS = 30


class Days:
    """Counts local days: the working days of ``calendar``, or else calendar days."""

    def __init__(self, zone: str, calendar: engine.WorkCalendar | None = None) -> None:
        self.zone = pytz.timezone(zone)
        self.calendar = calendar

    def local(self, moment: datetime) -> date:
        return self.zone.fromutc(moment).date()

    def between(self, first: date, last: date) -> int:
        """Count the days after ``first``, up to and including ``last``."""
        if self.calendar is None:
            return (last - first).days
        return count_working_days(self.calendar, first + DAY, last + DAY)

    def worked_on(
        self, first: date, last: date, closed: Collection[date], least: float
    ) -> float:
        """Count like ``between``, without the days on which the source was ``closed``.

        An order may have left before the closure, so that never counts as under ``least``.
        """
        took = self.between(first, last)
        lost = sum(
            self.between(day - DAY, day) for day in closed if first < day <= last
        )
        return max(took - lost, min(took, least))

    def before(self, day: date, count: float) -> date:
        if self.calendar is None:
            return day - int(count) * DAY
        return add_working_days(self.calendar, day, -int(count))


@dataclass
class Measured:
    """An order with the days that it took. ``status`` is "counted", or says why it is not.

    ``wait`` is by how many days its first date lay beyond the promise. ``maybe_slow`` marks
    an order whose later date may also be what its source needs.
    """

    order: Order
    ordered: date
    available: date
    promised: float
    days: float
    status: str
    maybe_slow: bool = False
    wait: float = 0.0


def measure(
    order: Order,
    chains: MoveChains,
    location: str,
    days: Days,
    lead_time: float,
    closed: Collection[date],
) -> Measured | None:
    """Measure ``order`` up to the location with the ``parent_path`` ``location``.

    Return None if none of it has arrived there. ``lead_time`` is the promise, unless the
    order's vendor has one on file. For an order that came in parts, the days are the
    average weighted by quantity. The days on which its source was ``closed`` are no
    lateness: the zones allow for a closure by themselves.
    """
    arrivals = chains.arrivals(order.move_ids, location)
    parts, wanted = [], order.quantity or float("inf")
    for when, quantity in sorted(arrivals.parts.values()):
        # What comes after the whole order has arrived is an exchange or a surplus.
        if wanted > 0:
            parts.append((days.local(when), min(quantity, wanted)))
        wanted -= quantity
    status = "counted"
    if not parts:
        if not arrivals.pegged:
            return None
        status = "made_to_order"
        parts = [(days.local(arrivals.pegged), 1.0)]
    elif arrivals.coming > fsum(qty for _day, qty in parts):
        status = "open"
    promised = order.quoted or lead_time
    first = min(parts)[0]
    ordered = _order_day(order, first, days, promised)
    if status == "counted" and ordered is None:
        status = "afterwards"
    ordered = ordered or first
    wait = _possible_wait(order, ordered, days, promised)
    surely = wait > max(2 * promised, SURELY_AHEAD_DAYS)
    likely = order.due_is_first and wait > max(promised, LEAST_AHEAD_DAYS)
    if status == "counted" and (surely or likely):
        status = "ahead"
    took = fmean(
        [days.worked_on(ordered, day, closed, promised) for day, _qty in parts],
        [qty for _day, qty in parts],
    )
    one = Measured(order, ordered, max(parts)[0], promised, round(took, 1), status)
    if order.model == "purchase.order" and order.due and order.due_is_first:
        one.wait = max(days.between(ordered, days.local(order.due)) - promised, 0)
    # Odoo dates a request that a procurement raised, so no buyer has asked for its day.
    asked = status == "counted" and one.wait > 0 and not order.release
    one.maybe_slow = asked or (status == "ahead" and not surely)
    return one


def settle_later_dates(orders: Iterable[Measured]) -> None:
    """Decide who wanted each later date, and take the days that a buyer asked for off.

    Odoo does not record it. A date is the buyer's if it is a later call-off of one order,
    or if the source has kept its promise on another order since. The rest are the buyer's
    too, unless they are most of the source's orders. Then its promise is too short.
    """
    by_source = defaultdict(list)
    for one in orders:
        if one.status in ("counted", "ahead"):
            by_source[one.order.source_id].append(one)
    for some in by_source.values():
        first: dict[tuple[int, int], float] = {}
        for one in sorted(some, key=lambda one: one.wait):
            first.setdefault((one.order.id, one.order.product_id), one.wait)
        kept = (o.ordered for o in some if not o.wait and o.days <= o.promised)
        proven = max(kept, default=date.min)
        slow = []
        for one in some:
            call_off = one.wait > first[one.order.id, one.order.product_id]
            if one.maybe_slow and not call_off and one.ordered > proven:
                slow.append(one)
            elif one.maybe_slow or call_off:
                _take_wait_off(one)
        for one in slow:
            if 2 * len(slow) > len(some) + 1:
                one.status = "counted"
            else:
                _take_wait_off(one)


def _take_wait_off(one: Measured) -> None:
    if one.status == "counted":
        one.days = max(round(one.days - one.wait, 1), min(one.days, one.promised))


def _order_day(order: Order, arrived: date, days: Days, promised: float) -> date | None:
    """Return the day on which the order was placed, or None if nothing tells."""
    placed = days.local(order.placed)
    if placed < arrived:
        return placed
    # It was entered when the goods came, or later. Dates typed in the past still tell.
    typed = []
    if order.typed and days.local(order.typed) < arrived:
        typed.append(days.local(order.typed))
    if order.due and days.local(order.due) < placed:
        due = days.local(order.due)
        # Odoo sets a manufacturing order's deadline in calendar days, whatever is worked.
        made = order.model == "mrp.production"
        typed.append(due - int(promised) * DAY if made else days.before(due, promised))
    if typed and min(typed) <= arrived:
        return min(typed)
    return placed if placed == arrived and promised <= 1 else None


def _possible_wait(order: Order, ordered: date, days: Days, promised: float) -> float:
    """Return how many days later the order could have been placed, by all of its dates."""
    waits = []
    if order.due:
        waits.append(days.between(ordered, days.local(order.due)) - promised)
    if order.release:
        waits.append(days.between(ordered, days.local(order.release)))
    return min(waits, default=0)


def capped(days: Sequence[float]) -> list[float]:
    """Return the lead times ``days``, with those far above the usual one cut down."""
    usual = median(days) if days else 0
    return [min(one, usual + max(usual, LEAST_CAP_DAYS)) for one in days]


def mean_and_deviation(values: Sequence[float]) -> tuple[float, float]:
    """Return the mean and the sample standard deviation of two or more values."""
    mean = fmean(values)
    return mean, sqrt(fsum((one - mean) ** 2 for one in values) / (len(values) - 1))


def allowance(delays: Sequence[float]) -> tuple[float, float]:
    """Return the mean delay and the standard deviation that a red zone should allow for.

    Early supply does not lower the red zone, so a mean below zero counts as zero. The
    deviation then covers only the orders that were late, as the upper half of a spread.
    """
    mean, deviation = mean_and_deviation(delays)
    if mean < 0:
        late = fsum(one**2 for one in delays if one > 0)
        mean, deviation = 0.0, min(deviation, sqrt(2 * late / (len(delays) - 1)))
    return round(mean, 2), round(deviation, 2)
