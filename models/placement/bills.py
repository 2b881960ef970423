"""The bills of materials as a graph of parts, read the way that ``ddmrp`` reads them."""

from odoo import models

from ...engine.analysis.positioning import Part
from .candidates import overlap


def parts_below(products: models.Model, location: models.Model) -> dict[int, Part]:
    """Return ``products`` and all that goes into them, by product id.

    The days come from the hooks that ``ddmrp`` adds up to a decoupled lead time.
    """
    parts: dict[int, Part] = {}
    products = products.with_context(location_id=location.id)
    while products:
        bills = {product: _source(product, location) for product in products}
        for product, (bill, offer) in bills.items():
            days = bill._get_produce_delay() if bill else offer.delay
            parts[product.id] = Part(days, tuple(bill.bom_line_ids.product_id.ids))
        below = {id_ for product in products for id_ in parts[product.id].components}
        products = products.browse(sorted(below - parts.keys()))
    return parts


def _source(
    product: models.Model, location: models.Model
) -> tuple[models.Model, models.Model]:
    """Return the bill and the vendor's line, preferring what a rule or a buffer here names."""
    rules, buffers = (
        some.filtered(lambda one: one.active and overlap(one.location_id, location))
        for some in (product.orderpoint_ids, product.buffer_ids)
    )
    bill = (buffers.own_bom_id | rules.bom_id).with_env(product.env)[:1]
    offer = (buffers.own_offer_id | rules.supplier_id)[:1]
    return bill or (bill if offer else _bill(product)), offer or product.seller_ids[:1]


def _bill(product: models.Model) -> models.Model:
    company = product.env.company
    return product.bom_ids.filtered(lambda bill: not bill.company_id - company)[:1]
