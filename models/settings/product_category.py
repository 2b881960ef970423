"""Moving a category to another parent changes which policies apply to its buffers."""

from typing import Any

from odoo import models


class ProductCategory(models.Model):
    _inherit = "product.category"

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if "parent_id" in vals:
            policies = self.env["ddmrp.forecast.policy"].sudo()
            if companies := policies.search([("categ_id", "!=", False)]).company_id:
                policies._refresh_buffers(companies)
        return done
