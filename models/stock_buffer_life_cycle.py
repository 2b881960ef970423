"""A buffer before its product's launch, and toward its end."""

import math
from datetime import date, timedelta
from typing import Any

from odoo import api, fields, models

from .. import engine
from ..display import network as words
from ..engine.common.calendars import add_working_days, count_working_days

# Before a launch and after an end, demand is set to zero for this long.
TEN_YEARS = timedelta(3650)
# An end that is further away than this does not limit the zones.
NEAR_END = timedelta(364)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    demand_launch_date = fields.Date(
        related="product_id.demand_launch_date", readonly=False, related_sudo=False
    )
    demand_end_date = fields.Date(
        related="product_id.demand_end_date", readonly=False, related_sudo=False
    )
    last_order_advice = fields.Char(
        string="Last Order",
        compute="_compute_last_order_advice",
        help="How much is still to be ordered before the product's end, and by when.",
    )

    def _life_cycle_rows(self) -> list[list[Any]]:
        """Return the overrides that leave no demand before the launch or after the end."""
        product, day, rows = self.product_id, timedelta(1), []
        if (launch := product.demand_launch_date) and launch > date.min + TEN_YEARS:
            rows.append([str(launch - TEN_YEARS), str(launch - day), 0])
        if (end := product.demand_end_date) and end < date.max - TEN_YEARS:
            rows.append([str(end + day), str(end + TEN_YEARS), 0])
        return rows

    def _demand_until_end(self) -> tuple[float, date] | None:
        """Return what will still sell, and the last day on which an order is in time.

        Return None for a buffer without a forecast, or without an end in sight.
        """
        end, result = self.product_id.demand_end_date, self.forecast_result_id
        if not (end and result and self.adu_uses_forecast):
            return None
        today = self.warehouse_id._forecast_today()
        if end > today + NEAR_END:
            return None
        rates = engine.Rates.from_dict(result.rates)
        days = count_working_days(rates.calendar, today, max(end + timedelta(1), today))
        lead_time = math.ceil(self._sizing_lead_time())
        if self.item_type == "purchased":
            last_day = end - timedelta(lead_time)
        else:
            last_day = add_working_days(rates.calendar, end, -lead_time)
        if (shut := self._closures_in_use()) and last_day >= today:
            steps = (last_day - today).days + 1
            arrivals = self._arrivals(rates.calendar, steps, lead_time, shut)
            last_day -= timedelta(int((arrivals > (end - today).days).sum()))
        return days * self._booked(rates).adu(today, days), last_day

    def _before_end(self, height: float, below: float) -> float:
        """Limit a zone, which stands on ``below``, so that no stock outlasts the demand."""
        if self.replenish_method == "replenish_override" or not (
            until := self._demand_until_end()
        ):
            return height
        left, last_day = until
        if self.warehouse_id._forecast_today() > last_day:
            # Whatever is ordered now arrives after the end.
            left = 0
        return min(height, max(math.floor(left) - below, 0))

    @api.depends(
        "forecast_result_id", "net_flow_position", "product_id.demand_end_date"
    )
    @api.depends_context("lang")
    def _compute_last_order_advice(self) -> None:
        self.last_order_advice = False
        for buffer in self:
            stored = buffer._origin.sudo()
            if until := stored and stored._demand_until_end():
                left, last_day = until
                # The zones stop at the last whole unit too.
                left = math.floor(left)
                in_time = stored.warehouse_id._forecast_today() <= last_day
                buffer.last_order_advice = words.last_order(
                    self.env,
                    stored.product_id.demand_end_date,
                    left,
                    left - stored.net_flow_position,
                    last_day if in_time else None,
                )
