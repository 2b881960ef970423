"""A buffer's projected stock and planned orders. Nothing here places an order."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from numbers import Real
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError

from .. import engine
from ..display import plan as display
from ..engine.analysis import projection
from ..engine.common.arrays import Floats
from ..engine.common.calendars import DAYS_A_YEAR, working_flags
from .ddmrp_forecast_result import NO_CAP
from .stock_buffer_life_cycle import NEAR_END
from .stock_buffer_plan_offers import Offers
from .stock_buffer_plan_orders import expected_positions
from .stock_positions import Position
from .transactions import explain

YEAR = 365
LONGEST_DAYS = 2 * 366
# Under these rules the red zone is a number of days of demand. Under the others it allows
# for forecast errors, which grow about as the square root of demand.
PROPORTIONAL_RULES = ("classic", "days_of_cover")


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    plan_chart = fields.Json(
        compute="_compute_plan",
        help="The projected stock over the zones, with the planned and the open orders.",
    )
    plan_summary = fields.Text(
        compute="_compute_plan",
        help="When the stock is likely to run out, and what is to be ordered next.",
    )

    def planned_orders(self, days: int = YEAR) -> list[dict[str, Any]]:
        """Return the orders of the next ``days`` days, if demand goes as forecast.

        Each has ``buffer_id``, ``order_date``, ``arrival_date``, ``quantity`` in the
        product's unit, and ``value`` at the unit cost, or without one at the vendor's
        price. No order is placed.
        """
        self.check_access("read")
        number = isinstance(days, Real) and not isinstance(days, bool)
        if not number or days not in range(1, LONGEST_DAYS + 1):
            raise UserError(
                self.env._("A plan covers from 1 to %s whole days.", LONGEST_DAYS)
            )
        return [
            order
            for buffers in self.sudo().union()._forecast_batches()
            for buffer, projected in buffers._projections(int(days))
            for order in buffer._orders_of(projected)
        ]

    def _orders_of(self, projected: projection.Projection) -> list[dict[str, Any]]:
        today, cost = self.warehouse_id._forecast_today(), self.sizing_cost
        unit, currency = self.product_uom, self.company_id.currency_id
        offers, orders = None if cost else Offers(self), []
        for step, arrival, units in projected.planned():
            if quantity := unit.round(units):
                day = today + timedelta(arrival)
                price = offers.price(quantity, day) if offers else cost
                orders.append(
                    {
                        "buffer_id": self.id,
                        "order_date": today + timedelta(step),
                        "arrival_date": day,
                        "quantity": quantity,
                        "value": currency.round(quantity * price),
                    }
                )
        return orders

    def _projections(
        self, days: int
    ) -> Iterator[tuple[models.Model, projection.Projection]]:
        """Yield each active buffer with its projection. Call it with full rights."""
        for company, buffers in self.filtered("active").grouped("company_id").items():
            buffers = buffers.with_company(company)
            buffers.invalidate_recordset(["open_bookings", "sizing_cost", "dlt"])
            positions = expected_positions(buffers)
            calendars = {one: one._forecast_calendar() for one in buffers.warehouse_id}
            cases = [
                buffer._plan_case(
                    positions[buffer.id], calendars[buffer.warehouse_id], days
                )
                for buffer in buffers
            ]
            yield from zip(buffers, projection.project(cases), strict=True)

    def _plan_rates(self, calendar: engine.WorkCalendar) -> engine.Rates:
        """Return the forecast in use after the open orders, or else a steady ADU."""
        if self.forecast_enabled and self.forecast_result_id:
            return self._rates_after_spikes()
        today = self.warehouse_id._forecast_today()
        monday = today - timedelta(today.weekday())
        return engine.Rates(monday, "week", calendar, np.array([max(self.adu, 0.0)]))

    def _rates_after_spikes(self) -> engine.Rates:
        """Return the forecast in use, once the net flow holds each large open order."""
        rates = engine.Rates.from_dict(self.forecast_result_id.rates)
        spikes = self._later_spikes(rates.calendar)
        held = [
            replace(one, in_net_flow=one.quantity) if one in spikes else one
            for one in self._bookings()
        ]
        return self._booked(rates, bookings=held)

    def _later_spikes(self, calendar: engine.WorkCalendar) -> list[engine.Booking]:
        return projection.later_spikes(
            self._bookings(),
            self.warehouse_id._forecast_today(),
            self._spike_days(calendar),
            self.order_spike_threshold,
        )

    def _spike_days(self, calendar: engine.WorkCalendar) -> int:
        """The order spike horizon, in calendar days."""
        horizon = max(int(self.order_spike_horizon), 0)
        return horizon * len(calendar.cycle) // sum(calendar.cycle)

    def _plan_demand(self, rates: engine.Rates, days: int) -> projection.Demand:
        today = self.warehouse_id._forecast_today()
        forecast = projection.daily_demand(rates, today, days)
        if self.forecast_result_id.whole_units:
            forecast = projection.in_whole_units(forecast)
        bookings = self._bookings() + [
            engine.Booking(move.mrp_date, abs(move.mrp_qty), abs(move.mrp_qty))
            for move in self.qualified_demand_mrp_move_ids
        ]
        spike_days = self._spike_days(rates.calendar)
        return projection.with_bookings(
            forecast, bookings, today, spike_days, self.order_spike_threshold
        )

    def _plan_case(
        self, position: Position, calendar: engine.WorkCalendar, days: int
    ) -> projection.PlanCase:
        self._check_sizing_lead_time(self._sizing_lead_time())
        today, rates = self.warehouse_id._forecast_today(), self._plan_rates(calendar)
        demand = self._plan_demand(rates, days)
        shut, ordering = self._coming_closures(), self._forecast_ordering_inputs()
        arrival = self._arrivals(calendar, days, self.dlt, shut)
        heights = self._plan_zones(rates, days)
        if shut and self._bridges_closures():
            heights[1] += self._bridging_stock(shut, days)
        tops = heights.cumsum(axis=0)
        if (end := self.product_id.demand_end_date) and self.adu_uses_forecast:
            last = (end - today).days
            typed = self.replenish_method == "replenish_override"
            if last < days + NEAR_END.days and not typed:
                until_end = self._plan_demand(rates, max(days, last + 1)).total
                left = until_end[::-1].cumsum()[::-1][:days]
                tops = np.minimum(tops, left * (arrival <= last))
        tops[:, 0] = self.red_zone_qty, self.top_of_yellow, self.top_of_green
        # A planner orders on working days, and ddmrp's scheduled action on every day.
        reviews = working_flags(calendar, today, days) | self.auto_procure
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
            tolerance=multiple * self.company_id.ddmrp_qty_multiple_tolerance / 100,
            backorders=ordering["backorders"],
            shelf_life=life,
            booked=demand.booked,
            batch=max(self.procure_max_qty, 0) * self._procure_unit_size(),
            expiring=projection.expiring(lots, demand.total),
        )

    def _is_replaced(self) -> bool:
        """Whether ``ddmrp_product_replace`` has stopped this buffer's orders."""
        replaced = "replaced_by_id" in self._fields and self.replaced_by_id
        return bool(replaced and self.item_type != "distributed")

    def _plan_zones(self, rates: engine.Rates, days: int) -> Floats:
        """Return the heights of the three zones on each day, without closures."""
        yellow = max(self.yellow_zone_qty - self.closure_qty, 0)
        now = np.array([[self.red_zone_qty], [yellow], [self.green_zone_qty]])
        result = self.forecast_result_id
        typed = self.replenish_method == "replenish_override"
        if typed or not (result and self.adu_uses_forecast):
            return now.repeat(days, axis=1)
        arguments, lead_time = self._zone_arguments(), self._sizing_lead_time()
        minimum, sized = arguments.pop("minimum_order"), self._has_sized_red_zone()
        proportional = not sized or result.red_zone_method in PROPORTIONAL_RULES
        heights = projection.following_zones(
            engine.Zones(*now[:, 0]),
            self._plan_adus(rates, days),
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

    def _plan_adus(self, rates: engine.Rates, days: int) -> Floats:
        """Return the ADU on each day. The part that is not forecast stays as it is."""
        method, today = self.adu_calculation_method, self.warehouse_id._forecast_today()
        horizon = self._get_horizon_adu_future_demand()
        forecast = projection.daily_adus(rates, today, days, horizon)
        if spikes := self._later_spikes(rates.calendar):
            # Until the net flow holds a large order, that order raises the ADU.
            waiting = self._booked(
                engine.Rates.from_dict(self.forecast_result_id.rates)
            )
            held, spike_days = np.zeros(days, bool), self._spike_days(rates.calendar)
            for step in ((spike.day - today).days for spike in spikes):
                held[step - spike_days : step + 1] = True
            before = projection.daily_adus(waiting, today, days, horizon)
            forecast = np.where(held, forecast, before)
        if method.method == "blended":
            adus = np.maximum(
                self.adu + method.factor_future * (forecast - forecast[0]), 0
            )
        else:
            adus = forecast * self._factor("daf_applied") + self._parents_extra_adu()
        steady = np.abs(adus - self.adu) <= self._settings()["dead_band"] * self.adu
        steady[0] = True
        return np.where(steady, self.adu, adus)

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_plan(self) -> None:
        self.plan_chart = self.plan_summary = False
        for buffer in self.filtered(lambda b: b._origin.forecast_result_id):
            try:
                for saved, projected in buffer._origin.sudo()._projections(YEAR):
                    buffer.plan_chart, buffer.plan_summary = saved._show_plan(projected)
            except (UserError, engine.EngineError) as error:
                buffer.plan_summary = explain(error, buffer)

    def _show_plan(
        self, projected: projection.Projection
    ) -> tuple[dict[str, Any], str]:
        today, unit = self.warehouse_id._forecast_today(), self.product_uom.name
        settings, lots = self._settings(), None
        rate = settings["holding_rate"] + settings["obsolescence_rate"]
        if settings["order_cost"] > 0 and (holding := rate * self.sizing_cost) > 0:
            lots = projection.cheapest_lots(
                projected, settings["order_cost"], holding / DAYS_A_YEAR
            )
        writer = self.forecast_result_id._writer()
        return (
            display.chart(self.env, today, projected, lots, unit),
            display.summary(writer, today, projected, lots, unit),
        )
