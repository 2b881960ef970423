"""Exceptions from looking ahead: an order that comes too late, and too much stock."""

from dataclasses import replace
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import LazyTranslate

from ... import engine
from ...engine.analysis import projection
from ...engine.common.arrays import Floats
from ..monitoring.kinds import Detail, exception_kind
from ..monitoring.overstock import may_be_overstocked, overstocks
from ..monitoring.stock_value import consigned_quantities
from ..results.expected import ExpectedDemand
from ..results.schedule import LONGEST_DAYS, ZoneSchedule
from ..supply.terms import OrderTerms, shelf_life_of
from .open_orders import expected_positions
from .position import Position
from .projection import plan_case

_lt = LazyTranslate(__name__)

Found = dict[str, dict[str, Any]]
TOO_MUCH = {"excess", "overstock"}


class Company(models.Model):
    _inherit = "res.company"

    ddmrp_excess_days = fields.Integer(
        string="Excess Stock After",
        default=180,
        help="Stock and open orders above the top of green are an exception "
        "if they will not sell within this many days.",
    )

    _ddmrp_excess_days_range = models.Constraint(
        f"CHECK (ddmrp_excess_days BETWEEN 1 AND {LONGEST_DAYS})",
        "Stock can count as excess after one day at the least, and two years at the most.",
    )


class Settings(models.TransientModel):
    _inherit = "res.config.settings"

    ddmrp_excess_days = fields.Integer(
        related="company_id.ddmrp_excess_days", readonly=False
    )


def _may_have_plan_exceptions(buffer: models.Model) -> bool:
    """Tell from ``ddmrp``'s stored figures, so that most buffers cost a run nothing."""
    stock = buffer.product_location_qty_available_not_res
    return bool(
        buffer.forecast_result_id
        and (
            buffer.incoming_total_qty
            or buffer.rfq_total_qty
            or stock > buffer.top_of_green
            or may_be_overstocked(buffer)
            or (stock > 0 and _expires(buffer))
        )
    )


def _expires(buffer: models.Model) -> bool:
    product = buffer.product_id
    return "use_expiration_date" in product._fields and product.use_expiration_date


def _look_ahead(buffer: models.Model, position: Position, consigned: float) -> Found:
    life, allowed = shelf_life_of(buffer), buffer.company_id.ddmrp_excess_days
    lots = position.lots + [
        (order.step + life, order.quantity) for order in position.orders if life
    ]
    # An overdue order may be as late again, but no later than a new order would be.
    orders = [
        order._replace(step=min(order.overdue, max(int(buffer.dlt), 1)))
        if order.overdue
        else order
        for order in position.orders
    ]
    steps = [allowed, *(order.step for order in orders)]
    days = min(max(*steps, *(left for left, _units in lots), 1), LONGEST_DAYS)
    demand = ExpectedDemand(buffer).by_day(days).total
    expired = float(projection.expiring(lots, demand).sum())
    owned = position.total - consigned
    found = {
        "runs_out": _order_to_hurry(buffer, replace(position, orders=orders), demand),
        "excess": _unsold(buffer, owned, demand[:allowed], min(expired, owned)),
    }
    return {kind: detail for kind, detail in found.items() if detail}


def _order_to_hurry(
    buffer: models.Model, position: Position, demand: Floats
) -> dict[str, Any]:
    orders = position.orders
    leaving = demand + projection.expiring(position.lots, demand)
    step = projection.runs_out_without_orders(position.stock, leaving, orders)
    if projection.next_order(orders, step) is None:
        return {}
    # Only now is it worth finding out whether a new order would come in time.
    days = min(max(order.step for order in orders), LONGEST_DAYS)
    case = plan_case(ZoneSchedule(buffer, days), position)
    step = projection.project([case])[0].runs_out()
    if step is None or (index := projection.next_order(orders, step)) is None:
        return {}
    order = orders[index]
    return {
        "code": "overdue" if order.overdue else "runs_out",
        "partner_id": position.vendor(index).id,
        "values": {
            "order": position.order_name(index),
            "days": order.overdue or order.step - step,
        },
    }


