"""A buffer that takes over from reordering rules, or from a route that supplies to order.

Only one of the two may order. So the rules are archived while the buffer is active, and
come back when it is archived or deleted.
"""

from datetime import timedelta

from odoo import api, fields, models


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    replaced_rule_ids = fields.Many2many(
        comodel_name="stock.warehouse.orderpoint",
        relation="ddmrp_forecast_replaced_rule_rel",
        string="Replaced Reordering Rules",
        context={"active_test": False},
        readonly=True,
        copy=False,
        help="They are archived, and come back if this buffer is archived or deleted.",
    )
    replaced_route_ids = fields.Many2many(
        comodel_name="stock.route",
        relation="ddmrp_forecast_replaced_route_rel",
        string="Replaced Routes",
        readonly=True,
        copy=False,
        help="The routes that supplied the product to order. The product gets them back "
        "if this buffer is archived or deleted.",
    )
    to_order_until = fields.Date(
        string="Supplied to Order Until",
        readonly=True,
        copy=False,
        help="What was bought or made to order up to this day counts as demand on the buffer.",
    )

    taken_over_supply_until = fields.Datetime(
        string="Earlier Orders Count Until",
        readonly=True,
        copy=False,
        help="Orders that were open when this buffer took over are due by then. The net "
        "flow counts them, even while they are just beyond the lead time.",
    )

    def _taken_over(self) -> models.Model:
        return self.filtered(lambda b: b.replaced_rule_ids or b.replaced_route_ids)

    def _hand_over(self, *, to_buffer: bool) -> None:
        """Switch the replaced rules and routes off, or on again if not ``to_buffer``."""
        for buffer in self._taken_over():
            product = buffer.product_id
            if to_buffer:
                buffer._switch_off_replaced(keep=buffer._routes_of_archived())
            else:
                if product.active:
                    buffer.replaced_rule_ids.active = True
                if routes := buffer.replaced_route_ids - product.route_ids:
                    product.route_ids |= routes

    def _switch_off_replaced(self, keep: models.Model | None = None) -> None:
        """Archive the replaced rules, and take the replaced routes but ``keep`` away."""
        self.replaced_rule_ids.active = False
        for buffer in self:
            if routes := buffer.replaced_route_ids.filtered(
                lambda route: not (keep and route in keep)
            ):
                buffer.product_id.route_ids -= routes

    def _routes_of_archived(self) -> models.Model:
        """Return the routes that stand in for archived buffers of this product's variants."""
        variants = self.product_id.product_variant_ids
        archived = [("product_id", "in", variants.ids), ("active", "=", False)]
        return self.search(archived).replaced_route_ids

    def _count_open_requests(self) -> None:
        """Link the requests for quotation that are open, or the buffer would order again."""
        lines = self.env["purchase.order.line"].search(
            [
                ("product_id", "in", self.product_id.ids),
                ("company_id", "in", self.company_id.ids),
                ("state", "in", self._get_unconfirmed_po_states()),
            ]
        )
        # ``ddmrp`` takes any of the product's buffers in the warehouse. The rule tells which.
        for buffer in self.filtered("replaced_rule_ids"):
            ordered = [("orderpoint_id", "in", buffer.replaced_rule_ids.ids)]
            lines.filtered_domain(ordered).buffer_ids = buffer
        lines._find_buffer_link()
        self.invalidate_model(["purchase_line_ids"])

    def _count_recent_orders(self) -> None:
        """Let the net flow count what was just ordered, or the buffer would order again.

        ``ddmrp`` counts receipts up to the midnight that begins the lead time's last day.
        A rule or a buyer plans them later in that day, and a rule adds days of its own.
        """
        for buffer in self:
            moves = buffer._search_stock_moves_incoming(outside_dlt=True)
            due = moves.mapped("date") + buffer._get_rfq_dlt("outside").mapped(
                "date_planned"
            )
            if due:
                days = max([buffer.dlt, *buffer.replaced_rule_ids.mapped("lead_days")])
                latest = buffer._get_date_planned() + timedelta(days - buffer.dlt + 1)
                recent = [moment for moment in due if moment <= latest]
                buffer.taken_over_supply_until = max(recent, default=False)

    @api.ondelete(at_uninstall=False)
    def _unlink_giving_back(self) -> None:
        self.sudo().filtered("active")._hand_over(to_buffer=False)
