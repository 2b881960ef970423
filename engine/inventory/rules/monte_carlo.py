"""The simulated red zone of Xifré Martín (2022), as published.

Lead-time demand D is drawn as the sum of each day's forecast and an independent
residual. A stock level S costs (S - D)+ + profit / cost * (D - S)+, and the red zone
is the S with the least median cost over the same draws.
"""

import math

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..buffer import Buffer, Choice, Declined
from .residuals import Sampler, choose_sampler

_SEED = 2022
_LEAST_RESIDUALS = 6


def simulate(sampler: Sampler, forecast: float, days: float, draws: int) -> Floats:
    """Draws of demand over `days`, of which `forecast` is the forecast total."""
    generator = np.random.default_rng(_SEED)
    demand = np.full(draws, float(forecast))
    for day in range(math.ceil(days)):
        demand += min(days - day, 1) * sampler(generator, draws)
    return demand


def least_median_level(demand: Floats, profit_ratio: float) -> float:
    """The exact minimum, with no grid of levels.

    Level S costs at most c for the draws from S - c to S + c / ratio. So the least
    median cost comes from the shortest interval that holds half of the draws.
    """
    ordered = np.sort(demand)
    half = (len(ordered) - 1) // 2
    lows, highs = ordered[: len(ordered) - half], ordered[half:]
    levels = np.maximum((lows + profit_ratio * highs) / (1 + profit_ratio), 0)
    costs = np.maximum(levels - lows, profit_ratio * (highs - levels))
    return float(levels[costs.argmin()])


def size(buffer: Buffer) -> Choice | Declined:
    sizing, record = buffer.sizing, buffer.outlook.record
    missing = buffer.missing_prices()
    if missing or buffer.futures is None:
        return Declined(missing or (Note(Code.NO_DEMAND_TO_SIZE),))

    notes: tuple[Note, ...] = ()
    residuals = record.residuals()
    if len(residuals) < _LEAST_RESIDUALS:
        known = record.known_days
        residuals = known - known.mean()
        notes = (Note(Code.FEW_ERRORS, {"days": len(known)}),)
    name, sampler, fits = choose_sampler(residuals, sizing.distribution)
    days = buffer.lead_days
    demand = simulate(sampler, buffer.forecast_adu * days, days, int(sizing.draws))

    def cost(red: Floats) -> tuple[Floats, Floats, Floats]:
        medians = np.empty((3, len(red)))
        for column, level in enumerate(red):
            left = sizing.unit_cost * np.maximum(level - demand, 0)
            short = sizing.unit_shortage_cost * np.maximum(demand - level, 0)
            medians[:, column] = [_median(left), _median(short), _median(left + short)]
        return medians[0], medians[1], medians[2]

    ratio = float(sizing.unit_shortage_cost / sizing.unit_cost)
    red = least_median_level(demand, ratio)
    reason = Note(
        Code.LEAST_MEDIAN_COST,
        {"distribution": name, "draws": int(sizing.draws), "ratio": ratio},
    )
    return Choice(red, (reason, *buffer.shortage_notes(), *notes), cost, red, fits)


def _median(values: Floats) -> float:
    """The lower median, which `least_median_level` minimises."""
    return float(np.sort(values)[(len(values) - 1) // 2])
