"""Where a chart marks events, and what an event's form says about its dates."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date, timedelta

from odoo import api
from odoo.tools import format_date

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


def coming_holidays(
    env: api.Environment, days: Sequence[tuple[str, date]], today: date
) -> str:
    """One line for each day off in the next twelve months."""
    return "\n".join(
        f"{format_date(env, day)}: {name}"
        for name, day in days
        if today <= day < today + timedelta(365)
    )


def unknown_dates(env: api.Environment, years: list[int], region: str) -> str | bool:
    """Say for which ``years`` and which ``region`` no dates are known, if for any."""
    lines = []
    if years:
        lines.append(
            env._(
                "Dates are missing for %s. Enter those as single events of the same name.",
                ", ".join(map(str, years)),
            )
        )
    if region:
        lines.append(
            env._(
                "The holidays of %s are not known, so those of most of the country are used.",
                region,
            )
        )
    return "\n".join(lines) or False
