# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""The levels that the demo's buyers ordered to, from what they knew on the day.

They used the classic zones until the switch, and the forecast's zones since.
"""

from datetime import date, timedelta
from typing import Any

import numpy as np

from .. import engine
from .item import Item

# The buffers have used the forecast for this many whole weeks.
WEEKS = 16
ORDER_CYCLE = 7
PAST_DAYS = 120
# The buyers made up for this share of the coming demand, as it was a year before. They did
# not for the buffers that are still classic, so a replay of those is near to their past.
REMEMBERED = 0.75
FACTORS = {"short": 0.75, "medium": 0.5, "long": 0.25}
VARIABILITY = {"medium": 0.5, "high": 0.75}
# A component without a price is sized as if it sold for this many times its cost.
MARKUP = 4


def switch_day(today: date) -> date:
    return today - timedelta(today.weekday(), weeks=WEEKS)


def profile_of(item: Item) -> tuple[str, str]:
    """Return the classes of the item's lead time and of its variability."""
    lead = (
        "short" if item.lead_time <= 7 else "medium" if item.lead_time <= 21 else "long"
    )
    rare = item.demand.any() and (item.demand > 0).mean() < 0.4
    return lead, "high" if rare else "medium"


def levels(
    item: Item, demand: np.ndarray, day: int, today: date
) -> tuple[float, float]:
    """Return the reorder level and the level to order up to, on ``day`` of the ``demand``."""
    if item.rule:
        return item.rule
    known = demand[: max(day, 1)]
    lead, variability = profile_of(item)
    given: dict[str, Any] = {
        "lead_time": item.lead_time,
        "lead_time_factor": FACTORS[lead],
        "variability_factor": VARIABILITY[variability],
        "order_cycle": ORDER_CYCLE,
        "minimum_order": item.minimum,
    }
    adu = float(known[-PAST_DAYS:].mean())
    if day > 365 and item.sizing != "classic":
        adu = max(adu, REMEMBERED * float(known[-365:][: 14 + item.lead_time].mean()))
    zones = engine.zones(adu, **given)
    if item.sizing != "classic" and item.start + timedelta(day) >= switch_day(today):
        request = engine.DemandRequest(item.start, known, lead_time=item.lead_time)
        [outlook] = engine.forecast_demand([request])
        adu = outlook.adu(outlook.today, max(item.lead_time, 1))
        sizing = engine.Sizing(
            item.sizing,
            adu=adu,
            unit_cost=item.cost,
            unit_price=item.price or MARKUP * item.cost,
            lead_time_delay=item.delay,
            **given,
        )
        [red] = engine.size_red_zones([outlook], [sizing])
        zones = engine.Zones(red.quantity, red.yellow, red.green)
    # Orders go out once a week, so each is placed half a week early on average.
    early = adu * ORDER_CYCLE / 2
    return zones.top_of_yellow + 2 * early, zones.top_of_green + early
