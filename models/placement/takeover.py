"""What a new buffer takes over, and the cases in which it cannot do what is done today.

Open purchases, manufacturing orders and transfers count for the new buffer. One that no rule
placed counts if it is due at most 30 days after the lead time.
"""

from odoo import models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ...display.failures import failure
from . import candidates, new_buffers


def renew_rules(lines: models.Model) -> None:
    """Look the reordering rules up again, because the advice may be days old."""
    for warehouse, group in lines.grouped("warehouse_id").items():
        rules = {
            (found["product_id"], found["location_id"]): found.get("rule_ids")
            for found in candidates.find(
                warehouse, Domain("id", "in", group.product_id.ids)
            )
        }
        for line in group:
            if (ids := rules.get((line.product_id.id, line.location_id.id))) is None:
                raise UserError(failure(lines.env, "changed_since_advice"))
            line.rule_ids = line.rule_ids.browse(ids)


def check_may_archive(rules: models.Model) -> None:
    if rules and not rules.has_access("write"):
        raise UserError(failure(rules.env, "may_not_archive_rules"))


def routes_to_replace(line: models.Model, lines: models.Model) -> models.Model:
    """Return the routes that supply ``line`` to order, if all ``lines`` get a buffer.

    A route is set on the product, for all variants, warehouses and companies. So it can go
    only if each of them has a buffer.
    """
    product = line.product_id
    if not (routes := new_buffers.to_order_routes(product, line.location_id)):
        return routes
    variants = product.product_variant_ids
    stocked = {variant: variant.buffer_ids.location_id for variant in variants}
    for one in lines.filtered(lambda one: one.product_id in stocked):
        stocked[one.product_id] |= one.location_id
    same = Domain("id", "in", variants.ids)
    if (
        routes & product.categ_id.total_route_ids
        or not all(stocked.values())
        or not all(
            any(candidates.overlap(source, place) for place in stocked[variant])
            for source in new_buffers.to_order_sources(routes).filtered("warehouse_id")
            for variant in candidates.demand(source.warehouse_id, source, same)
        )
    ):
        raise UserError(failure(line.env, "shared_route", route=routes[0].name))
    return routes
