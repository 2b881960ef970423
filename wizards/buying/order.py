"""The Orders screen: a row for each vendor and receiving warehouse."""

from typing import Any

import numpy as np

from odoo import Command, api, fields, models
from odoo.exceptions import AccessError, UserError

from ...display import buying as display
from ...engine.analysis import buying
from ...models.buying.placing import lock, place
from ...models.buying.vendor_order import VendorOrder, vendor_orders
from ...models.supply.vendor_terms import BUYER, size_terms_of
from .rows import lacking, line_values, row_values, urgency


def check_buyer(env: api.Environment) -> None:
    if not (env.su or env.user.has_group(BUYER)):
        raise AccessError(
            env._("Only a user of Purchase can place or change an order.")
        )


class Order(models.TransientModel):
    _name = "ddmrp.forecast.order"
    _inherit = "ddmrp.forecast.guard"
    _description = "Suggested Order"
    _order = "sequence, id"
    _transient_max_hours = 24

    active = fields.Boolean(
        default=True, help="False once the screen was opened again."
    )
    sequence = fields.Integer(help="The most urgent order comes first.")
    company_id = fields.Many2one(
        "res.company",
        readonly=True,
        ondelete="cascade",
        help="The company that orders.",
    )
    partner_id = fields.Many2one(
        "res.partner",
        "Vendor",
        readonly=True,
        ondelete="cascade",
        help="The vendor that Odoo would buy these products from.",
    )
    warehouse_id = fields.Many2one(
        "stock.warehouse",
        "Deliver To",
        readonly=True,
        ondelete="cascade",
        help="The warehouse that receives the order.",
    )
    currency_id = fields.Many2one(
        "res.currency", readonly=True, help="The vendor's currency."
    )
    status = fields.Selection(
        selection=[
            ("due", "Order today"),
            ("blocked", "Terms not met"),
            ("cash", "Over the cash limit"),
            ("later", "Not an order day"),
            ("wait", "Better to wait"),
            ("draft", "Draft to confirm"),
            ("nothing", "Nothing needed"),
        ],
        readonly=True,
        help="It is better to wait while holding a full order would cost more than the "
        "margin that waiting puts at risk. You can order on any day.",
    )
    next_date = fields.Date(
        "Order Day",
        readonly=True,
        help="The next day on which this vendor takes an order.",
    )
    margin_at_risk = fields.Monetary(
        "At Risk",
        readonly=True,
        aggregator=None,
        help="The margin that you can expect to lose if you wait for the next order day.",
    )
    problem = fields.Char(
        readonly=True, help="What keeps the order from meeting the vendor's terms."
    )
    hint = fields.Char(readonly=True, help="What to do before this order.")
    note = fields.Char(
        compute="_compute_note", help="What to mend or do before this order."
    )
    lacking_ids = fields.Many2many(
        "product.product",
        string="Products to Mend",
        readonly=True,
        help="The products without a weight, volume or price that the order needs.",
    )
    draft_ids = fields.Many2many(
        "purchase.order",
        string="Draft Orders",
        readonly=True,
        groups=BUYER,
        help="The requests for quotation that wait to be confirmed.",
    )
    is_placed = fields.Boolean(
        "Ordered",
        readonly=True,
        help="Create Order has made a request for quotation of this.",
    )
    line_ids = fields.One2many(
        "ddmrp.forecast.order.line",
        "order_id",
        "Lines",
        help="A line for each buffer that is bought from this vendor.",
    )
    line_count = fields.Integer(
        "Products", compute="_compute_totals", help="The lines that have a quantity."
    )
    value = fields.Monetary(
        compute="_compute_totals",
        help="The order at the vendor's prices, without tax and freight.",
    )
    freight = fields.Monetary(
        compute="_compute_totals", help="What the vendor's terms add to this order."
    )
    progress = fields.Float(
        "Filled",
        compute="_compute_totals",
        help="How far the order has come toward the minimum, a full container or free freight.",
    )
    target = fields.Char(
        compute="_compute_totals", help="The term that the bar stands for."
    )

    @api.depends("partner_id", "warehouse_id")
    def _compute_display_name(self) -> None:
        for row in self:
            row.display_name = row.partner_id.display_name

    @api.depends("problem", "hint")
    def _compute_note(self) -> None:
        for row in self:
            row.note = " ".join(filter(None, (row.problem, row.hint)))

    @api.depends("line_ids.quantity")
    @api.depends_context("lang")
    def _compute_totals(self) -> None:
        for row in self:
            terms = size_terms_of(row.partner_id.sudo().with_company(row.company_id))
            lines = row.line_ids.filtered("quantity")
            totals = lines._totals()
            gauge = terms.gauge(totals)
            row.line_count, row.value = len(lines), totals["value"]
            row.freight = terms.freight_for(
                totals["value"], terms.load_of(totals)
            ) * bool(lines)
            row.progress = 100 * min(gauge.share, 1) if gauge else 0
            row.target = display.gauge(self.env, gauge, row.currency_id)

    @api.model
    def _opening_action(self) -> dict[str, Any]:
        """Work out today's orders for the selected companies, and list them."""
        self.env["stock.buffer"].check_access("read")
        own = self.sudo()
        own.search([("create_uid", "=", self.env.uid)]).active = False
        rows = [
            row
            for company in self.env.companies
            for row in self.with_company(company)._rows()
        ]
        own.create([row | {"sequence": n} for n, row in enumerate(rows)])
        return dict(
            self.env["ir.actions.actions"]._for_xml_id("ddmrp_forecast.action_orders")
        )

    @api.model
    def _rows(self) -> list[dict[str, Any]]:
        """Return the values of the present company's rows, the most urgent first."""
        rows = []
        for order in sorted(vendor_orders(self.env), key=urgency):
            lines = line_values(self.env, order) if order.has_need else []
            ordered = [Command.create(line) for line in lines if line["quantity"]]
            rows.append(row_values(self.env, order) | {"line_ids": ordered})
        return rows

    def _vendor_order(self) -> VendorOrder:
        """Work this row's order out again, as things are now."""
        self.ensure_one()
        self.check_access("write")
        self.company_id.check_access("read")
        env = self.with_company(self.company_id).env
        for order in vendor_orders(env, self.partner_id):
            if order.warehouse == self.warehouse_id:
                return order
        raise UserError(
            self.env._(
                "No buffer is bought from this vendor any more. Open Buffers > Orders again."
            )
        )

    def _show(self, order: VendorOrder, lines: list[dict[str, Any]]) -> None:
        commands = [Command.clear(), *map(Command.create, lines)]
        self.sudo().write(
            row_values(self.env, order) | {"line_ids": commands, "is_placed": False}
        )

    def _renew(self, *, keep_edits: bool) -> None:
        """Show what is suggested now, with a line for each of the vendor's buffers."""
        order = self._vendor_order()
        lines = line_values(self.env, order)
        self._show(order, self._with_edits(lines) if keep_edits else lines)

    def action_open(self) -> dict[str, Any]:
        self._renew(keep_edits=True)
        return dict(self._get_records_action())

    def _with_edits(self, lines: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """Put the edited quantities on new lines, unless the buffer has been ordered for since."""
        edited = (
            {}
            if self.is_placed
            else {line.buffer_id.id: line for line in self.line_ids if line.is_edited}
        )
        for values in lines:
            old = edited.get(values["buffer_id"])
            if old and not old._is_overtaken(values["figures"]["flow"]):
                values |= {"quantity": old.quantity, "is_kept": True}
        return lines

    def action_fill(self) -> None:
        """Fill the order to the vendor's terms, around the lines that the buyer has edited."""
        order = self._vendor_order()
        edited = {
            line.buffer_id: line.quantity for line in self.line_ids if line.is_edited
        }
        given = np.array(
            [edited.get(item.buffer, 0) * item.unit_size for item in order.items]
        )
        kept = np.array([item.buffer in edited for item in order.items])
        filled = buying.fill_to_target(order.figures, order.terms, given, kept)
        self._show(order, self._with_edits(line_values(self.env, order, filled)))
        if filled.unmet:
            self.sudo().problem = display.problems(self.env, lacking(order), unmet=True)

    def action_reset(self) -> None:
        """Drop the buyer's quantities, and show what is suggested now."""
        self._renew(keep_edits=False)

    def action_create_order(self) -> dict[str, Any]:
        """Make one request for quotation of the lines, and open it."""
        self.ensure_one()
        self.check_access("write")
        check_buyer(self.env)
        if not self.is_placed:
            lock(self.line_ids.buffer_id)
            order = self._vendor_order()
            purchases = place(order, self.line_ids._amounts(order))
            self.sudo().write(
                {"is_placed": True, "status": "draft", "draft_ids": purchases.ids}
            )
        return self.action_open_drafts()

    def action_open_drafts(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        check_buyer(self.env)
        if not self.draft_ids:
            raise UserError(
                self.env._(
                    "That request for quotation was deleted. Open Buffers > Orders again."
                )
            )
        return dict(self.draft_ids._get_records_action(name=self.env._("Draft Orders")))

    def action_mend(self) -> dict[str, Any]:
        """Open the products that lack a figure, or else the vendor with its terms."""
        self.ensure_one()
        self.check_access("read")
        if not self.lacking_ids:
            return dict(self.partner_id._get_records_action())
        view = self.env.ref("ddmrp_forecast.product_view_list_to_mend")
        return dict(
            self.lacking_ids._get_records_action(
                name=self.env._("Products to Mend"),
                views=[(view.id, "list"), (False, "form")],
                domain=[("id", "in", self.lacking_ids.ids)],
                res_id=False,
            )
        )
