"""What Odoo's rules do when a buffer orders: buy, make or fetch."""

from contextlib import suppress
from typing import Any

from odoo import api, models
from odoo.exceptions import UserError

from ..base.json_field import FrozenJson

KINDS = {"buy": "purchased", "manufacture": "manufactured"}


def _routing_key(buffer: models.Model) -> tuple[Any, ...]:
    """Return all that Odoo's choice of rule depends on, so that buffers can share it."""
    product, house, rules = (
        buffer.product_id,
        buffer.warehouse_id,
        buffer.env["stock.rule"],
    )
    usable = (
        bool(rules._filter_warehouse_routes(product, house, route))
        for route in house.route_ids
    )
    return buffer.location_id, house, product.route_ids, product.categ_id, *usable


def _ask(buffer: models.Model) -> dict[str, Any]:
    """Return the kind of supply and the rule that starts it, or nothing without a rule."""
    rules = buffer.env["stock.rule"]
    # Rules that go round in a circle are reported when the buffer orders.
    with suppress(UserError):
        rules = buffer.product_id._get_rules_from_location(buffer.location_id)
    for rule in rules:
        source = rule.location_src_id
        own = rule.action not in KINDS and source.usage in ("internal", "transit")
        if own and (rule == rules[-1] or source.warehouse_id != buffer.warehouse_id):
            return {"kind": "distributed", "rule_id": rule.id}
        if rule.action in KINDS:
            return {"kind": KINDS[rule.action], "rule_id": rule.id}
    return {}


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    supply_route: Any = FrozenJson(
        compute="_compute_forecast_supply_route",
        compute_sudo=True,
        help="Whether Odoo buys, makes or fetches this buffer's orders, and by which rule.",
    )

    @api.depends(
        "location_id",
        "warehouse_id",
        "product_id.route_ids",
        "product_id.categ_id",
        "product_id.seller_ids",
        "product_id.bom_ids",
    )
    def _compute_forecast_supply_route(self) -> None:
        self.supply_route = False
        saved = self.with_context(active_test=True).filtered("id")
        for alike in saved.grouped(_routing_key).values():
            route = _ask(alike[0].with_company(alike[0].company_id))
            for buffer in alike:
                buffer.supply_route = route
