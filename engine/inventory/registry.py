"""The red-zone rules, and the one path that runs them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..common.checks import check_choice
from ..common.errors import EngineError
from ..common.notes import Code, Note
from ..forecasting.outlook import Outlook
from . import green_zone, whole_units
from .buffer import Buffer, Choice, Declined
from .limits import limited
from .plausibility import not_too_high, not_too_low
from .rules import (
    classic,
    days_of_cover,
    expected_cost,
    monte_carlo,
    rahman,
    service_level,
)
from .sizing import CostCurve, RedZone, Sizing

RULES: dict[str, Callable[[Buffer], Choice | Declined]] = {
    "classic": classic.size,
    "expected_cost": expected_cost.size,
    "monte_carlo": monte_carlo.size,
    "service_level": service_level.size,
    "days_of_cover": days_of_cover.size,
    "rahman": rahman.size,
}

# The points of a cost curve, as shares of its width.
_CURVE_STEPS = np.linspace(0, 1, 38)


def size_red_zones(
    outlooks: Sequence[Outlook], sizings: Sequence[Sizing]
) -> list[RedZone]:
    """Size one buffer for each outlook and its sizing. Nothing is forecast again.

    Args:
        outlooks: Forecasts from `forecast_demand`.
        sizings: The settings of the same buffers, in the same order.

    >>> from datetime import date
    >>> from .. import DemandRequest, forecast_demand
    >>> outlooks = forecast_demand([DemandRequest(date(2024, 1, 1), [10] * 200)])
    >>> [red] = size_red_zones(outlooks, [Sizing("days_of_cover", 7, 10, cover_days=3)])
    >>> red.quantity, red.yellow, red.green
    (30.0, 70.0, 35.0)
    """
    if len(outlooks) != len(sizings):
        raise EngineError(
            f"Each forecast needs one sizing: got {len(outlooks)} and {len(sizings)}."
        )
    for sizing in sizings:
        check_choice("red zone method", sizing.method, RULES)
    return list(map(_size, map(Buffer, outlooks, sizings)))


def _size(buffer: Buffer) -> RedZone:
    method = buffer.sizing.method
    choice = RULES[method](buffer)
    if isinstance(choice, Declined):
        buffer = Buffer(buffer.outlook, replace(buffer.sizing, method="classic"))
        return _result(
            buffer, "classic", replace(classic.size(buffer), notes=choice.notes)
        )
    if method != "classic":
        if buffer.whole:
            choice = whole_units.rounded(buffer, choice)
        # A planner's cap wins over the lower check. A floor by service is simulated too.
        choice = not_too_high(buffer, limited(buffer, not_too_low(buffer, choice)))
        choice = _never_zero(buffer, choice)
        choice = replace(choice, notes=choice.notes + green_zone.advice(buffer))
    return _result(buffer, method, choice)


def _never_zero(buffer: Buffer, choice: Choice) -> Choice:
    """`ddmrp` shows an empty shelf as green when the red zone is 0, even under a cap."""
    if choice.quantity > 0 or not buffer.expects_demand:
        return choice
    notes = (*choice.notes, Note(Code.RAISED_TO_REORDER))
    return replace(choice, quantity=buffer.least_red, notes=notes)


def _result(buffer: Buffer, method: str, choice: Choice) -> RedZone:
    zones, usual = buffer.zones, buffer.usual_zones
    # The red zone that, under this yellow zone, orders when the classic buffer does.
    as_classic = buffer.classic.red + (buffer.classic.yellow - zones.yellow)
    if buffer.sizing.whole_units:
        level = whole_units.round_up(buffer.classic.top_of_yellow)
        as_classic = max(level - zones.yellow, 0.0)
    red = as_classic if method == "classic" else choice.quantity
    curve = _curve(buffer, choice, [red, as_classic])
    costs = dict(zip(curve.red_zones, curve.total, strict=True)) if curve else {}
    classic_cost, classic_risk = costs.get(as_classic), buffer.risk(as_classic)
    if zones.green < usual.green and buffer.tradeoff:
        # The classic buffer keeps its own green zone, so it is not on the curve.
        classic_cost, classic_risk = expected_cost.of_classic(buffer, buffer.tradeoff)
    return RedZone(
        quantity=choice.quantity,
        method=method,
        classic=buffer.classic.red,
        yellow=zones.yellow,
        green=zones.green,
        notes=choice.notes,
        stockout_risk=buffer.risk(red),
        classic_stockout_risk=classic_risk,
        cost=costs.get(red),
        classic_cost=classic_cost,
        curve=curve,
        fits=choice.fits,
        yellow_cap=zones.yellow if zones.yellow < usual.yellow else None,
        green_cap=zones.green if zones.green < usual.green else None,
        least_risk=buffer.least_risk,
    )


def _curve(buffer: Buffer, choice: Choice, marks: list[float]) -> CostCurve | None:
    """The costs from a red zone of 0 to well past the cheapest one and the `marks`."""
    if choice.cost is None:
        return None
    reach = 1.6 * max(choice.cheapest, *marks) or 1
    red = np.concatenate((_CURVE_STEPS * reach, [choice.cheapest]))
    if buffer.sizing.whole_units:
        yellow = buffer.zones.yellow
        red, marks = np.ceil(red + yellow) - yellow, [0.0, *marks]
    red = np.array(sorted({*red.tolist(), *marks}))
    return CostCurve(*(tuple(part.tolist()) for part in (red, *choice.cost(red))))
