"""The planned purchases from one vendor, without values, to send to that vendor."""

from typing import Any

from odoo import api, models

from .shared import report_values


class VendorScheduleReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.vendor_schedule_report"
    _description = "Vendor Schedule"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        vendors = self.env["res.partner"].browse(docids)
        values = report_values(vendors)
        lines = self.env["ddmrp.forecast.plan.line"]
        schedules = []
        for vendor in vendors.commercial_partner_id:
            found = lines.with_context(lang=vendor.lang or self.env.lang).search(
                vendor._ddmrp_schedule_domain(), order="arrival_date, id"
            )
            parts = found.grouped("company_id").values()
            schedules += [(vendor, part) for part in parts or [found]]
        return values | {"schedules": schedules}
