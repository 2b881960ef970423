"""The words about where a buffer's demand comes from, and about the end of a product."""

from datetime import date
from typing import Any

from odoo import api
from odoo.tools import format_date

from .failures import translate
from .sentences import number

SOURCES_SHOWN = 8


def sources(env: api.Environment, inherited: dict[str, Any]) -> str:
    """One line for each parent or shop, the largest first."""
    if "problem" in inherited:
        return translate(env, inherited["problem"])
    found = sorted(inherited["sources"], key=lambda source: -source["quantity"])
    lines = [_source(env, source) for source in found[:SOURCES_SHOWN]]
    if len(found) > SOURCES_SHOWN:
        lines.append(env._("… and %s more.", len(found) - SOURCES_SHOWN))
    if inherited["replaced"]:
        lines.append(
            env._(
                "The history does not fit the present bills of materials yet, so the forecast "
                "is taken from them."
            )
        )
    lines += [too_low(env, *figures) for _id, *figures in inherited.get("too_low", ())]
    return "\n".join(lines)


def too_low(env: api.Environment, total: float, needed: float) -> str:
    return str(
        env._(
            "An override sets all demand to %(total)s, but branches and other products "
            "need about %(needed)s in those days. Apply it to own customers, or raise it.",
            total=number(env, total),
            needed=number(env, needed),
        )
    )


def _source(env: api.Environment, source: dict[str, Any]) -> str:
    quantity = number(env, source["quantity"])
    if source["shop_id"]:
        place = env["stock.buffer"].browse(source["shop_id"]).location_id.display_name
        line = env._(
            "%(place)s takes about %(quantity)s in 13 weeks.",
            place=place,
            quantity=quantity,
        )
    else:
        line = env._(
            "%(product)s uses %(factor)s each, and about %(quantity)s in 13 weeks.",
            product=env["product.product"].browse(source["product_id"]).display_name,
            factor=number(env, source["factor"]),
            quantity=quantity,
        )
    news = number(env, abs(source["news"]))
    if source["news"] >= 0.5:
        line += " " + env._("That is %s more than usual.", news)
    elif source["news"] <= -0.5:
        line += " " + env._("That is %s fewer than usual.", news)
    return str(line)


def last_order(
    env: api.Environment,
    end: date,
    left: float,
    wanted: float,
    by: date | None,
    order: float = 0,
) -> str:
    """What is still to sell before the ``end``, and the units ``wanted`` for it ``by`` a day.

    ``order`` is what the minimum and the multiple make of those units.
    """
    text = env._(
        "Demand ends on %(end)s, and about %(left)s will sell until then.",
        end=format_date(env, end),
        left=number(env, left),
    )
    if wanted <= 0:
        advice = env._("Stock and open orders cover that, so order no more.")
    elif by is None:
        advice = env._("An order would now arrive too late.")
    elif order >= wanted + 1:
        advice = env._(
            "About %(wanted)s are still needed by %(day)s. The minimum order or the multiple "
            "makes that %(order)s, so about %(over)s would be left over.",
            wanted=number(env, wanted),
            day=format_date(env, by),
            order=number(env, order),
            over=number(env, order - wanted),
        )
    else:
        advice = env._(
            "About %(wanted)s are still to be ordered, the last of them by %(day)s.",
            wanted=number(env, wanted),
            day=format_date(env, by),
        )
    return f"{text} {advice}"
