"""Moving or deleting a category changes which policies apply to its buffers."""

from typing import Any

from odoo import api, models


class ProductCategory(models.Model):
    _inherit = "product.category"

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if "parent_id" in vals:
            policies = self.env["ddmrp.forecast.policy"].sudo()
            if companies := policies.search([("categ_id", "!=", False)]).company_id:
                policies._refresh_buffers(companies)
        return done

    @api.ondelete(at_uninstall=False)
    def _unlink_forecast_policies(self) -> None:
        """Delete the policies here. The database would do it without clearing our caches."""
        policies = self.env["ddmrp.forecast.policy"].sudo()
        if doomed := policies.search([("categ_id", "child_of", self.ids)]):
            doomed.unlink()
