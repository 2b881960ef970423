"""The stored payments for purchases.

They are written with the plan and from the same moment, so an order is either real or
planned, and never both.
"""

from collections.abc import Iterator
from typing import Any

from odoo import api, fields, models
from odoo.tools import SQL

from ..base.bulk import insert
from . import cash, purchases
from .projection import BufferPlan, PlannedOrder


def _buffer_columns(buffer: models.Model) -> dict[str, Any]:
    return {
        "buffer_id": buffer.id,
        "company_id": buffer.company_id.id,
        "planned_on": buffer.warehouse_id._forecast_today(),
    }


def _columns(payment: cash.Payment, vendor: models.Model) -> dict[str, Any]:
    return {
        "date": payment.day,
        "partner_id": vendor.commercial_partner_id.id or None,
        "currency_id": payment.currency.id,
        "amount": payment.currency.round(payment.amount),
        "amount_total": payment.currency.round(payment.with_tax),
        "at_cost": payment.at_cost,
    }


def planned_rows(
    plan: BufferPlan, orders: list[PlannedOrder]
) -> Iterator[dict[str, Any]]:
    shared = _buffer_columns(plan.terms.buffer)
    shared |= {"status": "planned", "purchase_line_id": None}
    for order in orders:
        if quote := order.quote:
            for payment in cash.planned_payments(plan, order):
                yield shared | _columns(payment, quote.offer.partner_id)


def _real_rows(buffers: models.Model) -> Iterator[dict[str, Any]]:
    for company, own in buffers.filtered("active").grouped("company_id").items():
        own = own.with_company(company)
        if not (lines := cash.unpaid_lines(own)):
            continue
        closed = own.env["ddmrp.forecast.closure"]._closed_days(company)
        for line in lines:
            if (buffer := purchases.buffer_of(line)) and buffer in own:
                is_request = line.state in buffer._get_unconfirmed_po_states()
                shared = _buffer_columns(buffer) | {
                    "status": "draft" if is_request else "committed",
                    "purchase_line_id": line.id,
                }
                for payment in cash.line_payments(line, buffer, closed):
                    yield shared | _columns(payment, line.partner_id)


class PlanPayment(models.Model):
    _name = "ddmrp.forecast.plan.payment"
    _inherit = "ddmrp.forecast.guard"
    _description = "Payment for a Purchase"
    _order = "date, id"
    _rec_name = "product_id"
    _log_access = False

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        index=True,
        ondelete="cascade",
        help="The buffer that the goods are for.",
    )
    company_id = fields.Many2one(
        comodel_name="res.company", ondelete="cascade", help="The buffer's company."
    )
    warehouse_id = fields.Many2one(related="buffer_id.warehouse_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    categ_id = fields.Many2one(related="buffer_id.product_categ_id", string="Category")
    partner_id = fields.Many2one(
        comodel_name="res.partner", string="Vendor", help="Who is paid."
    )
    purchase_line_id = fields.Many2one(
        comodel_name="purchase.order.line",
        index="btree_not_null",
        help="The line of the real order. A planned order has none.",
    )
    order_id = fields.Many2one(related="purchase_line_id.order_id", string="Order")
    status = fields.Selection(
        selection=[
            ("committed", "Committed"),
            ("draft", "Requested"),
            ("planned", "Planned"),
        ],
        required=True,
        help="Committed is a confirmed order or its unpaid bill. Requested is a request "
        "for quotation. Planned is not ordered yet.",
    )
    date = fields.Date(
        string="Due Date",
        required=True,
        help="When it is due under the payment terms. An overdue bill is due at once.",
    )
    currency_id = fields.Many2one(
        comodel_name="res.currency", help="The currency that the vendor is paid in."
    )
    amount = fields.Monetary(
        string="Before Tax", help="At the vendor's price, after its discount."
    )
    amount_total = fields.Monetary(
        string="With Tax", help="What leaves the bank account."
    )
    at_cost = fields.Boolean(
        string="No Vendor Price",
        help="No price of the vendor holds for this order, so it is taken at cost.",
    )
    planned_on = fields.Date(help="The day on which this plan was made.")

    @api.model
    def _replace(self, buffers: models.Model, planned: list[dict[str, Any]]) -> None:
        """Store the ``planned`` rows, and those of the real orders, in place of the last."""
        rows = [*planned, *_real_rows(buffers)]
        self.flush_model()
        self.env.cr.execute(
            SQL(
                "DELETE FROM ddmrp_forecast_plan_payment WHERE buffer_id = ANY(%s)",
                buffers.ids,
            )
        )
        insert(self, rows)
        self.invalidate_model()
