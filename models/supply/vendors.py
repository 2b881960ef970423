"""The vendors that a buffer can buy from."""

from odoo import models


def supply_offers(buffer: models.Model) -> models.Model:
    """Return the lines of the product's vendor list that hold for this buffer."""
    offers = buffer.product_id.seller_ids
    if len(offers) == 1 and offers.company_id.id in (False, buffer.company_id.id):
        return offers
    return buffer._get_product_sellers()
