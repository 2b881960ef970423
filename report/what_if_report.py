from typing import Any

from odoo import api, models
from odoo.tools import formatLang

from ..display import sentences
from ..wizards.previews.what_if_line import FIGURES
from .shared import report_values


def show(line: models.Model, name: str) -> str:
    env = line.env
    if name == "fill_rate":
        return str(env._("%s%%", sentences.quantity(env, 100 * line.fill_rate, 1)))
    if line._fields[name].type == "monetary":
        # Whole amounts leave room for ten columns.
        unit = "units" if line.stock_value >= 100 else "decimals"
        return str(
            formatLang(
                env, line[name], currency_obj=line.currency_id, rounding_unit=unit
            )
        )
    return sentences.quantity(env, line[name], 1)


class WhatIfReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.what_if_report"
    _description = "What-If Report"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        wizards = self.env["ddmrp.forecast.whatif"].browse(docids)
        values = report_values(wizards)
        described = wizards.line_ids.fields_get(list(FIGURES), ["string"])
        ordering = any(wizards.line_ids.mapped("ordering_cost"))
        idle = () if ordering else ("ordering_cost", "above_floor")
        return values | {
            "figures": [
                {"name": name, "label": described[name]["string"]}
                for name in FIGURES
                if name not in idle
            ],
            "show": show,
        }
