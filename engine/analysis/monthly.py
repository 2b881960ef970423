"""A buffer's stock and its days without any, month by month."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from ..common.arrays import Flags, Floats, running_total
from ..common.calendars import WorkCalendar, count_working_days
from .replay.actual import empty_days, known_stock, missed_on_running_out

# The classic ADU is the mean of so many days.
_ADU_DAYS = 90


class Month(NamedTuple):
    first: date
    days: int  # those with known stock
    stock: float  # the mean, in units
    days_out: int
    adu: float  # the mean of the moving average, by working day
    sold: float = 0.0  # units
    missed: float = 0.0  # units, estimated


def split_by_month(
    calendar: WorkCalendar, first: date, last: date
) -> list[tuple[date, float]]:
    """Return the first day and the share of each part of a period of at most a month.

    >>> parts = split_by_month(WorkCalendar(), date(2024, 1, 31), date(2024, 2, 3))
    >>> [share for _day, share in parts]
    [0.25, 0.75]
    """
    turn = last.replace(day=1)
    if turn <= first:
        return [(first, 1.0)]
    before, whole = (
        count_working_days(calendar, first, end) for end in (turn, last + timedelta(1))
    )
    share = before / whole if whole else (turn - first) / (last + timedelta(1) - first)
    return [part for part in ((first, share), (turn, 1 - share)) if part[1]]


def months(
    start: date,
    daily: Floats,
    on_hand: Floats,
    works: Flags,
    consigned: Floats | float = 0.0,
    end: date = date.max,
) -> list[Month]:
    """Sum up each month in which the stock is known.

    A day without stock counts only if there was demand in the days before it, so that a
    product that is no longer sold is not out of stock for ever. The part of the stock
    that is `consigned` serves demand, but is left out of the mean.

    A day without stock or sales is taken to miss the mean of the last days that had either.
    No day counts after the product's `end`.

    >>> stock, works = np.array([4.0, 0, 0, 2]), np.ones(4, bool)
    >>> [one[2:4] for one in months(date(2024, 1, 30), np.ones(4), stock, works)]
    [(2.0, 0), (1.0, 1)]
    """
    on_hand = known_stock(on_hand)
    known = ~np.isnan(on_hand)
    ends = np.arange(1, len(daily) + 1)
    demand, worked = (
        sums[ends] - sums[np.maximum(ends - _ADU_DAYS, 0)]
        for sums in map(running_total, (np.nan_to_num(daily), works & ~np.isnan(daily)))
    )
    adu = np.maximum(demand, 0) / np.maximum(worked, 1)
    out = empty_days(on_hand, works) & (adu > 1e-9) & (ends <= (end - start).days + 1)
    sold = np.nan_to_num(daily)
    empty = out & (sold <= 0)
    missed = empty * _usual_sales(sold, works & ~empty & ~np.isnan(daily))
    missed += missed_on_running_out(on_hand, sold, sold[on_hand > 0])
    month = (np.datetime64(start) + ends - 1).astype("datetime64[M]")[known]
    firsts, index, days = np.unique(month, return_inverse=True, return_counts=True)
    owned = on_hand - np.clip(consigned, 0, np.maximum(on_hand, 0))
    stock, days_out, adus, *service = (
        np.bincount(index, one[known]) for one in (owned, out, adu, sold, missed)
    )
    columns = firsts, days, stock / days, days_out.astype(int), adus / days, *service
    return list(map(Month, *(column.tolist() for column in columns)))


def _usual_sales(sold: Floats, counts: Flags) -> Floats:
    """Return, for each day, the mean of the latest days that count, from the first sale on."""
    counts = counts & (np.cumsum(sold > 0) > 0)
    sums, ends = running_total(sold[counts]), np.cumsum(counts)
    begins = np.maximum(ends - _ADU_DAYS, 0)
    total = np.maximum(sums[ends] - sums[begins], 0)
    return np.asarray(total / np.maximum(ends - begins, 1))
