"""The stored purchase plan.

Each buffer has one plan, which all its company's users share. Planning replaces it.
"""

from datetime import timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.tools import SQL

from ..engine.analysis.projection import Projection
from .bulk import insert
from .stock_buffer_plan import YEAR
from .stock_positions import counted_by_successor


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
        help="The buffer's main supplier.",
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
    value = fields.Monetary(help="The quantity at the buffer's unit cost.")
    planned_on = fields.Date(help="The day on which this plan was made.")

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
        rows = [
            row
            for buffer, projected in buffers._projections(YEAR)
            for row in self._prepare_rows(buffer, projected)
        ]
        self.env.cr.execute(
            SQL(
                "DELETE FROM ddmrp_forecast_plan_line WHERE buffer_id = ANY(%s)",
                buffers.ids,
            )
        )
        insert(self, rows)
        self.invalidate_model()

    @api.model
    def _prepare_rows(
        self, buffer: models.Model, projected: Projection
    ) -> list[dict[str, Any]]:
        today, cost = buffer.warehouse_id._forecast_today(), buffer.sizing_cost
        shared = {
            "buffer_id": buffer.id,
            "company_id": buffer.company_id.id,
            "warehouse_id": buffer.warehouse_id.id,
            "product_id": buffer.product_id.id,
            "categ_id": buffer.product_categ_id.id or None,
            "partner_id": buffer.main_supplier_id.commercial_partner_id.id or None,
            "planned_on": today,
        }
        kind, currency = buffer.item_type, buffer.company_id.currency_id
        lines = [
            (
                kind,
                one["order_date"],
                one["arrival_date"],
                one["quantity"],
                one["value"],
            )
            for one in buffer._orders_of(projected)
        ]
        months = (np.datetime64(today) + np.arange(YEAR + 1)).astype("datetime64[M]")
        ends = np.flatnonzero(months[1:] != months[:-1]).tolist()
        for step in [] if counted_by_successor(buffer) else ends:
            units = max(float(projected.on_hand[step]), 0)
            value = currency.round(units * cost)
            lines.append(("stock", today + timedelta(step), None, units, value))
        names = ("kind", "date", "arrival_date", "quantity", "value")
        return [shared | dict(zip(names, line, strict=True)) for line in lines]
