"""The bills of materials as a graph of parts, read the way that ``ddmrp`` reads them."""

from odoo import models

from ...engine.analysis.positioning import Part


def parts_below(products: models.Model, location: models.Model) -> dict[int, Part]:
    """Return ``products`` and all that goes into them, by product id.

    The days come from the hooks that ``ddmrp`` adds up to a decoupled lead time.
    """
    parts: dict[int, Part] = {}
    products = products.with_context(location_id=location.id)
    while products:
        bills = {product: _bill(product) for product in products}
        for product, bill in bills.items():
            days = bill._get_produce_delay() if bill else product.seller_ids[:1].delay
            parts[product.id] = Part(days, tuple(bill.bom_line_ids.product_id.ids))
        below = {id_ for product in products for id_ in parts[product.id].components}
        products = products.browse(sorted(below - parts.keys()))
    return parts


def _bill(product: models.Model) -> models.Model:
    company = product.env.company
    return product.bom_ids.filtered(lambda bill: not bill.company_id - company)[:1]
