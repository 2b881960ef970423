"""A buffer may name its own route, vendor or bill, as a reordering rule may."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError


def source_values(buffer: models.Model) -> dict[str, models.Model]:
    """Return what the buffer names, under the keys that Odoo's rules read."""
    own = buffer.sudo()
    named = {
        "route_ids": own.own_route_id.filtered("active"),
        "supplierinfo_id": own.own_offer_id.filtered("partner_id.active"),
        "bom_id": own.own_bom_id.filtered("active"),
    }
    return {key: record for key, record in named.items() if record}


def own_offer(buffer: models.Model) -> models.Model:
    """Return the line of the vendor list that the buffer names, while its vendor is active."""
    return source_values(buffer).get(
        "supplierinfo_id", buffer.env["product.supplierinfo"]
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    own_route_id = fields.Many2one(
        comodel_name="stock.route",
        string="Order by Route",
        copy=False,
        check_company=True,
        help="The route of this buffer's orders. If empty, the product's routes decide.",
    )
    own_offer_id = fields.Many2one(
        comodel_name="product.supplierinfo",
        string="Order from Vendor",
        copy=False,
        check_company=True,
        domain="[('product_tmpl_id.product_variant_ids', 'in', product_id)]",
        help="The vendor of this buffer's orders. If empty, the product's vendor list "
        "decides.",
    )
    own_bom_id = fields.Many2one(
        comodel_name="mrp.bom",
        string="Make with Bill",
        copy=False,
        check_company=True,
        domain="[('product_tmpl_id.product_variant_ids', 'in', product_id), "
        "('type', '=', 'normal')]",
        help="The bill of materials of this buffer's orders. If empty, Odoo chooses.",
    )

    @api.constrains("own_offer_id", "own_bom_id")
    def _check_forecast_own_source(self) -> None:
        for buffer in self.sudo():
            product = buffer.product_id
            for named in filter(None, (buffer.own_offer_id, buffer.own_bom_id)):
                if (
                    named.product_tmpl_id != product.product_tmpl_id
                    or named.product_id - product
                ):
                    raise ValidationError(
                        self.env._(
                            "The vendor and the bill of materials of a buffer must be "
                            "those of its product."
                        )
                    )

    @api.depends(
        "own_offer_id.delay", "own_offer_id.partner_id.active", "own_bom_id.active"
    )
    def _compute_dlt(self) -> None:
        super()._compute_dlt()

    @api.depends("own_offer_id", "own_offer_id.partner_id.active")
    def _compute_main_supplier(self) -> None:
        super()._compute_main_supplier()

    def _get_product_sellers(self) -> models.Model:
        """``ddmrp`` takes its lead time and its main vendor from the first line."""
        offers = super()._get_product_sellers()
        if own := own_offer(self).with_env(offers.env):
            return own | offers.filtered(lambda one: one.partner_id == own.partner_id)
        return offers

    def _get_manufactured_bom(self, limit: int | None = 1) -> models.Model:
        bills = super()._get_manufactured_bom(limit=limit)
        if own := source_values(self).get("bom_id"):
            return (own.with_env(bills.env) | bills)[:limit]
        return bills

    def _values_source_location_from_route(self) -> dict[str, Any]:
        return {**super()._values_source_location_from_route(), **source_values(self)}

    def _prepare_procurement_values(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        values = super()._prepare_procurement_values(*args, **kwargs)
        return {**values, **source_values(self)}
