"""A letter that asks a vendor to hurry, postpone or cancel open lines. It shows no money."""

from typing import Any

from odoo import api, models

from .shared import report_values


class OrderChangesReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.order_changes_report"
    _description = "Letter About Open Orders"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        changes = self.env["ddmrp.forecast.order.change"].browse(docids)
        values = report_values(changes)
        letters = changes.sorted("new_date").grouped(
            lambda one: (one.partner_id, one.company_id)
        )
        return values | {
            "letters": [
                (vendor, some.with_context(lang=vendor.lang or self.env.lang))
                for (vendor, _company), some in letters.items()
            ]
        }
