"""The smallest red zone that meets a service target.

A cycle service level is the share of order cycles without a shortage. A fill rate is
the share of demand served from stock. By default both are read from the simulation of
the buffer. The textbook formula is there for those who must match another system.
"""

import math
from statistics import NormalDist

import numpy as np

from ...common.notes import Code, Note
from ...forecasting.backtest_errors import BacktestErrors
from ..buffer import Buffer, Choice, Declined
from . import expected_cost

# The textbook formula measures a deviation on at most, and at least, so many days.
_RECENT_DAYS = 365
_LEAST_DAYS = 28
_NORMAL = NormalDist()
# The normal loss function E[(Z - z)+], which falls as z rises.
_SCORES = np.linspace(-8, 7, 1501)
_LOSSES = np.array([_NORMAL.pdf(z) - z * math.erfc(z / 2**0.5) / 2 for z in _SCORES])


def size(buffer: Buffer) -> Choice | Declined:
    sizing = buffer.sizing
    if buffer.tradeoff is None:
        return Declined((Note(Code.NO_DEMAND_TO_SIZE),))
    target = float(sizing.service_target)
    by_cycle = sizing.service_measure == "cycle"
    if sizing.service_basis != "simulated":
        level, notes = _textbook_level(buffer, target, by_cycle=by_cycle)
    elif any(note.code == Code.DORMANT for note in buffer.outlook.notes):
        # A dormant item has no order cycles, and stock kept for it would only lie there.
        level, notes = 0.0, ()
    else:
        level = buffer.level_for_service(target, by_cycle=by_cycle)
        notes = buffer.demand_notes
        if sizing.peer_surprise > 1:
            share = float(sizing.peer_surprise - 1)
            notes += (Note(Code.COMPANY_SURPRISED, {"share": share}),)
    code = Code.CYCLE_SERVICE_TARGET if by_cycle else Code.FILL_RATE_TARGET
    red = buffer.red_for(level)
    return expected_cost.priced(buffer, red, (Note(code, {"service": target}), *notes))


def _textbook_level(
    buffer: Buffer, target: float, *, by_cycle: bool
) -> tuple[float, tuple[Note, ...]]:
    """The reorder level if lead-time demand were normal, with independent days."""
    mean, deviation, notes = _normal_demand(buffer)
    if by_cycle:
        return mean + safety_factor(target) * deviation, notes
    shortfall = (1 - target) * buffer.order_size
    if shortfall >= _LOSSES[0] * deviation:
        return mean - shortfall, notes
    score = np.interp(-shortfall / deviation, -_LOSSES, _SCORES)
    return mean + float(score) * deviation, notes


def safety_factor(cycle_service: float) -> float:
    """The z of the textbook formula, for a share of cycles without a shortage.

    >>> round(safety_factor(0.95), 2)
    1.64
    """
    return _NORMAL.inv_cdf(cycle_service)


def _normal_demand(buffer: Buffer) -> tuple[float, float, tuple[Note, ...]]:
    """ADU * L and sqrt(L * sigma^2 + ADU^2 * sigma_L^2), and notes on them."""
    sizing, record = buffer.sizing, buffer.outlook.record
    days = buffer.late_days + (buffer.review_days if sizing.review_days else 0)
    sigma = _daily_error(record) if sizing.service_basis == "error" else None
    code = Code.BY_ERROR_DEVIATION
    if sigma is None:
        known = record.known_days[-_RECENT_DAYS:]
        sigma = float(known.std(ddof=1) if len(known) > 1 else known[0])
        code = Code.BY_DEMAND_DEVIATION
    notes = (Note(code, {"deviation": sigma}), *buffer.timing_notes)
    if len(record.known_days) < _LEAST_DAYS:
        notes += (Note(Code.FEW_ERRORS, {"days": len(record.known_days)}),)
    deviation = math.hypot(math.sqrt(days) * sigma, sizing.adu * buffer.spread_days)
    return sizing.adu * days, deviation, notes


def _daily_error(record: BacktestErrors) -> float | None:
    """The root mean squared error of a day's forecast; None if too few were made."""
    days = np.arange(len(record.daily))
    errors = record.actual(days, 1) - record.predicted(days, 1)
    errors = errors[~np.isnan(errors)][-_RECENT_DAYS:]
    return float(np.sqrt(np.mean(errors**2))) if len(errors) >= _LEAST_DAYS else None
