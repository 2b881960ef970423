"""The open and planned purchases from one vendor, without values, to send to that vendor."""

from collections import defaultdict
from datetime import date
from typing import Any

from odoo import api, models

from ..display.sentences import quantity
from ..models.plan.vendor_schedule import Delivery, deliveries
from .shared import report_values


def _month(row: Delivery) -> date:
    """Return the first day of the month of delivery. What is overdue comes this month."""
    return max(row.arrival, row.buffer.warehouse_id._forecast_today()).replace(day=1)


def _page(vendor: models.Model, rows: list[Delivery]) -> dict[str, Any]:
    """Return the tables for one vendor and company. They grow with products, not orders."""
    totals: dict[tuple[str, str], dict[date, float]] = defaultdict(
        lambda: defaultdict(float)
    )
    following: dict[models.Model, Delivery] = {}
    for row in rows:
        totals[row.product, row.unit.name][_month(row)] += row.quantity
        if not row.order:
            following.setdefault(row.buffer, row)
    return {
        "vendor": vendor,
        "months": sorted({month for own in totals.values() for month in own}),
        "products": [
            (*key, {month: quantity(vendor.env, n) for month, n in totals[key].items()})
            for key in sorted(totals)
        ],
        "open": [row for row in rows if row.order],
        "following": list(following.values()),
    }


class VendorScheduleReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.vendor_schedule_report"
    _description = "Vendor Schedule"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        vendors = self.env["res.partner"].browse(docids)
        values = report_values(vendors)
        schedules = []
        for vendor in vendors.commercial_partner_id:
            vendor = vendor.with_context(lang=vendor.lang or self.env.lang)
            lines = vendor.env["ddmrp.forecast.plan.line"]
            planned = lines.search(
                vendor._ddmrp_schedule_domain(), order="arrival_date, id"
            )
            parts = defaultdict(list)
            for row in deliveries(vendor, planned):
                parts[row.buffer.company_id].append(row)
            for company, rows in (parts or {self.env.company: []}).items():
                own = planned.filtered(lambda line, c=company: line.company_id == c)
                schedules.append(
                    _page(vendor, rows)
                    | {
                        "buffers": own.buffer_id.union(*(row.buffer for row in rows)),
                        "planned_on": min(own.mapped("planned_on"), default=None),
                    }
                )
        return values | {"schedules": schedules}
