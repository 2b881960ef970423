"""The stocked products that have demand, each with its reordering rules and its buffer."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from odoo import fields, models
from odoo.fields import Domain

LOOK_BACK = timedelta(days=365)


def find(warehouse: models.Model, products: Domain) -> Iterator[dict[str, Any]]:
    """Yield the values of a line for each product and place in ``warehouse``.

    The places are its stock, and any location beside it where the product has a reordering
    rule or a buffer. Of two such locations within each other, the outer one counts.
    """
    env, stock = warehouse.env, warehouse.lot_stock_id
    products &= Domain("is_storable", "=", True) & Domain("active", "=", True)
    here = Domain("warehouse_id", "=", warehouse.id) & Domain(
        "product_id", "any", products
    )
    rules = env["stock.warehouse.orderpoint"].search(here)
    buffers = env["stock.buffer"].search(here)
    buffered = buffers.grouped("product_id")
    others = (rules.location_id | buffers.location_id).filtered(
        lambda location: not overlap(location, stock)
    )
    sold = {place: demand(warehouse, place, products) for place in stock | others}
    for buffer in buffers:
        place = buffer.location_id if buffer.location_id in sold else stock
        yield {
            "product_id": buffer.product_id.id,
            "warehouse_id": warehouse.id,
            "location_id": buffer.location_id.id,
            "buffer_id": buffer.id,
            "is_sold": sold[place].get(buffer.product_id, False),
        }
    by_product = rules.grouped("product_id")
    for place, found in sold.items():
        for product, is_sold in found.items():
            all_rules = by_product.get(product, rules.browse())
            own = all_rules.filtered(lambda rule, place=place: supplies(rule, place))
            ruled = all_rules.location_id & others
            covered = any(
                overlap(buffer.location_id, place)
                for buffer in buffered.get(product, ())
            )
            is_place = (
                place == stock or ruled.filtered(place.is_sublocation_of) == place
            )
            if is_place and not covered and not product.is_kits:
                yield {
                    "product_id": product.id,
                    "warehouse_id": warehouse.id,
                    "location_id": place.id,
                    "rule_ids": own.ids,
                    "is_sold": is_sold,
                }


def overlap(one: models.Model, other: models.Model) -> bool:
    return bool(one.is_sublocation_of(other) or other.is_sublocation_of(one))


def supplies(rule: models.Model, place: models.Model) -> bool:
    """Whether ``rule`` brings goods into ``place``, and does not only refill a shelf in it."""
    if place.is_sublocation_of(rule.location_id):
        return place in rule.location_id | rule.warehouse_id.lot_stock_id
    if not rule.location_id.is_sublocation_of(place):
        return False
    source = rule.rule_ids[-1:].filtered(
        lambda one: one.action in ("pull", "pull_push")
    )
    return not (source and source.location_src_id.is_sublocation_of(place))


def _is_for_production(location: models.Model, warehouse: models.Model) -> bool:
    if hasattr(location, "is_subcontract") and location.is_subcontract():
        return True
    return bool(location.usage == "production" or location == warehouse.pbm_loc_id)


def demand(
    warehouse: models.Model, place: models.Model, products: Domain
) -> dict[models.Model, bool]:
    """Return the products that left ``place`` lately, and whether any left for a customer.

    Another warehouse counts as a customer, and so does an imported history.
    """
    env, since = warehouse.env, fields.Datetime.now() - LOOK_BACK
    recent = Domain("product_id", "any", products) & Domain("date", ">=", since)
    recent &= Domain("location_id", "child_of", place.id)
    recent &= Domain("company_id", "=", warehouse.company_id.id)
    shipped = Domain("state", "=", "done")
    shipped &= Domain("location_dest_id.usage", "not in", ("inventory", "supplier"))
    sold: dict[models.Model, bool] = defaultdict(bool)
    for product, target in env["stock.move"]._read_group(
        recent & shipped, ["product_id", "location_dest_id"]
    ):
        if not target.is_sublocation_of(place):
            sold[product] |= not _is_for_production(target, warehouse)
    for (product,) in env["ddmrp.demand.history"]._read_group(recent, ["product_id"]):
        sold[product] |= product.sale_ok
    return dict(sold)
