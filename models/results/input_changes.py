"""Compare the inputs of two results: which of them differ, and which caused the change."""

import json
from typing import Any

from ...engine import Code

# The key, among the groups of inputs, of the add-on's version. The oldest results have none.
RELEASE = "release"
# An input that changed by less than this share is not named as the cause.
NOTABLE = 0.05
FIGURES = ("lead_time", "unit_cost", "unit_price")
LATENESS = ("lead_time_delay", "lead_time_spread")
BRANCHES = ("branch_share", "branch_cover")
# Inputs that change without a planner's action. The dead band still applies when they do.
DRIFTING = {
    "unit_cost",
    "unit_price",
    "shortage_penalty",
    "lead_time_delay",
    "lead_time_spread",
    "notice",
    *BRANCHES,
}
# What the company's other buffers tell moves slowly, and is taken up by the weekly sizing.
# A new figure must not make every buffer of the company due at once.
UNWATCHED = {"peer_deviation", "peer_stop_rate", "peer_surprise"}
# Scheduled runs skip a forecast that never ended for this many days, unless an input changes.
PAUSE_DAYS = 28


def _moved(old: float, new: float) -> float:
    return abs(new - old) / (max(abs(old), abs(new)) or 1)


def _differ(old: Any, new: Any) -> bool:
    """Compare two values as they would be stored: JSON makes a list of a tuple."""
    return bool(
        old != new and json.loads(json.dumps(old)) != json.loads(json.dumps(new))
    )


def changed_inputs(before: dict[str, Any], now: dict[str, Any]) -> set[str]:
    """Return the names of the inputs that differ.

    An input that only one side has is a change, unless the two sides come from different
    releases. So an upgrade that adds an input makes no result stale.

    >>> changed_inputs({"sizing": {"cost": 1}}, {"sizing": {"cost": 1, "life": 9}})
    {'life'}
    >>> changed_inputs({"sizing": {}}, {"release": "2", "sizing": {"life": 9}})
    set()
    """
    same_release = before.get(RELEASE) == now.get(RELEASE)
    changed: set[str] = set()
    for group in (before.keys() | now.keys()) - {RELEASE}:
        old, new = before.get(group, {}), now.get(group, {})
        if old != new:
            changed |= {n for n in old.keys() & new.keys() if _differ(old[n], new[n])}
            if same_release:
                changed |= old.keys() ^ new.keys()
    return changed - UNWATCHED


def cause(
    before: dict[str, Any] | None,
    values: dict[str, Any],
    old_adu: float,
    old_red: float,
) -> dict[str, Any]:
    """Return the most likely cause of a change, as a code and its values.

    ``before`` are the previous result's inputs, and ``values`` are the new result's.
    """
    if not before:
        return {"code": "first"}
    now = values["inputs"]
    for name in FIGURES:
        old, new = before["sizing"][name], now["sizing"][name]
        if _moved(old, new) > NOTABLE:
            return {"code": name, "old": old, "new": new}
    changed = changed_inputs(before, now)
    for name in ("overrides", "corrections", "events"):
        if name in changed:
            return {"code": name}
    if "driver_values" in changed and "driver_id" not in changed:
        return {"code": "driver"}
    if changed & {"time_zone", "working_days"}:
        return {"code": "calendar"}
    if changed - {*FIGURES, *LATENESS, *BRANCHES, "shortage_penalty"}:
        return {"code": "settings"}
    if _moved(old_adu, values["adu"]) > max(
        NOTABLE, _moved(old_red, values["red_zone_qty"]) / 2
    ):
        shifted = any(note["code"] == Code.LEVEL_SHIFT for note in values["notes"])
        return {
            "code": "level" if shifted else "demand",
            "old": old_adu,
            "new": values["adu"],
        }
    if changed & set(LATENESS):
        return {"code": "lateness"}
    if changed & set(BRANCHES):
        return {"code": "branches"}
    return {"code": "risk", "old": old_red, "new": values["red_zone_qty"]}
