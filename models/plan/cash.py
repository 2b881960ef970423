"""When purchases are paid, and how much: planned orders, real orders and their bills.

Each unit is in one of three states, so it counts once on its way from the plan to the bank:

1. Not yet received or billed. It is billed on arrival, or on ordering if the product's
   control policy says so. Odoo's payment terms then give the due dates.
2. Received, and not billed. It counts until its due date. After that it is taken as
   paid, because many companies keep their bills outside Odoo.
3. Billed. What is left to pay counts on the bill's due dates, or today if those are past.

The caller checks the user's rights.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from odoo import models
from odoo.fields import Domain

from ..supply.closure import ClosedDays
from . import purchases
from .open_orders import expected_day
from .projection import BufferPlan, PlannedOrder

# Terms that count from the end of the next month add up to so many days to their own.
MONTH_ENDS = 93


class Payment(NamedTuple):
    """``amount`` is before tax. Without a vendor's price, goods are taken ``at_cost``."""

    day: date
    amount: float
    with_tax: float
    currency: models.Model
    at_cost: bool = False


def instalments(
    term: models.Model | None,
    billed: date,
    total: float,
    currency: models.Model,
    company: models.Model,
) -> list[tuple[date, float]]:
    """Return the due dates of a bill of ``total``, each with its share of the bill."""
    if not term or total <= 0:
        return [(billed, 1.0)]
    found = term._compute_terms(billed, currency, company, 0, 0, 1, total, total)
    shares, left = [], 1.0
    for line in found["line_ids"]:
        # A fixed instalment may be more than the whole of a small order.
        if (share := min(line["foreign_amount"] / total, left)) > 0:
            shares.append((line["date"], share))
            left -= share
    return shares


def planned_payments(plan: BufferPlan, order: PlannedOrder) -> Iterator[Payment]:
    buffer, quote = plan.terms.buffer, order.quote
    assert quote is not None
    if quote.price:
        amount, currency = quote.quantity * quote.price, quote.currency
    else:
        amount, currency = plan.value(order), buffer.currency_id
    on_order = _is_billed_on_order(buffer.product_id)
    billed = order.order_date if on_order else order.arrival_date
    total = amount * quote.tax_factor
    for day, share in instalments(
        quote.payment_term, billed, total, currency, buffer.company_id
    ):
        yield Payment(day, amount * share, total * share, currency, not quote.price)


def unpaid_lines(buffers: models.Model) -> models.Model:
    """Return the purchase lines of these buffers' products on which something may be due."""
    env = buffers.env
    [[longest]] = env["account.payment.term.line"]._read_group([], [], ["nb_days:max"])
    since = buffers[0].warehouse_id._forecast_today() - timedelta(
        (longest or 0) + MONTH_ENDS
    )
    unbilled = Domain("qty_to_invoice", ">", 0) & Domain("move_ids.date", ">=", since)
    owed = Domain("state", "!=", "cancel") & Domain("amount_residual", "!=", 0)
    return env["purchase.order.line"].search(
        Domain("product_id", "in", buffers.product_id.ids)
        & Domain("company_id", "in", buffers.company_id.ids)
        & (
            purchases.still_open(buffers)
            | unbilled
            | Domain("invoice_lines.move_id", "any", owed)
        )
    )


def line_payments(
    line: models.Model, buffer: models.Model, closed: ClosedDays
) -> Iterator[Payment]:
    """Yield all that is still to be paid for a purchase line."""
    order, today = line.order_id, buffer.warehouse_id._forecast_today()
    for item in line.invoice_lines:
        yield from _left_to_pay(item, 1.0, today)
    if line.product_qty <= 0:
        return
    deposits = order.order_line.filtered("is_downpayment")
    for item in deposits.invoice_lines.filtered(lambda item: item.price_total > 0):
        part = line.price_total / (order.amount_total or 1)
        yield from _left_to_pay(item, part, today)
    net, gross, currency = line.price_subtotal, line.price_total, order.currency_id
    if at_cost := not (line.price_unit or line.selected_seller_id.price):
        net = gross = line.product_uom_qty * buffer.sizing_cost
        currency = buffer.currency_id
    after_deposits = _share_after_deposits(order, deposits)
    for billed, units in _unbilled(line, buffer, closed):
        for day, share in instalments(
            order.payment_term_id,
            billed,
            order.amount_total or gross,
            order.currency_id,
            order.company_id,
        ):
            if day >= today:
                part = share * after_deposits * units / line.product_qty
                yield Payment(day, part * net, part * gross, currency, at_cost)


def _is_billed_on_order(product: models.Model) -> bool:
    return bool(product.purchase_method == "purchase")


def _unbilled(
    line: models.Model, buffer: models.Model, closed: ClosedDays
) -> Iterator[tuple[date, float]]:
    """Yield the day and the quantity of each bill to come. Bills cover the first goods first."""
    house, coming = buffer.warehouse_id, purchases.deliveries(line)
    on_order, today = _is_billed_on_order(line.product_id), house._forecast_today()
    if line.state != "purchase":
        today = max(today, house._forecast_day(line.date_order))
    parts = sorted(
        (
            (today if on_order else expected_day(buffer, document, closed), units)
            for document, units in coming
        ),
        reverse=True,
    )
    left = line.qty_received + sum(units for _day, units in parts) - line.qty_invoiced
    for move in purchases.receipts(line):
        moment = (on_order and line.order_id.date_approve) or move.date
        parts.append((house._forecast_day(moment), purchases.units_of(move)))
    for day, units in parts:
        if left > 0:
            yield day, min(units, left)
        left -= units


def _share_after_deposits(order: models.Model, deposits: models.Model) -> float:
    """Return the share of the order's unbilled goods that down payments do not cover."""
    if not (paid := sum(one.qty_invoiced * one.price_unit for one in deposits)):
        return 1.0
    unbilled = sum(
        one.price_subtotal * max(1 - one.qty_invoiced / one.product_qty, 0)
        for one in order.order_line - deposits
        if one.product_qty
    )
    return float(max(1 - paid / unbilled, 0)) if unbilled > 0 else 0.0


def _left_to_pay(item: models.Model, part: float, today: date) -> Iterator[Payment]:
    """Yield ``part`` of a bill line's share in what is open. A refund is negative."""
    bill = item.move_id
    if bill.state == "cancel" or item.price_total <= 0:
        return
    # Down payments and discounts are negative lines, which lower the others' shares alike.
    goods = sum(max(one.price_total, 0) for one in bill.invoice_line_ids)
    for due in bill.line_ids.filtered(lambda one: one.display_type == "payment_term"):
        if share := -part * due.amount_residual_currency / goods:
            amounts = share * item.price_subtotal, share * item.price_total
            day = max(due.date_maturity or today, today)
            yield Payment(day, *amounts, bill.currency_id)
