"""The buffer form's way into the Red Zone Calculator."""

from typing import Any

from odoo import models


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def action_red_zone_calculator(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.calculator"]._open_for(self))
