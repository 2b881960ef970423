"""Scores of forecasts that were really issued, and their EWMA control chart.

Each day counts with the forecast that was in use on it, so nothing is judged with
hindsight. The moving average and the limits know only the periods before their own.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ..common.arrays import Floats
from ..common.calendars import WorkCalendar, count_working_days, period_grid
from ..forecasting.rates import Rates
from ..history.ledger import Ledger, Reason

WEIGHT = 0.2
SIGMAS = 3
# In standard deviations of one period's error.
LIMIT = SIGMAS * math.sqrt(WEIGHT / (2 - WEIGHT))
BASELINE_PERIODS = {"week": 13, "month": 3}
BASELINE_DAYS = 90
SPREAD_PERIODS = {"day": 130, "week": 52, "month": 24}
# Demand that never varied still gets limits: this share of its size.
LEAST_SPREAD = 0.05
UNKNOWN = (Reason.UNKNOWN, Reason.EXCLUDED)
MISRECORDED = (Reason.NEGATIVE, Reason.STOCKOUT, Reason.RETYPED)

# Forecasts with the day on which each came into use, oldest first.
Issued = Sequence[tuple[date, Rates]]


@dataclass(frozen=True)
class PeriodScore:
    """Totals from `first` to `last`. `ewma` is in control within plus or minus `limit`."""

    first: date
    last: date
    actual: float
    forecast: float
    statistical: float
    baseline: float
    ewma: float
    limit: float


def _actuals(ledger: Ledger) -> Floats:
    """Demand as recorded, outliers included, unless the record is known to be wrong."""
    actuals = ledger.recorded.astype(float)
    for index, reason, used, _score in ledger.entries.T.tolist():
        if reason in UNKNOWN:
            actuals[int(index)] = math.nan
        elif reason in MISRECORDED:
            actuals[int(index)] = used
    return actuals


def _expected(issued: Issued, first: date, end: date) -> tuple[float, float]:
    """The demand forecast from `first` until `end`, with and without overrides."""
    total = statistical = 0.0
    ends = [since for since, _rates in issued[1:]] + [end]
    for (since, rates), until in zip(issued, ends, strict=True):
        begin, stop = max(since, first), min(until, end)
        if begin < stop and (days := count_working_days(rates.calendar, begin, stop)):
            share = rates.adu(begin, days) * days
            total += share
            if rates.overrides:
                share = replace(rates, overrides=()).adu(begin, days) * days
            statistical += share
    return total, statistical


def _spread(actuals: Floats) -> float:
    """The standard deviation, from successive differences: a shift hardly widens it."""
    known = actuals[~np.isnan(actuals)]
    steps = known[1:] - known[:-1]
    return math.sqrt(steps @ steps / (2 * len(steps))) if len(steps) else 0.0


def score_periods(
    ledger: Ledger,
    period: str,
    calendar: WorkCalendar,
    issued: Issued,
    since: date = date.min,
    drift: float = 0.0,
) -> list[PeriodScore]:
    """Score the closed periods from `since` that `issued` covers from their first day.

    `drift` is the last score's `ewma` as a share of its `limit`. Periods without a
    working day, a known demand or any known demand before them are left out.
    """
    dates, edges = period_grid(calendar, period, ledger.start, len(ledger.recorded))
    bounds, days = dates.tolist(), edges[1:] - edges[:-1]
    actuals, scores = _actuals(ledger), []
    for n in range(bisect_left(bounds, max(since, issued[0][0])), len(actuals)):
        first, end, actual = bounds[n], bounds[n + 1], float(actuals[n])
        if period == "day":
            back = bisect_left(bounds, first - timedelta(BASELINE_DAYS))
        else:
            back = max(n - BASELINE_PERIODS[period], 0)
        known = ~np.isnan(ledger.recorded[back:n])
        worked = int(days[back:n] @ known)
        if math.isnan(actual) or not days[n] or not worked:
            continue
        baseline = float(ledger.recorded[back:n][known].sum()) / worked * int(days[n])
        forecast, statistical = _expected(issued, first, end)
        spread = max(
            _spread(actuals[max(n - SPREAD_PERIODS[period], 0) : n]),
            LEAST_SPREAD * max(forecast, actual),
        )
        # Capped, so that one large order cannot put the chart out of limits by itself.
        error = min(max((actual - forecast) / spread, -SIGMAS), SIGMAS) if spread else 0
        drift += WEIGHT * (error / LIMIT - drift)
        scores.append(
            PeriodScore(
                first,
                end - timedelta(1),
                actual,
                forecast,
                statistical,
                max(baseline, 0.0),
                drift * LIMIT * spread,
                LIMIT * spread,
            )
        )
    return scores
