"""Find bursts and pauses in daily demand, and tell whether they are over.

Smoothing cannot tell a burst from a new level until many periods later. The days show
it sooner: a few ordinary sales after a burst or a pause are enough.

All lengths here are working days, and NaN is an unknown day.
"""

import math
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, running_total

# A burst sells at least this many times as much a day as the other days.
_BURST_RATIO = 3.0
# Its excess is at least this many standard deviations of the demand of so many days.
_BURST_DEVIATIONS = 8.0
# Fewer are enough on the first day, because items are often launched with a burst.
_LAUNCH_DEVIATIONS = 4.0
# The search takes the days that are furthest above this multiple of the mean.
_SEARCH_LEVEL = 1.25
# It takes this many days with a sale to show a level of demand.
_LEAST_SALES = 3
# After a burst, demand is at most this share of the way from the usual to the burst.
_LEFT_OVER = 0.2
# A pause is no coincidence if it would usually have held this many days with a sale.
_MISSED_SALES = 20.0


class Episode(NamedTuple):
    """The days `daily[first:end]`, in which demand was not at its usual level.

    Attributes:
        first: The index of the first day.
        end: The index of the day after the last.
        rate: The demand per day of these days.
        usual: The demand per day of the days that they are compared with.
    """

    first: int
    end: int
    rate: float
    usual: float

    @property
    def days(self) -> int:
        return self.end - self.first


def ended_burst(daily: Floats, longest: int) -> Episode | None:
    """Return the largest burst, if ordinary sales have followed it.

    Args:
        daily: The demand of each day, never negative.
        longest: High demand for more days than this is a level, and not a burst.

    >>> ended_burst(np.array([2.0] * 20 + [32.0] * 7 + [2.0] * 4), longest=42)
    Episode(first=20, end=27, rate=32.0, usual=2.0)
    >>> ended_burst(np.array([2.0] * 20 + [32.0] * 7), longest=42) is None
    True
    """
    (known,) = (daily >= 0).nonzero()
    values = daily[known]
    totals = running_total(values)
    if len(values) <= _LEAST_SALES:
        return None
    found = _highest_run(totals, _SEARCH_LEVEL * totals[-1] / len(values))
    if found is None or found.rate < 2 * found.usual:
        return None
    # For counts, a day above this level more likely belongs to the burst than not.
    level = (found.rate - found.usual) / math.log(found.rate / found.usual)
    found = _highest_run(totals, level)
    if found is None:
        return None
    first, end, rate, usual = found
    days, after = found.days, values[end:]
    if (
        days > longest
        or rate < _BURST_RATIO * usual
        or np.count_nonzero(after) < _LEAST_SALES
        or totals[-1] - totals[end] > len(after) * (usual + _LEFT_OVER * (rate - usual))
    ):
        return None
    needed = _LAUNCH_DEVIATIONS if first == 0 else _BURST_DEVIATIONS
    most_variance = (days * (rate - usual) / needed) ** 2
    deviations = np.concatenate((values[:first], after)) - usual
    if days * (deviations @ deviations) > most_variance * len(deviations):
        return None
    if 1 < days <= len(deviations) / 3:
        # Busy days may come together, so measure totals of this length as well.
        sums = running_total(deviations)
        sums = sums[days:] - sums[:-days]
        if sums @ sums > most_variance * len(sums):
            return None
    return Episode(int(known[first]), int(known[end - 1]) + 1, rate, usual)


def _highest_run(totals: Floats, level: float) -> Episode | None:
    """Return the run of days with the most demand above `level`, if others have any.

    `totals` is the running total of demand. This is the maximum subarray problem.
    """
    above = totals - level * np.arange(len(totals))
    end = int((above - np.minimum.accumulate(above)).argmax())
    first = int(above[: end + 1].argmin())
    before, until, total = totals.item(first), totals.item(end), totals.item(-1)
    inside, outside = until - before, before + (total - until)
    if not (inside and outside):
        return None
    days = end - first
    return Episode(first, end, inside / days, outside / (len(totals) - 1 - days))


def ended_pause(daily: Floats, shortest: int, recent: int) -> Episode | None:
    """Return the latest pause that was no coincidence, if sales have resumed.

    Its `usual` is the demand per day before the pause.

    Args:
        daily: The demand of each day, never negative.
        shortest: The fewest days of a pause.
        recent: The pause ended at most this many days ago. The usual demand is taken
            from four times as many days.

    >>> ended_pause(np.array([5.0] * 30 + [0.0] * 40 + [5.0] * 3), 21, 56)
    Episode(first=30, end=70, rate=0.0, usual=5.0)
    """
    (sold,) = (daily > 0).nonzero()
    (gaps,) = (sold[1:] - sold[:-1] > shortest).nonzero()
    if not gaps.size:
        return None
    first, end = int(sold[gaps[-1]]) + 1, int(sold[gaps[-1] + 1])
    sales_since = len(sold) - gaps[-1] - 1
    if len(daily) - end > recent or sales_since < 2:
        return None
    before = daily[max(first - 4 * recent, sold[0]) : first]
    before = before[~np.isnan(before)]
    frequency = np.count_nonzero(before) / max(len(before), shortest)
    missed = frequency * np.count_nonzero(daily[first:end] == 0)
    # A stray sale or two do not mean that demand is back.
    expected_since = frequency * np.count_nonzero(daily[end:] >= 0)
    if missed < _MISSED_SALES or sales_since < expected_since / 2:
        return None
    return Episode(first, end, 0.0, float(before.mean()))
