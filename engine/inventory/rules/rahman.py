"""The periodic-review level of Rahman (2008), as published.

With D the demand over the lead time and the review period, the reorder level R has

    P(D <= R) = 1 - h / (2 * p)

where h is the cost of holding a unit for one order cycle and p that of a unit short. It
charges half the holding cost, so it holds more stock than the cheapest level does.
"""

from ...common.notes import Code, Note
from ..buffer import Buffer, Choice, Declined
from ..distribution import Distribution
from . import expected_cost


def newsvendor_level(
    demand: Distribution, holding_cost: float, shortage_cost: float
) -> float:
    """Return the R that minimises h * E[(R - D)+] + p * E[(D - R)+].

    Args:
        demand: D, in units.
        holding_cost: h, in money for each unit left over.
        shortage_cost: p, in money for each unit short.

    >>> import numpy as np
    >>> newsvendor_level(Distribution(np.arange(10.0), np.full(10, 0.1)), 1, 3)
    7.0
    """
    return demand.quantile(shortage_cost / (shortage_cost + holding_cost))


def periodic_review_level(
    demand: Distribution, holding_cost: float, shortage_cost: float
) -> float:
    """Return the R of the module's docstring. The arguments are `newsvendor_level`'s."""
    if 2 * shortage_cost <= holding_cost:
        return 0.0
    return newsvendor_level(demand, holding_cost, 2 * shortage_cost - holding_cost)


def size(buffer: Buffer) -> Choice | Declined:
    if declined := expected_cost.unpriced(buffer):
        return declined
    assert buffer.demand is not None
    margin, holding = buffer.sizing.unit_shortage_cost, buffer.sizing.unit_holding_cost
    cycles = buffer.yearly_demand / buffer.order_size
    level = periodic_review_level(buffer.demand, holding, margin * cycles)
    reason = Note(
        Code.PERIODIC_REVIEW_BALANCE, {"margin": margin, "holding_cost": holding}
    )
    notes = (reason, *buffer.shortage_notes(), *buffer.demand_notes)
    return expected_cost.priced(buffer, buffer.red_for(level), notes)
