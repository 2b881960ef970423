"""How a buffer bridges a closure of its vendor or factory.

The closures are stored with the result, and the yellow zone reads them from there. They
change neither the forecast nor the ADU, so scores and components do not see them.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.fields import Domain

from .. import engine
from ..engine.analysis import closures, projection
from ..engine.common.arrays import Floats, Ints
from .network.bills import default_bill

EVERY_DAY = engine.WorkCalendar()


def _dates(rows: Sequence[Sequence[str]]) -> list[closures.Closure]:
    return [(date.fromisoformat(a), date.fromisoformat(b)) for a, b in rows]


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    source_closures = fields.Json(
        compute="_compute_source_closures",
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
    def _compute_source_closures(self) -> None:
        found = defaultdict(list)
        for closure in self.env["ddmrp.forecast.closure"].search_fetch(
            [("company_id", "in", self.company_id.ids)], order="date_from, date_to"
        ):
            days = [closure.date_from.isoformat(), closure.date_to.isoformat()]
            found[closure._source_key()].append(days)
        for buffer in self:
            buffer.source_closures = found and found.get(buffer._source_key())

    def _source_key(self) -> tuple[int, str, int]:
        company, vendor = self.company_id, self.env["res.partner"]
        if self.item_type == "purchased":
            # ``ddmrp`` does not renew the main supplier when a price list ends.
            vendor = self._supply_offers()[:1].partner_id
        elif self.item_type == "manufactured":
            bill = default_bill(self.product_id, company)
            if bill.type != "subcontract":
                return company.id, "manufactured", self.warehouse_id.id
            # Odoo buys from the first of the bill's subcontractors on the vendor list.
            makers = bill.subcontractor_ids.commercial_partner_id
            listed = self._supply_offers().partner_id.commercial_partner_id
            vendor = next((one for one in listed if one in makers), makers[:1])
        return company.id, "purchased", vendor.commercial_partner_id.id

    @api.model
    def _may_come_from(self, company_id: int, kind: str, source_id: int) -> Domain:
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
        if "subcontractor_ids" in self.env["mrp.bom"]._fields:
            makers = "product_id.product_tmpl_id.bom_ids.subcontractor_ids"
            supplied |= made & Domain(makers, "any", vendor)
        return here & supplied

    def _coming_closures(self) -> list[list[str]]:
        if not (rows := (self._origin or self).source_closures):
            return []
        today = self.warehouse_id._forecast_today().isoformat()
        return [row for row in rows if row[1] >= today]

    def _forecast_closure_inputs(self) -> dict[str, Any]:
        """Return the coming closures. Without any there is no key, as in release 1."""
        return {"closures": coming} if (coming := self._coming_closures()) else {}

    def _closures_in_use(self) -> list[list[str]]:
        """Return the closures of the result in use, if the zones allow for closures."""
        inputs = self.forecast_result_id.inputs or {}
        stored = inputs.get("place", {}).get("closures")
        return stored if stored and self._bridges_closures() else []

    def _bridges_closures(self) -> bool:
        return bool(
            self.forecast_enabled
            and self.forecast_result_id
            and self.replenish_method != "replenish_override"
        )

    def _arrivals(
        self,
        calendar: engine.WorkCalendar,
        steps: int,
        lead_time: float,
        shut: Sequence[Sequence[str]] = (),
    ) -> Ints:
        """``ddmrp`` plans purchases in calendar days, and all else in working days."""
        return closures.arrivals(
            self.warehouse_id._forecast_today(),
            steps,
            max(int(lead_time), 0),
            EVERY_DAY if self.item_type == "purchased" else calendar,
            _dates(shut),
        )

    def _bridging_stock(self, shut: Sequence[Sequence[str]], steps: int) -> Floats:
        """Return what the closures ``shut`` add to the yellow zone on each coming day."""
        result = self.forecast_result_id
        sizing, rates = result.inputs["sizing"], engine.Rates.from_dict(result.rates)
        notice = max(closures.NOTICE_DAYS, math.ceil(sizing["review_days"]))
        lead_time = sizing["lead_time"] + max(sizing["lead_time_delay"], 0)
        usual, delayed = (
            self._arrivals(rates.calendar, steps + notice, math.ceil(lead_time), some)
            for some in ((), shut)
        )
        today = self.warehouse_id._forecast_today()
        safety = result.red_zone_qty
        if not sizing["has_yellow"]:
            safety = max(safety - result.adu * sizing["lead_time"], 0)
        extra = closures.bridging_stock(
            projection.daily_demand(rates, today, int(delayed.max()) + 1),
            usual,
            delayed,
            safety=safety,
            notice=notice,
            shelf_life=int(sizing.get("shelf_life", 0)),
        )
        return np.round(extra, 0 if result.whole_units else 2)

    def _bridging(self) -> models.Model:
        return self.filtered(lambda buffer: buffer.sudo()._closures_in_use())

    def _add_closure_stock(self) -> None:
        """Raise the yellow zones that have just been computed, where a closure is near."""
        bridging = self._bridging()
        (self - bridging).sudo().filtered("closure_qty").closure_qty = 0
        for buffer, trusted in zip(bridging, bridging.sudo(), strict=True):
            [extra] = trusted._bridging_stock(trusted._closures_in_use(), 1).tolist()
            room = trusted._before_end(math.inf, buffer.red_zone_qty)
            extra = min(extra, max(room - buffer.yellow_zone_qty, 0))
            if extra != trusted.closure_qty:
                trusted.closure_qty = extra
            buffer.yellow_zone_qty += extra * buffer._factor("yzaf_applied")
            buffer.top_of_yellow = buffer.yellow_zone_qty + buffer.red_zone_qty

    def _get_incoming_supply_date_limit(self) -> datetime:
        """Keep an order in the net flow that would else be ordered again.

        That is one which a closure delays, or which was open when the buffer took over.
        """
        limit: datetime = super()._get_incoming_supply_date_limit()
        buffer = self.sudo()
        if shut := buffer._closures_in_use():
            calendar = engine.Rates.from_dict(buffer.forecast_result_id.rates).calendar
            usual, delayed = (
                buffer._arrivals(calendar, 1, self.dlt, some)[0] for some in ((), shut)
            )
            if delayed > usual:
                # One more day, because the limit is the first moment of its day.
                limit += timedelta(int(delayed - usual) + 1)
        return max(limit, buffer.taken_over_supply_until or limit)
