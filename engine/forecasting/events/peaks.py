"""Find the days of a peak, so that it can be recorded as an event."""

import numpy as np

from ...common.arrays import Floats, running_total

# The usual demand is judged on this many days on each side of the search.
_AROUND_DAYS = 56
# A test of significance has 0.5. A lower power keeps a quiet day from cutting a peak short.
_POWER = 1 / 3


def peak_days(daily: Floats, begin: int, end: int) -> tuple[int, int] | None:
    """Return the first and the last day of the peak in `daily[begin:end]`, or None.

    It is the run of days that lies furthest above the demand around them: the one with
    the largest excess divided by a power of its length.

    >>> peak_days(np.array([5.0] * 10 + [30, 0, 40, 35] + [5] * 10), 7, 21)
    (10, 13)
    """
    begin, end = max(begin, 0), min(end, len(daily))
    around = np.r_[
        daily[max(begin - _AROUND_DAYS, 0) : begin], daily[end:][:_AROUND_DAYS]
    ]
    around = around[~np.isnan(around)]
    if end <= begin or not around.size:
        return None
    sums = running_total(np.nan_to_num(daily[begin:end] - around.mean()))
    at = np.arange(len(sums))
    scores = np.triu(sums - sums[:, None]) / np.maximum(at - at[:, None], 1) ** _POWER
    first, stop = divmod(int(scores.argmax()), len(sums))
    return (begin + first, begin + stop - 1) if scores[first, stop] > 0 else None
