"""The red-zone rules, and the one path that runs them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..common.checks import check_choice
from ..common.errors import EngineError
from ..common.notes import Code, Note
from ..forecasting.outlook import Outlook
from . import whole_units
from .buffer import Buffer, Choice, Declined
from .limits import limited
from .rules import classic, days_of_cover, expected_cost, monte_carlo, service_level
from .sizing import CostCurve, RedZone, Sizing
from .zones import whole_zones

RULES: dict[str, Callable[[Buffer], Choice | Declined]] = {
    "classic": classic.size,
    "expected_cost": expected_cost.size,
    "monte_carlo": monte_carlo.size,
    "service_level": service_level.size,
    "days_of_cover": days_of_cover.size,
}

_CURVE_STEPS = np.linspace(0, 1, 38)
# Off by this factor, an order size costs a quarter more than the best one.
_FAR_FROM_BEST = 2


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
    return [_size(buffer) for buffer in list(map(Buffer, outlooks, sizings))]


def _size(buffer: Buffer) -> RedZone:
    choice = RULES[buffer.sizing.method](buffer)
    if isinstance(choice, Declined):
        if buffer.whole:
            buffer = Buffer(buffer.outlook, replace(buffer.sizing, method="classic"))
        kept = replace(classic.size(buffer), notes=choice.notes)
        return _result(buffer, "classic", _with_whole_costs(buffer, kept))
    method = buffer.sizing.method
    if method != "monte_carlo":
        choice = _with_whole_costs(buffer, choice)
    if buffer.whole:
        choice = whole_units.rounded(buffer, choice)
    if method != "classic":
        choice = whole_units.reordering(buffer, limited(buffer, choice))
        choice = replace(choice, notes=choice.notes + _order_quantity_notes(buffer))
    return _result(buffer, method, choice)


def _with_whole_costs(buffer: Buffer, choice: Choice) -> Choice:
    if choice.cost is None or not buffer.sizing.whole_units:
        return choice
    return replace(choice, cost=whole_units.with_no_stock(buffer, choice.cost))


def _order_quantity_notes(buffer: Buffer) -> tuple[Note, ...]:
    """The economic order quantity, if the green zone is far from it."""
    sizing, green = buffer.sizing, buffer.zones.green
    ordering = sizing.order_cost * buffer.yearly_demand
    if not ordering or not sizing.unit_holding_cost:
        return ()
    best = math.sqrt(2 * ordering / sizing.unit_holding_cost)
    if buffer.whole:
        best = whole_zones(0, best)[1]
    if best / _FAR_FROM_BEST <= green <= best * _FAR_FROM_BEST:
        return ()
    return (Note(Code.ECONOMIC_ORDER_QUANTITY, {"quantity": best, "green": green}),)


def _result(buffer: Buffer, method: str, choice: Choice) -> RedZone:
    # The red zone that, under this yellow zone, orders when the classic buffer does.
    as_classic = buffer.classic.red
    if buffer.sizing.whole_units:
        level = whole_units.round_up(buffer.classic.top_of_yellow)
        as_classic = max(level - buffer.zones.yellow, 0.0)
    red = as_classic if method == "classic" else choice.quantity
    curve = _curve(buffer, choice, [red, as_classic])
    costs = dict(zip(curve.red_zones, curve.total, strict=True)) if curve else {}
    return RedZone(
        quantity=choice.quantity,
        method=method,
        classic=buffer.classic.red,
        yellow=buffer.zones.yellow,
        green=buffer.zones.green,
        notes=choice.notes,
        stockout_risk=_risk(buffer, red),
        classic_stockout_risk=_risk(buffer, as_classic),
        cost=costs.get(red),
        classic_cost=costs.get(as_classic),
        curve=curve,
        fits=choice.fits,
    )


def _risk(buffer: Buffer, red: float) -> float | None:
    if buffer.demand is None:
        return None
    if whole_units.never_orders(buffer, red):
        return 1.0
    return buffer.demand.risk(red + buffer.zones.yellow)


def _curve(buffer: Buffer, choice: Choice, marks: list[float]) -> CostCurve | None:
    """From zero to well past the cheapest red zone and the `marks`."""
    if choice.cost is None:
        return None
    reach = 1.6 * max(choice.cheapest, *marks) or 1
    red = np.concatenate((_CURVE_STEPS * reach, [choice.cheapest]))
    if buffer.sizing.whole_units:
        yellow = buffer.zones.yellow
        red, marks = np.ceil(red + yellow) - yellow, [0.0, *marks]
    red = np.array(sorted({*red.tolist(), *marks}))
    return CostCurve(*(tuple(part.tolist()) for part in (red, *choice.cost(red))))
