"""The red zone with the least expected cost of holding stock and running out.

With D the demand over the lead time and the review day, a reorder level R (the top
of yellow) costs, in a year,

    h * (E[(R - D)+] + Q / 2)  +  p * E[(D - R)+] * demand a year / max(Q, E[D])

where h is the cost of holding a unit for a year, p that of a unit short and Q the
size of an order. While several orders are under way one surge runs through them all,
and is counted once: hence E[D]. That is a newsvendor problem, so the best R is a
quantile of D. The cost of placing orders adds to the total, and does not move R.

For an item that sells rarely, D includes the undershoot of R. That is no demand on the
stock while it waits for a sale, so the holding cost leaves it out.
"""

from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..buffer import Buffer, Choice, Declined
from ..distribution import Distribution
from ..rare_demand import RECENT_SALES


def newsvendor_level(
    demand: Distribution, holding_cost: float, shortage_cost: float
) -> float:
    """The R that minimises h * E[(R - D)+] + p * E[(D - R)+]."""
    return demand.quantile(shortage_cost / (shortage_cost + holding_cost))


def periodic_review_level(
    demand: Distribution, holding_cost: float, shortage_cost: float
) -> float:
    """Rahman's (2008) level, with P(D <= R) = 1 - h / (2 * p) for a cycle's h and p."""
    if 2 * shortage_cost <= holding_cost:
        return 0.0
    return demand.quantile(1 - holding_cost / (2 * shortage_cost))


def size(buffer: Buffer) -> Choice | Declined:
    sizing, demand, yellow = buffer.sizing, buffer.demand, buffer.zones.yellow
    missing = buffer.missing_prices()
    if not sizing.holding_rate + sizing.obsolescence_rate:
        missing += (Note(Code.HOLDING_RATE_MISSING),)
    if missing or demand is None:
        return Declined(missing or (Note(Code.NO_DEMAND_TO_SIZE),))

    order = order_size(buffer)
    cycles = buffer.paying_demand / order
    holding_cost = sizing.unit_holding_cost
    shortage_cost = (
        sizing.unit_shortage_cost
        * buffer.paying_demand
        / max(order, buffer.exposed_demand)
    )

    def cost(red: Floats) -> tuple[Floats, Floats, Floats]:
        holding = holding_cost * _mean_stock(buffer, demand, red + yellow, order)
        shortage = shortage_cost * demand.shortfall(red + yellow)
        return holding, shortage, holding + shortage + sizing.order_cost * cycles

    if buffer.rare:
        bends = np.append(
            demand.values, buffer.rare.later.values - _above(buffer, order)
        )
        reds = np.unique(np.maximum(bends - yellow, 0))
        red = float(reds[cost(reds)[2].argmin()])
    else:
        red = max(newsvendor_level(demand, holding_cost, shortage_cost) - yellow, 0.0)
    reason = Note(
        Code.LEAST_EXPECTED_COST if red else Code.NO_RED_ZONE_NEEDED,
        {"margin": sizing.unit_shortage_cost, "holding_cost": float(holding_cost)},
    )
    notes = (*buffer.shortage_notes(), *buffer.demand_notes)
    if sizing.review_days:
        per_order = sizing.unit_shortage_cost * cycles
        level = periodic_review_level(demand, holding_cost, per_order)
        reason = replace(reason, code=Code.PERIODIC_REVIEW_BALANCE)
        return Choice(max(level - yellow, 0.0), (reason, *notes), cost, red)
    return Choice(red, (reason, *notes), cost, red)


def _mean_stock(
    buffer: Buffer, demand: Distribution, levels: Floats, order: float
) -> Floats:
    if buffer.rare:
        return buffer.rare.later.leftover(levels + _above(buffer, order))
    return demand.leftover(levels) + order / 2


def _above(buffer: Buffer, order: float) -> float:
    """Mean net flow over R: half the green zone, or all of it if sales dwarf it."""
    green = buffer.zones.green
    return green * (1 - green / order / 2)


def priced(buffer: Buffer, red: float, notes: tuple[Note, ...] = ()) -> Choice:
    """Another rule's red zone, with this rule's cost function if costs are known."""
    best = size(buffer)
    if isinstance(best, Choice):
        return Choice(red, notes, best.cost, best.cheapest)
    return Choice(red, notes)


def order_size(buffer: Buffer) -> float:
    """The green zone, but no less than what is sold between two reviews."""
    if buffer.rare:
        return max(buffer.rare.order, buffer.daily_demand * buffer.review_days)
    sales = buffer.outlook.record.sales[-RECENT_SALES:]
    sale = float(sales.sum()) / len(sales)
    return max(buffer.zones.green, buffer.daily_demand * buffer.review_days, sale)
