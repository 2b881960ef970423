"""A reordering rule may not order beside a buffer that took over, and counts its orders after."""

from datetime import datetime, time, timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from . import routes
from .candidates import supplies
from .switch import QUIETLY, give_back, taken_over

PLACE = {"active", "product_id", "location_id", "warehouse_id", "route_id"}


def _buffer_instead_of(rule: models.Model) -> models.Model:
    """Return the active buffer that took over the work of ``rule``."""
    buffers = taken_over(rule.product_id.buffer_ids.filtered("active"))
    return buffers.filtered(
        lambda b: (
            supplies(rule, b.location_id)
            or (rule in b.replaced_rule_ids and rule.warehouse_id == b.warehouse_id)
        )
    )[:1]


def _refuse_beside_buffers(rules: models.Model) -> None:
    for rule in rules.sudo().filtered("active"):
        if buffer := _buffer_instead_of(rule):
            raise UserError(
                rules.env._(
                    "The buffer %(buffer)s replenishes %(product)s in %(location)s, and a "
                    "reordering rule would order it again. To go back to a rule, archive "
                    "the buffer first.",
                    buffer=buffer.name,
                    product=rule.product_id.display_name,
                    location=buffer.location_id.display_name,
                )
            )


class ReorderingRule(models.Model):
    _inherit = "stock.warehouse.orderpoint"

    ddmrp_supply_until = fields.Datetime(
        string="Earlier Orders Count Until",
        readonly=True,
        copy=False,
        help="Orders that were open when this rule came back from a buffer are due by "
        "then. The rule counts them, even beyond its horizon.",
    )

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        # The Replenishment report makes rules to show shortages. They order nothing unasked.
        if self.env.context.get("_from_get_op_action"):
            return super().create(vals_list)
        with self.env.cr.savepoint():
            rules = super().create(vals_list)
            _refuse_beside_buffers(rules)
        return rules

    def write(self, vals: dict[str, Any]) -> bool:
        if not (vals.keys() & PLACE and vals.get("active", True)):
            return bool(super().write(vals))
        if self.env.context.get("ddmrp_reviving") is QUIETLY:
            free = self.filtered(lambda rule: not _buffer_instead_of(rule.sudo()))
            return bool(super(ReorderingRule, free).write(vals))
        with self.env.cr.savepoint():
            done = bool(super().write(vals))
            _refuse_beside_buffers(self)
        return done

    def _quantity_in_progress(self) -> dict[int, float]:
        quantities: dict[int, float] = super()._quantity_in_progress()
        for rule in self.filtered("ddmrp_supply_until"):
            beyond = datetime.combine(rule.lead_horizon_date + timedelta(1), time.min)
            if rule.ddmrp_supply_until >= beyond:
                quantities[rule.id] += rule.product_id.with_context(
                    location=rule.location_id.id,
                    from_date=beyond,
                    to_date=rule.ddmrp_supply_until,
                ).incoming_qty
        return quantities


class Product(models.Model):
    _inherit = "product.product"

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        products = super().create(vals_list)
        variants = products.sudo().filtered("product_template_attribute_value_ids")
        if variants:
            routes.serve_new_variants(variants)
        return products

    def write(self, vals: dict[str, Any]) -> bool:
        """Odoo brings a product's rules back with it, and ``ddmrp`` not its buffers."""
        if not vals.get("active"):
            return bool(super().write(vals))
        revived = self.sudo().filtered(lambda product: not product.active)
        quiet = self.with_context(ddmrp_reviving=QUIETLY)
        done = bool(super(Product, quiet).write(vals))
        archived = [("product_id", "in", revived.ids), ("active", "=", False)]
        for buffer in taken_over(revived.buffer_ids.search(archived)):
            give_back(buffer)
        routes.serve_new_variants(revived)
        return done
