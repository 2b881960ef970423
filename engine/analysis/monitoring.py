"""Score the forecasts that were really issued, and track them on an EWMA control chart.

Each day is scored against the forecast that was in use on that day, so nothing is judged
with hindsight. A period's baseline is computed from earlier periods only, and so is the
standard deviation behind its limits.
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

# The weight of the newest error in the exponentially weighted moving average (EWMA).
WEIGHT = 0.2
# The control limits lie this many standard deviations of the EWMA away from zero.
SIGMAS = 3
# The same limit, in standard deviations of one period's error.
LIMIT = SIGMAS * math.sqrt(WEIGHT / (2 - WEIGHT))
# The baseline forecast is the moving average of this many weeks or months.
BASELINE_PERIODS = {"week": 13, "month": 3}
# When the period is the day, the baseline averages this many calendar days.
BASELINE_DAYS = 90
# The standard deviation of demand is estimated from this many past periods.
SPREAD_PERIODS = {"day": 130, "week": 52, "month": 24}
# It is at least this share of demand, so that constant demand still gets limits.
LEAST_SPREAD = 0.05
# Periods with these reasons are not scored.
UNKNOWN = (Reason.UNKNOWN, Reason.EXCLUDED)
# Periods with these reasons are scored against their cleaned demand.
MISRECORDED = (Reason.NEGATIVE, Reason.STOCKOUT, Reason.RETYPED)

# Forecasts with the day on which each came into use, oldest first.
Issued = Sequence[tuple[date, Rates]]


@dataclass(frozen=True)
class PeriodScore:
    """The score of one closed period. All figures are in units for the whole period.

    Args:
        first: The first day of the period.
        last: The last day of the period.
        actual: The demand.
        forecast: The forecast that was in use, with the planner's overrides.
        statistical: The same forecast without the overrides.
        baseline: What a moving average would have forecast.
        ewma: The smoothed error. It is positive when demand exceeds the forecast.
        limit: The forecast is in control while `ewma` is within plus or minus this.
    """

    first: date
    last: date
    actual: float
    forecast: float
    statistical: float
    baseline: float
    ewma: float
    limit: float


def _actuals(ledger: Ledger) -> Floats:
    """Return each period's recorded demand, or its cleaned demand if the record is wrong.

    Outliers and events really happened, so they stay in.
    """
    actuals = ledger.recorded.astype(float)
    for index, reason, used, _score in ledger.entries.T.tolist():
        if reason in UNKNOWN:
            actuals[int(index)] = math.nan
        elif reason in MISRECORDED:
            actuals[int(index)] = used + sum(ledger.taken_out(int(index)).values())
    return actuals


def _expected(issued: Issued, first: date, end: date) -> tuple[float, float]:
    """Return the total forecast from `first` up to `end`, with and without overrides."""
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


def _standard_deviation(actuals: Floats) -> float:
    """Estimate it from successive differences, which a level shift hardly affects."""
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
    """Score closed periods, and continue the EWMA control chart (Roberts, 1959).

    With the standardised error e = (actual - forecast) / standard deviation, the chart
    is z = 0.2 * e + 0.8 * previous z. A period is left out if it has no working day, if
    its demand is unknown or borrowed, or if no demand before it is known.

    Args:
        ledger: The demand of each period.
        period: "day", "week" or "month".
        calendar: The working days.
        issued: The forecasts. A period counts only if one was in use on its first day.
        since: Periods that begin before this date are left out.
        drift: Where the chart stands: the last score's `ewma` divided by its `limit`.

    >>> start, calendar = date(2024, 1, 1), WorkCalendar()
    >>> ledger = Ledger(start, np.array([70.0, 84.0]), np.empty((4, 0)))
    >>> issued = [(start, Rates(start, "week", calendar, np.array([10.0, 10.0])))]
    >>> (score,) = score_periods(ledger, "week", calendar, issued)
    >>> score.actual, score.forecast, round(score.ewma, 2)
    (84.0, 70.0, 2.52)
    """
    dates, edges = period_grid(calendar, period, ledger.start, len(ledger.recorded))
    bounds, days = dates.tolist(), edges[1:] - edges[:-1]
    actuals, scores = _actuals(ledger), []
    begin = max(bisect_left(bounds, max(since, issued[0][0])), ledger.borrowed)
    for n in range(begin, len(actuals)):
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
        deviation = max(
            _standard_deviation(actuals[max(n - SPREAD_PERIODS[period], 0) : n]),
            LEAST_SPREAD * max(forecast, actual),
        )
        # Capped, so that one large order cannot put the chart out of limits by itself.
        error = (
            min(max((actual - forecast) / deviation, -SIGMAS), SIGMAS)
            if deviation
            else 0
        )
        drift += WEIGHT * (error / LIMIT - drift)
        scores.append(
            PeriodScore(
                first,
                end - timedelta(1),
                actual,
                forecast,
                statistical,
                max(baseline, 0.0),
                drift * LIMIT * deviation,
                LIMIT * deviation,
            )
        )
    return scores
