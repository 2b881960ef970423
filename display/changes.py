"""Why a result differs from the values before it, in one sentence."""

from typing import Any

from .sentences import Writer, number, percent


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
        "events": lambda: env._("An event was added, changed or removed."),
        "closures": lambda: env._(
            "A closure of the vendor or factory was added, changed or removed, or is over."
        ),
        "driver": lambda: env._("The driver's planned or past values changed."),
        "corrections": lambda: env._("Past demand was corrected."),
        "settings": lambda: env._("A setting or the imported history changed."),
        "calendar": lambda: env._("The working days or the time zone changed."),
        "lateness": lambda: env._("Supply comes more or less punctually than before."),
        "branches": lambda: env._("The zones of its branches have changed."),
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
