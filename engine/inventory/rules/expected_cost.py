"""The zones with the least expected cost, for the way that this buffer really orders.

The buffer is simulated over sampled futures (see `tradeoff`). A reorder level costs,
in a year,

    h * mean stock  +  c * units expired  +  p * units short  +  K * orders

where h is the cost of holding a unit for a year, c that of buying it, p that of being a
unit short and K that of an order. The rule takes the cheapest level, and the red zone is
what that level has above the yellow zone. Where stock would not sell, it also lowers
the green and yellow zones.
"""

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from .. import green_zone
from ..branches import branch_notes
from ..buffer import Buffer, Choice, CostFunction, Declined
from ..experiment import Outcomes
from ..sizing import Sizing
from ..tradeoff import Amounts, Tradeoff

# The yellow zone is lowered only if that saves this share of the cost.
_CLEAR_SAVING = 0.02
# A note says so if more than this share of what is bought would expire.
_NOTABLE_WASTE = 0.005


def size(buffer: Buffer) -> Choice | Declined:
    if declined := unpriced(buffer):
        return declined
    assert buffer.futures is not None
    lowered = green_zone.lower(buffer, buffer.futures)
    sizing, tradeoff, usual = buffer.sizing, buffer.tradeoff, buffer.zones.yellow
    assert tradeoff is not None
    least = buffer.least_red if buffer.expects_demand else 0.0
    level = _cheapest(buffer, tradeoff, usual + least)
    waits = branch_notes(sizing)
    if level < usual + least:
        buffer.lower(yellow=max(level - least, 0.0))
        values = {"yellow": buffer.zones.yellow, "usual": usual}
        lowered += () if waits else (Note(Code.YELLOW_LOWERED, values),)
    red = max(level - buffer.zones.yellow, least)

    cost = _cost_function(buffer, tradeoff)
    code = Code.LEAST_EXPECTED_COST if red > least * 1.001 else Code.NO_RED_ZONE_NEEDED
    values = {
        "margin": sizing.unit_shortage_cost,
        "holding_cost": sizing.unit_holding_cost,
    }
    notes = (Note(code, values), *lowered, *_waste_notes(sizing, tradeoff, level))
    if least and cost(np.array([red]))[2][0] > sizing.unit_shortage_cost * max(
        tradeoff.demand, buffer.yearly_demand
    ):
        notes += (Note(Code.CHEAPEST_WITHOUT_STOCK),)
    notes += (*waits, *buffer.shortage_notes(), *buffer.demand_notes)
    return Choice(red, notes, cost, red)


def unpriced(buffer: Buffer) -> Declined | None:
    """Say what is missing, if no yearly cost can be put on this buffer."""
    missing = buffer.missing_prices()
    if not buffer.sizing.holding_rate + buffer.sizing.obsolescence_rate:
        missing += (Note(Code.HOLDING_RATE_MISSING),)
    if missing or buffer.futures is None:
        return Declined(missing or (Note(Code.NO_DEMAND_TO_SIZE),))
    return None


def priced(buffer: Buffer, red: float, notes: tuple[Note, ...] = ()) -> Choice:
    """Return another rule's red zone, with this rule's costs if they are known."""
    if unpriced(buffer) or (tradeoff := buffer.tradeoff) is None:
        return Choice(red, notes)
    cheapest = max(_cheapest(buffer, tradeoff, 0) - buffer.zones.yellow, 0.0)
    return Choice(red, notes, _cost_function(buffer, tradeoff), cheapest)


def of_classic(buffer: Buffer, tradeoff: Tradeoff) -> tuple[float, float]:
    """Return the cost and risk of the classic zones, beside a lowered green zone."""
    assert tradeoff.rival is not None
    total = _costs(buffer.sizing, tradeoff.rival)[2]
    return float(total[0]), max(float(tradeoff.rival.risk[0]), buffer.least_risk)


def _costs(
    sizing: Sizing, outcomes: Amounts | Outcomes
) -> tuple[Floats, Floats, Floats]:
    holding = (
        sizing.unit_holding_cost * outcomes.stock + sizing.unit_cost * outcomes.expired
    )
    shortage = sizing.unit_shortage_cost * outcomes.short
    return holding, shortage, holding + shortage + sizing.order_cost * outcomes.orders


def _cost_function(buffer: Buffer, tradeoff: Tradeoff) -> CostFunction:
    sizing, yellow = buffer.sizing, buffer.zones.yellow
    return lambda reds: _costs(sizing, tradeoff.at(reds + yellow))


def _cheapest(buffer: Buffer, tradeoff: Tradeoff, usual: float) -> float:
    """The cheapest reorder level. It is below `usual` only for a clear saving."""
    levels = np.append(tradeoff.candidates, usual)
    if buffer.sizing.whole_units:
        levels = np.concatenate((np.ceil(levels - 1e-6), np.floor(levels[levels >= 1])))
    costs = _costs(buffer.sizing, tradeoff.at(levels))[2]
    if not usual:
        costs[levels <= 0] = np.inf
    costs[levels < usual] *= 1 + _CLEAR_SAVING
    return float(levels[costs.argmin()])


def _waste_notes(sizing: Sizing, tradeoff: Tradeoff, level: float) -> tuple[Note, ...]:
    if not sizing.shelf_life:
        return ()
    [expired] = tradeoff.at(np.array([level])).expired
    if expired <= _NOTABLE_WASTE * tradeoff.demand:
        return ()
    share = float(expired / (expired + tradeoff.demand))
    return (
        Note(Code.STOCK_EXPIRES, {"days": float(sizing.shelf_life), "share": share}),
    )
