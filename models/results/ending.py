"""Toward a product's end the zones fall, so that stock runs out with demand."""

import math
from datetime import date, timedelta

from odoo import api, fields, models

from ... import engine
from ...display import network as words
from ...engine.common.calendars import add_working_days, count_working_days
from ..supply.closed_days import arrival_steps
from .adu import Adu
from .bridging import closures_in_use

# An end that is further away than this does not limit the zones.
NEAR_END = timedelta(364)


def ending(buffers: models.Model) -> models.Model:
    return buffers.filtered(
        lambda b: b.product_id.demand_end_date and b.forecast_enabled
    )


def demand_until_end(buffer: models.Model) -> tuple[float, date] | None:
    """Return what will still sell, and the last day on which an order is in time.

    Return None for a buffer without a forecast, or without an end in sight.
    """
    end, result = buffer.product_id.demand_end_date, buffer.forecast_result_id
    if not (end and result and buffer.adu_uses_forecast):
        return None
    today = buffer.warehouse_id._forecast_today()
    if end > today + NEAR_END:
        return None
    rates = engine.Rates.from_dict(result.rates)
    days = count_working_days(rates.calendar, today, max(end + timedelta(1), today))
    lead_time = math.ceil(buffer._forecast_lead_time())
    if buffer.item_type == "purchased":
        last_day = end - timedelta(lead_time)
    else:
        last_day = add_working_days(rates.calendar, end, -lead_time)
    if (shut := closures_in_use(buffer)) and last_day >= today:
        steps = (last_day - today).days + 1
        arrivals = arrival_steps(buffer, rates.calendar, steps, lead_time, shut)
        last_day -= timedelta(int((arrivals > (end - today).days).sum()))
    return days * Adu(buffer).after_bookings(rates).adu(today, days), last_day


def limit_before_end(buffer: models.Model, height: float, below: float) -> float:
    """Limit a zone, which stands on ``below``, so that no stock outlasts the demand."""
    if buffer.replenish_method == "replenish_override" or not (
        until := demand_until_end(buffer)
    ):
        return height
    left, last_day = until
    if buffer.warehouse_id._forecast_today() > last_day:
        # Whatever is ordered now arrives after the end.
        left = 0
    return min(height, max(math.floor(left) - below, 0))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    last_order_advice = fields.Char(
        string="Last Order",
        compute="_compute_forecast_last_order_advice",
        help="How much is still to be ordered before the product's end, and by when.",
    )

    @api.depends(
        "forecast_result_id", "net_flow_position", "product_id.demand_end_date"
    )
    @api.depends_context("lang")
    def _compute_forecast_last_order_advice(self) -> None:
        self.last_order_advice = False
        for buffer in self:
            stored = buffer._origin.sudo()
            if until := stored and demand_until_end(stored):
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
