"""The sentences that say what the switch has saved, and what more service would cost."""

from collections.abc import Mapping

from odoo import api
from odoo.tools import LazyTranslate

from ..engine.analysis.outcome import LEAST_DAYS, POINT, NextPoint
from ..engine.common.calendars import DAYS_A_YEAR
from .sentences import Writer, quantity

_lt = LazyTranslate(__name__)

CAVEATS = {
    "waiting": _lt("Buffers left out because they switched too recently: %s."),
    "unbooked": _lt("Buffers left out because their stock is not in the books: %s."),
    "unpriced": _lt("Buffers left out for want of a cost or price: %s."),
    "to_order": _lt("Buffers left out because they were supplied to order before: %s."),
    "stand_in": _lt(
        "Buffers whose former method is unknown or cannot be replayed, so that a moving "
        "average stood in: %s."
    ),
    "no_curve": _lt(
        "Buffers that do not count towards one more point, because their red zone has "
        "no yearly cost: %s."
    ),
}


def saving(
    writer: Writer, days: int, saved: float, likely: tuple[float, float] | None
) -> str:
    env = writer.env
    if likely is None:
        return str(
            env._(
                "Too early to tell. It takes %(needed)s days from the first delivery under "
                "the new zones, and there are %(days)s so far.",
                needed=LEAST_DAYS,
                days=days,
            )
        )
    low, high = likely
    values = {
        "days": days,
        "money": writer.estimate(abs(saved)),
        "low": writer.estimate(abs(low)),
        "high": writer.estimate(abs(high)),
    }
    if low > 0:
        text = env._(
            "In %(days)s days the switch has saved about %(money)s, probably from "
            "%(low)s to %(high)s.",
            **values,
        )
    elif high < 0:
        text = env._(
            "In %(days)s days you have spent about %(money)s more than the former "
            "settings would have, probably from %(high)s to %(low)s.",
            **values,
        )
    elif days < DAYS_A_YEAR:
        text = env._(
            "Too early to tell. After %(days)s days, it is from %(low)s dearer to "
            "%(high)s cheaper.",
            **values,
        )
    else:
        text = env._(
            "No clear difference: from %(low)s dearer to %(high)s cheaper.", **values
        )
    return str(text)


def next_point(writer: Writer, point: NextPoint | None) -> str:
    env = writer.env
    if point is None:
        return str(env._("More stock would not serve noticeably more of the demand."))
    digits = 1 if point.gain >= POINT / 2 else 2
    text = env._(
        "To serve %(higher)s%% of demand instead of the %(now)s%% that today's zones "
        "should, you would need about %(stock)s more stock. It would cost %(holding)s a "
        "year to hold, and avoid %(avoided)s of shortages.",
        now=quantity(env, 100 * point.service, digits),
        higher=quantity(env, 100 * (point.service + point.gain), digits),
        stock=writer.estimate(point.stock),
        holding=writer.estimate(point.holding),
        avoided=writer.estimate(point.avoided),
    )
    if point.gain < POINT:
        return f"{env._('A whole point is out of reach.')} {text}"
    return str(text)


def caveats(env: api.Environment, counts: Mapping[str, int]) -> str:
    return "\n".join(
        str(env._(text)) % counts[key]
        for key, text in CAVEATS.items()
        if counts.get(key)
    )
