"""The planned purchases from one vendor, without values, to send to that vendor."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any

from odoo import api, models

from ..display.sentences import quantity
from .shared import report_values


def by_month(lines: models.Model) -> dict[date, models.Model]:
    """Group the lines by the first day of the month in which they arrive."""
    return dict(lines.grouped(lambda line: line.arrival_date.replace(day=1)))


def by_product(lines: models.Model) -> list[tuple[str, str, dict[date, str]]]:
    """Return each product's name and unit, with its quantity in each month."""
    totals: dict[tuple[str, str], Counter[date]] = defaultdict(Counter)
    for month, group in by_month(lines).items():
        for line in group:
            totals[line.vendor_product, line.vendor_uom_id.name][month] += (
                line.vendor_quantity
            )
    return [
        (
            *key,
            {month: quantity(lines.env, units) for month, units in totals[key].items()},
        )
        for key in sorted(totals)
    ]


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
        return values | {
            "schedules": schedules,
            "by_month": by_month,
            "by_product": by_product,
        }
