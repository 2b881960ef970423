"""The stored purchase plan.

Each buffer has one plan, which all its company's users share. Planning replaces it.
"""

from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.tools import SQL

from ..base.bulk import insert
from ..results.schedule import YEAR
from .payment import planned_rows
from .position import counted_by_successor
from .projection import BufferPlan, PlannedOrder, plans


def _rows(plan: BufferPlan, orders: list[PlannedOrder]) -> Iterator[dict[str, Any]]:
    """Yield the values of the buffer's orders, and of its stock at the end of each month."""
    terms, buffer, today = plan.terms, plan.terms.buffer, plan.terms.today
    shared = {
        "buffer_id": buffer.id,
        "company_id": buffer.company_id.id,
        "warehouse_id": buffer.warehouse_id.id,
        "product_id": buffer.product_id.id,
        "categ_id": buffer.product_categ_id.id or None,
        "planned_on": today,
    }

    @cache
    def bought_from(offer: models.Model) -> dict[str, Any]:
        vendor = offer.partner_id.commercial_partner_id
        return {**shared, "offer_id": offer.id or None, "partner_id": vendor.id or None}

    @cache
    def rate(currency: models.Model) -> float:
        company = buffer.company_id
        return float(currency._convert(1, company.currency_id, company, round=False))

    # The stock is shown under the vendor of the next order.
    usual = terms.offer()
    offers = [order.quote.offer if order.quote else usual for order in orders]
    for order, offer in zip(orders, offers, strict=True):
        value = spend = plan.value(order)
        if (quote := order.quote) and quote.price:
            spend = quote.quantity * quote.price * rate(quote.currency)
        yield bought_from(offer) | {
            "kind": terms.kind,
            "date": order.order_date,
            "arrival_date": order.arrival_date,
            "quantity": order.quantity,
            "value": value,
            "spend": buffer.currency_id.round(spend),
        }
    months = (np.datetime64(today) + np.arange(YEAR + 1)).astype("datetime64[M]")
    ends = np.flatnonzero(months[1:] != months[:-1]).tolist()
    for step in [] if counted_by_successor(buffer) else ends:
        units = max(float(plan.projected.on_hand[step]), 0)
        value = buffer.currency_id.round(units * buffer.sizing_cost)
        yield bought_from(offers[0] if offers else usual) | {
            "kind": "stock",
            "date": today + timedelta(step),
            "arrival_date": None,
            "quantity": units,
            "value": value,
            "spend": value,
        }


class PlanLine(models.Model):
    _name = "ddmrp.forecast.plan.line"
    _inherit = "ddmrp.forecast.guard"
    _description = "Line of the Purchase Plan"
    _order = "date, id"
    _rec_name = "product_id"
    _log_access = False

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        index=True,
        ondelete="cascade",
        help="The buffer that was projected.",
    )
    company_id = fields.Many2one(
        comodel_name="res.company", ondelete="cascade", help="The buffer's company."
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
    warehouse_id = fields.Many2one(
        comodel_name="stock.warehouse", ondelete="cascade", help="Where the goods go."
    )
    product_id = fields.Many2one(
        comodel_name="product.product", ondelete="cascade", help="The buffer's product."
    )
    uom_id = fields.Many2one(related="product_id.uom_id", string="Unit")
    categ_id = fields.Many2one(
        comodel_name="product.category",
        string="Category",
        help="The product's category.",
    )
    partner_id = fields.Many2one(
        comodel_name="res.partner",
        string="Vendor",
        index="btree_not_null",
        help="The vendor that Odoo would buy this quantity from, for this day.",
    )
    offer_id = fields.Many2one(
        comodel_name="product.supplierinfo",
        string="Vendor Price",
        index="btree_not_null",
        help="The line of the product's vendor list that holds for this order.",
    )
    vendor_product = fields.Char(
        string="Vendor's Product",
        compute="_compute_vendor_terms",
        help="The product, with the vendor's own code and name.",
    )
    vendor_quantity = fields.Float(
        string="Vendor's Quantity",
        compute="_compute_vendor_terms",
        digits="Product Unit",
        help="In the unit that the vendor sells.",
    )
    vendor_uom_id = fields.Many2one(
        comodel_name="uom.uom",
        string="Vendor's Unit",
        compute="_compute_vendor_terms",
        help="The unit that the vendor sells.",
    )
    kind = fields.Selection(
        selection=[
            ("purchased", "Purchase"),
            ("manufactured", "Production"),
            ("distributed", "Transfer"),
            ("stock", "Stock at month end"),
        ],
        string="Type",
        required=True,
        help="A planned order, or the stock that is projected for the end of a month.",
    )
    date = fields.Date(
        required=True, help="The day of the order, or the last day of the month."
    )
    arrival_date = fields.Date(string="Arrival", help="When the order would arrive.")
    quantity = fields.Float(digits="Product Unit", help="In the product's unit.")
    value = fields.Monetary(
        help="The quantity at the buffer's unit cost. Without a cost, a purchase is at "
        "the vendor's price."
    )
    spend = fields.Monetary(
        string="Amount",
        help="A purchase at the vendor's price, before tax and at today's exchange rate. "
        "Anything without such a price is at cost.",
    )
    planned_on = fields.Date(help="The day on which this plan was made.")

    @api.depends("offer_id", "quantity")
    @api.depends_context("lang")
    def _compute_vendor_terms(self) -> None:
        for (product, offer), lines in self.grouped(
            lambda line: (line.product_id, line.offer_id)
        ).items():
            unit = offer.sudo().product_uom_id or product.uom_id
            lines.vendor_product = product.with_context(seller_id=offer.id).display_name
            lines.vendor_uom_id = unit
            for line in lines:
                line.vendor_quantity = product.uom_id._compute_quantity(
                    line.quantity, unit, raise_if_failure=False
                )

    @api.model
    def _opening_action(self) -> dict[str, Any]:
        planner = self.env["ddmrp.forecast.plan"].has_access("create")
        name = "action_plan" if planner else "action_plan_lines"
        return dict(
            self.env["ir.actions.actions"]._for_xml_id(f"ddmrp_forecast.{name}")
        )

    @api.model
    def _replace(self, buffers: models.Model) -> None:
        """Plan ``buffers`` for a year, and store that in place of their last plan."""
        rows: list[dict[str, Any]] = []
        payments: list[dict[str, Any]] = []
        for plan in plans(buffers, YEAR):
            orders = list(plan.orders())
            rows += _rows(plan, orders)
            payments += planned_rows(plan, orders)
        # Two transactions that each find no plan would both add one. This update gives
        # the second a concurrency error, after which it starts again and sees the first's.
        self.env.cr.execute(
            "UPDATE stock_buffer SET write_date = write_date WHERE id = ANY(%s)",
            [buffers.ids],
        )
        self.env.cr.execute(
            SQL(
                "DELETE FROM ddmrp_forecast_plan_line WHERE buffer_id = ANY(%s)",
                buffers.ids,
            )
        )
        insert(self, rows)
        self.invalidate_model()
        self.env["ddmrp.forecast.plan.payment"]._replace(buffers, payments)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_reset(self, written: dict[str, Any], *, typed: bool) -> None:
        """The stored plan was for another product or place."""
        super()._forecast_reset(written, typed=typed)
        for name in ("ddmrp.forecast.plan.line", "ddmrp.forecast.plan.payment"):
            self.env[name].search([("buffer_id", "in", self.ids)]).unlink()
