"""Why a result differs from the values before it, in one sentence."""

from typing import Any

from ..engine import Code
from .sentences import Writer, number, percent

# An input that moved by less than this share did not cause the change.
NOTABLE = 0.05
FIGURES = ("lead_time", "unit_cost", "unit_price")
LATENESS = ("lead_time_delay", "lead_time_spread")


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


def sentence(writer: Writer, stored: dict[str, Any]) -> str:
    env, code = writer.env, stored["code"]
    old, new = stored.get("old", 0), stored.get("new", 0)
    amounts = {"old": number(env, old), "new": number(env, new)}
    money = {"old": writer.money(old), "new": writer.money(new)}
    share = percent(env, abs(new / old - 1)) if old else ""
    if code == "demand":
        code = "started" if not old else "up" if new > old else "down"
    elif code == "risk":
        code = "riskier" if new > old else "safer" if new < old else "same"
    texts = {
        "first": lambda: env._("This is the buffer's first forecast."),
        "lead_time": lambda: env._(
            "The lead time went from %(old)s to %(new)s days.", **amounts
        ),
        "unit_cost": lambda: env._("The cost went from %(old)s to %(new)s.", **money),
        "unit_price": lambda: env._("The price went from %(old)s to %(new)s.", **money),
        "overrides": lambda: env._("An override was added, changed or removed."),
        "corrections": lambda: env._("Past demand was corrected."),
        "settings": lambda: env._("A setting or the imported history changed."),
        "lateness": lambda: env._("Supply comes more or less punctually than before."),
        "level": lambda: env._("Demand has moved to a new level."),
        "started": lambda: env._("Demand has begun."),
        "up": lambda: env._(
            "Demand over the lead time is forecast to be %s higher.", share
        ),
        "down": lambda: env._(
            "Demand over the lead time is forecast to be %s lower.", share
        ),
        "riskier": lambda: env._("Demand has become harder to predict."),
        "safer": lambda: env._("Demand has become easier to predict."),
        "same": lambda: env._("Little has changed."),
    }
    return str(texts[code]())
