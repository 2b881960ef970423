"""The red zone with the least expected cost of holding stock and losing margin.

With D the demand over the lead time and the review day, a reorder level R (the top
of yellow) costs, in a year,

    h * (E[(R - D)+] + Q / 2)  +  p * E[(D - R)+] * demand a year / Q

where h is the cost of holding a unit for a year, p the margin and Q the size of an
order. That is a newsvendor problem, so the best R is a quantile of D.
"""

import numpy as np

from ..notes import Code, Note
from ..periods import working_days_a_year
from ..series import Floats
from .buffer import Buffer, Choice, Declined
from .distribution import Distribution


def newsvendor_level(
    demand: Distribution, holding_cost: float, shortage_cost: float
) -> float:
    """The R that minimises h * E[(R - D)+] + p * E[(D - R)+]."""
    return demand.quantile(shortage_cost / (shortage_cost + holding_cost))


def size(buffer: Buffer) -> Choice | Declined:
    sizing, demand, yellow = buffer.sizing, buffer.demand, buffer.classic.yellow
    missing = buffer.missing_prices()
    if not sizing.holding_rate:
        missing += (Note(Code.HOLDING_RATE_MISSING),)
    if missing or demand is None:
        return Declined(missing or (Note(Code.NO_DEMAND_TO_SIZE),))

    order = _order_size(buffer)
    cycles = buffer.daily_demand * working_days_a_year(buffer.calendar) / order
    holding_cost = sizing.holding_rate * sizing.unit_cost
    shortage_cost = buffer.margin * cycles

    def cost(red: Floats) -> tuple[Floats, Floats, Floats]:
        holding = holding_cost * (demand.leftover(red + yellow) + order / 2)
        shortage = shortage_cost * demand.shortfall(red + yellow)
        return holding, shortage, holding + shortage

    red = max(newsvendor_level(demand, holding_cost, shortage_cost) - yellow, 0.0)
    reason = Note(
        Code.LEAST_EXPECTED_COST if red else Code.NO_RED_ZONE_NEEDED,
        {"margin": float(buffer.margin), "holding_cost": float(holding_cost)},
    )
    return Choice(red, (reason, *buffer.demand_notes), cost, red)


def _order_size(buffer: Buffer) -> float:
    """The green zone, but no less than one day's sale, which an order replaces."""
    known = buffer.outlook.record.known_days
    sale = float(np.mean(known[known > 0][-30:]))
    return max(buffer.classic.green, buffer.daily_demand, sale)
