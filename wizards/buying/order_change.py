"""Orders to Change: the purchase lines to hurry, postpone or cancel, and the click that does so."""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import format_date

from ...display.sentences import quantity
from ...models.base.bulk import in_batches
from ...models.buying.changes import LineChange, line_changes
from .order import check_buyer


def _values(change: LineChange) -> dict[str, Any]:
    line = change.line
    return {
        "line_id": line.id,
        "buffer_id": change.buffer.id,
        "partner_id": line.partner_id.commercial_partner_id.id,
        "action": change.action,
        "date": change.buffer.warehouse_id._forecast_day(line.date_planned),
        "quantity": line.product_qty - line.qty_received,
        "new_date": change.day,
        "new_quantity": change.quantity,
        "at_stake": change.at_stake,
    }


class OrderChange(models.TransientModel):
    _name = "ddmrp.forecast.order.change"
    _inherit = "ddmrp.forecast.guard"
    _description = "Change to an Open Order"
    _order = "at_stake desc, id"
    _rec_name = "order_name"
    _transient_max_hours = 24

    active = fields.Boolean(default=True, help="False once the list was opened again.")
    line_id = fields.Many2one(
        "purchase.order.line",
        required=True,
        readonly=True,
        ondelete="cascade",
        help="The line to change.",
    )
    buffer_id = fields.Many2one(
        "stock.buffer",
        required=True,
        readonly=True,
        ondelete="cascade",
        help="The buffer that the line replenishes.",
    )
    partner_id = fields.Many2one(
        "res.partner", "Vendor", readonly=True, help="The vendor to ask."
    )
    company_id = fields.Many2one(related="buffer_id.company_id")
    currency_id = fields.Many2one(related="company_id.currency_id")
    warehouse_id = fields.Many2one(related="buffer_id.warehouse_id")
    order_name = fields.Char(
        related="line_id.order_id.name",
        string="Order",
        help="The purchase order to change.",
    )
    product_id = fields.Many2one(related="line_id.product_id")
    uom_id = fields.Many2one(related="line_id.product_uom_id", string="Unit")
    action = fields.Selection(
        selection=[("hurry", "Hurry"), ("postpone", "Postpone"), ("cancel", "Cancel")],
        string="Advice",
        readonly=True,
        help="Hurry: stock runs out before it arrives. Postpone: it is not needed for two "
        "weeks or more. Cancel: all or a part of it would not sell in time.",
    )
    date = fields.Date("Due", readonly=True, help="The line's expected arrival.")
    quantity = fields.Float(
        "Open",
        digits="Product Unit",
        readonly=True,
        aggregator=None,
        help="What is still to come.",
    )
    new_date = fields.Date(
        required=True,
        help="The day on which it is needed. Change it to what the vendor agrees to.",
    )
    new_quantity = fields.Float(
        digits="Product Unit",
        aggregator=None,
        help="What should still come. Change it to what the vendor agrees to.",
    )
    at_stake = fields.Monetary(
        readonly=True,
        help="The margin that hurrying saves, or the value that is put off or cancelled.",
    )
    is_done = fields.Boolean(
        "Changed", readonly=True, help="The purchase order has been changed."
    )

    _quantity_not_negative = models.Constraint(
        "CHECK (new_quantity BETWEEN 0 AND 1e12)",
        "A quantity to order cannot be negative or absurdly large.",
    )

    @api.model
    def _opening_action(self) -> dict[str, Any]:
        self.env["stock.buffer"].check_access("read")
        self.sudo().search([("create_uid", "=", self.env.uid)]).active = False
        for company in self.env.companies:
            own = self.with_company(company).sudo()
            expecting = own.env["stock.move"]._search(
                [
                    ("purchase_line_id", "!=", False),
                    ("state", "not in", ("done", "cancel")),
                ]
            )
            buffers = own.env["stock.buffer"].search(
                [
                    ("company_id", "=", company.id),
                    ("product_id", "in", expecting.subselect("stock_move.product_id")),
                ]
            )
            for some in in_batches(buffers):
                own.create([_values(change) for change in line_changes(some)])
        return dict(
            self.env["ir.actions.actions"]._for_xml_id(
                "ddmrp_forecast.action_order_changes"
            )
        )

    def action_apply(self) -> None:
        """Change the purchase orders, with the user's own rights, and log it on them."""
        self.check_access("write")
        check_buyer(self.env)
        for change in self.filtered(lambda one: not one.is_done):
            change._check_line()
            change._change_line()
            change.sudo().is_done = True
        self.buffer_id.sudo()._forecast_refresh_position()

    def _check_line(self) -> None:
        line = self.line_id
        if line.order_id.locked:
            raise UserError(
                self.env._("%s is locked. Unlock it first.", self.order_name)
            )
        if (
            line.state != "purchase"
            or self.warehouse_id._forecast_day(line.date_planned) != self.date
            or self.uom_id.compare(line.product_qty - line.qty_received, self.quantity)
        ):
            raise UserError(
                self.env._(
                    "%s has changed since this list was made. Open the list again.",
                    self.order_name,
                )
            )

    def _change_line(self) -> None:
        line, env = self.line_id, self.env
        names = {"product": self.product_id.display_name}
        # Odoo would price and date the line anew for its new quantity.
        values = {
            name: line[name] for name in ("price_unit", "discount", "date_planned")
        }
        values["date_planned"] += timedelta((self.new_date - self.date).days)
        if self.uom_id.compare(self.new_quantity, self.quantity):
            line.write(values | {"product_qty": line.qty_received + self.new_quantity})
            line.order_id.message_post(
                body=env._(
                    "%(product)s: the open quantity was changed from %(old)s to %(new)s, "
                    "under Orders to Change.",
                    old=quantity(env, self.quantity),
                    new=quantity(env, self.new_quantity),
                    **names,
                )
            )
        if self.new_date != self.date:
            line.date_planned = values["date_planned"]
            line.order_id.message_post(
                body=env._(
                    "%(product)s: the arrival was moved from %(old)s to %(new)s, "
                    "under Orders to Change.",
                    old=format_date(env, self.date),
                    new=format_date(env, self.new_date),
                    **names,
                )
            )

    def action_open_order(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        check_buyer(self.env)
        return dict(self.line_id.order_id._get_records_action())
