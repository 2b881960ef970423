"""A buffer's lead time: what its zones assume, and what its source really takes.

The orders are measured once a week and at Run Forecast, and the delays are stored. So the
figures do not move from night to night, and a run reads no orders.
"""

from statistics import median
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ..display import supply as wording
from .lead_times import allowance
from .product_adu_calculation_method import MAX_HORIZON_DAYS
from .supply_sources import LEAST_ORDERS, Supply, read_supply

# The lead time on file is plainly wrong if the median order misses it by this share and by
# this many days, and if this share of the orders miss it on the same side.
WRONG_BY_SHARE = 0.3
WRONG_BY_DAYS = 3
WRONG_ORDERS = 0.75


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    supply_delays = fields.Json(
        readonly=True,
        copy=False,
        help="How many days longer than the lead time each of the latest orders took.",
    )
    supply_basis = fields.Json(
        readonly=True,
        copy=False,
        help="The source and the lead time that the delays were measured for.",
    )
    supply_summary = fields.Char(
        string="Measured",
        compute="_compute_supply_summary",
        help="How long the latest orders from this buffer's present source took, from the "
        "order until the goods were available, against the lead time that the zones assume.",
    )

    @api.depends("supply_delays", "supply_basis", "dlt", "extra_lead_time")
    @api.depends_context("lang")
    def _compute_supply_summary(self) -> None:
        for buffer in self:
            days, basis = buffer._real_lead_times(), buffer._present_supply_basis()
            buffer.supply_summary = wording.summary(
                self.env,
                days=days if len(days) >= LEAST_ORDERS else [],
                assumed=buffer._sizing_lead_time(),
                allowed=buffer._measured_lateness(),
                basis=basis,
            )

    def _forecast_supply_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` that describe the lead time."""
        settings = self._settings()
        if settings["lead_time_source"] == "measured":
            delay, deviation = self._measured_lateness()
        else:
            delay, deviation = settings["typed_lateness"], settings["typed_spread"]
        return {
            "lead_time": self._sizing_lead_time(),
            "lead_time_delay": delay,
            "lead_time_spread": deviation,
            "calendar_days": self.item_type == "purchased",
        }

    def _sizing_lead_time(self) -> float:
        """The days that ``ddmrp`` sizes zones on. Works on a draft of a saved buffer."""
        return max(float((self._origin or self).dlt + self.extra_lead_time), 0.0)

    def _check_sizing_lead_time(self, days: float) -> None:
        if days > MAX_HORIZON_DAYS:
            raise UserError(
                self.env._("The lead time can be at most %s days.", MAX_HORIZON_DAYS)
            )

    def _supply_offers(self) -> models.Model:
        """Return the lines of the product's vendor list that hold for this buffer."""
        offers = self.product_id.seller_ids
        if len(offers) == 1 and offers.company_id.id in (False, self.company_id.id):
            return offers
        return self._get_product_sellers()

    def _supply_source(self) -> list[Any]:
        """Return what decides whose orders speak for this buffer, as JSON."""
        source_id = False
        if self.item_type == "purchased":
            source_id = self._supply_offers()[:1].partner_id.id
        elif self.item_type == "distributed":
            source_id = self.distributed_source_location_id.id
        return [self.product_id.id, self.location_id.id, self.item_type, source_id]

    def _supply_is_current(self) -> bool:
        """Whether the stored measurement still describes this buffer."""
        basis = self.supply_basis or {}
        # Lateness that was not this buffer's own only holds for the lead time on file then.
        relative = "borrowed" in basis or "promised" in basis
        return basis.get("source") == self._supply_source() and not (
            relative and basis["lead_time"] != self.dlt
        )

    def _present_supply_basis(self) -> dict[str, Any]:
        """Return ``supply_basis``, or nothing if it was measured for another source."""
        buffer = (self._origin or self).sudo()
        basis = buffer.supply_basis or {}
        return basis if "lead_time" in basis and buffer._supply_is_current() else {}

    def _real_lead_times(self) -> list[float]:
        """Return the days that the latest orders from the present source took.

        They stay the same when the lead time on file is corrected, so the correction is
        not allowed for a second time.
        """
        buffer = self._origin or self
        if not (delays := buffer.supply_delays):
            return []
        if not buffer.supply_basis:
            # Release 1 stored the delays alone.
            return [buffer.dlt + delay for delay in delays]
        basis = self._present_supply_basis()
        return [basis["lead_time"] + delay for delay in delays] if basis else []

    def _measured_lateness(self) -> tuple[float, float]:
        """Return the mean delay and its standard deviation, against the sizing lead time.

        With too few orders, the present vendor is taken to keep its lead time on file.
        """
        days = self._real_lead_times()
        if len(days) < LEAST_ORDERS:
            promised = self._present_supply_basis().get("promised")
            late = promised - self._sizing_lead_time() if promised else 0
            return float(max(late, 0)), 0.0
        assumed = self._sizing_lead_time()
        return allowance([one - assumed for one in days])

    def _read_supply_values(self) -> dict[int, dict[str, Any]]:
        """Measure the orders. Return the values to store on each buffer, by its id."""
        supplies = read_supply(self)
        return {b.id: b._prepare_supply_values(supplies[b.id]) for b in self}

    def _prepare_supply_values(self, supply: Supply) -> dict[str, Any]:
        days = supply.lead_times()
        details = {
            "borrowed": len(supply.having("borrowed")),
            "ahead": len(supply.having("ahead")),
            "promised": supply.vendor
            and supply.promised != self.dlt
            and supply.promised,
        }
        basis = {name: value for name, value in details.items() if value}
        if days or basis:
            basis |= {
                "lead_time": self.dlt,
                "vendor": supply.vendor and supply.vendor.id or False,
            }
        return {
            "supply_delays": [round(one - self.dlt, 1) for one in days] or False,
            "supply_basis": {**basis, "source": self._supply_source()},
        }

    def _read_supply_delays(self) -> dict[int, list[float]]:
        """By buffer id, the days that each of its latest orders came late, oldest first."""
        measured = self._read_supply_values()
        return {id_: values["supply_delays"] or [] for id_, values in measured.items()}

    def _find_supply_exceptions(self) -> dict[str, dict[str, Any]]:
        """Report a lead time on file that the buffer's own orders plainly contradict."""
        days = self._real_lead_times()
        if len(days) < LEAST_ORDERS or "borrowed" in self._present_supply_basis():
            return {}
        usual = median(days)
        # Extra lead time is a planner's allowance: it may cover a slow source.
        for code, on_file, side in (
            ("lead_time_longer", max(self._sizing_lead_time(), self.dlt), 1),
            ("lead_time_shorter", self.dlt, -1),
        ):
            missed = sum(side * (one - on_file) > 0 for one in days)
            if missed >= WRONG_ORDERS * len(days) and side * (usual - on_file) >= max(
                WRONG_BY_SHARE * on_file, WRONG_BY_DAYS
            ):
                values = {"days": round(usual), "on_file": on_file, "count": len(days)}
                return {"lead_time": {"code": code, "values": values}}
        return {}

    def action_view_supply_orders(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.supply"]._open_for(self))
