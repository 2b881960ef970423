"""A buffer that takes over from reordering rules, or from a route that supplies to order.

Only one of the two may order. So the rules are archived while the buffer is active, and
come back when it is archived, deleted or given another product or place.
"""

from datetime import datetime
from typing import Any

from odoo import Command, api, fields, models
from odoo.exceptions import ValidationError

from ..results.buffer_copy import OWNER, changed_by
from . import new_buffers, open_supply, takeover
from .candidates import overlap
from .switch import forget_takeover, give_back, rules_beside, switch_to, taken_over

# A buffer that only moves within its place can still give back what it replaced.
TAKEOVER = (
    "replaced_rule_ids",
    "replaced_route_ids",
    "to_order_until",
    "taken_over_supply_until",
)


def _leaving(buffers: models.Model, values: dict[str, Any]) -> models.Model:
    """Return the buffers that ``values`` give another product, company or place."""
    moved = changed_by(buffers, values, ("location_id",))
    if moved and (
        place := moved.new({"location_id": values["location_id"]}).location_id
    ):
        moved = moved.filtered(lambda buffer: not overlap(buffer.location_id, place))
    return changed_by(buffers, values, OWNER) | moved


def _take_over_again(buffer: models.Model) -> None:
    """Take over from the rules that order here by now. ``buffer`` has the user's rights."""
    own = buffer.sudo().with_company(buffer.company_id)
    if rules := rules_beside(own) - own.replaced_rule_ids:
        takeover.check_may_archive(rules.with_env(buffer.env))
        new_buffers.keep_source(own, rules)
        own.replaced_rule_ids = [Command.link(id_) for id_ in rules.ids]
    switch_to(own)
    own._forecast_refresh_position()
    own.env.add_to_compute(own._fields["procure_recommended_qty"], own)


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
        "flow counts them, even while they are beyond the lead time.",
    )
    receiving_location_id = fields.Many2one(
        comodel_name="stock.location",
        string="Receive Into",
        copy=False,
        domain="[('id', 'child_of', location_id)]",
        help="The shelf within the buffer's location that its orders go to.",
    )

    @api.constrains("receiving_location_id")
    def _check_forecast_receiving_location(self) -> None:
        for buffer in self.filtered("receiving_location_id"):
            if not buffer.receiving_location_id.is_sublocation_of(buffer.location_id):
                raise ValidationError(
                    self.env._(
                        "A buffer can only receive into a shelf of its location."
                    )
                )

    @api.ondelete(at_uninstall=False)
    def _unlink_forecast_giving_back(self) -> None:
        for buffer in taken_over(self.sudo().filtered("active")):
            give_back(buffer, forget=True)

    def write(self, vals: dict[str, Any]) -> bool:
        if not vals.keys() & {"active", "location_id", *OWNER}:
            return bool(super().write(vals))
        if not (standing_in := taken_over(self.sudo())):
            return bool(super().write(vals))
        self.check_access("write")
        leaving, were_active = (
            _leaving(standing_in, vals),
            standing_in.filtered("active"),
        )
        with self.env.cr.savepoint():
            for buffer in leaving & were_active:
                give_back(buffer, forget=True)
            forget_takeover(leaving - were_active)
            done = bool(super().write(vals))
            active = standing_in.filtered("active")
            for buffer in taken_over(were_active - active):
                give_back(buffer)
            for buffer in taken_over(active - were_active) | (leaving & active):
                _take_over_again(buffer.with_env(self.env))
        return done

    def _forecast_reset(self, written: dict[str, Any], *, typed: bool) -> None:
        kept = {} if typed else dict.fromkeys(TAKEOVER)
        super()._forecast_reset(written | kept, typed=typed)
        for buffer in self.filtered("receiving_location_id"):
            if buffer._forecast_receiving_location() == buffer.location_id:
                buffer.receiving_location_id = False

    def _forecast_receiving_location(self) -> models.Model:
        shelf = self.receiving_location_id
        usable = shelf.active and shelf.is_sublocation_of(self.location_id)
        return shelf if usable else self.location_id

    def _procure_qty_to_order(self) -> float:
        """Refreshing an archived buffer must not order what its rules order."""
        if not self.active and taken_over(self.sudo()):
            return 0.0
        return float(super()._procure_qty_to_order())

    def _quantity_in_progress(self) -> dict[int, float]:
        """Count draft manufacturing orders, as the replaced rules did."""
        quantities: dict[int, float] = super()._quantity_in_progress()
        made = self._origin.sudo().filtered(lambda b: b.item_type == "manufactured")
        for order in open_supply.draft_productions(made.filtered("replaced_rule_ids")):
            quantities[order.buffer_id.id] += order.product_uom_qty
        return quantities

    def _get_incoming_supply_date_limit(self) -> datetime:
        """Keep the orders that were open at the takeover in the net flow."""
        limit: datetime = super()._get_incoming_supply_date_limit()
        return max(limit, self.sudo().taken_over_supply_until or limit)


class RequestProcurement(models.TransientModel):
    _inherit = "make.procurement.buffer"

    def _get_procurement_location(self, item: models.Model) -> models.Model:
        if item.buffer_id.receiving_location_id:
            return item.buffer_id._forecast_receiving_location()
        return super()._get_procurement_location(item)
