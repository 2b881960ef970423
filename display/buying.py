"""A vendor's order and a transfer, in the buyer's words."""

from collections.abc import Sequence

from odoo import api, models
from odoo.tools import formatLang

from ..engine.analysis.buying.terms import Gauge
from .sentences import Writer, number, percent, quantity

# A list of products in a sentence names only so many.
_NAMED = 3


def reason(
    writer: Writer, code: str, due_in: float | None, amount: float, saving: float
) -> str:
    """Say why a line has its quantity. ``due_in`` is None for an item that does not sell."""
    env = writer.env
    if due_in is None:
        due = env._("no demand")
    elif due_in < 1:
        due = env._("due now")
    else:
        due = env._("due in %s", writer.span(round(due_in)))
    if code == "price":
        return str(
            env._(
                "Reaches the price at %(quantity)s and saves %(money)s",
                quantity=quantity(env, amount),
                money=writer.estimate(saving),
            )
        )
    texts = {
        "needed": env._("Needed"),
        "least": env._("Needed, raised to what the vendor sells"),
        "minimum": env._("Fills the minimum, %s", due),
        "container": env._("Fills the container, %s", due),
        "freight": env._("Saves freight, %s", due),
        "trimmed": env._("Needed, trimmed to save a container"),
        "cash": env._("Cut by the cash limit"),
    }
    return str(texts.get(code) or env._("Not needed, %s", due))


def gauge(env: api.Environment, found: Gauge | None, currency: models.Model) -> str:
    """Say what the bar stands for."""
    if not found:
        return ""
    if found.term == "container":
        if found.target == 1:
            return str(env._("%s of a container", percent(env, found.share)))
        return str(
            env._(
                "%(load)s of %(count)s containers",
                load=quantity(env, found.amount),
                count=found.target,
            )
        )
    if found.term in ("value", "freight"):
        target = formatLang(env, found.target, currency_obj=currency)
    else:
        products = env["product.template"]
        unit = {
            "weight": products._get_weight_uom_name_from_ir_config_parameter,
            "volume": products._get_volume_uom_name_from_ir_config_parameter,
            "units": lambda: env._("units"),
        }[found.term]()
        amounts = {
            "amount": number(env, found.amount),
            "least": quantity(env, found.target),
        }
        return str(
            env._("%(amount)s of at least %(least)s %(unit)s", unit=unit, **amounts)
        )
    if found.term == "freight":
        return str(env._("Free freight from %s", target))
    return str(env._("Minimum %s", target))


def _names(env: api.Environment, products: Sequence[models.Model]) -> str:
    names = ", ".join(product.display_name for product in products[:_NAMED])
    if len(products) <= _NAMED:
        return names
    return str(
        env._("%(names)s and %(count)s more", names=names, count=len(products) - _NAMED)
    )


def share(writer: Writer, units: float, asked: float, free: float, wait: int) -> str:
    """Say why a branch gets so many ``units`` from its source."""
    env = writer.env
    if units >= asked - 1e-6:
        return str(env._("Needed"))
    return str(
        env._(
            "Its share of %(free)s that must last %(days)s. It asked for %(asked)s",
            free=quantity(env, free),
            days=writer.span(wait),
            asked=quantity(env, asked),
        )
    )


def spare(writer: Writer, value: float, short: float) -> str:
    """Say what moving spare stock avoids."""
    env, money = writer.env, writer.money(value)
    if short < 1:
        return str(env._("Spare stock: avoids buying for %s", money))
    return str(
        env._(
            "Spare stock: avoids buying for %(money)s, and a shortage of about %(units)s",
            money=money,
            units=number(env, round(short)),
        )
    )


def short_source(env: api.Environment, products: Sequence[models.Model]) -> str:
    return (
        str(env._("Too little for all who ask: %s.", _names(env, products)))
        if products
        else ""
    )


def transfer_first(env: api.Environment, products: Sequence[models.Model]) -> str:
    if not products:
        return ""
    return str(
        env._("Transfer first. Another warehouse can spare %s.", _names(env, products))
    )


def problems(
    env: api.Environment, lacking: dict[str, models.Model], *, unmet: bool
) -> str:
    """Name the products without a "weight", "volume" or "price", and a minimum out of reach."""
    texts = []
    for kind, products in lacking.items():
        names = _names(env, products)
        texts.append(
            {
                "weight": env._("No weight: %s.", names),
                "volume": env._("No volume: %s.", names),
                "price": env._("No price that holds today: %s.", names),
            }[kind]
        )
    if unmet:
        texts.append(
            env._("Only stock that would not sell in time could reach the minimum.")
        )
    return " ".join(texts)
