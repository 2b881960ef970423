"""The routine of a day: the night's jobs, the buyer, the goods and the customers."""

from odoo import Command, models

from . import demand
from .company import Company

FORECAST_JOBS = (
    "ddmrp_forecast.ir_cron_forecast",
    "ddmrp.ir_cron_ddmrp_adu_calculation_scheduler_action",
)
ORDERING_JOB = "ddmrp.ir_cron_ddmrp_calculation_scheduler_action"
OPEN = ("state", "not in", ("draft", "done", "cancel"))
UNREADY = ("state", "in", ("confirmed", "partially_available"))
# The days by which an untidy company's documents are late, to draw from.
DELAYS = (0, 0, 0, 1, 2, 4)


def forecast(company: Company) -> None:
    company.set_hour(2)
    for job in FORECAST_JOBS:
        company.run_job(job)


def order(company: Company) -> None:
    company.set_hour(3)
    company.run_job(ORDERING_JOB)
    # Odoo's scheduled action makes the same call, but commits.
    company.env["stock.rule"].run_scheduler()


def confirm_orders(company: Company) -> None:
    """Confirm the requests for quotation. An untidy buyer leaves them on some days."""
    company.set_hour(9)
    if company.calm or company.random("buyer", company.day).random() < 0.6:
        draft = [("state", "=", "draft")]
        company.env["purchase.order"].search(draft).button_confirm()
        company.env["mrp.production"].search(draft).action_confirm()


def _is_due(company: Company, product: models.Model, day: int) -> bool:
    if not company.calm:
        day += company.random("late", product[:1].name, day).choice(DELAYS)
    return day <= company.day


def _validate(pickings: models.Model, *, in_full: bool) -> None:
    """Move the goods. Unless `in_full`, what is not in stock is a lost sale."""
    if in_full:
        for move in pickings.move_ids.filtered_domain([OPEN]):
            if move.quantity != move.product_uom_qty:
                move.quantity = move.product_uom_qty
    empty = pickings.filtered(lambda one: not any(one.move_ids.mapped("quantity")))
    empty.action_cancel()
    if pickings := pickings - empty:
        pickings.with_context(
            skip_backorder=True, picking_ids_not_to_backorder=pickings.ids
        ).button_validate()
        assert set(pickings.mapped("state")) == {"done"}, pickings.mapped("name")


def _due_pickings(company: Company, *, to_customers: bool) -> models.Model:
    return company.env["stock.picking"].search(
        [
            OPEN,
            ("location_dest_id.usage", "=" if to_customers else "!=", "customer"),
            ("scheduled_date", "<", company.moment(company.day + 1, 0)),
        ],
        order="scheduled_date, id",
    )


def receive(company: Company) -> None:
    """Validate the receipts, transfers and manufacturing orders that are due."""
    company.set_hour(13)
    for picking in _due_pickings(company, to_customers=False):
        day = company.day_of(picking.scheduled_date)
        if _is_due(company, picking.move_ids.product_id, day):
            _validate(picking, in_full=True)
    own = ("picking_type_id", "=", company.warehouse.manu_type_id.id)
    for made in company.env["mrp.production"].search([OPEN, own]):
        if _is_due(company, made.product_id, company.day_of(made.date_finished)):
            produce(made)


def produce(order: models.Model) -> None:
    order.qty_producing = order.product_qty
    order._set_qty_producing()
    order.with_context(skip_consumption=True).button_mark_done()
    assert order.state == "done", order.name


def book(company: Company, key: str, quantity: float, days: int) -> None:
    """Take a customer's order that is due in some days."""
    line = {"product_id": company.products[key].id, "product_uom_qty": quantity}
    company.env["sale.order"].create(
        {
            "partner_id": company.customer.id,
            "warehouse_id": company.house(key).id,
            "commitment_date": company.moment(company.day + days, 15),
            "order_line": [Command.create(line)],
        }
    ).action_confirm()


def sell(company: Company) -> None:
    """Take the customers' orders, and ship those that are due.

    An untidy company books some days' orders for later.
    """
    company.set_hour(15)
    orders: dict[tuple[models.Model, int], list[object]] = {}
    for key, item in company.items.items():
        product = company.products[key]
        if product.active and (quantity := demand.sales(company, item, company.day)):
            booked = company.random("booked", key, company.day).random() < 0.03
            later = 6 * (booked and not company.calm)
            if item.kept_by == "route":
                if company.calm:
                    continue
                later = item.lead_time + max(DELAYS) + 3
            line = {"product_id": product.id, "product_uom_qty": quantity}
            orders.setdefault((company.house(key), later), []).append(
                Command.create({**line, "price_unit": product.list_price})
            )
    company.env["sale.order"].create(
        [
            {
                "partner_id": company.customer.id,
                "warehouse_id": house.id,
                "commitment_date": company.moment(company.day + later, 15),
                "order_line": lines,
            }
            for (house, later), lines in orders.items()
        ]
    ).action_confirm()
    due = _due_pickings(company, to_customers=True)
    if unready := due.filtered(lambda one: one.move_ids.filtered_domain([UNREADY])):
        unready.action_assign()
    _validate(due, in_full=False)
