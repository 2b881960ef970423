"""Compare the inputs of two results: which of them differ, and which caused the change."""

from typing import Any

from ..engine import Code

# An input that changed by less than this share is not named as the cause.
NOTABLE = 0.05
FIGURES = ("lead_time", "unit_cost", "unit_price")
LATENESS = ("lead_time_delay", "lead_time_spread")
# Inputs that change without a planner's action. The dead band still applies when they do.
DRIFTING = {
    "unit_cost",
    "unit_price",
    "shortage_penalty",
    "lead_time_delay",
    "lead_time_spread",
}


def _moved(old: float, new: float) -> float:
    return abs(new - old) / (max(abs(old), abs(new)) or 1)


def changed_inputs(before: dict[str, Any], now: dict[str, Any]) -> set[str]:
    """Return the names of the inputs that differ. An input that only one side has is ignored."""
    return {
        name
        for group, inputs in before.items()
        for name, value in inputs.items()
        if now.get(group, {}).get(name, value) != value
    }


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
    for name in ("overrides", "corrections"):
        if name in changed:
            return {"code": name}
    if changed - {*FIGURES, *LATENESS, "shortage_penalty"}:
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
    return {"code": "risk", "old": old_red, "new": values["red_zone_qty"]}
