"""A line of a suggested order. It holds what it needs to follow the buyer's typing at once."""

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import float_compare

from ...models.buying.items import Item
from ...models.buying.vendor_order import VendorOrder


def _price(tiers: list[tuple[float, float]], amount: float) -> float:
    """Below its least quantity the vendor has no price, and Odoo orders at 0."""
    holding = [price for least, price in tiers if amount >= least - 1e-9]
    return holding[-1] if holding else tiers[0][1] if tiers and not amount else 0.0


class OrderLine(models.TransientModel):
    _name = "ddmrp.forecast.order.line"
    _inherit = "ddmrp.forecast.guard"
    _description = "Line of a Suggested Order"
    _order = "sequence, id"
    _transient_max_hours = 24

    order_id = fields.Many2one(
        "ddmrp.forecast.order",
        required=True,
        readonly=True,
        index=True,
        ondelete="cascade",
        help="The order that the line is on.",
    )
    sequence = fields.Integer(
        help="The lines to order come first, and then the soonest due."
    )
    buffer_id = fields.Many2one(
        "stock.buffer",
        required=True,
        readonly=True,
        ondelete="cascade",
        help="The buffer that the line replenishes.",
    )
    product_id = fields.Many2one(related="buffer_id.product_id")
    priority = fields.Selection(
        related="buffer_id.planning_priority_level",
        string="Priority",
        help="The zone that the buffer's net flow is in.",
    )
    currency_id = fields.Many2one(related="order_id.currency_id")
    quantity = fields.Float(
        digits="Product Unit", help="What to order, in the unit that the vendor sells."
    )
    uom_id = fields.Many2one(
        "uom.uom", "Unit", readonly=True, help="The unit that the vendor sells."
    )
    suggested = fields.Float(
        digits="Product Unit", readonly=True, help="The quantity that was suggested."
    )
    suggested_reason = fields.Char(
        readonly=True, help="Why that quantity was suggested."
    )
    is_kept = fields.Boolean(
        "Kept",
        readonly=True,
        help="The buyer set this quantity before the order was last worked out.",
    )
    arrival_date = fields.Date(
        "Arrival", readonly=True, help="When an order of today arrives."
    )
    figures = fields.Json(
        readonly=True,
        help="The prices, weight and volume of the vendor's unit, and the net flow and demand.",
    )
    is_edited = fields.Boolean(
        "Edited",
        compute="_compute_line",
        help="The buyer has set this quantity. Fill to Target keeps it.",
    )
    price = fields.Float(
        "Unit Price",
        min_display_digits="Product Price",
        compute="_compute_line",
        help="The vendor's price for this quantity, after the discount and without tax.",
    )
    value = fields.Monetary(compute="_compute_line", help="The quantity at that price.")
    cover_days = fields.Integer(
        "Days of Cover",
        compute="_compute_line",
        help="How many days the stock lasts from the day on which this order arrives.",
    )
    reason = fields.Char(
        compute="_compute_line", help="Why the line has this quantity."
    )

    _quantity_not_negative = models.Constraint(
        "CHECK (quantity BETWEEN 0 AND 1e12)",
        "A quantity to order cannot be negative or absurdly large.",
    )

    @api.depends("quantity", "suggested", "figures")
    @api.depends_context("lang")
    def _compute_line(self) -> None:
        for line in self:
            figures = line._origin.figures or {}
            line.price = _price(figures.get("tiers", []), line.quantity)
            line.value = line.price * line.quantity
            line.is_edited = line.is_kept or line.quantity != line.suggested
            line.reason = (
                self.env._("Set by you") if line.is_edited else line.suggested_reason
            )
            if line.quantity and not line.price and figures.get("tiers"):
                line.reason = self.env._(
                    "Below the least that the vendor has a price for"
                )
            stock = figures.get("left", 0) + line.quantity * figures.get("units", 0)
            line.cover_days = (
                min(stock / figures["daily"], 9999) if figures.get("daily") else 0
            )

    def _totals(self) -> dict[str, float]:
        """Return the lines' "value", "weight", "volume" and "units"."""
        totals = dict.fromkeys(("weight", "volume", "units"), 0.0)
        value = 0.0
        for line in self:
            figures = line._origin.figures or {}
            value += line.price * line.quantity
            for name in totals:
                totals[name] += figures.get(name, 0) * line.quantity
        return {"value": value, **totals}

    def _is_overtaken(self, flow: float) -> bool:
        """Whether the buffer's net flow, with its requests, has risen to ``flow`` since."""
        return bool(float_compare(flow, self.figures["flow"], precision_digits=2) > 0)

    def _amounts(self, order: VendorOrder) -> dict[Item, float]:
        """Return what to order. Refuse lines that are no longer as the buyer saw them."""
        items, amounts, changed = (
            {item.buffer: item for item in order.items},
            {},
            self.browse(),
        )
        for line in self.filtered("quantity"):
            item = items.get(line.buffer_id)
            if not item or line._is_overtaken(item.need.flow):
                raise UserError(
                    self.env._(
                        "%s has been ordered or received since you opened this order, or is "
                        "now bought elsewhere. Nothing was ordered. Press Suggest Again.",
                        line.product_id.display_name,
                    )
                )
            price = _price(item.amount_tiers, line.quantity)
            if item.unit != line.uom_id or float_compare(
                price, line.price, precision_digits=6
            ):
                changed |= line
            amounts[item] = line.quantity
        if changed:
            raise UserError(
                self.env._(
                    "The vendor's price has changed for %s. Nothing was ordered. "
                    "Press Suggest Again.",
                    changed.product_id.mapped("display_name"),
                )
            )
        if not amounts:
            raise UserError(
                self.env._("No line has a quantity, so there is nothing to order.")
            )
        return amounts
