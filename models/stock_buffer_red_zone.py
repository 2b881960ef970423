"""The zones from the stored result, and what they are sized on.

A rule chooses a reorder level, and the stored red zone is that level less the yellow
zone. ``ddmrp`` changes the yellow zone at once when the profile, the lead time or the ADU
changes. Where the stored red zone would then give a wrong reorder level, it is sized
again from the stored forecast until a new result is in use. That fits no model.
"""

from typing import Any

from odoo import api, models
from odoo.tools import float_round

from .. import engine
from ..engine.inventory.spikes import LEAST_SPIKE_DAYS
from .ddmrp_forecast_result import NO_CAP, rounded_red_zone
from .input_changes import DRIFTING, RELEASE, changed_inputs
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
# A result is renewed each week. Its caps end when it is older than this many days.
CAP_DAYS = 14


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_red_zone_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` for the rule, its limits and the zones."""
        settings = self._settings()
        inputs = {
            argument: settings[name] for argument, name in SIZING_SETTINGS.items()
        }
        if self.replenish_method == "replenish_override":
            inputs["method"] = "classic"
        whole = settings["whole_units"]
        return {
            **inputs,
            **self._zone_arguments(),
            "whole_units": whole == "yes"
            or (whole == "auto" and self._counted_in_units()),
        }

    def _zone_arguments(self) -> dict[str, Any]:
        """Return what ``ddmrp`` computes the zones from, besides the ADU and the lead time."""
        profile = self.buffer_profile_id
        return {
            "has_yellow": self.replenish_method != "min_max",
            "lead_time_factor": profile.lead_time_id.factor,
            "variability_factor": profile.variability_id.factor,
            "order_cycle": self.order_cycle,
            "minimum_order": self.minimum_order_quantity,
        }

    def _sizing_adu(self, outlook: engine.Outlook, inputs: dict[str, Any]) -> float:
        """Return the ADU to size the zones on, given the other arguments of the sizing.

        Odoo rounds the ADU that it stores. Where that would tip the yellow zone to another
        whole number, the rounded ADU is used, or the reorder level would be off by one.
        """
        proposing = self.with_context(forecast_proposing=True)
        adu = float(proposing._unadjusted_adu(outlook.rates(), outlook.today))
        stored = float(self._fields["adu"].convert_to_cache(adu, self))
        yellows = {
            engine.whole_zones(one * inputs["lead_time"], 0)[0] for one in (adu, stored)
        }
        return stored if inputs["whole_units"] and len(yellows) > 1 else adu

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

    def _red_zone_misfits(self) -> bool:
        """Whether the stored red zone and today's yellow zone give a wrong reorder level."""
        inputs = self.forecast_result_id.inputs
        has_yellow = self.replenish_method != "min_max"
        if has_yellow != inputs["sizing"]["has_yellow"]:
            return True
        if self._adu_was_switched() and self._adu_differs(self.forecast_result_id):
            return True
        if has_yellow and self._adu_is_all_forecast():
            # The yellow zone is the forecast of the lead time, and the red only safety stock.
            return False
        # A result of release 1 keeps its red zone as the ADU drifts, as it did then.
        return bool(
            self._lead_time_has_changed()
            or (RELEASE in inputs and self._adu_has_drifted(self.forecast_result_id))
        )

    def _interim_red_zone(self) -> float:
        """Size the red zone from the stored forecast, for today's yellow and green zones.

        Costs and the rule stay as stored, because a change in them may need approval.
        If the engine refuses the figures, the stored red zone stays, and the next run
        reports the cause.
        """
        result = self.forecast_result_id
        arguments = {
            **result.inputs["sizing"],
            **self._zone_arguments(),
            "lead_time": self._sizing_lead_time(),
            "adu": self._adu_before_factors(),
            "on": max(self.warehouse_id._forecast_today(), result.date),
        }
        try:
            sizing = engine.Sizing(**arguments)
            [red_zone] = engine.size_red_zones([result._outlook()], [sizing])
        except engine.EngineError:
            return float(result.red_zone_qty)
        return rounded_red_zone(self.product_uom, red_zone.quantity)

    def _clear_factor(self, name: str) -> None:
        """Before a zone's ``super()`` call, forget the factor of ``ddmrp_adjustment``.

        That add-on multiplies each zone by a factor, which must apply once. If its method
        runs inside our ``super()`` call, it leaves the factor in the field ``name`` and we
        apply it. If it runs after ours, the field still says "no factor" when we read it,
        and ``ddmrp_adjustment`` applies the factor itself.
        """
        if name in self._fields:
            self.filtered(lambda buffer: buffer[name] != NO_FACTOR)[name] = NO_FACTOR

    def _factor(self, name: str) -> float:
        """Return the adjustment factor in the field ``name``, or 1 if there is none."""
        factor = self[name] if name in self._fields else NO_FACTOR
        return 1.0 if factor == NO_FACTOR else float(factor)

    def _with_sized_red_zone(self) -> models.Model:
        return self.filtered(lambda buffer: buffer._has_sized_red_zone())

    @api.depends(
        "red_zone_method", "forecast_result_id", "buffer_profile_id.replenish_method"
    )
    def _compute_red_zone(self) -> None:
        """Put the stored red zone in place of the classic one."""
        sized = self._with_sized_red_zone()
        sized._clear_factor("rzaf_applied")
        super()._compute_red_zone()
        for buffer, trusted in zip(sized, sized.sudo(), strict=True):
            result, factor = trusted.forecast_result_id, buffer._factor("rzaf_applied")
            red_zone = factor * (
                trusted._interim_red_zone()
                if trusted._red_zone_misfits()
                else result.red_zone_qty
            )
            if result.whole_units and factor != 1:
                red_zone = float_round(red_zone, 0, rounding_method="UP")
            buffer.red_zone_qty = red_zone
        for buffer in self._ending():
            buffer.red_zone_qty = buffer.sudo()._before_end(buffer.red_zone_qty, 0)

    def _ending(self) -> models.Model:
        return self.filtered(
            lambda b: b.product_id.demand_end_date and b.forecast_enabled
        )

    def _capped(self, height: float, name: str, factor: float = 1) -> float:
        """Limit a zone's ``height`` to ``factor`` times the result's cap ``name``.

        A cap says that more stock will not sell. A stale result cannot know that,
        but a cost or a lateness that has drifted does not change what sells.
        """
        result = self.forecast_result_id
        cap = result[name] * factor
        if result[name] == NO_CAP or height <= cap:
            return height
        age = (self.warehouse_id._forecast_today() - result.date).days
        changed = changed_inputs(result.inputs, self._forecast_inputs()) - DRIFTING
        stale = age > CAP_DAYS or changed or self._adu_has_drifted(result)
        if not stale and self._bookings():
            # Orders that were booked since then may need more than the cap allows.
            rates, days = engine.Rates.from_dict(result.rates), self._booking_span()
            today = self.warehouse_id._forecast_today()
            stale = self._booked(rates).adu(today, days) > 1.1 * max(
                rates.adu(today, days), result.adu
            )
        return height if stale else float(cap)

    def _compute_yellow_zone(self) -> None:
        sized = self._with_sized_red_zone()
        (sized | self._bridging())._clear_factor("yzaf_applied")
        super()._compute_yellow_zone()
        for buffer in sized:
            yellow = buffer.yellow_zone_qty
            if buffer.forecast_result_id.whole_units:
                yellow = engine.whole_zones(yellow, 0)[0]
            factor = buffer._factor("yzaf_applied") * buffer._factor("daf_applied")
            buffer.yellow_zone_qty = buffer.sudo()._capped(yellow, "yellow_cap", factor)
            buffer.top_of_yellow = buffer.yellow_zone_qty + buffer.red_zone_qty
        for buffer in self._ending():
            buffer.yellow_zone_qty = buffer.sudo()._before_end(
                buffer.yellow_zone_qty, buffer.red_zone_qty
            )
            buffer.top_of_yellow = buffer.yellow_zone_qty + buffer.red_zone_qty
        self._add_closure_stock()

    def _compute_green_zone(self) -> None:
        sized = self._with_sized_red_zone()
        sized._clear_factor("gzaf_applied")
        super()._compute_green_zone()
        for buffer in sized:
            green = buffer.green_zone_qty
            if buffer.forecast_result_id.whole_units:
                green = engine.whole_zones(0, green)[1]
            factor = buffer._factor("gzaf_applied") * buffer._factor("daf_applied")
            buffer.green_zone_qty = buffer.sudo()._capped(green, "green_cap", factor)
            buffer.top_of_green = buffer.green_zone_qty + buffer.top_of_yellow
        for buffer in self._ending():
            buffer.green_zone_qty = buffer.sudo()._before_end(
                buffer.green_zone_qty, buffer.top_of_yellow
            )
            buffer.top_of_green = buffer.green_zone_qty + buffer.top_of_yellow

    def _unadjusted_yellow_and_green(self) -> tuple[float, float]:
        """The yellow and green zones in use, without adjustment factors and closures."""
        adu = self._adu_before_factors()
        factors = (self._factor("yzaf_applied"), self._factor("gzaf_applied"))
        typed = self.replenish_method == "replenish_override"
        if typed or (adu == self.adu and factors == (1, 1)):
            return self.yellow_zone_qty - self.closure_qty, self.green_zone_qty
        sized = self._has_sized_red_zone()
        zones = engine.zones(
            adu,
            self._sizing_lead_time(),
            whole_units=sized and self.forecast_result_id.whole_units,
            **self._zone_arguments(),
        )
        if not sized:
            return zones.yellow, zones.green
        return (
            self._capped(zones.yellow, "yellow_cap"),
            self._capped(zones.green, "green_cap"),
        )

    @api.depends("adu")
    def _compute_order_spike_threshold(self) -> None:
        """Keep a minimum threshold, or a small red zone would make every order a spike."""
        super()._compute_order_spike_threshold()
        for buffer in self._with_sized_red_zone():
            floor = LEAST_SPIKE_DAYS * buffer.adu
            buffer.order_spike_threshold = max(buffer.order_spike_threshold, floor)
