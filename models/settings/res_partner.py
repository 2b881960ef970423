"""Merging or deleting a vendor changes which policies apply to its buffers."""

from typing import Any

from odoo import api, models


class Partner(models.Model):
    _inherit = "res.partner"

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if "parent_id" in vals or "is_company" in vals:
            self._forecast_refresh_policies()
        return done

    @api.ondelete(at_uninstall=False)
    def _unlink_forecast_policies(self) -> None:
        """Delete the policies here. The database would do it without clearing our caches."""
        policies = self.env["ddmrp.forecast.policy"].sudo()
        if doomed := policies.search([("partner_id", "in", self.ids)]):
            doomed.unlink()
        # A merge has moved the policies to the vendor that stays.
        self._forecast_refresh_policies()

    def _forecast_refresh_policies(self) -> None:
        policies = self.env["ddmrp.forecast.policy"].sudo()
        companies = policies.search([("partner_id", "!=", False)]).company_id
        offers = self.env["product.supplierinfo"].sudo()
        named = [("partner_id", "child_of", self.commercial_partner_id.ids)]
        if companies and (
            any(self.mapped("supplier_rank")) or offers.search_count(named, limit=1)
        ):
            policies._refresh_buffers(companies)
