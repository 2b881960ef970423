"""The few origins from which a slow method is tested."""

import numpy as np
from numpy.typing import NDArray

from .context import Context

_MOST_ORIGINS = 8
_LEAST_QUARTERS = 6


def period_number(context: Context) -> int | None:
    """The first period's place on an axis that every run shares, if it is dated."""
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
    """Periods between origins. It seldom changes as a history grows."""
    if count >= _LEAST_QUARTERS * quarter and count > _MOST_ORIGINS:
        return quarter
    return 1 << (max(count // _MOST_ORIGINS, 1).bit_length() - 1)


def slow_origins(
    origins: NDArray[np.int64], quarter: int, context: Context
) -> NDArray[np.int64]:
    """Some of `cuts`, and the last. With dates, the same ones recur in later runs."""
    past, first = origins[:-1], period_number(context)
    numbers = past - origins[-1] if first is None else past + first
    chosen = past[numbers % slow_stride(len(past), quarter) == 0]
    return np.append(chosen[-_MOST_ORIGINS:], origins[-1])
