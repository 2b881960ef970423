"""A group of buffers shows the average of those of ``ddmrp``'s figures that do not add up.

The fields are not redefined here, because they would then be guarded as ours.
"""

from typing import Any

from odoo import api, models

AVERAGED = ("net_flow_position_percent", "on_hand_percent", "dlt")


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    @api.model
    def fields_get(
        self, allfields: list[str] | None = None, attributes: list[str] | None = None
    ) -> dict[str, dict[str, Any]]:
        described: dict[str, dict[str, Any]] = super().fields_get(allfields, attributes)
        for name in AVERAGED:
            if described.get(name, {}).get("aggregator"):
                described[name]["aggregator"] = "avg"
        return described
