# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""The company, its administrator, and the products with their buffers."""

from odoo import Command, api, models

from .item import Item
from .planner import ORDER_CYCLE, profile_of

ADMIN_GROUPS = (
    "ddmrp.group_ddmrp_manager",
    "ddmrp.group_change_buffer_procure_qty",
    "stock.group_stock_manager",
    "purchase.group_purchase_manager",
    "mrp.group_mrp_manager",
    "product.group_product_manager",
)


def set_up_company(env: api.Environment) -> None:
    """Open the overview at login, and print reports without first asking for a layout."""
    env.company.write(
        {
            "name": "Demo Home and Garden",
            "external_report_layout_id": env.ref("web.external_layout_standard").id,
            "ddmrp_auto_update_nfp": True,
        }
    )
    env.company.partner_id.tz = "UTC"
    # Without a zone of its own, it would follow the browser of whoever logs in first.
    _warehouse(env).write({"name": "Demo Warehouse", "forecast_tz": "UTC"})
    env.ref("base.user_admin").write(
        {
            "tz": "UTC",
            "group_ids": [Command.link(env.ref(group).id) for group in ADMIN_GROUPS],
            "action_id": env.ref("ddmrp_forecast.action_overview").id,
        }
    )


def create_buffers(env: api.Environment, items: list[Item]) -> models.Model:
    """Create a buffer for each item, with its product and vendor or bill of materials."""
    categories = {
        name: _named(env["product.category"], name)
        for name in sorted({item.category for item in items})
    }
    vendors = {
        name: fictional_company(env, name, supplier_rank=1)
        for name in sorted({item.vendor for item in items if not item.components})
    }
    products = env["product.product"].create(
        [_product_values(env, item, categories[item.category]) for item in items]
    )
    product = dict(zip((item.code for item in items), products, strict=True))
    env["product.supplierinfo"].create(
        [
            {
                "product_tmpl_id": product[item.code].product_tmpl_id.id,
                "partner_id": vendors[item.vendor].id,
                "delay": item.lead_time,
                "price": item.cost,
            }
            for item in items
            if not item.components
        ]
    )
    env["mrp.bom"].create(
        [
            {
                "product_tmpl_id": product[item.code].product_tmpl_id.id,
                "produce_delay": item.lead_time,
                "bom_line_ids": [
                    Command.create({"product_id": product[code].id, "product_qty": qty})
                    for code, qty in item.components.items()
                ],
            }
            for item in items
            if item.components
        ]
    )
    _create_policies(env, items, categories)
    warehouse = _warehouse(env)
    buffers = (
        env["stock.buffer"]
        .with_context(skip_adu_calculation=True)
        .create([buffer_values(warehouse, item, product[item.code]) for item in items])
    )
    return buffers.with_env(env)


def _create_policies(
    env: api.Environment, items: list[Item], categories: dict[str, models.Model]
) -> None:
    """Create a policy for the company, and for each category with an unpriced item."""
    policies = env["ddmrp.forecast.policy"]
    unpriced = {categories[item.category].id for item in items if not item.price}
    wanted = {False: {"red_zone_method": "expected_cost"}}
    wanted |= {category_id: {"shortage_basis": "parents"} for category_id in unpriced}
    for category_id, values in wanted.items():
        if not policies.search_count([("categ_id", "=", category_id)], limit=1):
            policies.create({"categ_id": category_id, **values})


def fictional_company(env: api.Environment, name: str, **values: int) -> models.Model:
    """Return a partner with a note that says that it is generated."""
    comment = "A fictional company, generated for the demo."
    return _named(env["res.partner"], name, is_company=True, comment=comment, **values)


def _named(model: models.Model, name: str, **values: object) -> models.Model:
    found = model.search([("name", "=", name)], limit=1)
    return found or model.create({"name": name, **values})


def _warehouse(env: api.Environment) -> models.Model:
    return env["stock.warehouse"].search([("company_id", "=", env.company.id)], limit=1)


def _product_values(env: api.Environment, item: Item, category: models.Model) -> dict:
    route = (
        "mrp.route_warehouse0_manufacture"
        if item.components
        else "purchase_stock.route_warehouse0_buy"
    )
    return {
        "name": item.name,
        "default_code": item.code if item.code != item.name else False,
        "description": item.note,
        "categ_id": category.id,
        "is_storable": True,
        "standard_price": item.cost,
        "list_price": item.price,
        "sale_ok": item.price > 0,
        "purchase_ok": not item.components,
        "route_ids": [Command.link(env.ref(route).id)],
    }


def buffer_values(warehouse: models.Model, item: Item, product: models.Model) -> dict:
    ref = warehouse.env.ref
    kind = "manufactured" if item.components else "purchased"
    if item.branch:
        kind = "distributed"
    profile = "_".join(("replenish", kind, *profile_of(item)))
    method = (
        "ddmrp.adu_calculation_method_past_120"
        if item.sizing == "classic"
        else "ddmrp_forecast.adu_method_auto"
    )
    return {
        "product_id": product.id,
        "warehouse_id": warehouse.id,
        "location_id": warehouse.lot_stock_id.id,
        "buffer_profile_id": ref(f"ddmrp.stock_buffer_profile_{profile}").id,
        "adu_calculation_method": ref(method).id,
        "red_zone_method": item.sizing,
        "minimum_order_quantity": item.minimum,
        "procure_min_qty": item.minimum,
        "qty_multiple": item.multiple,
        "order_cycle": ORDER_CYCLE,
        "order_spike_horizon": item.lead_time,
    } | ({"lead_days": item.lead_time} if item.branch else {})
