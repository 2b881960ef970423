"""Let the plan order as the Orders screen would, from a vendor with terms for an order's size."""

from collections import defaultdict
from contextlib import suppress
from typing import Any

from odoo import models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ...engine import EngineError
from ...engine.analysis import buying
from ...engine.analysis.projection import Projection
from ..plan.open_orders import expected_positions
from ..plan.projection import plan_cases
from ..results.schedule import ZoneSchedule
from ..supply.closed_days import may_come_from
from ..supply.terms import OrderTerms
from ..supply.vendor_terms import size_terms_of
from .items import assortment_of
from .needs import need_of
from .vendor_order import VendorOrder

# Planning one buffer plans all those on its orders. With more than so many on them, that
# would take too long for a form, and each is planned by itself.
MOST_TOGETHER = 120


def _orders_together(vendor: models.Model) -> bool:
    return bool(
        vendor.ddmrp_auto_order or size_terms_of(vendor) != buying.VendorTerms()
    )


def _joint_vendor(terms: OrderTerms) -> models.Model | None:
    """Return the vendor on whose joint orders the buffer is, unless it orders alone."""
    buffer = terms.buffer
    if not any(
        map(
            _orders_together,
            buffer.product_id.seller_ids.partner_id.commercial_partner_id,
        )
    ):
        return None
    vendor = terms.vendor()
    alone = buffer.auto_procure and not vendor.ddmrp_auto_order
    return vendor if _orders_together(vendor) and not alone else None


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_project(self, schedules: list[ZoneSchedule]) -> dict[int, Projection]:
        groups: dict[Any, dict[models.Model, ZoneSchedule]] = defaultdict(dict)
        for one in schedules:
            if vendor := _joint_vendor(one.terms):
                groups[vendor, one.buffer.warehouse_id][one.buffer] = one
        found: dict[int, Projection] = {}
        for (vendor, warehouse), known in groups.items():
            found |= _project_order(vendor, warehouse, known)
        alone = [one for one in schedules if one.buffer.id not in found]
        return found | dict(super()._forecast_project(alone))


def _project_order(
    vendor: models.Model,
    warehouse: models.Model,
    known: dict[models.Model, ZoneSchedule],
) -> dict[int, Projection]:
    """Project all the buffers on these orders. Some of them have their schedule already."""
    first = next(iter(known.values()))
    supplied = may_come_from((warehouse.company_id.id, "purchased", vendor.id))
    buffers = first.buffer.with_context(active_test=True).search(
        supplied & Domain("warehouse_id", "=", warehouse.id)
    )
    buffers = buffers.filtered(
        lambda buffer: _joint_vendor(OrderTerms(buffer)) == vendor
    )
    if len(buffers) > MOST_TOGETHER:
        return {}
    schedules = []
    for buffer in buffers:
        # A buffer that cannot be planned fails its own plan, and not those of the others.
        with suppress(UserError, EngineError):
            schedules.append(known.get(buffer) or ZoneSchedule(buffer, first.days))
    positions = expected_positions(buffers)
    needs = [need_of(one.terms, positions[one.buffer.id]) for one in schedules]
    cases = plan_cases(schedules, positions)
    order = VendorOrder(vendor, warehouse, needs)
    last = max(int(case.arrival.max()) for case in cases)
    projected = buying.project_together(
        cases, assortment_of(order.items, last), order.terms
    )
    return {one.buffer.id: plan for one, plan in zip(schedules, projected, strict=True)}
