"""How sure a saving is. Another year of the same business would have given another figure."""

import numpy as np

from ...common.arrays import Floats
from .result import ReplayResult

# A year is cut into spans of four weeks, which is long enough for most order cycles.
_MOST_SPANS, _LEAST_SPAN_DAYS = 13, 7
_CONFIDENCE = 0.9


def costs_by_span(result: ReplayResult, days: int) -> Floats:
    """Allocate the total cost to equal spans of the last `days`, by when it arose."""
    daily = np.zeros(result.days)
    for cost, cause in (
        (result.holding_cost, np.maximum(result.on_hand, 0)),
        (result.shortage_cost, np.maximum(result.demand - result.served, 0)),
        (result.ordering_cost, (result.ordered > 0) * 1.0),
    ):
        daily += cost * cause / (cause.sum() or 1)
    count = max(min(days // _LEAST_SPAN_DAYS, _MOST_SPANS), 2)
    spans = np.arange(days - result.days, days) * count // days
    return np.bincount(spans, daily, count).astype(np.float64)


def saving_range(now: Floats, new: Floats) -> tuple[float, float]:
    """Return the 90% interval of the total saving, from the two costs of each span.

    The spans are treated as a paired sample, with Student's t.

    >>> [round(end) for end in saving_range(np.array([9, 11, 10, 10]), np.full(4, 5))]
    [16, 24]
    """
    from scipy.special import stdtrit

    saved = np.asarray(now, float) - new
    reach = stdtrit(len(saved) - 1, (1 + _CONFIDENCE) / 2) * saved.std(ddof=1)
    reach *= np.sqrt(len(saved))
    return float(saved.sum() - reach), float(saved.sum() + reach)
