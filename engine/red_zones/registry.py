"""The red-zone rules, and the one path that runs them."""

from collections.abc import Callable, Sequence

import numpy as np

from ..checks import check_choice
from ..errors import EngineError
from ..outlook import Outlook
from . import classic, expected_cost, monte_carlo
from .buffer import Buffer, Choice, Declined
from .sizing import CostCurve, RedZone, Sizing

RULES: dict[str, Callable[[Buffer], Choice | Declined]] = {
    "classic": classic.size,
    "expected_cost": expected_cost.size,
    "monte_carlo": monte_carlo.size,
}

_CURVE_STEPS = np.linspace(0, 1, 38)


def size_red_zones(
    outlooks: Sequence[Outlook], sizings: Sequence[Sizing]
) -> list[RedZone]:
    """Size one red zone for each pair. Nothing is forecast again."""
    if len(outlooks) != len(sizings):
        raise EngineError(
            f"Each forecast needs one sizing: got {len(outlooks)} and {len(sizings)}."
        )
    for sizing in sizings:
        check_choice("red zone method", sizing.method, RULES)
    return [_size(Buffer(*pair)) for pair in zip(outlooks, sizings, strict=True)]


def _size(buffer: Buffer) -> RedZone:
    method, zones = buffer.sizing.method, buffer.classic
    choice = RULES[method](buffer)
    notes = choice.notes
    if isinstance(choice, Declined):
        method, choice = "classic", classic.size(buffer)
    curve = _curve(choice, zones.red)
    costs = dict(zip(curve.red_zones, curve.total, strict=True)) if curve else {}
    return RedZone(
        quantity=choice.quantity,
        method=method,
        classic=zones.red,
        yellow=zones.yellow,
        green=zones.green,
        notes=notes,
        stockout_risk=buffer.stockout_risk(choice.quantity),
        classic_stockout_risk=buffer.stockout_risk(zones.red),
        cost=costs.get(choice.quantity),
        classic_cost=costs.get(zones.red),
        curve=curve,
        fits=choice.fits,
    )


def _curve(choice: Choice, classic_red: float) -> CostCurve | None:
    """From zero to well past the chosen, the cheapest and the classic red zone."""
    if choice.cost is None:
        return None
    marks = [choice.quantity, choice.cheapest, classic_red]
    red = np.union1d(_CURVE_STEPS * (1.6 * max(marks) or 1), marks)
    return CostCurve(*(tuple(part.tolist()) for part in (red, *choice.cost(red))))
