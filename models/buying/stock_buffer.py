"""What Planning shows of a buffer's orders, and who orders for it automatically."""

from datetime import date, timedelta
from typing import Any

from odoo import api, fields, models
from odoo.tools import format_date, formatLang

from ...display.sentences import number
from ...engine.analysis.projection import first_day
from ..results.schedule import YEAR
from ..supply.reviews import order_days
from ..supply.terms import OrderTerms, procure_unit_size


def _describe(lines: models.Model) -> str:
    """Name the order of these lines, with their value."""
    value = sum(lines.mapped("price_subtotal"))
    money = formatLang(lines.env, value, currency_obj=lines.currency_id)
    return f"{lines.order_id.name} ({money})"


def _awaited_order_day(buffer: models.Model) -> date | None:
    """Return the next day of ordering, if the buffer is low and cannot order today."""
    is_low = buffer.net_flow_position < buffer.top_of_yellow
    if not is_low or buffer.procure_recommended_qty:
        return None
    terms = OrderTerms(buffer)
    step = first_day(order_days(terms, YEAR))
    return terms.today + timedelta(step) if step else None


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    to_order_value = fields.Monetary(
        string="Order Value",
        compute="_compute_forecast_to_order_value",
        compute_sudo=True,
        help="To Order at the vendor's price, or else at the unit cost.",
    )
    draft_orders = fields.Char(
        string="Waiting",
        compute="_compute_forecast_draft_orders",
        compute_sudo=True,
        help="The requests for quotation that wait to be confirmed, and this buffer's "
        "part of their value. Or the part of a transfer that its source lacks. To Order "
        "leaves both out. Or else the order day that the buffer waits for.",
    )

    @api.depends("procure_recommended_qty")
    def _compute_forecast_to_order_value(self) -> None:
        self.to_order_value = 0
        for buffer in self.filtered("procure_recommended_qty"):
            terms, company = OrderTerms(buffer), buffer.company_id
            quantity = buffer.procure_recommended_qty * procure_unit_size(buffer)
            value = quantity * buffer.sizing_cost
            if terms.kind == "purchased" and (quote := terms.quote(quantity)).price:
                value = quote.currency._convert(
                    quote.quantity * quote.price, company.currency_id, company
                )
            buffer.to_order_value = value

    @api.depends("purchase_line_ids.state")
    @api.depends_context("lang")
    def _compute_forecast_draft_orders(self) -> None:
        for buffer in self:
            day = _awaited_order_day(buffer._origin)
            buffer.draft_orders = day and self.env._(
                "Order day: %s", format_date(self.env, day, date_format="MMM d")
            )
        drafts = self.env["purchase.order.line"].search(
            [
                ("buffer_ids", "in", self._origin.ids),
                ("state", "in", self._get_unconfirmed_po_states()),
            ]
        )
        for buffer in self.filtered(lambda one: one._origin in drafts.buffer_ids):
            own = drafts.filtered(
                lambda line, one=buffer._origin: one in line.buffer_ids
            )
            buffer.draft_orders = ", ".join(
                map(_describe, own.grouped("order_id").values())
            )
        for buffer in self.filtered(
            lambda one: one.incoming_total_qty and one.unsupplied_transfer
        ):
            lack = buffer.unsupplied_transfer["values"]
            buffer.draft_orders = self.env._(
                "%(warehouse)s lacks %(quantity)s",
                warehouse=lack["source"],
                quantity=number(self.env, lack["quantity"]),
            )

    def do_auto_procure(self) -> bool:
        """A vendor that is ordered from automatically gets one order for all its buffers."""
        if self.auto_procure and (quantity := self.procure_recommended_qty):
            vendor = OrderTerms(self).vendor(quantity * procure_unit_size(self))
            if vendor.ddmrp_auto_order:
                return False
        return bool(super().do_auto_procure())

    @api.model
    def cron_ddmrp(self, automatic: bool = False, domain: Any = None) -> bool:
        done = bool(super().cron_ddmrp(automatic=automatic, domain=domain))
        if not domain and self.browse().has_access("write"):
            for [company] in self._read_group([], ["company_id"]):
                partners = self.env["res.partner"].sudo().with_company(company)
                if vendors := partners.search([("ddmrp_auto_order", "=", True)]):
                    vendors._ddmrp_order_automatically()
        return done
