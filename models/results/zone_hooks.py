"""Put the sized zones in the place of ``ddmrp``'s own."""

from odoo import api, models
from odoo.tools import float_round

from ... import engine
from ...engine.inventory.spikes import LEAST_SPIKE_DAYS
from .factors import adjustment_factor, clear_adjustment_factor
from .zones import SizedZones, has_sized_red_zone


def _with_sized_red_zone(buffers: models.Model) -> models.Model:
    return buffers.filtered(lambda buffer: has_sized_red_zone(buffer))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    @api.depends(
        "red_zone_method", "forecast_result_id", "buffer_profile_id.replenish_method"
    )
    def _compute_red_zone(self) -> None:
        """Put the stored red zone in place of the classic one."""
        sized = _with_sized_red_zone(self)
        clear_adjustment_factor(sized, "rzaf_applied")
        super()._compute_red_zone()
        for buffer, trusted in zip(sized, sized.sudo(), strict=True):
            result, factor = (
                trusted.forecast_result_id,
                adjustment_factor(buffer, "rzaf_applied"),
            )
            red_zone = factor * (
                SizedZones(trusted).resized_red()
                if SizedZones(trusted).needs_resizing()
                else result.red_zone_qty
            )
            if result.whole_units and factor != 1:
                red_zone = float_round(red_zone, 0, rounding_method="UP")
            buffer.red_zone_qty = red_zone

    def _compute_yellow_zone(self) -> None:
        sized = _with_sized_red_zone(self)
        clear_adjustment_factor(sized, "yzaf_applied")
        super()._compute_yellow_zone()
        for buffer in sized:
            yellow = buffer.yellow_zone_qty
            if buffer.forecast_result_id.whole_units:
                yellow = engine.whole_zones(yellow, 0)[0]
            factor = adjustment_factor(buffer, "yzaf_applied") * adjustment_factor(
                buffer, "daf_applied"
            )
            buffer.yellow_zone_qty = SizedZones(buffer.sudo()).capped(
                yellow, "yellow_cap", factor
            )
            buffer.top_of_yellow = buffer.yellow_zone_qty + buffer.red_zone_qty

    def _compute_green_zone(self) -> None:
        sized = _with_sized_red_zone(self)
        clear_adjustment_factor(sized, "gzaf_applied")
        super()._compute_green_zone()
        for buffer in sized:
            green = buffer.green_zone_qty
            if buffer.forecast_result_id.whole_units:
                green = engine.whole_zones(0, green)[1]
            factor = adjustment_factor(buffer, "gzaf_applied") * adjustment_factor(
                buffer, "daf_applied"
            )
            buffer.green_zone_qty = SizedZones(buffer.sudo()).capped(
                green, "green_cap", factor
            )
            buffer.top_of_green = buffer.green_zone_qty + buffer.top_of_yellow

    @api.depends("adu")
    def _compute_order_spike_threshold(self) -> None:
        """Keep a minimum threshold, or a small red zone would make every order a spike."""
        super()._compute_order_spike_threshold()
        for buffer in _with_sized_red_zone(self):
            floor = LEAST_SPIKE_DAYS * buffer.adu
            buffer.order_spike_threshold = max(buffer.order_spike_threshold, floor)
