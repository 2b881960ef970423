"""When a buffer's result is out of date: an input has changed, or the ADU has drifted."""

import zlib
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from .stock_buffer import OPTED_IN
from .stock_buffer_adu import within

# An ADU that does not come from the forecast changes a little every day. The result is
# stale once that ADU is off by more than this share.
ADU_DRIFT = 0.1
# The stored ADU has two decimals.
ADU_ROUNDING = 0.01


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_outdated = fields.Boolean(
        string="Needs a New Forecast",
        compute="_compute_forecast_outdated",
        search="_search_forecast_outdated",
        help="No forecast has run yet, or a lead time, cost or setting has changed since.",
    )
    working_days_stamp = fields.Char(
        compute="_compute_working_days_stamp",
        compute_sudo=True,
        help="Changes whenever the working days or the holidays of the warehouse do.",
    )

    @api.depends("warehouse_id.calendar_id")
    def _compute_working_days_stamp(self) -> None:
        self.working_days_stamp = False
        for warehouse, buffers in (
            self.filtered("warehouse_id").grouped("warehouse_id").items()
        ):
            days = {
                name: sorted(value) if isinstance(value, frozenset) else value
                for name, value in vars(warehouse._forecast_calendar()).items()
                if not name.startswith("_")
            }
            buffers.working_days_stamp = f"{zlib.crc32(repr(days).encode()):08x}"

    def _forecast_place_inputs(self) -> dict[str, Any]:
        """Return whose buffer this is, and how its warehouse counts days."""
        warehouse = self.warehouse_id
        return {
            "company_id": self.company_id.id,
            "time_zone": warehouse._forecast_timezone() if warehouse else False,
            "working_days": self._origin.working_days_stamp,
            **self._forecast_closure_inputs(),
        }

    @api.depends(
        "forecast_enabled",
        "forecast_result_id",
        "sizing_cost",
        "sizing_price",
        "top_of_green",
    )
    def _compute_forecast_outdated(self) -> None:
        for buffer in self:
            result = buffer.sudo().forecast_result_id
            buffer.forecast_outdated = buffer.forecast_enabled and not (
                result and buffer.sudo()._fits(result)
            )

    def _search_forecast_outdated(self, operator: str, value: object) -> Domain:
        if operator != "in":
            return NotImplemented
        buffers = self.search(OPTED_IN)
        buffers._forecast_invalidate()
        return Domain("id", "in", buffers.filtered("forecast_outdated").ids)

    def _forecast_invalidate(self) -> None:
        """Clear the cached fields whose dependencies the ORM does not fully know."""
        names = ["dlt", "sizing_cost", "sizing_price", "forecast_outdated"]
        names += ["forecast_methods_in_use", "working_days_stamp"]
        self.invalidate_recordset([*names, "open_bookings", "inherited_demand"])

    def _fits(self, result: models.Model) -> bool:
        """Whether the engine would be given the same settings and ADU as for ``result``."""
        return bool(result._matches(self) and not self._adu_has_drifted(result))

    def _adu_has_drifted(self, result: models.Model) -> bool:
        """Whether an ADU with another source has left the one that ``result`` was sized on."""
        return (
            result.red_zone_method != "classic"
            and not self._adu_is_all_forecast()
            and self._adu_differs(result, ADU_DRIFT)
        )

    def _adu_differs(self, result: models.Model, band: float = 0) -> bool:
        adu = self._adu_before_factors()
        return abs(adu - result.adu) > ADU_ROUNDING and not within(
            adu, result.adu, band
        )

    def _adu_was_switched(self) -> bool:
        """Whether the ADU method or the fixed ADU has changed since the result in use."""
        stored = self.forecast_result_id.inputs["adu"]
        now = self._forecast_adu_inputs()
        return any(now.get(name, value) != value for name, value in stored.items())

    def _lead_time_has_changed(self) -> bool:
        """Whether the lead time differs from that of the result in use, or there is none."""
        result = self.forecast_result_id
        return not result or bool(
            result.inputs["sizing"]["lead_time"] != self._sizing_lead_time()
        )
