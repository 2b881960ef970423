"""The cost and price that a red zone is sized on."""

from statistics import fmean
from typing import Any

from odoo import api, fields, models

# The sales price that Odoo gives every new product.
UNSET_PRICE = 1.0
MAX_BOM_LEVELS = 5


def net_prices(products: models.Model, company: models.Model) -> dict[int, float]:
    """Return the sales prices by product id, without tax and in the company's currency.

    Products that are not sold are left out.
    """
    sold = products.filtered(
        lambda product: (
            product.product_tmpl_id.sale_ok
            and not (product.lst_price == UNSET_PRICE and product.bom_line_ids)
        )
    )
    groups = sold.grouped(
        lambda p: (p.product_tmpl_id.taxes_id, p.product_tmpl_id.company_id)
    )
    prices = {}
    for (taxes, _owner), alike in groups.items():
        taxes = taxes._filter_taxes_by_company(company).with_context(round_base=False)
        included = any((taxes | taxes.children_tax_ids).mapped("price_include"))
        # Prices are in the currency of the company that owns the product.
        currency = alike[0].product_tmpl_id.with_prefetch().currency_id
        foreign = company and currency != company.currency_id
        for product in alike:
            price = product.lst_price
            if included:
                amounts = taxes.compute_all(price, currency, product=product)
                price = amounts["total_excluded"]
            if foreign:
                price = currency._convert(
                    price, company.currency_id, company, round=False
                )
            prices[product.id] = float(price)
    return prices


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    cost_override = fields.Float(
        min_display_digits="Product Price",
        help="Size the red zone on this unit cost instead of the product's. 0 uses the product's.",
    )
    price_override = fields.Float(
        min_display_digits="Product Price",
        help="Size the red zone on this sales price instead of the product's. "
        "0 uses the product's.",
    )
    sizing_cost = fields.Float(
        string="Unit Cost",
        compute="_compute_sizing_cost_price",
        min_display_digits="Product Price",
        help="The cost that the red zone is sized on, in the company's currency.",
    )
    sizing_price = fields.Float(
        string="Unit Price",
        compute="_compute_sizing_cost_price",
        min_display_digits="Product Price",
        help="The sales price that the red zone is sized on, without tax and in the company's "
        "currency. It is 0 for a product that is not sold.",
    )

    _overrides_not_negative = models.Constraint(
        "CHECK (cost_override BETWEEN 0 AND 1e12 AND price_override BETWEEN 0 AND 1e12)",
        "The cost and price of a buffer cannot be negative or absurdly large.",
    )

    @api.depends(
        "company_id",
        "cost_override",
        "price_override",
        "product_id.standard_price",
        "product_id.lst_price",
        "product_id.sale_ok",
        "product_id.taxes_id",
    )
    def _compute_sizing_cost_price(self) -> None:
        for company, buffers in self.grouped("company_id").items():
            buffers = buffers.with_company(company)
            prices = net_prices(buffers.product_id.sudo(), company)
            for buffer in buffers:
                product = buffer.product_id
                buffer.sizing_cost = buffer.cost_override or product.standard_price
                buffer.sizing_price = buffer.price_override or prices.get(product.id, 0)

    def _forecast_cost_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` that price a unit and a shortage."""
        settings = self._settings()
        penalty = settings["shortage_penalty"]
        if settings["shortage_basis"] == "parents":
            penalty = self._parents_margin(self.product_id)
        return {
            "unit_cost": self.sizing_cost,
            "unit_price": self.sizing_price,
            "shortage_basis": settings["shortage_basis"],
            "shortage_penalty": penalty,
            "emergency_factor": settings["emergency_factor"],
        }

    def _parents_margin(
        self, component: models.Model, levels: int = MAX_BOM_LEVELS
    ) -> float:
        """Return the margin lost for each unit of ``component`` short, averaged over its uses.

        For a subassembly without a price, the margin of its own parents is used.
        """
        margins = []
        for line in component.sudo().with_company(self.company_id).bom_line_ids:
            bom = line.bom_id
            parent = bom.product_id or bom.product_tmpl_id.product_variant_id
            used = line.product_uom_id._compute_quantity(
                line.product_qty, component.uom_id, round=False
            )
            if not (bom.active and parent and used) or bom.company_id - self.company_id:
                continue
            made = bom.product_uom_id._compute_quantity(
                bom.product_qty, parent.uom_id, round=False
            )
            price = net_prices(parent, self.company_id).get(parent.id, 0)
            margin = price - parent.standard_price
            if margin <= 0 and levels > 1:
                margin = self._parents_margin(parent, levels - 1)
            if margin > 0:
                margins.append(margin * made / used)
        return fmean(margins) if margins else 0.0
