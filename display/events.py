"""Where a chart marks events."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date

from odoo import api

from .. import engine
from ..engine.forecasting.events.reasons import by_importance

# A chart has this many markers for events. If there are more kinds, they share the last.
MOST_KINDS = 3


def marks(
    env: api.Environment,
    outlook: engine.Outlook,
    starts: Sequence[date],
    heights: Sequence[float | None],
) -> list[tuple[str, dict[date, float]]]:
    """Return a label for each kind of event, and a point for each period that it touches.

    ``starts`` are the first days of the periods drawn, and ``heights`` their demand.
    """
    end = starts[-1] + (starts[-1] - starts[max(len(starts) - 2, 0)])
    touched: dict[str, set[int]] = {
        effect.name: set() for effect in by_importance(outlook.event_effects)
    }
    for event in outlook.events:
        if event.first < end:
            first = max(bisect_right(starts, event.first) - 1, 0)
            periods = range(first, bisect_right(starts, event.last))
            touched.setdefault(event.name, set()).update(periods)
    kinds = [(name, periods) for name, periods in touched.items() if periods]
    if len(kinds) > MOST_KINDS:
        others = set().union(*(periods for _name, periods in kinds[MOST_KINDS - 1 :]))
        kinds[MOST_KINDS - 1 :] = [(env._("Other events"), others)]
    return [
        (name, {starts[n]: heights[n] or 0.0 for n in sorted(periods)})
        for name, periods in kinds
    ]
