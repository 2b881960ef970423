"""Components that are kept in stock without a buffer. Production does not wait for them."""

from odoo import api, fields, models

from .bills import parts_below
from .candidates import overlap


def kept_in_stock(line: models.Model) -> models.Model:
    """Return the components of the product of ``line`` that a rule or a buyer keeps in stock.

    Those whose rule a buffer has replaced are among them, because the rule may come back.
    """
    product, place = line.product_id, line.location_id
    if not product.bom_ids:
        return product.browse()
    below = product.browse(sorted(parts_below(product, place).keys() - {product.id}))
    advised = line.search(
        [
            ("placement_id", "=", line.placement_id.id),
            ("location_id", "=", place.id),
            ("product_id", "in", below.ids),
            ("buffer_id", "=", False),
        ]
    )
    by_hand = advised.filtered(lambda one: one._is_in_stock()).product_id
    return below.filtered(lambda part: part in by_hand or _has_rule(part, place))


def _has_rule(part: models.Model, place: models.Model) -> bool:
    rules = part.orderpoint_ids.filtered("active") | part.buffer_ids.replaced_rule_ids
    return any(
        max(rule.product_min_qty, rule.product_max_qty) > 0
        and overlap(rule.location_id, place)
        for rule in rules
    )


def no_longer_kept(buffer: models.Model) -> models.Model:
    """Return the components that ``buffer`` counts on, and that have no rule, buffer or stock."""
    place = buffer.location_id
    return buffer.stocked_component_ids.filtered(
        lambda part: (
            not (
                _has_rule(part, place)
                or any(overlap(one.location_id, place) for one in part.buffer_ids)
                or part.with_context(location=place.id).qty_available > 0
            )
        )
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    stocked_component_ids = fields.Many2many(
        comodel_name="product.product",
        relation="ddmrp_forecast_stocked_component_rel",
        string="Components Kept in Stock",
        copy=False,
        help="The lead time does not wait for these components, even without a buffer.",
    )

    @api.depends("stocked_component_ids")
    def _compute_dlt(self) -> None:
        super()._compute_dlt()
        for buffer in self.filtered(lambda one: one.item_type == "manufactured"):
            stocked = buffer.sudo().stocked_component_ids
            if stocked and (bill := buffer._get_manufactured_bom()):
                buffer.dlt = bill.with_context(
                    location_id=buffer.location_id.id, ddmrp_stocked=tuple(stocked.ids)
                )._get_manufactured_dlt()


class BillLine(models.Model):
    _inherit = "mrp.bom.line"

    @api.depends_context("ddmrp_stocked")
    def _compute_is_buffered(self) -> None:
        super()._compute_is_buffered()
        stocked = self.env.context.get("ddmrp_stocked", ())
        self.filtered(lambda line: line.product_id.id in stocked).is_buffered = True
