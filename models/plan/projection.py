"""A buffer's projected stock and planned orders. Nothing here places an order."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis import projection
from ...engine.common.arrays import Floats
from ...engine.common.calendars import working_flags
from ..demand.bookings import booked_orders
from ..results.adu import Adu
from ..results.bridging import bridges_closures, bridging_stock
from ..results.ending import NEAR_END
from ..results.factors import adjustment_factor, parents_extra_adu
from ..results.result import NO_CAP
from ..results.zones import has_sized_red_zone
from ..settings.zone_settings import check_lead_time, zone_arguments
from ..supply.closed_days import arrival_steps, coming_closures
from ..supply.ordering import ordering_inputs, procure_unit_size
from .offers import Offers
from .open_orders import expected_positions
from .position import Position

YEAR = 365
LONGEST_DAYS = 2 * 366
# Under these rules the red zone is a number of days of demand. Under the others it allows
# for forecast errors, which grow about as the square root of demand.
PROPORTIONAL_RULES = ("classic", "days_of_cover")


def projections(
    selection: models.Model, days: int
) -> Iterator[tuple[models.Model, projection.Projection]]:
    """Yield each active buffer with its projection. Call it with full rights."""
    for company, buffers in selection.filtered("active").grouped("company_id").items():
        buffers = buffers.with_company(company)
        buffers.invalidate_recordset(["open_bookings", "sizing_cost", "dlt"])
        positions = expected_positions(buffers)
        calendars = {one: one._forecast_calendar() for one in buffers.warehouse_id}
        cases = [
            BufferPlan(buffer).case(
                positions[buffer.id], calendars[buffer.warehouse_id], days
            )
            for buffer in buffers
        ]
        yield from zip(buffers, projection.project(cases), strict=True)


class BufferPlan:
    """What the engine needs to project one buffer, and the orders that come of it."""

    def __init__(self, buffer: models.Model) -> None:
        self.buffer = buffer

    def orders(self, projected: projection.Projection) -> list[dict[str, Any]]:
        today, cost = (
            self.buffer.warehouse_id._forecast_today(),
            self.buffer.sizing_cost,
        )
        unit, currency = self.buffer.product_uom, self.buffer.company_id.currency_id
        offers, orders = None if cost else Offers(self.buffer), []
        for step, arrival, units in projected.planned():
            if quantity := unit.round(units):
                day = today + timedelta(arrival)
                price = offers.price(quantity, day) if offers else cost
                orders.append(
                    {
                        "buffer_id": self.buffer.id,
                        "order_date": today + timedelta(step),
                        "arrival_date": day,
                        "quantity": quantity,
                        "value": currency.round(quantity * price),
                    }
                )
        return orders

    def rates(self, calendar: engine.WorkCalendar) -> engine.Rates:
        """Return the forecast in use after the open orders, or else a steady ADU."""
        if self.buffer.forecast_enabled and self.buffer.forecast_result_id:
            return self.rates_after_spikes()
        today = self.buffer.warehouse_id._forecast_today()
        monday = today - timedelta(today.weekday())
        return engine.Rates(
            monday, "week", calendar, np.array([max(self.buffer.adu, 0.0)])
        )

    def rates_after_spikes(self) -> engine.Rates:
        """Return the forecast in use, once the net flow holds each large open order."""
        rates = engine.Rates.from_dict(self.buffer.forecast_result_id.rates)
        spikes = self._later_spikes(rates.calendar)
        held = [
            replace(one, in_net_flow=one.quantity) if one in spikes else one
            for one in booked_orders(self.buffer)
        ]
        return Adu(self.buffer).after_bookings(rates, bookings=held)

    def _later_spikes(self, calendar: engine.WorkCalendar) -> list[engine.Booking]:
        return projection.later_spikes(
            booked_orders(self.buffer),
            self.buffer.warehouse_id._forecast_today(),
            self._spike_days(calendar),
            self.buffer.order_spike_threshold,
        )

    def _spike_days(self, calendar: engine.WorkCalendar) -> int:
        """The order spike horizon, in calendar days."""
        horizon = max(int(self.buffer.order_spike_horizon), 0)
        return horizon * len(calendar.cycle) // sum(calendar.cycle)

    def demand(self, rates: engine.Rates, days: int) -> projection.Demand:
        today = self.buffer.warehouse_id._forecast_today()
        forecast = projection.daily_demand(rates, today, days)
        if self.buffer.forecast_result_id.whole_units:
            forecast = projection.in_whole_units(forecast)
        bookings = booked_orders(self.buffer) + [
            engine.Booking(move.mrp_date, abs(move.mrp_qty), abs(move.mrp_qty))
            for move in self.buffer.qualified_demand_mrp_move_ids
        ]
        spike_days = self._spike_days(rates.calendar)
        return projection.with_bookings(
            forecast, bookings, today, spike_days, self.buffer.order_spike_threshold
        )

    def case(
        self, position: Position, calendar: engine.WorkCalendar, days: int
    ) -> projection.PlanCase:
        check_lead_time(self.buffer, self.buffer._forecast_lead_time())
        today, rates = self.buffer.warehouse_id._forecast_today(), self.rates(calendar)
        demand = self.demand(rates, days)
        shut, ordering = coming_closures(self.buffer), ordering_inputs(self.buffer)
        arrival = arrival_steps(self.buffer, calendar, days, self.buffer.dlt, shut)
        heights = self._zones(rates, days)
        if shut and bridges_closures(self.buffer):
            heights[1] += bridging_stock(self.buffer, shut, days)
        tops = heights.cumsum(axis=0)
        if (
            end := self.buffer.product_id.demand_end_date
        ) and self.buffer.adu_uses_forecast:
            last = (end - today).days
            typed = self.buffer.replenish_method == "replenish_override"
            if last < days + NEAR_END.days and not typed:
                until_end = self.demand(rates, max(days, last + 1)).total
                left = until_end[::-1].cumsum()[::-1][:days]
                tops = np.minimum(tops, left * (arrival <= last))
        tops[:, 0] = (
            self.buffer.red_zone_qty,
            self.buffer.top_of_yellow,
            self.buffer.top_of_green,
        )
        # A planner orders on working days, and ddmrp's scheduled action on every day.
        reviews = working_flags(calendar, today, days) | self.buffer.auto_procure
        reviews[0] = True
        reviews &= not self._is_replaced()
        multiple, life = ordering["order_multiple"], ordering["shelf_life"]
        # The simulator itself throws away what is older than the shelf life.
        lots = [lot for lot in position.lots if not life or lot[0] <= life]
        return projection.PlanCase(
            position.stock,
            demand.total,
            tops,
            arrival,
            reviews,
            demand.qualified,
            position.orders,
            position.unconfirmed,
            multiple=multiple,
            minimum=ordering["minimum_quantity"],
            tolerance=multiple
            * self.buffer.company_id.ddmrp_qty_multiple_tolerance
            / 100,
            backorders=ordering["backorders"],
            shelf_life=life,
            booked=demand.booked,
            batch=max(self.buffer.procure_max_qty, 0) * procure_unit_size(self.buffer),
            expiring=projection.expiring(lots, demand.total),
        )

    def _is_replaced(self) -> bool:
        """Whether ``ddmrp_product_replace`` has stopped this buffer's orders."""
        replaced = (
            "replaced_by_id" in self.buffer._fields and self.buffer.replaced_by_id
        )
        return bool(replaced and self.buffer.item_type != "distributed")

    def _zones(self, rates: engine.Rates, days: int) -> Floats:
        """Return the heights of the three zones on each day, without closures."""
        yellow = max(self.buffer.yellow_zone_qty - self.buffer.closure_qty, 0)
        now = np.array(
            [[self.buffer.red_zone_qty], [yellow], [self.buffer.green_zone_qty]]
        )
        result = self.buffer.forecast_result_id
        typed = self.buffer.replenish_method == "replenish_override"
        if typed or not (result and self.buffer.adu_uses_forecast):
            return now.repeat(days, axis=1)
        arguments, lead_time = (
            zone_arguments(self.buffer),
            self.buffer._forecast_lead_time(),
        )
        minimum, sized = arguments.pop("minimum_order"), has_sized_red_zone(self.buffer)
        proportional = not sized or result.red_zone_method in PROPORTIONAL_RULES
        heights = projection.following_zones(
            engine.Zones(*now[:, 0]),
            self._adus(rates, days),
            engine.zones(1, lead_time, **arguments),
            minimum_order=minimum,
            red_exponent=1 if proportional else 0.5,
            red_lead_time=0 if proportional or arguments["has_yellow"] else lead_time,
        )
        if sized:
            sizing = result.inputs["sizing"]
            most = sizing["max_quantity"] or np.inf
            heights[0] = np.minimum(
                np.maximum(heights[0], sizing["min_quantity"]), most
            )
            for row, cap in ((1, result.yellow_cap), (2, result.green_cap)):
                if cap != NO_CAP:
                    heights[row] = np.minimum(heights[row], max(cap, now[row, 0]))
            if result.whole_units:
                heights = np.round(heights)
        return heights

    def _adus(self, rates: engine.Rates, days: int) -> Floats:
        """Return the ADU on each day. The part that is not forecast stays as it is."""
        method, today = (
            self.buffer.adu_calculation_method,
            self.buffer.warehouse_id._forecast_today(),
        )
        horizon = self.buffer._get_horizon_adu_future_demand()
        forecast = projection.daily_adus(rates, today, days, horizon)
        if spikes := self._later_spikes(rates.calendar):
            # Until the net flow holds a large order, that order raises the ADU.
            waiting = Adu(self.buffer).after_bookings(
                engine.Rates.from_dict(self.buffer.forecast_result_id.rates)
            )
            held, spike_days = np.zeros(days, bool), self._spike_days(rates.calendar)
            for step in ((spike.day - today).days for spike in spikes):
                held[step - spike_days : step + 1] = True
            before = projection.daily_adus(waiting, today, days, horizon)
            forecast = np.where(held, forecast, before)
        if method.method == "blended":
            adus = np.maximum(
                self.buffer.adu + method.factor_future * (forecast - forecast[0]), 0
            )
        else:
            adus = forecast * adjustment_factor(
                self.buffer, "daf_applied"
            ) + parents_extra_adu(self.buffer)
        steady = (
            np.abs(adus - self.buffer.adu)
            <= self.buffer._forecast_settings()["dead_band"] * self.buffer.adu
        )
        steady[0] = True
        return np.where(steady, self.buffer.adu, adus)
