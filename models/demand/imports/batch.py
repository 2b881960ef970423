"""One import of demand history. Older rows are kept, and count again if it is undone."""

from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import SQL

from ....engine.common.arrays import Floats, Ints
from ....engine.common.calendars import Dates

INSERT_ROWS = 50_000


class DemandRules(models.AbstractModel):
    _name = "ddmrp.demand.rules"
    _description = "How Imported Demand Joins Stock Moves"

    overlap = fields.Selection(
        selection=[
            ("moves", "Stock moves win, from a buffer's first demand on"),
            ("file", "The file wins, on the days that it covers"),
        ],
        required=True,
        default="moves",
        help="Which figure counts where the file and Odoo's stock moves both have one. "
        "They are never added up.",
    )
    gaps = fields.Selection(
        selection=[
            ("auto", "No demand, unless unusually long for the product"),
            ("zero", "No demand"),
            ("unknown", "Unknown"),
        ],
        string="Missing Periods",
        required=True,
        default="auto",
        help="What a period without a figure means. No demand lowers the forecast, and an "
        "unknown period does not.",
    )


class DemandImport(models.Model):
    _name = "ddmrp.demand.import"
    _inherit = ["ddmrp.demand.rules", "ddmrp.forecast.guard"]
    _description = "Import of Demand History"
    _order = "id desc"

    name = fields.Char(string="File", required=True, help="The name of the file.")
    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        default=lambda self: self.env.company,
        help="The company that had this demand.",
    )
    state = fields.Selection(
        selection=[("done", "Imported"), ("undone", "Undone")],
        string="Status",
        required=True,
        default="done",
        help="An import that was undone has no rows left.",
    )
    row_count = fields.Integer(string="Rows", help="How many rows were written.")
    left_out_count = fields.Integer(
        string="Left Out", help="How many of the file's figures were not imported."
    )
    product_count = fields.Integer(string="Products", help="How many products it had.")
    total_quantity = fields.Float(
        compute="_compute_total_quantity",
        min_display_digits="Product Unit",
        help="The sum of its rows, after returns and in each product's own unit. Compare "
        "it with the file.",
    )
    date_from = fields.Date(string="From", help="The first day that it covers.")
    date_to = fields.Date(string="To", help="The last day that it covers.")
    buffer_ids = fields.Many2many(
        comodel_name="stock.buffer",
        string="Buffers",
        help="The buffers that had this history when it was imported or undone.",
    )
    upload = fields.Integer(
        help="The upload of Odoo's standard import, whose batches make one import."
    )

    @api.depends("row_count", "state")
    def _compute_total_quantity(self) -> None:
        totals = dict(
            self.env["ddmrp.demand.history"]._read_group(
                [("import_id", "in", self.ids)], ["import_id"], ["quantity:sum"]
            )
        )
        for record in self:
            record.total_quantity = totals.get(record._origin, 0)

    @api.model
    def _for_standard_import(self, company: models.Model) -> models.Model:
        """A new import, or the one that an earlier batch of the same file began."""
        upload, name, goes_on = self.env.context.get("ddmrp_upload", (0, "", False))
        values = {"upload": upload, "company_id": company.id, "state": "done"}
        same = [(field, "=", value) for field, value in values.items()]
        return (goes_on and self.search(same, limit=1)) or self.create(
            {**values, "name": name or self.env._("Standard import")}
        )

    def _insert_rows(
        self,
        location: models.Model,
        period: str,
        products: Ints,
        dates: Dates,
        quantities: Floats,
    ) -> None:
        """Write rows in bulk. The caller has checked them, and the products' company."""
        self.env["ddmrp.demand.history"].check_access("create")
        self.flush_recordset()
        for begin in range(0, len(products), INSERT_ROWS):
            # One literal for each array: PostgreSQL reads it far faster than ARRAY[...].
            columns = (
                "{"
                + ",".join(map(str, column[begin : begin + INSERT_ROWS].tolist()))
                + "}"
                for column in (products, dates.astype(np.int64), quantities)
            )
            self.env.cr.execute(
                SQL(
                    """INSERT INTO ddmrp_demand_history (import_id, company_id, location_id,
                           period, create_uid, write_uid, create_date, write_date,
                           product_id, date, quantity)
                       SELECT id, company_id, %s, %s, create_uid, create_uid, create_date,
                           create_date, product, DATE '1970-01-01' + day, quantity
                       FROM ddmrp_demand_import,
                           unnest(%s::int[], %s::int[], %s::float8[])
                               AS given(product, day, quantity)
                       WHERE id = %s""",
                    location.id,
                    period,
                    *columns,
                    self.id,
                )
            )
        self._count_rows()

    def _count_rows(self) -> None:
        self.env["ddmrp.demand.history"].flush_model()
        [figures] = self.env.execute_query(
            SQL(
                """SELECT count(*), count(DISTINCT product_id), min(date),
                       max(date + CASE period WHEN 'month' THEN interval '1 month'
                           WHEN 'week' THEN interval '7 days'
                           ELSE interval '1 day' END)::date - 1
                   FROM ddmrp_demand_history WHERE import_id = %s""",
                self.id,
            )
        )
        names = ("row_count", "product_count", "date_from", "date_to")
        self.write(dict(zip(names, figures, strict=True)))
        self._outdate_buffers(self._fed_buffers())

    def _fed_buffers(self) -> models.Model:
        rows = self.env["ddmrp.demand.history"]
        return rows._fed_buffers([("import_id", "=", self.id)])

    def _outdate_buffers(self, buffers: models.Model) -> None:
        """Store which buffers use these rows or used them, and bring them up to date."""
        self.buffer_ids = buffers
        self.env["ddmrp.demand.history"]._outdate_buffers(buffers)

    def action_undo(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("write")
        rows = self.env["ddmrp.demand.history"]
        if self.state == "undone":
            raise UserError(self.env._("This import has already been undone."))
        buffers = self._fed_buffers()
        rows.flush_model()
        self.env.cr.execute(
            SQL("DELETE FROM ddmrp_demand_history WHERE import_id = %s", self.id)
        )
        rows.invalidate_model()
        self.state = "undone"
        self._outdate_buffers(buffers)
        return dict(self._get_records_action())

    def action_forecast(self) -> dict[str, Any]:
        self.ensure_one()
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_run_forecast"
        )
        context = {"active_model": "stock.buffer", "active_ids": self.buffer_ids.ids}
        return {**action, "context": context}

    def action_view_rows(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_demand_history"
        )
        return {**action, "domain": [("import_id", "=", self.id)]}
