"""How a buffer bridges a closure of its vendor or factory.

The closures are stored with the result, and the yellow zone reads them from there. They
change neither the forecast nor the ADU, so scores and components do not see them.
"""

import math
from collections.abc import Sequence

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis import closures, projection
from ...engine.common.arrays import Floats
from ..supply.closed_days import arrival_steps


def closures_in_use(buffer: models.Model) -> list[list[str]]:
    """Return the closures of the result in use, if the zones allow for closures."""
    inputs = buffer.forecast_result_id.inputs or {}
    stored = inputs.get("place", {}).get("closures")
    return stored if stored and bridges_closures(buffer) else []


def bridges_closures(buffer: models.Model) -> bool:
    return bool(
        buffer.forecast_enabled
        and buffer.forecast_result_id
        and buffer.replenish_method != "replenish_override"
    )


def bridging_stock(
    buffer: models.Model, shut: Sequence[Sequence[str]], steps: int
) -> Floats:
    """Return what the closures ``shut`` add to the yellow zone on each coming day."""
    result = buffer.forecast_result_id
    sizing, rates = result.inputs["sizing"], engine.Rates.from_dict(result.rates)
    notice = max(closures.NOTICE_DAYS, math.ceil(sizing["review_days"]))
    lead_time = sizing["lead_time"] + max(sizing["lead_time_delay"], 0)
    usual, delayed = (
        arrival_steps(
            buffer, rates.calendar, steps + notice, math.ceil(lead_time), some
        )
        for some in ((), shut)
    )
    today = buffer.warehouse_id._forecast_today()
    safety = result.red_zone_qty
    if not sizing["has_yellow"]:
        safety = max(safety - result.adu * sizing["lead_time"], 0)
    extra = closures.bridging_stock(
        projection.daily_demand(rates, today, int(delayed.max()) + 1),
        usual,
        delayed,
        safety=safety,
        notice=notice,
        shelf_life=int(sizing.get("shelf_life", 0)),
    )
    return np.round(extra, 0 if result.whole_units else 2)
