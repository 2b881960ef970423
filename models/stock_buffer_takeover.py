"""A buffer that takes over from reordering rules, or from a route that supplies to order.

Only one of the two may order. So the rules are archived while the buffer is active, and
come back when it is archived or deleted.
"""

from odoo import Command, api, fields, models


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

    def _taken_over(self) -> models.Model:
        return self.filtered(lambda b: b.replaced_rule_ids or b.replaced_route_ids)

    def _hand_over(self, *, to_buffer: bool) -> None:
        """Switch the replaced rules and routes off, or on again if not ``to_buffer``."""
        for buffer in self:
            product = buffer.product_id
            own = buffer.replaced_rule_ids.filtered(
                lambda r, p=product: r.product_id == p
            )
            if product.active:
                own.active = not to_buffer
            if routes := buffer.replaced_route_ids:
                command = Command.unlink if to_buffer else Command.link
                product.route_ids = [command(id_) for id_ in routes.ids]

    def _count_open_requests(self) -> None:
        """Link the requests for quotation that are open, or the buffer would order again."""
        lines = self.env["purchase.order.line"].search(
            [
                ("product_id", "in", self.product_id.ids),
                ("company_id", "in", self.company_id.ids),
                ("state", "in", self._get_unconfirmed_po_states()),
            ]
        )
        lines._find_buffer_link()
        self.invalidate_recordset(["purchase_line_ids"])

    @api.ondelete(at_uninstall=False)
    def _unlink_giving_back(self) -> None:
        self.sudo().filtered("active")._hand_over(to_buffer=False)
