"""The smallest red zone that meets a service target.

A cycle service level is the share of order cycles without a shortage. A fill rate is
the share of demand served from stock.
"""

import math
from statistics import NormalDist

import numpy as np

from ...common.notes import Code, Note
from ...forecasting.backtest_errors import BacktestErrors
from ..buffer import Buffer, Choice, Declined
from ..distribution import Distribution
from . import expected_cost

_RECENT_DAYS = 365
_LEAST_DAYS = 28
# Under these shortage bases, what is short does not wait for the next delivery.
_NOT_MADE_UP = ("margin", "emergency")
_NORMAL = NormalDist()
# The normal loss function E[(Z - z)+], which falls as z rises.
_SCORES = np.linspace(-8, 7, 1501)
_LOSSES = np.array([_NORMAL.pdf(z) - z * math.erfc(z / 2**0.5) / 2 for z in _SCORES])


def size(buffer: Buffer) -> Choice | Declined:
    sizing, demand = buffer.sizing, buffer.demand
    if demand is None:
        return Declined((Note(Code.NO_DEMAND_TO_SIZE),))

    target = float(sizing.service_target)
    by_cycle = sizing.service_measure == "cycle"
    order = expected_cost.order_size(buffer)
    if sizing.service_basis == "simulated":
        notes = buffer.demand_notes
        if sizing.shortage_basis in _NOT_MADE_UP:
            # A surge that runs through several orders under way is lost only once.
            order = max(order, buffer.exposed_demand)
        shortfall = (1 - target) * order
        level = (
            demand.quantile(target) if by_cycle else _level_short_by(demand, shortfall)
        )
    else:
        shortfall = (1 - target) * order
        mean, deviation, notes = _normal_demand(buffer)
        if by_cycle:
            level = mean + safety_factor(target) * deviation
        elif shortfall >= _LOSSES[0] * deviation:
            level = mean - shortfall
        else:
            score = np.interp(-shortfall / deviation, -_LOSSES, _SCORES)
            level = mean + float(score) * deviation
    code = Code.CYCLE_SERVICE_TARGET if by_cycle else Code.FILL_RATE_TARGET
    red = max(level - buffer.zones.yellow, 0.0)
    return expected_cost.priced(buffer, red, (Note(code, {"service": target}), *notes))


def safety_factor(cycle_service: float) -> float:
    """The z of the textbook formula."""
    return _NORMAL.inv_cdf(cycle_service)


def _level_short_by(demand: Distribution, shortfall: float) -> float:
    """The lowest level R with E[(D - R)+] <= `shortfall`."""
    levels = np.union1d([0.0], demand.values)
    return float(np.interp(-shortfall, -demand.shortfall(levels), levels))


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
