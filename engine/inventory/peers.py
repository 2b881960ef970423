"""What a company's buffers tell about a buffer whose own history is thin."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.notes import Code
from ..forecasting.outlook import Outlook
from .futures import USUAL_STOP_RATE
from .level_risk import USUAL_DEVIATION, level_risk
from .sales_pattern import sales_pattern

# Levels are compared over this many weeks, on items with at least so many weeks of demand.
_SPAN_WEEKS, _LEAST_WEEKS = 3, 26
# The defaults weigh as much as this many items, or years of an item's demand.
_DEFAULT_WEIGHT = 10


@dataclass(frozen=True)
class PeerRisk:
    """The values of `Sizing.peer_deviation` and `Sizing.peer_stop_rate`."""

    deviation: float  # of the level from its forecast, as a share of the forecast
    stop_rate: float  # the share of items whose demand stops in a year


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
    )
