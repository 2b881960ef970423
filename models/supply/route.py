"""What Odoo's rules do when a buffer orders: buy, make or fetch."""

from typing import Any

from odoo import api, models

from ..base.json_field import FrozenJson
from .own_source import source_values

KINDS = {"buy": "purchased", "manufacture": "manufactured"}
OWN_USAGES = ("internal", "transit")


class Routes:
    """Odoo's answers, shared between the products that it routes alike.

    An answer holds the ``kind`` of supply and the ``rule_id`` that starts it. For goods that
    are fetched, ``source_id`` is where they come from, and ``stock_ids`` are the locations
    whose stock is drawn on, the nearest first. It is empty without a rule.
    """

    def __init__(self) -> None:
        self._answers: dict[tuple[Any, ...], dict[str, Any]] = {}

    def of(
        self,
        product: models.Model,
        location: models.Model,
        house: models.Model,
        chosen: models.Model | None = None,
    ) -> dict[str, Any]:
        """``chosen`` is a route that the order names, and that goes before the product's."""
        product = product.with_company(house.company_id).with_context(active_test=True)
        rules = product.env["stock.rule"]
        key = (
            location,
            house,
            chosen,
            product.route_ids,
            product.categ_id.total_route_ids,
            # These decide whether a warehouse further up buys, makes or fetches.
            bool(product.seller_ids),
            "normal" in product.bom_ids.mapped("type"),
            *(
                bool(rules._filter_warehouse_routes(product, house, route))
                for route in house.route_ids
            ),
        )
        if key not in self._answers:
            self._answers[key] = _answer(
                _chain(product, location, house, chosen), house
            )
        return self._answers[key]


def _chain(
    product: models.Model,
    location: models.Model,
    house: models.Model,
    chosen: models.Model | None,
) -> models.Model:
    """Return the rules that an order passes through, if no location on the way has stock.

    Each is asked for as Odoo's moves do. A transit location has no warehouse of its own.
    """
    chain = product.env["stock.rule"]
    while rule := chain._get_rule(
        product, location, {"warehouse_id": house, "route_ids": chosen}
    ):
        if rule in chain:
            # Warehouses may help each other out. A circle without stock is reported
            # when the buffer orders.
            return chain if _draw_on_stock(chain) else chain.browse()
        chain |= rule
        if rule.action in KINDS or rule.procure_method == "make_to_stock":
            break
        location = rule.location_src_id
        house = location.warehouse_id or rule.route_id.supplier_wh_id
    return chain


def _draw_on_stock(rules: models.Model) -> models.Model:
    return rules.filtered(lambda rule: rule.procure_method != "make_to_order")


def _answer(chain: models.Model, house: models.Model) -> dict[str, Any]:
    transfers = chain.filtered(
        lambda r: r.action not in KINDS and r.location_src_id.usage in OWN_USAGES
    )
    for rule in chain:
        if rule.action in KINDS:
            return {"kind": KINDS[rule.action], "rule_id": rule.id}
        if rule in transfers and (
            rule == chain[-1] or rule.location_src_id.warehouse_id != house
        ):
            stocks = _draw_on_stock(transfers).location_src_id
            stores = stocks.filtered(lambda location: location.usage == "internal")
            return {
                "kind": "distributed",
                "rule_id": rule.id,
                "source_id": (stores[:1] or transfers[-1].location_src_id).id,
                "stock_ids": stocks.ids,
            }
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
        "own_route_id.active",
        "product_id.route_ids",
        "product_id.categ_id",
        "product_id.seller_ids",
        "product_id.bom_ids",
    )
    def _compute_forecast_supply_route(self) -> None:
        self.supply_route = False
        routes = Routes()
        for one in self.filtered("id"):
            one.supply_route = routes.of(
                one.product_id,
                one.location_id,
                one.warehouse_id,
                source_values(one).get("route_ids"),
            )
