"""Red zones for products that come in whole units.

`ddmrp` orders when net flow is strictly below the top of yellow. So a top of yellow
of 0.3 acts as 1, and one of 0 never orders stock.
"""

import math
from dataclasses import replace

import numpy as np

from ..common.arrays import Floats
from ..common.notes import Code, Note
from .buffer import Buffer, Choice, CostFunction
from .distribution import PRECISION

_BY_COST = ("expected_cost", "monte_carlo")


def round_up(quantity: float) -> float:
    return float(math.ceil(quantity - min(PRECISION * quantity, 0.01)))


def never_orders(buffer: Buffer, red: float) -> bool:
    """Whether demand is expected, and no stock would ever be ordered for it."""
    return (
        buffer.sizing.whole_units
        and red + buffer.zones.yellow <= 0
        and buffer.expects_demand
    )


def with_no_stock(buffer: Buffer, cost: CostFunction) -> CostFunction:
    """A yearly cost in which a top of yellow of 0 holds nothing and serves nothing."""
    lost = buffer.sizing.unit_shortage_cost * buffer.paying_demand

    def whole_cost(red: Floats) -> tuple[Floats, Floats, Floats]:
        none = red + buffer.zones.yellow <= 0
        holding, shortage, total = cost(red)
        return (
            np.where(none, 0, holding),
            np.where(none, lost, shortage),
            np.where(none, lost, total),
        )

    return whole_cost


def rounded(buffer: Buffer, choice: Choice) -> Choice:
    """The cheapest whole red zone under a rule of cost, else the next one up."""
    above = round_up(choice.quantity)
    if buffer.sizing.method not in _BY_COST or choice.cost is None:
        return replace(choice, quantity=above)
    candidates = np.array([math.floor(choice.quantity), above])
    if not buffer.zones.yellow and buffer.sizing.method == "expected_cost":
        candidates = np.union1d(candidates, [0, 1])
    red = float(candidates[choice.cost(candidates)[2].argmin()])
    notes = choice.notes
    if buffer.sizing.method == "expected_cost" and never_orders(buffer, red):
        notes = (Note(Code.CHEAPEST_WITHOUT_STOCK), *notes[1:])
    elif red and notes[0].code == Code.NO_RED_ZONE_NEEDED:
        notes = (*notes, Note(Code.RAISED_TO_REORDER))
    return replace(choice, quantity=red, notes=notes)


def reordering(buffer: Buffer, choice: Choice) -> Choice:
    """A top of yellow of at least 1, even over a cap, unless no stock is cheapest."""
    chosen = any(note.code == Code.CHEAPEST_WITHOUT_STOCK for note in choice.notes)
    if chosen or not never_orders(buffer, choice.quantity):
        return choice
    raised = Note(Code.RAISED_TO_REORDER)
    notes = (*(note for note in choice.notes if note != raised), raised)
    return replace(choice, quantity=1.0, notes=notes)
