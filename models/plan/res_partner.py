"""A vendor's part of the purchase plan."""

from typing import Any

from odoo import models


class Partner(models.Model):
    _inherit = "res.partner"

    def action_view_ddmrp_schedule(self) -> dict[str, Any]:
        self.check_access("read")
        self.env["ddmrp.forecast.plan.line"].check_access("read")
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_vendor_schedule"
        )
        return {**action, "domain": self._ddmrp_schedule_domain()}

    def _ddmrp_schedule_domain(self) -> list[Any]:
        return [
            ("partner_id", "in", self.commercial_partner_id.ids),
            ("kind", "=", "purchased"),
            ("buffer_id.active", "=", True),
        ]
