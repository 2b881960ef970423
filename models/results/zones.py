"""The zones from the stored result, and what they are sized on.

A rule chooses a reorder level, and the stored red zone is that level less the yellow
zone. ``ddmrp`` changes the yellow zone at once when the profile, the lead time or the ADU
changes. Where the stored red zone would then give a wrong reorder level, it is sized
again from the stored forecast until a new result is in use. That fits no model.
"""

import math

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis import schedule
from ...engine.common.arrays import Floats
from ..demand.bookings import booked_orders
from ..settings.zone_settings import zone_arguments
from .adu import Adu, lead_time_has_changed
from .factors import adjustment_factor
from .input_changes import DRIFTING, RELEASE, changed_inputs
from .result import CAPS, NO_CAP, rounded_red_zone

# A result is renewed each week. Its caps end when it is older than this many days.
CAP_DAYS = 14


def has_sized_red_zone(buffer: models.Model) -> bool:
    """Whether the red zone comes from the stored result rather than the profile."""
    return (
        buffer.red_zone_method != "classic"
        and buffer.replenish_method in ("replenish", "min_max")
        and buffer.forecast_result_id.red_zone_method not in (False, "classic")
    )


def sized_in_use(buffer: models.Model) -> schedule.Sized:
    """Return what the result in use fixes of the zones."""
    if not has_sized_red_zone(buffer):
        return schedule.Sized()
    result = buffer.forecast_result_id
    caps = (math.inf if result[name] == NO_CAP else result[name] for name in CAPS)
    return schedule.Sized(result.red_zone_qty, *caps)


def zone_heights(
    buffer: models.Model,
    adus: Floats,
    spans: dict[int, schedule.Sized],
    longer: int = 0,
) -> Floats:
    """Return the three zones at each of these ADUs, with today's adjustment factors.

    The lead time is ``longer`` than today's by so many days.
    """
    whole = buffer.forecast_result_id.whole_units
    days = max(buffer._forecast_lead_time() + longer, 0)
    sizing = engine.Sizing(
        "classic", days, 0, whole_units=whole, **zone_arguments(buffer)
    )
    factors = [[adjustment_factor(buffer, f"{zone}zaf_applied")] for zone in "ryg"]
    return schedule.zone_heights(sizing, adus, spans) * np.array(factors)


class SizedZones:
    """The zones that a buffer's result in use gives it today."""

    def __init__(self, buffer: models.Model) -> None:
        self.buffer = buffer

    def needs_resizing(self) -> bool:
        """Whether the stored red zone and today's yellow zone give a wrong reorder level."""
        inputs = self.buffer.forecast_result_id.inputs
        has_yellow = self.buffer.replenish_method != "min_max"
        if has_yellow != inputs["sizing"]["has_yellow"]:
            return True
        if Adu(self.buffer).was_switched() and Adu(self.buffer).differs(
            self.buffer.forecast_result_id
        ):
            return True
        if has_yellow and Adu(self.buffer).is_all_forecast():
            # The yellow zone is the forecast of the lead time, and the red only safety stock.
            return False
        # A result that stores no version keeps its red zone as the ADU drifts.
        return bool(
            lead_time_has_changed(self.buffer)
            or (
                RELEASE in inputs
                and Adu(self.buffer).has_drifted(self.buffer.forecast_result_id)
            )
        )

    def resized_red(self) -> float:
        """Size the red zone from the stored forecast, for today's yellow and green zones.

        Costs and the rule stay as stored, because a change in them may need approval.
        If the engine refuses the figures, the stored red zone stays, and the next run
        reports the cause.
        """
        result = self.buffer.forecast_result_id
        arguments = {
            **result.inputs["sizing"],
            **zone_arguments(self.buffer),
            "lead_time": self.buffer._forecast_lead_time(),
            "adu": Adu(self.buffer).in_use(),
            "on": max(self.buffer.warehouse_id._forecast_today(), result.date),
        }
        try:
            sizing = engine.Sizing(**arguments)
            [red_zone] = engine.size_red_zones([result._outlook()], [sizing])
        except engine.EngineError:
            return float(result.red_zone_qty)
        return rounded_red_zone(self.buffer.product_uom, red_zone.quantity)

    def capped(self, height: float, name: str, factor: float = 1) -> float:
        """Limit a zone's ``height`` to ``factor`` times the result's cap ``name``.

        A cap says that more stock will not sell. A stale result cannot know that,
        but a cost or a lateness that has drifted does not change what sells.
        """
        result = self.buffer.forecast_result_id
        cap = result[name] * factor
        if result[name] == NO_CAP or height <= cap:
            return height
        age = (self.buffer.warehouse_id._forecast_today() - result.date).days
        changed = (
            changed_inputs(result.inputs, self.buffer._forecast_inputs()) - DRIFTING
        )
        stale = age > CAP_DAYS or changed or Adu(self.buffer).has_drifted(result)
        if not stale and booked_orders(self.buffer):
            # Orders that were booked since then may need more than the cap allows.
            rates, days = (
                engine.Rates.from_dict(result.rates),
                Adu(self.buffer).booking_span(),
            )
            today = self.buffer.warehouse_id._forecast_today()
            stale = Adu(self.buffer).after_bookings(rates).adu(today, days) > 1.1 * max(
                rates.adu(today, days), result.adu
            )
        return height if stale else float(cap)

    def unadjusted_adu_and_red(self) -> tuple[float, float]:
        """The ADU and red zone in use, without ``ddmrp_adjustment``'s factors."""
        red_zone = self.buffer.red_zone_qty / (
            adjustment_factor(self.buffer, "rzaf_applied") or 1
        )
        return Adu(self.buffer).in_use(), red_zone

    def unadjusted_yellow_and_green(self) -> tuple[float, float]:
        """The yellow and green zones in use, without adjustment factors and closures."""
        adu = Adu(self.buffer).in_use()
        factors = (
            adjustment_factor(self.buffer, "yzaf_applied"),
            adjustment_factor(self.buffer, "gzaf_applied"),
        )
        typed = self.buffer.replenish_method == "replenish_override"
        if typed or (adu == self.buffer.adu and factors == (1, 1)):
            return (
                self.buffer.yellow_zone_qty - self.buffer.closure_qty,
                self.buffer.green_zone_qty,
            )
        sized = has_sized_red_zone(self.buffer)
        zones = engine.zones(
            adu,
            self.buffer._forecast_lead_time(),
            whole_units=sized and self.buffer.forecast_result_id.whole_units,
            **zone_arguments(self.buffer),
        )
        if not sized:
            return zones.yellow, zones.green
        return (
            self.capped(zones.yellow, "yellow_cap"),
            self.capped(zones.green, "green_cap"),
        )
