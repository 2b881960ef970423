"""The demand that a buffer expects on each coming day. Step 0 is the warehouse's today."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis import projection
from ...engine.common.arrays import Floats
from ..demand.bookings import booked_orders
from ..demand.life_cycle import life_cycle_rows
from .adu import Adu, rates_in_use


class ExpectedDemand:
    """The forecast in use together with the open orders. Without one, the ADU goes on."""

    def __init__(self, buffer: models.Model) -> None:
        self.buffer = buffer
        self.today: date = buffer.warehouse_id._forecast_today()

    @cached_property
    def rates(self) -> engine.Rates:
        """The rates before the open orders."""
        buffer = self.buffer
        if buffer.forecast_enabled and buffer.forecast_result_id:
            return rates_in_use(buffer)
        return engine.Rates(
            self.today - timedelta(self.today.weekday()),
            "week",
            buffer.warehouse_id._forecast_calendar(),
            np.array([max(buffer.adu, 0.0)]),
            tuple(map(engine.Override.from_list, life_cycle_rows(buffer))),
        )

    @cached_property
    def after_bookings(self) -> engine.Rates:
        """The rates after the open orders, as the net flow holds those today."""
        return self._after(self._bookings)

    @cached_property
    def after_spikes(self) -> engine.Rates:
        """The rates once the net flow holds each large open order."""
        return self._after(
            [
                replace(one, in_net_flow=one.quantity) if one in self._spikes else one
                for one in self._bookings
            ]
        )

    def forecast(self, days: int) -> Floats:
        """Return each day's demand that no large open order stands for."""
        forecast = projection.daily_demand(self.after_spikes, self.today, days)
        if self.buffer.forecast_result_id.whole_units:
            return projection.in_whole_units(forecast)
        return forecast

    def by_day(self, days: int) -> projection.Demand:
        buffer = self.buffer
        bookings = self._bookings + [
            engine.Booking(move.mrp_date, abs(move.mrp_qty), abs(move.mrp_qty))
            for move in buffer.qualified_demand_mrp_move_ids
        ]
        return projection.with_bookings(
            self.forecast(days),
            bookings,
            self.today,
            self._spike_days,
            buffer.order_spike_threshold,
        )

    def adus(self, days: int, longer: int = 0) -> Floats:
        """Return the forecast's ADU on each day, before the dead band and any blend.

        The lead time is ``longer`` than today's by so many days.
        """
        horizon = Adu(self.buffer).booking_span()
        if longer and not self.buffer.adu_calculation_method.horizon_future:
            horizon = max(horizon + longer, 1)
        adus = projection.daily_adus(self.after_spikes, self.today, days, horizon)
        if not self._spikes:
            return adus
        # Until the net flow holds a large order, that order raises the ADU.
        held = np.zeros(days, bool)
        for step in ((spike.day - self.today).days for spike in self._spikes):
            held[step - self._spike_days : step + 1] = True
        before = projection.daily_adus(self.after_bookings, self.today, days, horizon)
        return np.where(held, adus, before)

    def _after(self, bookings: list[engine.Booking]) -> engine.Rates:
        buffer = self.buffer
        if not (bookings and buffer.forecast_enabled and buffer.forecast_result_id):
            return self.rates
        return Adu(buffer).after_bookings(self.rates, bookings=bookings)

    @cached_property
    def _bookings(self) -> list[engine.Booking]:
        return booked_orders(self.buffer)

    @cached_property
    def _spikes(self) -> list[engine.Booking]:
        """The large orders that the net flow will hold once they are near."""
        threshold = self.buffer.order_spike_threshold
        return projection.later_spikes(
            self._bookings, self.today, self._spike_days, threshold
        )

    @cached_property
    def _spike_days(self) -> int:
        """The order spike horizon, in calendar days."""
        cycle = self.rates.calendar.cycle
        return max(int(self.buffer.order_spike_horizon), 0) * len(cycle) // sum(cycle)
