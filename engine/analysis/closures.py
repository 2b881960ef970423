"""When orders arrive if their source is shut for a time, and the stock that bridges it.

A source does no work on an order while it is shut, so closed days do not count toward the
lead time. A step is a calendar day, and step 0 is today.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..common.arrays import Floats, Ints, running_total
from ..common.calendars import WorkCalendar, business_days

# The zones rise at least this many days before the last order that still comes in time.
NOTICE_DAYS = 7

Closure = tuple[date, date]


def arrivals(
    today: date,
    steps: int,
    lead_time: int,
    calendar: WorkCalendar,
    closures: Sequence[Closure] = (),
) -> Ints:
    """Return the step at which an order of each step arrives.

    `lead_time` counts the working days of `calendar`. A closure is its first and last day.

    >>> shut = (date(2024, 1, 4), date(2024, 1, 6))
    >>> arrivals(date(2024, 1, 1), 7, 2, WorkCalendar(), [shut]).tolist()
    [2, 6, 7, 7, 7, 7, 8]
    """
    start = np.datetime64(today)
    days, worked = start + np.arange(steps), business_days(calendar)
    if closures:
        shut = [np.arange(np.datetime64(a), np.datetime64(b) + 1) for a, b in closures]
        closed = np.concatenate([worked.holidays, *shut])
        worked = np.busdaycalendar(worked.weekmask, closed)
    roll = "backward" if lead_time else "forward"
    due = np.busday_offset(days, lead_time, roll=roll, busdaycal=worked)  # type: ignore[call-overload]
    found: Ints = (due - start).astype(np.int64)
    return found


def bridging_stock(
    demand: Floats,
    usual: Ints,
    delayed: Ints,
    *,
    safety: Floats | float = 0,
    notice: int = NOTICE_DAYS,
    shelf_life: int = 0,
) -> Floats:
    """Return the units to add to the reorder level on each step.

    They are the demand of the days by which an order comes later than usual. The safety
    stock also grows, with the square root of the time that it must cover. Each step takes
    the most of the next `notice` steps, so the result is shorter than `usual` by that many.

    Args:
        demand: The forecast of each step, until the last of `delayed`.
        usual, delayed: The `arrivals` without the closures, and with them.
        safety: The safety stock for the usual lead time, on each step of the result.
        notice: How many days early the reorder level rises.
        shelf_life: If not 0, no more than the demand of this many days is added.

    >>> usual, delayed = np.arange(2, 9), np.array([2, 3, 7, 7, 7, 7, 8])
    >>> bridging_stock(np.full(9, 10.0), usual, delayed, notice=1).tolist()
    [0.0, 30.0, 30.0, 20.0, 10.0, 0.0]
    """
    if shelf_life:
        delayed = np.minimum(delayed, usual + shelf_life)
    total = running_total(demand)
    gap = total[delayed] - total[usual]
    lead_time = np.maximum(usual - np.arange(len(usual)), 1)
    growth = np.sqrt(1 + (delayed - usual) / lead_time) - 1
    gaps, growths = sliding_window_view(
        np.array([gap, growth * (gap > 0)]), notice + 1, 1
    )
    most: Floats = (gaps + np.reshape(safety, (-1, 1)) * growths).max(axis=1)
    return most
