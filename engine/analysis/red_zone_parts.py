"""How much of a red zone is there for demand, for late supply and for the review period.

The buffer is sized again with punctual supply, a daily review and a yellow zone. The
real settings are then put back one at a time, and each one's part is what it adds. The
risks do not simply add up, so the order matters: demand comes first, because every
buffer has it.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..common.notes import Code
from ..forecasting.outlook import Outlook
from ..inventory.registry import size_red_zones
from ..inventory.sizing import Sizing

LIMITS = (
    Code.FLOOR_QUANTITY,
    Code.FLOOR_DAYS,
    Code.FLOOR_SERVICE,
    Code.CAP_QUANTITY,
    Code.CAP_DAYS,
    Code.CAP_SERVICE,
)
# Each part, with the settings under which a buffer would not need it. The last one to be
# put back comes first.
_WITHOUT: dict[str, dict[str, Any]] = {
    "min_max": {"has_yellow": True},
    "review": {"review_days": 0},
    "supply": {"lead_time_delay": 0, "lead_time_spread": 0},
}


def classic_parts(quantity: float, variability_factor: float) -> dict[str, float]:
    """Split a classic red zone into its base and its safety, as `ddmrp` does.

    >>> classic_parts(75, 0.5)
    {'base': 50.0, 'safety': 25.0}
    """
    base = quantity / (1 + variability_factor)
    return {"base": base, "safety": quantity - base}


def split_red_zone(
    outlook: Outlook, sizing: Sizing, red_zone: Mapping[str, Any]
) -> dict[str, float]:
    """Return the parts of a red zone, in units. They add up to its quantity.

    Args:
        outlook: The forecast that the red zone was sized on.
        sizing: The settings that it was sized with.
        red_zone: What `RedZone.to_dict()` gave, in this release or an earlier one.

    The parts are `demand`, `supply`, `review`, `min_max` (the demand over the lead time,
    where there is no yellow zone to hold it), `limit` (what a floor or cap changed) and
    `least` (what stands in for a red zone of 0). Early supply and a cap are negative.
    The classic rule has the parts `base` and `safety` instead.

    >>> from datetime import date
    >>> from .. import DemandRequest, forecast_demand
    >>> [outlook] = forecast_demand([DemandRequest(date(2024, 1, 1), [10] * 200)])
    >>> sizing = Sizing("days_of_cover", 7, 10, cover_days=3, min_quantity=50)
    >>> [red] = size_red_zones([outlook], [sizing])
    >>> parts = split_red_zone(outlook, sizing, red.to_dict())
    >>> parts["demand"], parts["supply"], parts["limit"]
    (30.0, 0.0, 20.0)
    """
    quantity = red_zone["quantity"]
    if red_zone["method"] == "classic":
        return classic_parts(quantity, sizing.variability_factor)
    chosen = _chosen(red_zone)
    raised = any(note["code"] == Code.RAISED_TO_REORDER for note in red_zone["notes"])
    least = quantity if raised else 0.0
    return {
        **_rule_parts(outlook, sizing, chosen),
        "limit": quantity - least - chosen,
        "least": least,
    }


def _chosen(red_zone: Mapping[str, Any]) -> float:
    """The red zone as its rule chose it, before a limit changed it."""
    for note in red_zone["notes"]:
        if note["code"] in LIMITS:
            return float(note["values"]["wanted"])
        if note["code"] == Code.RAISED_TO_REORDER:
            return 0.0
    return float(red_zone["quantity"])


def _rule_parts(outlook: Outlook, sizing: Sizing, chosen: float) -> dict[str, float]:
    """Split `chosen`, the red zone that the rule gave."""
    steps = [sizing]
    for settings in _WITHOUT.values():
        steps.append(replace(steps[-1], **settings))
    distinct = list(dict.fromkeys(steps))
    if len(distinct) == 1 or not chosen:
        return {"demand": chosen, **dict.fromkeys(reversed(_WITHOUT), 0.0)}
    sized = size_red_zones([outlook] * len(distinct), distinct)
    heights = {
        step: _chosen(red.to_dict()) for step, red in zip(distinct, sized, strict=True)
    }
    whole, with_yellow, daily, punctual = (heights[step] for step in steps)
    # The simulation's noise can make a step come out a little below the one before it.
    # That part is 0, because only supply that comes early really saves stock.
    with_yellow = min(with_yellow, whole)
    daily = min(daily, with_yellow)
    if sizing.lead_time_delay >= 0:
        punctual = min(punctual, daily)
    # Sizing again need not give the stored figure: an earlier release may have made it,
    # and open orders are not stored. The safety stock is then shared in the same
    # proportions. The demand over the lead time is a known quantity, and is not scaled.
    min_max = min(whole - with_yellow, chosen)
    scale = (chosen - min_max) / with_yellow if with_yellow else 0.0
    supply, review = scale * (daily - punctual), scale * (with_yellow - daily)
    return {
        "demand": chosen - min_max - supply - review,
        "supply": supply,
        "review": review,
        "min_max": min_max,
    }
