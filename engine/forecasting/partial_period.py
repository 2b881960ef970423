"""The partial-period adjustment: how the latest days change the automatic forecast.

Methods see only closed periods. These functions use the days since then as well.
"""

from dataclasses import replace

import numpy as np

from ..common.calendars import WorkCalendar
from ..common.notes import Code, Note
from ..history.periods import PeriodHistory
from .pipeline import Forecast

# An item's only sale counts as the demand of at least this many weeks.
_LONE_SALE_WEEKS = 4
# Each week ahead keeps this share of the adjustment of the week before it.
_LASTING = 0.95
# The adjustment is estimated from at least this many earlier weeks.
_LEAST_WEEKS = 8


def allocate_lone_sale(
    result: Forecast, history: PeriodHistory, calendar: WorkCalendar
) -> Forecast:
    """Limit the forecast of a new item, whose first sale is most of its history.

    The first sale shows how large an order is, but not how often orders come, and it
    may have filled a customer's shelves. So demand per working day is at most the
    larger of these:

        all that was sold / the working days of four weeks
        what was sold after the first day / the working days since
    """
    days = _LONE_SALE_WEEKS * sum(calendar.weekdays)
    if len(history.daily) > days or not (sold := history.daily > 0).any():
        return result
    first = int(sold.argmax())
    later = history.daily[first + 1 :]
    later = np.maximum(later[~np.isnan(later)], 0.0)
    if later.sum() >= history.daily[first]:
        return result
    limit = max(
        (history.daily[first] + later.sum()) / days, later.sum() / max(len(later), 1)
    )
    if result.mean.max() <= limit:
        return result
    notes = () if later.any() else (Note(Code.LONE_SALE),)
    return replace(
        result, mean=np.minimum(result.mean, limit), notes=(*result.notes, *notes)
    )


def with_unfinished_week(result: Forecast, history: PeriodHistory) -> Forecast:
    """Adjust a weekly forecast for the days of this week that have already passed.

        adjustment h weeks ahead = gain * surprise * 0.95 ** h

    The surprise is the demand per working day of these days, less what the forecast
    implied for them. The gain, from 0 to 1, is a least-squares slope over earlier
    weeks: how far the forecast moved after a week that began with a surprise.
    """
    begun, backtest = history.daily[history.edges[-1] :], result.backtest
    if history.period != "week" or not begun.size or np.isnan(begun).any():
        return result
    weeks = len(backtest.origins)
    if not weeks or backtest.origins[0] != len(history.rates) - weeks:
        return result
    starts = history.edges[backtest.origins]
    lengths = history.edges[backtest.origins + 1] - starts
    first_days = history.daily[np.arange(len(begun))[:, None] + starts].sum(axis=0)
    first_days /= len(begun)
    expected, actual = backtest.forecasts[:, 0], backtest.actuals[:, 0]
    usable = (lengths > len(begun)) & ~np.isnan(first_days + actual)
    if np.count_nonzero(usable) < _LEAST_WEEKS or not actual[usable].any():
        return result
    moves = np.concatenate((expected[1:], result.mean[:1])) - backtest.forecasts[:, 1]
    weights = backtest.weights[usable]
    first_days, expected, actual, moves = (
        row[usable] for row in (first_days, expected, actual, moves)
    )
    usual = (weights @ first_days) / (weights @ actual)
    surprises = first_days - usual * expected
    sum_of_squares = weights @ np.square(surprises)
    if sum_of_squares <= 1e-12 * (weights @ np.square(actual)):
        return result
    gain = min(max(weights @ (surprises * moves) / sum_of_squares, 0.0), 1.0)
    # Limit the surprise to the largest one seen before.
    largest = np.abs(surprises).max()
    surprise = begun.sum() / len(begun) - usual * result.mean[0]
    surprise = min(max(surprise, -largest), largest)
    fading = _LASTING ** np.arange(len(result.mean))
    if result.mean[0] > 0:
        # A surprise in the high season says little about the low season after it.
        fading *= np.minimum(result.mean / result.mean[0], 1.0)
    return replace(result, mean=np.maximum(result.mean + gain * surprise * fading, 0.0))
