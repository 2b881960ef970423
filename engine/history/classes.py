"""Demand classes after Syntetos, Boylan and Croston (2005), and ABC and XYZ."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from ..common.checks import check_date, read_numbers

# Demand is intermittent or lumpy from this average demand interval (ADI) upwards.
ADI_CUTOFF = 1.32
# Demand is erratic or lumpy from this squared coefficient of variation (CV²) upwards.
CV2_CUTOFF = 0.49
# The highest coefficients of variation of the classes x and y.
_XYZ_LIMITS = (0.5, 1.0)
# The cumulative shares of usage value at which the classes a and b end.
_ABC_LIMITS = (0.8, 0.95)
# A figure this close to a limit counts as equal to it.
_ROUNDING = 1e-9
# The classes describe the last two years.
_CLASSED_WEEKS = 104
# A week counts only if at least this many of its days are known.
_LEAST_KNOWN_DAYS = 4


@dataclass(frozen=True)
class DemandPattern:
    """How often demand occurs and how much its size varies. Both are NaN without demand."""

    adi: float  # average demand interval: known periods / periods with demand
    cv2: float  # squared coefficient of variation of the non-zero sizes

    @property
    def demand_class(self) -> str:
        """One of smooth, erratic, intermittent, lumpy and none."""
        if np.isnan(self.adi):
            return "none"
        if self.adi < ADI_CUTOFF:
            return "smooth" if self.cv2 < CV2_CUTOFF else "erratic"
        return "intermittent" if self.cv2 < CV2_CUTOFF else "lumpy"


def demand_pattern(history: ArrayLike, idle_periods: int = 0) -> DemandPattern:
    """Measure the ADI and the CV² of a history (Syntetos, Boylan and Croston, 2005).

    Args:
        history: The demand of each period, in units. NaN is unknown.
        idle_periods: Further periods without demand, which `history` does not list.

    >>> pattern = demand_pattern([0, 4, 0, 4])
    >>> float(pattern.adi), pattern.cv2, pattern.demand_class
    (2.0, 0.0, 'intermittent')
    """
    values = np.asarray(history, dtype=float)
    sizes = values[values > 0]
    if not sizes.size:
        return DemandPattern(np.nan, np.nan)
    periods = np.count_nonzero(~np.isnan(values)) + idle_periods
    cv2 = sizes.size * np.square(sizes / sizes.sum()).sum() - 1
    return DemandPattern(periods / sizes.size, max(float(cv2), 0.0))


def xyz_class(history: ArrayLike) -> str:
    """Class a history by its coefficient of variation: standard deviation / mean.

    The class is "x" up to 0.5, "y" up to 1 and "z" above that. It is "none" if there
    is no demand.

    Args:
        history: The demand of each period, in units. NaN is skipped, and a negative
            period counts as 0.

    >>> xyz_class([9, 10, 11]), xyz_class([0, 0, 30])
    ('x', 'z')
    """
    values = read_numbers("The history", history)
    values = np.maximum(values[~np.isnan(values)], 0.0)
    if not values.any():
        return "none"
    cv2 = len(values) * np.square(values / values.sum()).sum() - 1
    return "xyz"[sum(int(cv2 > limit**2 + _ROUNDING) for limit in _XYZ_LIMITS)]


def abc_classes(values: ArrayLike) -> list[str]:
    """Class items by their share of the total usage value (Pareto analysis).

    The largest items, which together make up 80% of the total, are "a". The next ones,
    up to 95%, are "b", and the rest are "c". The item that crosses a limit gets the
    higher class, and so does any item of equal value.

    Args:
        values: Each item's usage value, in money. An item without a positive one is "c".

    >>> abc_classes([4, 70, 6, 20])
    ['c', 'a', 'b', 'a']
    """
    usage = np.fmax(read_numbers("Usage values", values), 0.0)
    if not usage.any():
        return ["c"] * len(usage)
    ascending = np.sort(usage)
    running = ascending.cumsum()
    larger = 1 - running[ascending.searchsorted(usage, side="right") - 1] / running[-1]
    return ["abc"[i] for i in np.searchsorted(_ABC_LIMITS, larger + _ROUNDING)]


def classify(daily: ArrayLike, start: date) -> tuple[str, str]:
    """Return the demand class (see `DemandPattern`) and the XYZ class of weekly demand.

    Weeks are used whatever period is forecast, so that items can be compared. The last
    104 closed weeks count, starting no earlier than the week of the first demand. A
    partly unknown week is scaled up, or skipped if most of it is unknown. Both classes
    are "none" if those weeks have no demand.

    Args:
        daily: The demand of each calendar day up to yesterday, in units. NaN is unknown.
        start: The date of `daily[0]`.

    >>> classify([5] * 28, date(2024, 1, 1))
    ('smooth', 'x')
    """
    check_date("The start of the history", start)
    days = read_numbers("Daily demand", daily)
    sold = days > 0
    if not sold.any():
        return "none", "none"
    launch = int(sold.argmax())
    end = len(days) - (start.weekday() + len(days)) % 7
    first = max(launch - (start.weekday() + launch) % 7, end - 7 * _CLASSED_WEEKS)
    if launch >= end:
        return "none", "none"
    closed = np.append(np.zeros(max(-first, 0)), days[max(first, 0) : end])
    weeks = closed.reshape(-1, 7)
    known = np.count_nonzero(~np.isnan(weeks), axis=1)
    totals = np.nansum(weeks, axis=1) * 7
    totals /= np.where(known >= _LEAST_KNOWN_DAYS, known, np.nan)
    if launch > first and len(totals) > 1 and totals[1] > 0:
        # Regular demand that began in midweek: its first week is not a whole one.
        totals = totals[1:]
    return demand_pattern(totals).demand_class, xyz_class(totals)
