"""The few origins from which a slow method is tested."""

import numpy as np
from numpy.typing import NDArray

from .context import Context

# A slow method is fitted at no more than this many past origins.
_MOST_ORIGINS = 8
# Origins are a quarter apart once the backtest spans this many quarters.
_LEAST_QUARTERS = 6


def period_number(context: Context) -> int | None:
    """Count the periods from 1970 to the first of the history. None without dates.

    A period has the same number in every run, wherever the history starts.
    """
    dates = context.dates
    if dates is None or context.period is None:
        return None
    if context.period == "month":
        return int(dates[0].astype("datetime64[M]").astype(np.int64))
    if context.period == "week":
        return int(dates[0].astype(np.int64)) // 7
    weekdays = np.isin(np.arange(7), (dates.astype(np.int64) + 3) % 7)
    return int(np.busday_count("1970-01-01", dates[0], weekmask=weekdays.tolist()))


def slow_stride(count: int, quarter: int) -> int:
    """Return the number of periods between a slow method's origins.

    It is a quarter, or a power of two for a short history. It therefore seldom changes
    as the history grows, and the backtest cache stays valid.

    Args:
        count: The number of origins that a fast method would have.
        quarter: The periods in a quarter of a year.

    >>> slow_stride(104, 13), slow_stride(40, 13)
    (13, 4)
    """
    if count >= _LEAST_QUARTERS * quarter and count > _MOST_ORIGINS:
        return quarter
    return 1 << (max(count // _MOST_ORIGINS, 1).bit_length() - 1)


def slow_origins(
    origins: NDArray[np.int64], quarter: int, context: Context
) -> NDArray[np.int64]:
    """Choose a few evenly spaced `origins`, and always the end of the history.

    If the context has dates, later runs choose the same origins again.

    >>> slow_origins(np.arange(1, 106), 13, Context()).tolist()
    [1, 14, 27, 40, 53, 66, 79, 92, 105]
    """
    past, first = origins[:-1], period_number(context)
    numbers = past - origins[-1] if first is None else past + first
    chosen = past[numbers % slow_stride(len(past), quarter) == 0]
    return np.append(chosen[-_MOST_ORIGINS:], origins[-1])
