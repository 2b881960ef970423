"""A buffer's projected stock and planned orders. Nothing here places an order.

The plan has no picture of its own: it runs the position through the zone schedule, under
the order terms.

Orders are placed on working days, or on every day if the buffer orders automatically. Batches
of one day count as one order. Negative stock, and deliveries that the net flow holds, always
wait for stock. Lots leave on their removal date. ``open_orders.py`` dates what is on order.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from odoo import models

from ...engine.analysis import projection
from ...engine.common.arrays import Flags
from ..results.schedule import ZoneSchedule
from ..supply.reviews import order_days
from ..supply.terms import OrderTerms
from ..supply.vendors import Quote
from .draws import Draws, planned_draws
from .open_orders import expected_positions
from .position import Position


@dataclass(frozen=True)
class PlannedOrder:
    """``quantity`` is in the product's unit. Only a purchase has a ``quote``."""

    order_date: date
    arrival_date: date
    quantity: float
    quote: Quote | None


@dataclass(frozen=True)
class BufferPlan:
    terms: OrderTerms
    projected: projection.Projection

    def orders(self, *, priced: bool = True) -> Iterator[PlannedOrder]:
        terms = self.terms
        for step, arrival, units in self.projected.planned():
            if not (quantity := terms.buffer.product_uom.round(units)):
                continue
            bought = terms.kind == "purchased"
            if bought and terms.may_be_delayed:
                # An order of an unusual size may go to another vendor.
                arrival = terms.arrival(terms.offer(quantity, step), step)
            days = (terms.today + timedelta(n) for n in (step, arrival))
            quote = terms.quote(quantity, step) if bought and priced else None
            yield PlannedOrder(next(days), next(days), quantity, quote)

    def value(self, order: PlannedOrder) -> float:
        """Return the order's worth at the unit cost, or without one at the vendor's price."""
        buffer, quote = self.terms.buffer, order.quote
        company, value = buffer.company_id, order.quantity * buffer.sizing_cost
        if quote and not value:
            price = order.quantity * quote.unit._compute_price(
                quote.price, buffer.product_uom
            )
            value = quote.currency._convert(
                price, company.currency_id, company, round=False
            )
        return float(company.currency_id.round(value))


def plans(buffers: models.Model, days: int) -> Iterator[BufferPlan]:
    """Yield the plan of each active buffer. Call it with full rights."""
    for company, own in buffers.filtered("active").grouped("company_id").items():
        own = own.with_company(company)
        own.invalidate_recordset(["open_bookings", "sizing_cost", "dlt"])
        schedules = [ZoneSchedule(buffer, days) for buffer in own]
        projected = own._forecast_project(schedules)
        for one in schedules:
            yield BufferPlan(one.terms, projected[one.buffer.id])


def plan_cases(
    schedules: list[ZoneSchedule], positions: dict[int, Position]
) -> list[projection.PlanCase]:
    """Return the cases, in which other buffers take what they are planned to order."""
    draws = planned_draws(schedules)
    return [
        plan_case(one, positions[one.buffer.id], draws.get(one.buffer.id))
        for one in schedules
    ]


def plan_case(
    schedule: ZoneSchedule, position: Position, draws: Draws | None = None
) -> projection.PlanCase:
    terms, demand = schedule.terms, schedule.demand.by_day(schedule.days)
    if draws:
        forecast = schedule.demand.forecast(schedule.days)
        demand = projection.with_draws(demand, forecast, *draws)
    life = terms.rules.shelf_life
    # The simulator itself throws away what is older than the shelf life.
    lots = [lot for lot in position.lots if not life or lot[0] <= life]
    return projection.PlanCase(
        position.stock,
        demand.total,
        schedule.tops,
        terms.arrivals(schedule.days),
        _chances(schedule, position, float(demand.qualified[0])),
        demand.qualified,
        position.orders,
        position.unconfirmed,
        booked=demand.booked,
        expiring=projection.expiring(lots, demand.total),
    ).under(terms.rules)


def _chances(schedule: ZoneSchedule, position: Position, qualified: float) -> Flags:
    """Flag the days on which ``ddmrp`` would let an order through."""
    buffer, days = schedule.buffer, order_days(schedule.terms, schedule.days)
    replaced = "replaced_by_id" in buffer._fields and buffer.replaced_by_id
    if replaced and buffer.item_type != "distributed":
        # ``ddmrp_product_replace`` has stopped this buffer's orders.
        days[:] = False
    if position.unconfirmed:
        # ``ddmrp`` adds to a request for quotation only a whole green zone at a time.
        counted = sum(order.quantity for order in position.orders if not order.counted)
        wanted = buffer.top_of_green - (position.stock + counted - qualified)
        amount = buffer._adjust_procure_qty(max(wanted, 0))
        days[0] &= buffer.product_uom.compare(amount, buffer.green_zone_qty) >= 0
    return days


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_project(
        self, schedules: list[ZoneSchedule]
    ) -> dict[int, projection.Projection]:
        """Run these buffers through their schedules. Return the projections by buffer id."""
        buffers = self.browse([one.buffer.id for one in schedules])
        cases = plan_cases(schedules, expected_positions(buffers))
        return dict(zip(buffers.ids, projection.project(cases), strict=True))
