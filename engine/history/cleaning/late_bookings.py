"""Find sales that seem to be booked late: a silence, and then all of it in one lump.

Only an item that sells on most days can show this. A silence that lasts until today looks
the same as demand that has stopped, so it is given the benefit of the doubt for a while.
"""

import numpy as np

from ...common.arrays import Flags, Floats, running_total

# A silence lasts at least this many working days, and at most this many calendar days.
_SHORTEST, _LONGEST_DAYS = 3, 35
# An item's usual sales are those of this many working days before the silence.
_USUAL_DAYS, _LEAST_USUAL_DAYS = 56, 28
# The item must have sold on this share of them.
_LEAST_SELLING_SHARE = 0.6
# A silence must be less likely than this. A lump is evidence too, so with one less is asked.
_UNLIKELY, _UNLIKELY_WITH_LUMP = 1e-5, 1e-3
# A lump holds what the silent days would usually have sold, within this factor.
_LUMP_FACTOR = 2
# It is also larger than this share of the usual days.
_LUMP_QUANTILE = 0.95
# 52 weeks, which keeps the weekday.
_YEAR = 364


def find_late_bookings(daily: Floats, on_hand: Floats, works: Flags) -> list[slice]:
    """Return the calendar days of each late booking: the silence, and its lump if it came.

    Args:
        daily: The demand of each calendar day, in units. NaN is unknown.
        on_hand: The stock at the end of each day. A silence without stock is a stock-out.
        works: Flags for the working days.

    >>> daily = np.array([10.0] * 40 + [0, 0, 0, 0, 50, 10])
    >>> find_late_bookings(daily, np.ones(46), np.ones(46, bool))
    [slice(40, 45, None)]
    """
    # A lump may be booked on a closed day.
    (days,) = (works | (daily > 0)).nonzero()
    sold = daily[days]
    silent = np.concatenate(([False], sold == 0, [False]))
    (edges,) = (silent[1:] != silent[:-1]).nonzero()
    first, end = edges[::2], edges[1::2]
    long = (end - first >= _SHORTEST) & (first >= _LEAST_USUAL_DAYS)
    if not long.any():
        return []
    first, end = first[long], end[long]
    # A quick and lenient test, which spares slow movers the loop below.
    since, selling = np.maximum(first - _USUAL_DAYS, 0), running_total(sold > 0)
    share = (selling[first] - selling[since]) / (first - since)
    busy = share >= _LEAST_SELLING_SHARE / 2
    busy &= (1 - share) ** (end - first) < _UNLIKELY_WITH_LUMP**0.5
    total = running_total(np.fmax(sold, 0))
    expected = (total[first] - total[since]) / (first - since) * (end - first + 1)
    busy &= np.append(sold, np.inf)[end] >= expected / _LUMP_FACTOR**2

    found = []
    ordinary = ~np.isnan(sold)
    for begin, stop in zip(first[busy].tolist(), end[busy].tolist(), strict=True):
        lump = float(sold[stop]) if stop < len(sold) else None
        usual = sold[:begin][ordinary[:begin]][-_USUAL_DAYS:]
        if not _looks_late(usual, stop - begin, lump):
            continue
        span = slice(
            int(days[begin]), len(daily) if lump is None else int(days[stop]) + 1
        )
        stocked = (np.abs(on_hand[days[begin:stop]]) > 0).all()
        short = span.stop - span.start <= _LONGEST_DAYS
        if stocked and short and (lump or not _silent_a_year_ago(daily, span, usual)):
            ordinary[begin : stop + 1] = False
            found.append(span)
    return found


def _looks_late(usual: Floats, length: int, lump: float | None) -> bool:
    """Judge a silence of `length` working days, and the `lump` that ended it, if any."""
    selling = np.count_nonzero(usual > 0)
    if len(usual) < _LEAST_USUAL_DAYS or selling < _LEAST_SELLING_SHARE * len(usual):
        return False
    probability = (1 - (selling + 1) / (len(usual) + 2)) ** length
    if lump is None:
        return bool(probability < _UNLIKELY)
    expected = usual.mean() * (length + 1)
    return bool(
        probability < _UNLIKELY_WITH_LUMP
        and lump > np.quantile(usual, _LUMP_QUANTILE)
        and expected / _LUMP_FACTOR <= lump <= expected * _LUMP_FACTOR
    )


def _silent_a_year_ago(daily: Floats, span: slice, usual: Floats) -> bool:
    """Return whether little sold on the same days last year, as after a season's end."""
    if span.start < _YEAR or not (daily[: span.start - _YEAR] > 0).any():
        return False
    before = daily[span.start - _YEAR : span.stop - _YEAR]
    return bool(before.mean() < usual.mean() / _LUMP_FACTOR**2)
