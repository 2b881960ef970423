"""The red zone from the stored result, and what it is sized on."""

from typing import Any

from odoo import api, models
from odoo.tools import float_round

from .. import engine
from .stock_buffer_adu import NO_FACTOR

# Arguments of ``engine.Sizing``, each with the setting that supplies it.
SIZING_SETTINGS = {
    "method": "red_zone_method",
    "distribution": "error_distribution",
    "min_quantity": "min_red_qty",
    "max_quantity": "max_red_qty",
    "min_days": "min_red_days",
    "max_days": "max_red_days",
    "min_service": "min_service",
    "max_service": "max_service",
    "service_target": "service_target",
    "service_measure": "service_measure",
    "service_basis": "service_basis",
    "cover_days": "cover_days",
    "review_days": "review_days",
    "holding_rate": "holding_rate",
    "obsolescence_rate": "obsolescence_rate",
    "order_cost": "order_cost",
}
# An order is no spike unless it exceeds this many days of usage.
MIN_SPIKE_DAYS = 3


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_red_zone_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` for the rule, its limits and the zones."""
        settings, profile = self._settings(), self.buffer_profile_id
        inputs = {
            argument: settings[name] for argument, name in SIZING_SETTINGS.items()
        }
        if self.replenish_method == "replenish_override":
            inputs["method"] = "classic"
        whole = settings["whole_units"]
        return inputs | {
            "has_yellow": self.replenish_method != "min_max",
            "lead_time_factor": profile.lead_time_id.factor,
            "variability_factor": profile.variability_id.factor,
            "order_cycle": self.order_cycle,
            "minimum_order": self.minimum_order_quantity,
            "whole_units": whole == "yes"
            or (whole == "auto" and self._counted_in_units()),
        }

    def _counted_in_units(self) -> bool:
        unit_id = self.env["ir.model.data"]._xmlid_to_res_id("uom.product_uom_unit")
        return bool((self.product_uom.parent_path or "").startswith(f"{unit_id}/"))

    def _has_sized_red_zone(self) -> bool:
        """Whether the red zone comes from the stored result rather than the profile."""
        return (
            self.red_zone_method != "classic"
            and self.replenish_method in ("replenish", "min_max")
            and self.forecast_result_id.red_zone_method not in (False, "classic")
        )

    @api.depends("red_zone_method", "forecast_result_id")
    def _compute_red_zone(self) -> None:
        """Put the stored red zone in place of the classic one.

        ``ddmrp_adjustment`` multiplies the red zone by a factor, which must apply once.
        If its method runs inside our ``super()`` call, it leaves the factor in
        ``rzaf_applied`` and we apply it. If it runs after ours, that field still says
        "no factor" here, and ``ddmrp_adjustment`` applies the factor itself.
        """
        sized = self.filtered(lambda buffer: buffer._has_sized_red_zone())
        adjustable = "rzaf_applied" in self._fields
        if adjustable:
            sized.filtered(
                lambda buffer: buffer.rzaf_applied != NO_FACTOR
            ).rzaf_applied = NO_FACTOR
        super()._compute_red_zone()
        for buffer in sized:
            factor = (
                buffer.rzaf_applied
                if adjustable and buffer.rzaf_applied != NO_FACTOR
                else 1
            )
            result = buffer.forecast_result_id
            red_zone = result.red_zone_qty * factor
            if result.whole_units and factor != 1:
                red_zone = float_round(red_zone, 0, rounding_method="UP")
            buffer.red_zone_qty = red_zone

    def _whole_unit_buffers(self) -> models.Model:
        return self.filtered(
            lambda b: b._has_sized_red_zone() and b.forecast_result_id.whole_units
        )

    def _compute_yellow_zone(self) -> None:
        super()._compute_yellow_zone()
        for buffer in self._whole_unit_buffers():
            buffer.yellow_zone_qty = engine.whole_zones(buffer.yellow_zone_qty, 0)[0]
            buffer.top_of_yellow = buffer.yellow_zone_qty + buffer.red_zone_qty

    def _compute_green_zone(self) -> None:
        super()._compute_green_zone()
        for buffer in self._whole_unit_buffers():
            buffer.green_zone_qty = engine.whole_zones(0, buffer.green_zone_qty)[1]
            buffer.top_of_green = buffer.green_zone_qty + buffer.top_of_yellow

    @api.depends("adu")
    def _compute_order_spike_threshold(self) -> None:
        """Keep a minimum threshold, or a small red zone would make every order a spike."""
        super()._compute_order_spike_threshold()
        for buffer in self.filtered(lambda buffer: buffer._has_sized_red_zone()):
            floor = MIN_SPIKE_DAYS * buffer.adu
            buffer.order_spike_threshold = max(buffer.order_spike_threshold, floor)
