"""A buffer that takes over from reordering rules, or from a route that supplies to order.

Only one of the two may order. So the rules are archived while the buffer is active, and
come back when it is archived or deleted.
"""

from datetime import datetime, timedelta
from typing import Any

from odoo import api, fields, models

# A buffer that only moves to another location can still give back what it replaced.
TAKEOVER = ("replaced_rule_ids", "replaced_route_ids", "to_order_until")


def taken_over(buffers: models.Model) -> models.Model:
    return buffers.filtered(lambda b: b.replaced_rule_ids or b.replaced_route_ids)


def hand_over(buffers: models.Model, *, to_buffer: bool) -> None:
    """Switch the replaced rules and routes off, or on again if not ``to_buffer``."""
    for buffer in taken_over(buffers):
        product = buffer.product_id
        if to_buffer:
            switch_off_replaced(buffer, keep=_routes_of_archived(buffer))
        else:
            if product.active:
                buffer.replaced_rule_ids.active = True
            if routes := buffer.replaced_route_ids - product.route_ids:
                product.route_ids |= routes


def switch_off_replaced(
    buffers: models.Model, keep: models.Model | None = None
) -> None:
    """Archive the replaced rules, and take the replaced routes but ``keep`` away."""
    buffers.replaced_rule_ids.active = False
    for buffer in buffers:
        if routes := buffer.replaced_route_ids.filtered(
            lambda route: not (keep and route in keep)
        ):
            buffer.product_id.route_ids -= routes


def count_open_requests(buffers: models.Model) -> None:
    """Link the requests for quotation that are open, or the buffer would order again."""
    lines = buffers.env["purchase.order.line"].search(
        [
            ("product_id", "in", buffers.product_id.ids),
            ("company_id", "in", buffers.company_id.ids),
            ("state", "in", buffers._get_unconfirmed_po_states()),
        ]
    )
    # ``ddmrp`` takes any of the product's buffers in the warehouse. The rule tells which.
    for buffer in buffers.filtered("replaced_rule_ids"):
        ordered = [("orderpoint_id", "in", buffer.replaced_rule_ids.ids)]
        lines.filtered_domain(ordered).buffer_ids = buffer
    lines._find_buffer_link()
    buffers.invalidate_model(["purchase_line_ids"])


def count_recent_orders(buffers: models.Model) -> None:
    """Let the net flow count what was just ordered, or the buffer would order again.

    ``ddmrp`` counts receipts up to the midnight that begins the lead time's last day.
    A rule or a buyer plans them later in that day, and a rule adds days of its own.
    """
    for buffer in buffers:
        moves = buffer._search_stock_moves_incoming(outside_dlt=True)
        due = moves.mapped("date") + buffer._get_rfq_dlt("outside").mapped(
            "date_planned"
        )
        if due:
            days = max([buffer.dlt, *buffer.replaced_rule_ids.mapped("lead_days")])
            latest = buffer._get_date_planned() + timedelta(days - buffer.dlt + 1)
            recent = [moment for moment in due if moment <= latest]
            buffer.taken_over_supply_until = max(recent, default=False)


def _routes_of_archived(buffer: models.Model) -> models.Model:
    """Return the routes that stand in for archived buffers of this product's variants."""
    variants = buffer.product_id.product_variant_ids
    archived = [("product_id", "in", variants.ids), ("active", "=", False)]
    return buffer.search(archived).replaced_route_ids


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
    taken_over_supply_until = fields.Datetime(
        string="Earlier Orders Count Until",
        readonly=True,
        copy=False,
        help="Orders that were open when this buffer took over are due by then. The net "
        "flow counts them, even while they are just beyond the lead time.",
    )

    @api.ondelete(at_uninstall=False)
    def _unlink_forecast_giving_back(self) -> None:
        hand_over(self.sudo().filtered("active"), to_buffer=False)

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if "active" in vals:
            hand_over(self.sudo(), to_buffer=bool(vals["active"]))
        return done

    def _forecast_reset(self, written: dict[str, Any], *, typed: bool) -> None:
        kept = {} if typed else dict.fromkeys(TAKEOVER)
        super()._forecast_reset(written | kept, typed=typed)

    def _get_incoming_supply_date_limit(self) -> datetime:
        """Keep the orders that were open at the takeover in the net flow."""
        limit: datetime = super()._get_incoming_supply_date_limit()
        return max(limit, self.sudo().taken_over_supply_until or limit)
