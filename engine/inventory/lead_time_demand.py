"""How much demand may come before an order placed now can help.

The distribution is today's forecast plus the errors that past forecasts made over
windows of the same length, one window from every working day. Summing over whole
windows keeps an error that persists, which independent daily draws would cancel.
A window weighs more the more recent it is, and the more its forecast was like today's.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Ints, running_total
from ..common.notes import Code, Note
from ..forecasting.backtest_errors import BacktestErrors
from ..history.classes import ADI_CUTOFF
from .distribution import Distribution, from_moments, from_sample

_LEAST_WINDOWS = 20
_ENOUGH_INDEPENDENT = 6
_AVERAGE_DAYS = 90
# Doubt about the mean stops growing here, or one first sale would buy months of stock.
_LEAST_DOUBT_DAYS = 14
# A few days of history justify no more than this many times all that was sold.
_MOST_TIMES_SOLD = 2
# Between independent days (0.5) and an error that lasts the whole window (1).
_STRETCH_POWER = 0.75
_MAX_GROWTH = 3
# Added to two levels before they are compared, as a share of mean demand, so that a
# forecast near zero neither erases the errors nor blows them up.
_CUSHION = 0.3
# A window's weight halves at this age in days, or this log ratio of the two levels.
_HALF_LIFE, _HALF_LIKE = 270, 0.5
# The share of the past's bias that is taken to be over.
_BIAS_CURED = 0.5
# No outcome exceeds both the worst window seen and this many times the forecast.
_HEADROOM = 1.25
# A freak order is this many times the fourth largest day, out of enough sales.
_FREAK_TIMES, _FREAK_RANK, _FREAK_LEAST_SALES, _FREAK_WEIGHT = 4, 4, 20, 0.2
# A pause is a week under this share of the last half-year's mean, within the last five.
_PAUSE_DAYS, _PAUSE_SHARE, _PAUSE_MEMORY, _PAUSE_WEEKS = 7, 0.1, 182, 5
# The odds that demand, after a pause, is again what it used to be.
_RETURN_ODDS = 0.2


class _Windows(NamedTuple):
    """Past windows of `length` days: where each starts, its demand and its forecast."""

    length: float
    starts: Ints
    actual: Floats
    predicted: Floats


# Policies that are compared ask in turn for the same distribution.
@lru_cache(maxsize=32)
def lead_time_demand(
    record: BacktestErrors, expected: float, days: float
) -> tuple[Distribution, tuple[Note, ...]]:
    """Demand over `days` working days, of which `expected` is the forecast."""
    known = record.known_days
    lot = lot_size(record)
    windows = _past_windows(record, min(days, max(len(known) // 4, 1)))
    notes: tuple[Note, ...] = ()
    if len(windows.starts) < _ENOUGH_INDEPENDENT * days:
        notes = (Note(Code.FEW_ERRORS, {"days": len(known)}),)
    if len(windows.starts) < _LEAST_WINDOWS or not windows.actual.any():
        return _from_few_days(known, expected, days, lot), notes

    stretch = days / windows.length
    cushion = _CUSHION * windows.actual.sum() / len(windows.actual)
    growth = (expected / stretch + cushion) / (windows.predicted + cushion)
    relevance = _relevance(record, windows)
    weights = relevance / (1 + np.square(np.log(growth) / _HALF_LIKE))
    weights /= weights.sum()
    # Errors grow with the square root of the level, as those of counts do.
    errors = (windows.actual - windows.predicted) * stretch**_STRETCH_POWER
    errors *= np.sqrt(np.minimum(growth, _MAX_GROWTH))
    errors = np.maximum(errors, -expected)
    errors -= _BIAS_CURED * (weights @ errors)
    before = windows.actual * stretch
    outcomes = np.minimum(expected + errors, max(before.max(), _HEADROOM * expected))
    independent = max(1 / (weights @ weights) / windows.length, 1)
    if _has_paused(record, windows.length):
        outcomes = np.concatenate((outcomes, before))
        weights = np.concatenate((weights, _RETURN_ODDS * relevance / relevance.sum()))
    return from_sample(outcomes, independent, lot, weights), notes


def _past_windows(record: BacktestErrors, length: float) -> _Windows:
    """Where the backtest is short, the 90-day mean stands in for the forecast."""
    starts = np.arange(max(int(len(record.daily) - length) + 1, 0))
    actual = record.actual(starts, length)
    predicted = record.predicted(starts, length)
    usable = ~np.isnan(actual - predicted)
    if np.count_nonzero(usable) < max(_ENOUGH_INDEPENDENT * length, 3 * _LEAST_WINDOWS):
        averaged = record.averaged(starts, length, _AVERAGE_DAYS)
        predicted = np.where(np.isnan(predicted), averaged, predicted)
        usable = ~np.isnan(actual - predicted)
    return _Windows(length, starts[usable], actual[usable], predicted[usable])


def _relevance(record: BacktestErrors, windows: _Windows) -> Floats:
    """Less for old windows, and for those with an order far beyond all the others."""
    starts, sales = windows.starts, np.sort(record.sales)
    weights: Floats = np.exp2((starts - starts[-1]) / _HALF_LIFE)
    if len(sales) >= _FREAK_LEAST_SALES and sales[-1] > (
        limit := _FREAK_TIMES * sales[-_FREAK_RANK]
    ):
        freaks = running_total(record.daily > limit)
        ends = np.ceil(starts + windows.length).astype(np.int64)
        weights[freaks[np.minimum(ends, len(record.daily))] > freaks[starts]] *= (
            _FREAK_WEIGHT
        )
    return weights


def _has_paused(record: BacktestErrors, length: float) -> bool:
    """Whether sales lately all but stopped, and not for an off-season.

    That is often a shortage nobody recorded, and the forecast falls with it.
    """
    recent = record.known_days[-_PAUSE_MEMORY:]
    quiet = _PAUSE_SHARE * recent.sum() / len(recent)
    today = len(record.daily)
    weeks = np.arange(today - _PAUSE_DAYS, -1, -_PAUSE_DAYS)[:_PAUSE_WEEKS]
    paused = bool((record.actual(weeks, _PAUSE_DAYS) <= quiet * _PAUSE_DAYS).any())
    year_ago = today - record.days_a_year
    if not paused or year_ago < 0:
        return paused
    span = min(max(length, _PAUSE_DAYS * _PAUSE_WEEKS), record.days_a_year)
    return not record.actual(np.array([year_ago]), span)[0] <= quiet * span


def _from_few_days(
    known: Floats, expected: float, days: float, lot: float
) -> Distribution:
    """From the spread of the few days seen, plus the doubt about their mean.

    Two imagined days that miss the mean by its own size keep a short, even run
    from passing for certainty.
    """
    mean = known.mean()
    daily = (np.square(known - mean).sum() + 2 * mean**2) / (len(known) + 1)
    variance = float(daily * days * (1 + days / max(len(known), _LEAST_DOUBT_DAYS)))
    demand = from_moments(expected, variance, lot)
    most = _MOST_TIMES_SOLD * max(known.sum(), expected)
    most = np.ceil(most / lot) * lot if lot else most
    return Distribution(np.minimum(demand.values, most), demand.chances)


def lot_size(record: BacktestErrors) -> float:
    """The pack in which sparse demand comes, or 0 if demand is best seen as fluid."""
    sizes = record.sales
    if not 0 < len(sizes) < len(record.known_days) / ADI_CUTOFF:
        return 0.0
    for lot in (float(sizes.min()), 1.0):
        packs = sizes / lot
        if (np.abs(packs - np.rint(packs)) < 1e-5 * packs).all():
            return lot
    return 0.0
