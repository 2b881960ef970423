"""Raise the yellow zone before a closure, and keep the orders that it delays in the net flow."""

import math
from datetime import datetime, timedelta

from odoo import models

from ... import engine
from ..supply.closed_days import arrival_steps
from .bridging import bridging_stock, closures_in_use
from .ending import limit_before_end
from .factors import adjustment_factor, clear_adjustment_factor


def _bridging(buffers: models.Model) -> models.Model:
    return buffers.filtered(lambda buffer: closures_in_use(buffer.sudo()))


def _add_closure_stock(buffers: models.Model) -> None:
    """Raise the yellow zones that have just been computed, where a closure is near."""
    bridging = _bridging(buffers)
    (buffers - bridging).sudo().filtered("closure_qty").closure_qty = 0
    for buffer, trusted in zip(bridging, bridging.sudo(), strict=True):
        [extra] = bridging_stock(trusted, closures_in_use(trusted), 1).tolist()
        room = limit_before_end(trusted, math.inf, buffer.red_zone_qty)
        extra = min(extra, max(room - buffer.yellow_zone_qty, 0))
        if extra != trusted.closure_qty:
            trusted.closure_qty = extra
        buffer.yellow_zone_qty += extra * adjustment_factor(buffer, "yzaf_applied")
        buffer.top_of_yellow = buffer.yellow_zone_qty + buffer.red_zone_qty


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _compute_yellow_zone(self) -> None:
        clear_adjustment_factor(_bridging(self), "yzaf_applied")
        super()._compute_yellow_zone()
        _add_closure_stock(self)

    def _get_incoming_supply_date_limit(self) -> datetime:
        """Keep an order that a closure delays in the net flow, or it would be placed again."""
        limit: datetime = super()._get_incoming_supply_date_limit()
        buffer = self.sudo()
        if shut := closures_in_use(buffer):
            calendar = engine.Rates.from_dict(buffer.forecast_result_id.rates).calendar
            usual, delayed = (
                arrival_steps(buffer, calendar, 1, self.dlt, some)[0]
                for some in ((), shut)
            )
            if delayed > usual:
                # One more day, because the limit is the first moment of its day.
                limit += timedelta(int(delayed - usual) + 1)
        return limit
