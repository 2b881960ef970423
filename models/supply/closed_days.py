"""Which closures concern a buffer, and when its orders then arrive."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from ... import engine
from ...engine.analysis import closures
from ...engine.common.arrays import Ints
from ..demand.bills import default_bill
from .vendors import supply_offers

EVERY_DAY = engine.WorkCalendar()


def _dates(rows: Sequence[Sequence[str]]) -> list[closures.Closure]:
    return [(date.fromisoformat(a), date.fromisoformat(b)) for a, b in rows]


def source_key(buffer: models.Model) -> tuple[int, str, int]:
    company, vendor = buffer.company_id, buffer.env["res.partner"]
    if buffer.item_type == "purchased":
        # ``ddmrp`` does not renew the main supplier when a price list ends.
        vendor = supply_offers(buffer)[:1].partner_id
    elif buffer.item_type == "manufactured":
        bill = default_bill(buffer.product_id, company)
        if bill.type != "subcontract":
            return company.id, "manufactured", buffer.warehouse_id.id
        # Odoo buys from the first of the bill's subcontractors on the vendor list.
        makers = bill.subcontractor_ids.commercial_partner_id
        listed = supply_offers(buffer).partner_id.commercial_partner_id
        vendor = next((one for one in listed if one in makers), makers[:1])
    return company.id, "purchased", vendor.commercial_partner_id.id


def coming_closures(buffer: models.Model) -> list[list[str]]:
    if not (rows := (buffer._origin or buffer).source_closures):
        return []
    today = buffer.warehouse_id._forecast_today().isoformat()
    return [row for row in rows if row[1] >= today]


def closure_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the coming closures. Without any there is no key, as in older results."""
    return {"closures": coming} if (coming := coming_closures(buffer)) else {}


def arrival_steps(
    buffer: models.Model,
    calendar: engine.WorkCalendar,
    steps: int,
    lead_time: float,
    shut: Sequence[Sequence[str]] = (),
) -> Ints:
    """``ddmrp`` plans purchases in calendar days, and all else in working days."""
    return closures.arrivals(
        buffer.warehouse_id._forecast_today(),
        steps,
        max(int(lead_time), 0),
        EVERY_DAY if buffer.item_type == "purchased" else calendar,
        _dates(shut),
    )


def may_come_from(
    buffers: models.Model, company_id: int, kind: str, source_id: int
) -> Domain:
    """Select the buffers that could have this ``_source_key``."""
    here, made = (
        Domain("company_id", "=", company_id),
        Domain("item_type", "=", "manufactured"),
    )
    if kind == "manufactured":
        return here & made & Domain("warehouse_id", "=", source_id)
    vendor = Domain("commercial_partner_id", "=", source_id)
    listed = Domain("product_id.seller_ids.partner_id", "any", vendor)
    supplied = Domain("item_type", "=", "purchased") & listed
    if "subcontractor_ids" in buffers.env["mrp.bom"]._fields:
        makers = "product_id.product_tmpl_id.bom_ids.subcontractor_ids"
        supplied |= made & Domain(makers, "any", vendor)
    return here & supplied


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

    @api.depends("company_id", "warehouse_id", "item_type", "main_supplier_id")
    def _compute_forecast_source_closures(self) -> None:
        found = defaultdict(list)
        for closure in self.env["ddmrp.forecast.closure"].search_fetch(
            [("company_id", "in", self.company_id.ids)], order="date_from, date_to"
        ):
            days = [closure.date_from.isoformat(), closure.date_to.isoformat()]
            found[closure._shut_source()].append(days)
        for buffer in self:
            buffer.source_closures = found and found.get(source_key(buffer))
