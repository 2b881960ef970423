"""What the planned orders of other buffers take from a component or a warehouse.

Odoo reserves the goods when such an order is placed, so they leave the net flow in one
lump on that day, and not evenly as the forecast has them.
"""

from contextlib import suppress
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from odoo import models
from odoo.exceptions import UserError

from ...engine import EngineError
from ...engine.common.arrays import Floats
from ..network.parents import Parent, Parents
from ..results.schedule import ZoneSchedule

# The orders of more buffers than this even out, and planning them all would slow a form.
MOST_USERS = 12
# Plans are followed up so many levels. That also ends a circle, such as a component that is
# on one purchase order with its user.
MOST_LEVELS = 3
_level = ContextVar("level", default=0)


class Draws(NamedTuple):
    """What the users take by day: as their forecasts have it, and as they will order it."""

    even: Floats
    ordered: Floats


def planned_draws(schedules: list[ZoneSchedule]) -> dict[int, Draws]:
    """Return the draws by buffer id. A buffer that supplies no other has none."""
    level = _level.get()
    if level == MOST_LEVELS or not (users := _users([s.buffer for s in schedules])):
        return {}
    days, known = schedules[0].days, {one.buffer: one for one in schedules}
    theirs = {}
    for buffer in dict.fromkeys(
        user.buffer for some in users.values() for user in some
    ):
        # What a buffer takes that cannot be planned stays in the forecast.
        with suppress(UserError, EngineError):
            theirs[buffer] = known.get(buffer) or ZoneSchedule(buffer, days)
    token = _level.set(level + 1)
    try:
        plans = schedules[0].buffer._forecast_project(list(theirs.values()))
    finally:
        _level.reset(token)
    found = {}
    for buffer, some in users.items():
        even, ordered = np.zeros((2, days))
        for user in (user for user in some if user.buffer in theirs):
            even += user.factor * theirs[user.buffer].demand.forecast(days)
            ordered += user.factor * plans[user.buffer.id].ordered
        found[buffer.id] = Draws(even, ordered)
    return found


def _users(buffers: list[models.Model]) -> dict[models.Model, list[Parent]]:
    """Return the buffers that each one supplies, where those are few."""
    networks: dict[models.Model, Parents] = {}
    found = {}
    for buffer in buffers:
        product, house = buffer.product_id, buffer.warehouse_id
        if not (product.bom_line_ids or len(product.buffer_ids) > 1):
            continue
        if house not in networks:
            networks[house] = Parents(house)
        with suppress(UserError):
            users = [one for one in networks[house].of(buffer) if one.buffer]
            if 0 < len(users) <= MOST_USERS:
                found[buffer] = users
    return found
