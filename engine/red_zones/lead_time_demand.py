"""How much demand may come before an order placed now can help.

The distribution is today's forecast plus the errors that past forecasts made over
windows of the same length, one window from every working day. Summing over whole
windows keeps an error that persists, which independent daily draws would cancel.
"""

import numpy as np

from ..notes import Code, Note
from ..series import Floats
from ..track_record import TrackRecord
from .distribution import Distribution, from_moments, from_sample

_SPARSE_SHARE = 1 / 1.32
_LEAST_WINDOWS = 20
_ENOUGH_INDEPENDENT = 6
_AVERAGE_DAYS = 90
# Doubt about the mean stops growing here, or one first sale would buy months of stock.
_LEAST_DOUBT_DAYS = 14
# Between independent days (0.5) and an error that lasts the whole window (1).
_STRETCH_POWER = 0.75
_MAX_GROWTH = 9


def lead_time_demand(
    record: TrackRecord, expected: float, days: float
) -> tuple[Distribution, tuple[Note, ...]]:
    """Demand over `days` working days, of which `expected` is the forecast."""
    known = record.known_days
    lot = lot_size(known)
    window = min(days, max(len(known) // 4, 1))
    starts = np.arange(max(int(len(record.daily) - window) + 1, 0))
    actual = record.actual(starts, window)
    predicted = record.predicted(starts, window)
    notes: tuple[Note, ...] = ()
    tested = np.count_nonzero(~np.isnan(actual - predicted))
    if tested < max(_ENOUGH_INDEPENDENT * window, 3 * _LEAST_WINDOWS):
        averaged = record.averaged(starts, window, _AVERAGE_DAYS)
        predicted = np.where(np.isnan(predicted), averaged, predicted)
    usable = ~np.isnan(actual - predicted)
    count = int(usable.sum())
    if count < _ENOUGH_INDEPENDENT * days:
        notes = (Note(Code.FEW_ERRORS, {"days": len(known)}),)
    if count < _LEAST_WINDOWS:
        return from_moments(expected, _variance(known, days), lot), notes

    errors = (actual - predicted)[usable] * (days / window) ** _STRETCH_POWER
    errors *= _growth(predicted[usable], expected * window / days, known, window)
    return from_sample(expected + errors, max(count / window, 1), lot), notes


def _growth(then: Floats, now: float, known: Floats, window: float) -> Floats:
    """Errors grow with the square root of the level, as those of counts do.

    A tenth of recent demand is added to both levels, so that a forecast near zero
    neither erases the errors nor blows them up.
    """
    cushion = 0.1 * known[-365:].mean() * window + 1e-12 * known.max()
    return np.sqrt(np.minimum((now + cushion) / (then + cushion), _MAX_GROWTH))


def _variance(known: Floats, days: float) -> float:
    """From the spread of the few days seen, plus the doubt about their mean.

    Two imagined days that miss the mean by its own size keep a short, even run
    from passing for certainty.
    """
    mean = known.mean()
    daily = (np.square(known - mean).sum() + 2 * mean**2) / (len(known) + 1)
    return float(daily * days * (1 + days / max(len(known), _LEAST_DOUBT_DAYS)))


def lot_size(known: Floats) -> float:
    """The pack in which sparse demand comes, or 0 if demand is best seen as fluid."""
    sizes = known[known > 0]
    if not 0 < len(sizes) < _SPARSE_SHARE * len(known):
        return 0.0
    for lot in (float(sizes.min()), 1.0):
        packs = sizes / lot
        if np.all(np.abs(packs - np.rint(packs)) < 1e-5 * packs):
            return lot
    return 0.0
