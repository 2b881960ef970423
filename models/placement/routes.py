"""A route that supplies to order, and the buffers that have replaced it.

Odoo sets a route on a product for all its variants and warehouses. So the product keeps
the route while one of them needs it, and Odoo passes it over where a buffer stands in.
"""

from typing import Any

from odoo import api, models
from odoo.fields import Domain

from .candidates import overlap

WITHOUT = "ddmrp_without_route_id"


def _family(products: models.Model) -> models.Model:
    """Return the buffers of all variants that replaced a route, archived or not."""
    return products.env["stock.buffer"].search(
        [
            ("product_id.product_tmpl_id", "in", products.product_tmpl_id.ids),
            ("replaced_route_ids", "!=", False),
            ("active", "in", (True, False)),
        ]
    )


def _needed(template: models.Model, family: models.Model) -> models.Model:
    """Return the replaced routes that a variant or a warehouse without a buffer needs."""
    variants = template.product_variant_ids.filtered("active")
    active = family.filtered("active")
    idle = (family - active).filtered(lambda buffer: buffer.product_id in variants)
    if variants - variants.buffer_ids.filtered("active").product_id:
        idle |= active
    return idle.replaced_route_ids


def take_away(buffer: models.Model) -> None:
    product = buffer.product_id
    if routes := buffer.replaced_route_ids & product.route_ids:
        product.route_ids -= routes - _needed(product.product_tmpl_id, _family(product))


def give_back(product: models.Model, routes: models.Model) -> None:
    """An archived variant needs no route, so its fellows' buffers keep theirs."""
    if routes and not product.active:
        routes -= _family(product).filtered("active").replaced_route_ids
    if routes - product.route_ids:
        product.route_ids |= routes


def serve_new_variants(products: models.Model) -> None:
    """Bring back the routes that these variants need, having no buffer."""
    families = _family(products).grouped(lambda b: b.product_id.product_tmpl_id)
    for template, family in families.items():
        if routes := _needed(template, family) - template.route_ids:
            template.route_ids |= routes


def _is_replaced(rule: models.Model, product: models.Model) -> bool:
    return rule.procure_method == "make_to_order" and any(
        buffer.active
        and rule.route_id in buffer.replaced_route_ids
        and rule.location_src_id
        and overlap(rule.location_src_id, buffer.location_id)
        for buffer in product.sudo().buffer_ids
    )


class StockRule(models.Model):
    _inherit = "stock.rule"

    @api.model
    def _get_rule(
        self,
        product_id: models.Model,
        location_id: models.Model,
        values: dict[str, Any],
    ) -> models.Model:
        """A route that was chosen for this one order still holds."""
        rule = super()._get_rule(product_id, location_id, values)
        if _is_replaced(rule.sudo(), product_id) and rule.route_id not in (
            values.get("route_ids") or ()
        ):
            without = {**values, WITHOUT: rule.route_id.id}
            return super()._get_rule(product_id, location_id, without) or rule
        return rule

    @api.model
    def _get_rule_domain(
        self, locations: models.Model, values: dict[str, Any]
    ) -> Domain:
        domain = Domain(super()._get_rule_domain(locations, values))
        if WITHOUT in values:
            domain &= Domain("route_id", "!=", values[WITHOUT])
        return domain

    def _search_rule(
        self,
        route_ids: models.Model,
        packaging_uom_id: models.Model,
        product_id: models.Model,
        warehouse_id: models.Model,
        domain: Any,
    ) -> models.Model:
        """A manufacturing order finds the rules of its components this way."""
        common = route_ids, packaging_uom_id, product_id, warehouse_id
        rule = super()._search_rule(*common, domain)
        if _is_replaced(rule.sudo(), product_id) and rule.route_id not in (
            route_ids or ()
        ):
            others = Domain(domain) & Domain("route_id", "!=", rule.route_id.id)
            return super()._search_rule(*common, others)
        return rule