def _unsold(
    buffer: models.Model, total: float, demand: Floats, expired: float
) -> dict[str, Any]:
    """Describe the larger of what expires and what outlasts ``demand``, if any does.

    ``total`` is the stock that the company owns, with the open orders.
    """
    excess = total - max(float(demand.sum()), buffer.top_of_green)
    # An order rounded up to a pack is no excess: the buffer itself asked for it.
    rules, unit = OrderTerms(buffer).rules, buffer.product_uom
    pack = max(rules.multiple, rules.least_order)
    units, code = max(
        (unit.round(expired), "expires"),
        (unit.round(excess) if unit.round(excess) > pack else 0, "excess"),
    )
    values = {
        "quantity": units,
        "unit": unit.name,
        "cost": units * buffer.sizing_cost,
        "days": buffer.company_id.ddmrp_excess_days,
    }
    return {"code": code, "values": values} if units > 0 else {}


def _needed_elsewhere(buffers: models.Model) -> dict[models.Model, models.Model]:
    """Return for each buffer those of its company's other warehouses that must order."""
    if not buffers:
        return {}
    short = buffers.search(
        [
            ("product_id", "in", buffers.product_id.ids),
            ("procure_recommended_qty", ">", 0),
        ]
    ).grouped(lambda buffer: (buffer.product_id, buffer.company_id))
    found = {}
    for buffer in buffers:
        same = short.get((buffer.product_id, buffer.company_id), buffers.browse())
        elsewhere = [("warehouse_id", "!=", buffer.warehouse_id.id)]
        if others := same.filtered_domain(elsewhere):
            found[buffer] = others
    return found


def _found(buffer: models.Model) -> Found:
    return (_may_have_plan_exceptions(buffer) and buffer.plan_exceptions) or {}


@exception_kind(
    "runs_out",
    _lt("Will run out"),
    _lt("Hurry that order, or ask for a part of it to come earlier."),
    unless=("dormant",),
    when_idle=True,
)
def _runs_out(buffer: models.Model) -> Detail | None:
    return _found(buffer).get("runs_out")


@exception_kind(
    "excess",
    _lt("Will not sell in time"),
    _lt(
        "Put off or cancel open orders, move the stock to where it is needed, or sell it off."
    ),
    unless=("dormant",),
    when_idle=True,
)
def _excess(buffer: models.Model) -> Detail | None:
    return _found(buffer).get("excess")


@exception_kind(
    "overstock",
    _lt("Far over target"),
    _lt(
        "Order no more for now. Move the stock to where it is needed, send it back, or "
        "snooze this while it sells."
    ),
    unless=("dormant", "excess"),
)
def _overstock(buffer: models.Model) -> Detail | None:
    return _found(buffer).get("overstock")


class ForecastException(models.Model):
    _inherit = "ddmrp.forecast.exception"

    @api.model
    def _sync(self, buffers: models.Model) -> None:
        buffers.invalidate_model(["plan_exceptions"])
        super()._sync(buffers)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    plan_exceptions = fields.Json(
        compute="_compute_forecast_plan_exceptions",
        compute_sudo=True,
        groups="base.group_system",
        help="The details of the exceptions that looking ahead finds, by kind.",
    )

    def _compute_forecast_plan_exceptions(self) -> None:
        self.plan_exceptions = False
        buffers = self.filtered(lambda b: b.id and _may_have_plan_exceptions(b))
        positions, found = expected_positions(buffers), {}
        consigned = consigned_quantities(buffers)
        for buffer in buffers:
            try:
                found[buffer] = _look_ahead(
                    buffer, positions[buffer.id], consigned[buffer.id]
                )
            except (UserError, engine.EngineError):
                # The buffer's own forecast fails on the same figures, and says why.
                found[buffer] = {}
        sound = buffers.filtered(lambda buffer: not buffer.forecast_failure)
        for buffer, detail in overstocks(sound).items():
            found[buffer]["overstock"] = detail
        spare = buffers.filtered(lambda buffer: found[buffer].keys() & TOO_MUCH)
        for buffer, needy in _needed_elsewhere(spare).items():
            excess = found[buffer].get("excess") or found[buffer]["overstock"]
            excess["code"] += "_needed"
            excess["values"]["places"] = ", ".join(needy.warehouse_id.mapped("name"))
        for buffer in buffers:
            buffer.plan_exceptions = found[buffer]
