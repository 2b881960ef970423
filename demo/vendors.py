# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Generated terms for the demo's vendors: one vendor of each kind."""

from odoo import models

TERMS = {
    "Example Garden Supply": {"ddmrp_minimum_value": 12000},
    "Sample Lighting Imports": {"ddmrp_container_volume": 33, "ddmrp_freight": 1400},
    "Placeholder Trade Goods": {"ddmrp_freight": 45, "ddmrp_free_above": 2500},
    "Imaginary Spares": {"ddmrp_order_tue": True, "ddmrp_order_fri": True},
}
TIERED_VENDOR, TIER_QUANTITY, TIER_PRICE = "Fictional Tool Works", 200, 0.95
# A product's volume in cubic metres, for each unit of money that it costs.
VOLUME = 0.0015


def add_terms(buffers: models.Model) -> None:
    for vendor, own in buffers.grouped("main_supplier_id").items():
        vendor.write(TERMS.get(vendor.name, {}))
        for product in own.product_id:
            if vendor.ddmrp_container_volume:
                product.volume = max(VOLUME * product.standard_price, 0.01)
            if vendor.name == TIERED_VENDOR:
                offer = product.seller_ids[0]
                offer.copy(
                    {
                        "min_qty": TIER_QUANTITY,
                        "price": round(TIER_PRICE * offer.price, 2),
                    }
                )
