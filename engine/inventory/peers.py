"""What a company's buffers tell about one of them, beyond its own history."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..common.notes import Code
from ..forecasting.outlook import Outlook
from .distribution import PRECISION
from .futures import USUAL_STOP_RATE, Futures
from .level_risk import USUAL_DEVIATION, level_risk
from .sales_pattern import sales_pattern
from .sizing import MOST_SURPRISE
from .terms import FUTURES

# Levels are compared over this many weeks, on items with at least so many weeks of demand.
_SPAN_WEEKS, _LEAST_WEEKS = 3, 26
# The defaults weigh as much as this many items, or years of an item's demand.
_DEFAULT_WEIGHT = 10
# The surprise is measured on about so many recent spans, where this share should exceed
# their bound.
_SPANS, _RISK = 600, 0.05


@dataclass(frozen=True)
class PeerRisk:
    """The values of `Sizing.peer_deviation`, `peer_stop_rate` and `peer_surprise`."""

    deviation: float  # of the level from its forecast, as a share of the forecast
    stop_rate: float  # the share of items whose demand stops in a year
    surprise: float = 1.0  # see `recent_surprise`


def learn_from_peers(outlooks: Sequence[Outlook]) -> PeerRisk:
    """Measure how a company's demand strays from its forecasts, and how often it stops.

    Args:
        outlooks: The forecasts of the company's buffers, or of a fair sample of them.

    The deviation is the geometric mean over the items. The stop rate is the number of
    dormant items over the years in which the items sold.

    >>> round(learn_from_peers([]).deviation, 2)
    0.3
    """
    logs, stops, years = [], 0, 0.0
    for outlook in outlooks:
        record, week = outlook.record, sum(outlook.rates().calendar.weekdays)
        if not record.sales.size:
            continue
        dormant = any(note.code == Code.DORMANT for note in outlook.notes)
        stops += dormant
        years += (np.flatnonzero(record.known_days)[-1] + 1) / (52 * week)
        if not dormant and len(record.known_days) >= _LEAST_WEEKS * week:
            level = outlook.adu(outlook.today, _SPAN_WEEKS * week)
            pattern = sales_pattern(record, week, level)
            risk = level_risk(record, pattern, level, _SPAN_WEEKS * week)
            logs.append(np.log(risk.deviation))
    logs += [np.log(USUAL_DEVIATION)] * _DEFAULT_WEIGHT
    return PeerRisk(
        float(np.exp(np.mean(logs))),
        float((stops + USUAL_STOP_RATE * _DEFAULT_WEIGHT) / (years + _DEFAULT_WEIGHT)),
        recent_surprise(outlooks),
    )


def recent_surprise(outlooks: Sequence[Outlook]) -> float:
    """Return how many times as much safety stock the company's recent demand needed.

    No item's history shows the order that will break its record, or the first peak of a
    season. Many items together show how often such things come. This is conformal
    prediction: each recent span is predicted from the days before it, and the result is
    the stretch of all safety margins that leaves the promised share of them exceeded.

    The two worst misses are put down to luck, and the result is never below 1.

    >>> recent_surprise([])
    1.0
    """
    spans = min(-(-_SPANS // max(len(outlooks), 1)), 52 // _SPAN_WEEKS)
    needed = sorted(one for outlook in outlooks for one in _needed(outlook, spans))
    proven = needed[: -2 - round(_RISK * len(needed))]
    return round(min(max([1.0, *proven]), MOST_SURPRISE), 1)


def _needed(outlook: Outlook, spans: int) -> Iterator[float]:
    """Yield the stretch that would just have covered each of the last `spans`.

    Like an order cycle, a span counts only if it had a sale.
    """
    record, week = outlook.record, sum(outlook.rates().calendar.weekdays)
    days = _SPAN_WEEKS * week
    starts = len(record.daily) - days * np.arange(1, spans + 1)
    starts = starts[starts > 0]
    pairs = record.actual(starts, days), record.predicted(starts, days)
    for start, actual, predicted in zip(starts.tolist(), *pairs, strict=True):
        if not (actual > 0 and predicted > 0):
            continue
        past, flat = record.before(start), np.full(days, predicted / days)
        if not past.sales.size:
            continue
        futures = Futures.around(past, flat, flat, days, week)
        totals = futures.pattern.sample(futures.rates(days, FUTURES)).sum(axis=0)
        if totals.any():
            mean = float(totals.mean())
            bound = float(np.quantile(totals[totals > 0], 1 - _RISK))
            yield float(actual - mean) / max(bound - mean, PRECISION * bound)
