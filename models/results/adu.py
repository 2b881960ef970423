"""The ADU that a buffer gets from a stored forecast. Nothing here fits a model."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from odoo import models

from ... import engine
from ...engine.common.calendars import working_flags
from ..base.bands import within
from ..base.bulk import assigning
from ..demand.bookings import booked_orders
from ..demand.life_cycle import life_cycle_rows
from ..settings.adu_method import BASELINE_DAYS
from .factors import parents_extra_adu

# The fields of an ADU method that say how it computes, besides its future horizon.
FORMULA = (
    "method",
    "source_past",
    "horizon_past",
    "factor_past",
    "source_future",
    "factor_future",
)
# An ADU that does not come from the forecast changes a little every day. The result is
# stale once that ADU is off by more than this share.
ADU_DRIFT = 0.1
# The stored ADU has two decimals.
ADU_ROUNDING = 0.01


def rates_in_use(buffer: models.Model) -> engine.Rates:
    """Return the stored forecast under the product's present launch and end dates.

    Those dates are facts, so they do not wait for a result to be approved.
    """
    rates = engine.Rates.from_dict(buffer.forecast_result_id.rates)
    present = tuple(map(engine.Override.from_list, life_cycle_rows(buffer)))
    others = tuple(one for one in rates.overrides if not one.is_life_cycle)
    if rates.overrides == others + present:
        return rates
    return replace(rates, overrides=others + present)


def waits_for_approval(buffer: models.Model) -> bool:
    """Whether the ADU changes only with a new result, and not from day to day."""
    if buffer._forecast_settings()["approval"] != "review":
        return False
    stored = buffer.forecast_result_id.rates.get("overrides", ())
    had = any(engine.Override.from_list(row).is_life_cycle for row in stored)
    return not (had or life_cycle_rows(buffer))


class Adu:
    """The ADU of a buffer, or of a draft of one, before adjustment factors."""

    def __init__(self, buffer: models.Model) -> None:
        self.buffer = buffer

    def inputs(self) -> dict[str, Any]:
        """Return the settings that turn a forecast into this buffer's ADU."""
        method = self.buffer.adu_calculation_method
        return {
            "method_id": method.id,
            "fixed": self.buffer.adu_fixed if method.method == "fixed" else 0.0,
            "horizon": method.horizon_future,
            "formula": [method[name] for name in FORMULA],
        }

    def is_all_forecast(self) -> bool:
        method = self.buffer.adu_calculation_method
        return bool(method.uses_forecast and method.method == "future")

    def in_use(self) -> float:
        """The ADU in use, without ``ddmrp_adjustment``'s factors."""
        if "daf_applied" in self.buffer._fields and self.buffer.daf_applied >= 0:
            return float(self.buffer.pre_daf_adu)
        return max(float(self.buffer.adu - parents_extra_adu(self.buffer)), 0.0)

    def forecast(self, rates: engine.Rates, today: date | None = None) -> float:
        """The forecast demand over the coming horizon, divided by its days."""
        today = today or self.buffer.sudo().warehouse_id._forecast_today()
        rates = self.after_bookings(rates, today)
        return rates.adu(today, self.booking_span())

    def from_rates(self, rates: engine.Rates, today: date | None = None) -> float:
        """The ADU that this buffer would get from ``rates``, before adjustment factors."""
        method = self.buffer.adu_calculation_method
        if method.method not in ("past", "future", "blended"):
            return float(
                self.buffer.adu_fixed if method.method == "fixed" else self.buffer.adu
            )
        if method.method == "past":
            return float(self.buffer._calc_adu_past_demand())
        future = (
            self.forecast(rates, today)
            if method.uses_forecast
            else self.buffer._calc_adu_future_demand()
        )
        if method.method == "future":
            return future
        return float(
            self.buffer._calc_adu_past_demand() * method.factor_past
            + future * method.factor_future
        )

    def to_size_on(self, outlook: engine.Outlook, inputs: dict[str, Any]) -> float:
        """Return the ADU to size the zones on, given the other arguments of the sizing.

        Odoo rounds the ADU that it stores. Where that would tip the yellow zone to another
        whole number, the rounded ADU is used, or the reorder level would be off by one.
        """
        rates = outlook.rates()
        proposing = self.buffer.with_context(forecast_proposing=True)
        adu = float(Adu(proposing).from_rates(rates, rates.stocked_for(outlook.today)))
        stored = float(self.buffer._fields["adu"].convert_to_cache(adu, self.buffer))
        yellows = {
            engine.whole_zones(one * inputs["lead_time"], 0)[0] for one in (adu, stored)
        }
        return stored if inputs["whole_units"] and len(yellows) > 1 else adu

    def moving_average(self) -> float:
        """Return the moving average, which is the ADU until the first forecast has run."""
        buffer = self.buffer._origin.sudo()
        if not buffer:
            return 0.0
        history = buffer._forecast_history(days=BASELINE_DAYS)[buffer.id]
        if np.isnan(history.daily).all():
            history = buffer._forecast_history()[buffer.id]
        known = np.flatnonzero(~np.isnan(history.daily))[-BASELINE_DAYS:]
        calendar = buffer.warehouse_id._forecast_calendar()
        worked = working_flags(calendar, history.start, len(history.daily))[known]
        return max(float(history.daily[known].sum()), 0.0) / max(int(worked.sum()), 1)

    def after_bookings(
        self,
        rates: engine.Rates,
        today: date | None = None,
        bookings: list[engine.Booking] | None = None,
    ) -> engine.Rates:
        """Return ``rates`` after the open orders, or after these ``bookings``."""
        if not (bookings := bookings or booked_orders(self.buffer)):
            return rates
        today = today or self.buffer.sudo().warehouse_id._forecast_today()
        result = self.buffer._origin.sudo().forecast_result_id
        if result and not rates.usual:
            rates = replace(rates, usual=result._usual_rates())
        return engine.booked_rates(rates, bookings, today, self.booking_span())

    def booking_span(self) -> float:
        """The working days over which open orders are compared with the forecast."""
        if self.buffer.adu_uses_forecast:
            return float(self.buffer._get_horizon_adu_future_demand())
        return float(self.buffer._forecast_lead_time())

    def has_drifted(self, result: models.Model) -> bool:
        """Whether an ADU with another source has left the one that ``result`` was sized on."""
        return (
            result.red_zone_method != "classic"
            and not self.is_all_forecast()
            and self.differs(result, ADU_DRIFT)
        )

    def differs(self, result: models.Model, band: float = 0) -> bool:
        adu = self.in_use()
        return abs(adu - result.adu) > ADU_ROUNDING and not within(
            adu, result.adu, band
        )

    def was_switched(self) -> bool:
        """Whether the ADU method or the fixed ADU has changed since the result in use."""
        stored = self.buffer.forecast_result_id.inputs["adu"]
        now = self.inputs()
        return any(now.get(name, value) != value for name, value in stored.items())


def lead_time_has_changed(buffer: models.Model) -> bool:
    """Whether the lead time differs from that of the result in use, or there is none."""
    result = buffer.forecast_result_id
    return not result or bool(
        result.inputs["sizing"]["lead_time"] != buffer._forecast_lead_time()
    )


def refresh_adus(buffers: models.Model) -> None:
    """Recompute the ADU, and add the parents' extra ADU again.

    ``_calc_adu`` drops that part, and only ``ddmrp``'s ADU job would put it back.
    """
    with assigning(buffers, "adu"):
        buffers._calc_adu()
        for buffer in buffers:
            if extra := parents_extra_adu(buffer):
                buffer.adu = max(buffer.adu + extra, 0)
