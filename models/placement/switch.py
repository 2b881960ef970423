"""Switch between a buffer and the rules and routes that it replaced. Place no order.

The caller checks the user's rights.
"""

from odoo import Command, models

from . import open_supply, routes
from .candidates import supplies

# A marker for the context: a rule stays archived if a buffer does its work.
QUIETLY = object()


def taken_over(buffers: models.Model) -> models.Model:
    return buffers.filtered(lambda b: b.replaced_rule_ids or b.replaced_route_ids)


def rules_beside(buffer: models.Model) -> models.Model:
    """Return the active reordering rules that bring goods into the place of ``buffer``."""
    return buffer.product_id.orderpoint_ids.filtered(
        lambda rule: rule.active and supplies(rule, buffer.location_id)
    )


def switch_to(buffers: models.Model) -> None:
    """Switch off what ``buffers`` replace, and let them count what is on order."""
    buffers.replaced_rule_ids.active = False
    for buffer in buffers:
        routes.take_away(buffer)
    open_supply.pass_to_buffers(buffers)


def give_back(buffer: models.Model, *, forget: bool = False) -> None:
    """Switch on what ``buffer`` replaced. It is archived, or else must ``forget`` them."""
    product, rules = buffer.product_id, buffer.replaced_rule_ids
    replaced_routes = buffer.replaced_route_ids
    open_supply.pass_to_rules(buffer)
    if forget:
        open_supply.disown(buffer)
        forget_takeover(buffer)
    if product.active:
        rules.with_context(ddmrp_reviving=QUIETLY).active = True
    routes.give_back(product, replaced_routes)


def forget_takeover(buffers: models.Model) -> None:
    buffers.write(
        {
            "replaced_rule_ids": [Command.clear()],
            "replaced_route_ids": [Command.clear()],
            "taken_over_supply_until": False,
        }
    )
