"""The alternative of What If that spreads a stock budget over the buffers."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis.budget import Option
from ...models.base.transactions import dry_run

# The service targets on the service curve. A budget picks one of them for each buffer.
LADDER = (0.5, 0.8, 0.9, 0.95, 0.98, 0.995)


def adopted_options(
    buffers: models.Model, settings: dict[int, dict[str, Any]]
) -> dict[int, list[Option]]:
    """Return, by buffer id, what adopting its ``settings`` gives at each service target.

    They are really adopted and rolled back. So the stock targets hold all that the zones
    do, such as overrides, open orders, closures, end dates and limits.
    """
    options: dict[int, list[Option]] = {id_: [] for id_ in buffers.ids}
    with dry_run(buffers.env):
        for target in LADDER:
            chosen = {
                str(id_): own | {"service_target": target}
                for id_, own in settings.items()
            }
            adoption = buffers.env["ddmrp.forecast.apply"].create({"settings": chosen})
            adoption._work_on(buffers)
            for buffer in buffers.sudo():
                options[buffer.id].append(_option_in_use(buffer))
    return options


def _option_in_use(buffer: models.Model) -> Option:
    """Return the cost of the buffer's stock target, and of its shortages in a year."""
    result, shortage = buffer.forecast_result_id, 0.0
    if curve := result and result.sizing["curve"]:
        shortage = np.interp(result.red_zone_qty, curve["red_zones"], curve["shortage"])
    return buffer.on_hand_target_position * max(buffer.sizing_cost, 0), float(shortage)


class Budget:
    """A budget, spread as it would have been when the replay began, and as it is today.

    Attributes:
        plan: Today's allocation, which Adopt gives.
        can_grow: Whether more money would cut the shortages of any buffer.
    """

    def __init__(self, rows: Iterable[list[Any]], amount: float) -> None:
        """Each of ``rows`` has a buffer's id, its options then, and its options today."""
        options = {id_: own for id_, *own in rows}
        then, self.plan = (
            engine.spread_budget([own[when] for own in options.values()], amount)
            for when in (0, 1)
        )
        choices = zip(then.choices, self.plan.choices, strict=True)
        self._choices = dict(zip(options, choices, strict=True))
        self.can_grow = any(
            shortage < now[self._choices[id_][1]][1]
            for id_, (_then, now) in options.items()
            for _value, shortage in now
        )

    def add_to(self, row: dict[str, Any]) -> None:
        """Add this alternative to a buffer's row."""
        scored, adopted = self._choices[row["id"]]
        row["tallies"]["budget"] = row["ladder"][scored]
        row["spans"]["budget"] = row["spans"][str(LADDER[scored])]
        row["settings"]["budget"] = {
            **row["settings"]["service_level"],
            "service_target": LADDER[adopted],
        }
