"""The words about a buffer's supply and its price."""

from statistics import fmean
from typing import Any

from odoo import api, models
from odoo.tools import LazyTranslate

from .sentences import Writer, percent, quantity

_lt = LazyTranslate(__name__)

FINDINGS: dict[str, Any] = {
    "lead_time_longer": _lt(
        "The latest %(count)s orders usually took %(days)s, but the zones assume "
        "%(on_file)s."
    ),
    "lead_time_shorter": _lt(
        "The latest %(count)s orders usually took only %(days)s, but the lead time on "
        "file is %(on_file)s."
    ),
}


def summary(
    env: api.Environment,
    *,
    days: list[float],
    assumed: float,
    allowed: tuple[float, float],
    basis: dict[str, Any],
) -> str:
    """Say how long orders took (``days``), and what the red zone allows for."""
    lines = [env._("Too few past orders to tell.")]
    if days:
        lines = [
            env._(
                "Orders take %(real)s days, and the zones assume %(assumed)s.",
                real=quantity(env, fmean(days), 1),
                assumed=quantity(env, assumed, 1),
            ),
            env._(
                "Days late: %(lateness)s on average, give or take %(spread)s, "
                "over %(count)s orders.",
                lateness=quantity(env, allowed[0], 1),
                spread=quantity(env, allowed[1], 1),
                count=len(days),
            ),
        ]
    if "borrowed" in basis:
        lines.append(
            env._("Borrowed from the vendor's other orders: %s.", basis["borrowed"])
        )
    if "promised" in basis:
        vendor = env["res.partner"].sudo().browse(basis["vendor"]).exists()
        lines.append(
            env._(
                "Orders go to %(vendor)s, with a lead time of %(days)s days on file.",
                vendor=vendor.name or "",
                days=quantity(env, basis["promised"], 1),
            )
        )
    if "ahead" in basis:
        lines.append(env._("Left out as placed far ahead: %s.", basis["ahead"]))
    return " ".join(lines)


def price_reason(env: api.Environment, source: str, lines: int = 0) -> str:
    """Say which price a buffer uses, and why."""
    return str(
        {
            "typed": env._("The price typed on this buffer."),
            "paid_here": env._(
                "What customers paid lately, without tax. Order lines: %s.", lines
            ),
            "paid": env._(
                "What customers paid lately at other warehouses, without tax. "
                "Order lines: %s.",
                lines,
            ),
            "unsold": env._(
                "The product's sales price, because no order of the last year has it."
            ),
            "listed": env._("The product's sales price, without tax."),
            "none": env._("The product is not sold, or it has no sales price."),
        }[source]
    )


def margin_reason(
    env: api.Environment,
    currency: models.Model,
    margin: float,
    parents: list[tuple[str, float]],
) -> str:
    """Say where a component's margin comes from, given each parent's name and usage."""
    money = Writer(env, "day", currency).money(margin)
    name, most = max(parents, key=lambda parent: parent[1])
    if not most:
        return str(
            env._(
                "%s a unit. Nothing that it goes into was made or sold in a year, so "
                "all those products count equally.",
                money,
            )
        )
    return str(
        env._(
            "%(margin)s a unit, weighted by usage. %(product)s takes the most: %(share)s.",
            margin=money,
            product=name,
            share=percent(env, most / sum(volume for _name, volume in parents)),
        )
    )
