"""Compare the inputs of two results: which of them differ, and which caused the change."""

from typing import Any

from ..engine import Code

# An input that moved by less than this share did not cause the change.
NOTABLE = 0.05
FIGURES = ("lead_time", "unit_cost", "unit_price")
LATENESS = ("lead_time_delay", "lead_time_spread")
# Inputs that drift by themselves, and so do not end the dead band's hold.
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
    """The names of the inputs that differ. One that a later release added does not."""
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
    """The likeliest cause, from the inputs ``before`` and a new result's ``values``."""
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
