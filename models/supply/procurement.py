"""Make ``ddmrp``'s procurement follow the order terms: its lead time, dates and batches."""

from datetime import datetime, timedelta
from typing import Any

from odoo import api, fields, models

from ...engine.inventory.order_rules import OrderRules
from .own_source import own_offer
from .terms import OrderTerms, procure_unit_size


def corrected_lead_time(buffer: models.Model) -> float | None:
    """Return the vendor's lead time, where ``ddmrp`` reads one that Odoo never orders by.

    That is the lead time of an archived vendor, or none at all for subcontracted goods.
    """
    product = buffer.sudo().product_id
    if buffer.item_type == "manufactured":
        wrong = "normal" not in product.product_tmpl_id.bom_ids.mapped("type")
    else:
        archived = not all(offer.partner_id.active for offer in product.seller_ids)
        wrong = archived and buffer.item_type == "purchased"
    if not (wrong and (terms := OrderTerms(buffer)).kind == "purchased"):
        return None
    offer = product.with_company(buffer.company_id)._select_seller(quantity=None)
    offer = own_offer(buffer) or offer or terms.vendors.listed[:1]
    # A planner may have typed a subcontractor's days as extra lead time.
    typed = buffer.item_type == "manufactured" and buffer.extra_lead_time >= offer.delay
    return float(offer.delay) if offer and not typed else None


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    source_closures = fields.Json(
        compute="_compute_forecast_source_closures",
        compute_sudo=True,
        help="The first and last day of each closure of this buffer's vendor or factory.",
    )
    closure_qty = fields.Float(
        string="Added for a Closure",
        digits="Product Unit",
        readonly=True,
        copy=False,
        help="The part of the yellow zone that bridges a closure of the vendor or factory.",
    )

    def _compute_forecast_source_closures(self) -> None:
        for buffer in self:
            spans = OrderTerms(buffer).closures()
            buffer.source_closures = [[str(day) for day in span] for span in spans]

    @api.depends("forecast_enabled", "product_id.seller_ids.partner_id.active")
    def _compute_dlt(self) -> None:
        super()._compute_dlt()
        for buffer in self.filtered("id"):
            if (
                buffer.forecast_enabled
                and (days := corrected_lead_time(buffer)) is not None
            ):
                buffer.dlt = days

    def _forecast_lead_time(self) -> float:
        """A draft that switches to the forecast gets the lead time that it would then have."""
        saved = self._origin
        switches = self != saved and saved and not saved.forecast_enabled
        if switches and (days := corrected_lead_time(saved)) is not None:
            return max(days + self.extra_lead_time, 0.0)
        return float(super()._forecast_lead_time())

    def _calc_distributed_source_location(self) -> None:
        """``ddmrp`` looks past a rule that takes from stock first, and then finds no source."""
        ours = self.filtered(
            lambda b: (
                b.forecast_enabled
                and b.item_type == "distributed"
                and (b.supply_route or {}).get("source_id")
            )
        )
        super(StockBuffer, self - ours)._calc_distributed_source_location()
        for buffer in ours:
            buffer.distributed_source_location_id = OrderTerms(buffer).source_location

    def _adjust_procure_qty(self, qty: float) -> float:
        """Recommend whole batches, because Odoo makes them."""
        adjusted = float(super()._adjust_procure_qty(qty))
        if self.forecast_enabled and (batch := OrderTerms(self).batch_size):
            return float(OrderRules(batch / procure_unit_size(self)).size(adjusted))
        return adjusted

    def _get_date_planned(self, force_lt: float | None = None) -> datetime:
        """Date an order for when its vendor can deliver, after any closure."""
        planned: datetime = super()._get_date_planned(force_lt=force_lt)
        if force_lt is not None or not (terms := OrderTerms(self)).may_be_delayed:
            return planned
        return planned + timedelta(terms.due(_next_quantity(self)) - terms.plain_due())

    def _prepare_procurement_values(
        self, product_qty: float, *args: Any, **kwargs: Any
    ) -> dict[str, Any]:
        """An order that waits for a closure is still placed today."""
        values = dict(super()._prepare_procurement_values(product_qty, *args, **kwargs))
        if OrderTerms(self).waits_for_closure(product_qty * procure_unit_size(self)):
            values["date_order"] = fields.Datetime.now()
        return values

    def _get_incoming_supply_date_limit(self) -> datetime:
        """Let the net flow count an order of today, or it would be placed again tomorrow."""
        limit: datetime = super()._get_incoming_supply_date_limit()
        delay = OrderTerms(self).longest_delay()
        # One more day, because the limit is the first moment of its day.
        return limit + timedelta(delay + 1) if delay > 0 else limit


def _next_quantity(buffer: models.Model) -> float | None:
    """Return the size of the order that is recommended now, in the product's unit."""
    amount = min(buffer.procure_recommended_qty, buffer.procure_max_qty or float("inf"))
    return amount * procure_unit_size(buffer) or None
