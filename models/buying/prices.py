"""The prices at which a vendor sells a buffer's product today, by quantity."""

from functools import cached_property

from odoo import fields, models

from ...engine.analysis.buying.items import Tier
from ..supply.prices import without_tax


class PriceList:
    """Asks Odoo what a request for quotation in ``currency`` would charge."""

    def __init__(self, vendor: models.Model, currency: models.Model) -> None:
        self._vendor, self._currency, self._company = (
            vendor,
            currency,
            vendor.env.company,
        )
        self._today = fields.Date.today()

    def tiers(
        self, offer: models.Model, listed: models.Model, product: models.Model
    ) -> list[Tier]:
        """Return each quantity from which another price holds, and that price without tax.

        Both are for the product's unit. The list is empty if no price holds.
        """
        tiers: list[Tier] = []
        for least in sorted(
            {
                line.product_uom_id._compute_quantity(line.min_qty, product.uom_id)
                for line in listed
                if line.partner_id == offer.partner_id
            }
        ):
            seller = product._select_seller(
                offer.partner_id, least, self._today, product.uom_id
            )
            if seller:
                price = self._price(seller, product, offer.product_uom_id, least)
                if not tiers or price != tiers[-1][1]:
                    tiers.append((least, price))
        return tiers

    def _price(
        self,
        seller: models.Model,
        product: models.Model,
        unit: models.Model,
        least: float,
    ) -> float:
        taxes = product.supplier_taxes_id
        if seller.currency_id == self._currency and not any(
            (taxes | taxes.children_tax_ids).mapped("price_include")
        ):
            return float(seller.price_discounted)
        # Odoo rounds a converted price, and may take a tax out of it.
        amount = product.uom_id._compute_quantity(least, unit)
        line = product.env["purchase.order.line"]._prepare_purchase_order_line(
            product, amount, unit, self._company, seller.partner_id, self._draft
        )
        price = line["price_unit"] * (1 - line["discount"] / 100)
        net = without_tax(
            price, taxes.browse(line["tax_ids"][0][2]), self._currency, product
        )
        return float(unit._compute_price(net, product.uom_id))

    @cached_property
    def _draft(self) -> models.Model:
        positions = self._vendor.env["account.fiscal.position"]
        return self._vendor.env["purchase.order"].new(
            {
                "partner_id": self._vendor.id,
                "company_id": self._company.id,
                "currency_id": self._currency.id,
                "fiscal_position_id": positions._get_fiscal_position(self._vendor).id,
            }
        )
