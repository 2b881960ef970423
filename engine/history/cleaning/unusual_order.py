"""One order that is far beyond all the others, such as a tender.

The history cannot show whether it will come again, and stocking for it would multiply
the zones. So its day counts as unknown until the planner has decided.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from ...common.arrays import Floats, Ints
from ...common.notes import Code, Note
from ..ledger import Reason
from .days import Days

# Red zones are sized on two years, so only those are searched and compared.
_SEARCHED_DAYS = 730
# The order is more than this many times the demand of any other day.
_LEAST_RATIO = 5
# It is also more than the usual demand of this many days. Less hardly moves a zone.
_LEAST_DAYS = 14
# It may be delivered in so many parts, within so many days of the largest.
_MOST_PARTS, _NEAR_DAYS = 3, 7
# The other sales must be this many at least. The largest of them show the tail.
_LEAST_SALES, _TAIL_SALES = 8, 20
# The item's own tail gives so large an order a probability of less than this.
_UNLIKELY = 0.02


def without_unusual_order(days: Days, explained: Iterable[tuple[date, date]]) -> Days:
    """Make the days of an unusual order unknown, and flag them as outliers.

    Args:
        days: The history, with the planner's decisions. A day that has one is left alone.
        explained: The first and last days of events and overrides, which are left alone too.

    >>> from ...common.calendars import WorkCalendar
    >>> daily = np.array([10.0] * 40 + [3000] + [10] * 9)
    >>> days = Days(date(2024, 1, 1), WorkCalendar(), daily, daily)
    >>> without_unusual_order(days, ()).unusual_order
    (40,)
    """
    first = max(len(days.daily) - _SEARCHED_DAYS, 0)
    sales = np.fmax(days.daily[first:], 0)
    if np.count_nonzero(sales) <= _LEAST_SALES:
        return days
    # A figure for a week or a month may have been one order.
    sizes = sales if days.spans is None else sales * days.spans[first:]
    parts = _parts_of_largest(sizes)
    quantity, at = sizes[parts].sum(), first + parts
    if not _stands_alone(quantity, np.delete(sizes, parts)):
        return days
    since_launch = np.delete(days.daily, at)[first + int((sales > 0).argmax()) :]
    dates = [days.start + timedelta(index) for index in at.tolist()]
    if (
        quantity <= _LEAST_DAYS * np.nanmean(since_launch)
        or (days.spans is not None and (days.spans[at] > 1).any())
        or (days.reasons is not None and days.reasons[at].any())
        or any(begin <= day <= end for begin, end in explained for day in dates)
    ):
        return days
    daily = days.daily.copy()
    reasons = (
        np.zeros(len(daily), np.uint8) if days.reasons is None else days.reasons.copy()
    )
    daily[at], reasons[at] = np.nan, Reason.OUTLIER
    return replace(days, daily=daily, reasons=reasons, unusual_order=tuple(at.tolist()))


def unusual_order_notes(days: Days) -> tuple[Note, ...]:
    if not (at := list(days.unusual_order)):
        return ()
    values: dict[str, float | str] = {
        "dates": " ".join(str(days.start + timedelta(index)) for index in at),
        "quantity": float(days.recorded[at].sum()),
        "most": float(np.nanmax(days.daily[-_SEARCHED_DAYS:])),
    }
    return (Note(Code.UNUSUAL_ORDER, values),)


def _parts_of_largest(sizes: Floats) -> Ints:
    """Return the day of the largest sale, and the few beside it that also stand out."""
    top = int(sizes.argmax())
    near = np.abs(np.arange(len(sizes)) - top) <= _NEAR_DAYS
    parts = np.flatnonzero(sizes > _LEAST_RATIO * sizes[~near].max(initial=0))
    return parts if 0 < len(parts) <= _MOST_PARTS else np.array([top])


def _stands_alone(quantity: float, others: Floats) -> bool:
    """Tell whether a sale is too far above all others to be one of the same kind.

    Under a Pareto tail, i * log(x[i] / x[i + 1]) has the same exponential distribution for
    each rank i (Hill, 1975). The first of these spacings then exceeds r times the sum of
    the next k with probability (1 + r) ** -k. An item that always sells in lumps has wide
    spacings, so a large order is no surprise.
    """
    tail = np.sort(others[others > 0])[::-1][:_TAIL_SALES]
    if len(tail) < _LEAST_SALES or quantity <= _LEAST_RATIO * tail[0]:
        return False
    largest = np.append(quantity, tail)
    spacings = -np.diff(np.log(largest)) * np.arange(1, len(largest))
    return bool((spacings[1:].sum() / spacings.sum()) ** len(spacings[1:]) < _UNLIKELY)
