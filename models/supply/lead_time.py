"""A buffer's lead time: what its zones assume, and what its source really takes.

The orders are measured once a week and at Run Forecast, and the delays are stored. So the
figures do not move from night to night, and a run reads no orders.
"""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models

from ...display import supply as wording
from .lead_times import allowance
from .supply_sources import LEAST_ORDERS, Supply, read_supply
from .terms import OrderTerms
from .vendors import supply_offers

# An order waits 0 to 6 days for a weekday of delivery: their mean and standard deviation.
WEEKLY = (3.0, 2.0)


def _wait(terms: OrderTerms, step: int = 0) -> tuple[float, float]:
    return WEEKLY if terms.delivers_weekly(step) else (0.0, 0.0)


class LeadTime:
    """The lead time of a buffer, or of a draft of one, as it was last measured."""

    def __init__(self, buffer: models.Model) -> None:
        self.buffer = buffer

    def inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` that describe the lead time."""
        settings = self.buffer._forecast_settings()
        if settings["lead_time_source"] == "measured":
            delay, deviation = self.lateness()
        else:
            delay, deviation = settings["typed_lateness"], settings["typed_spread"]
        return {
            "lead_time": self.buffer._forecast_lead_time(),
            "lead_time_delay": delay,
            "lead_time_spread": deviation,
            "calendar_days": self.buffer.item_type == "purchased",
        }

    def inputs_on(self, terms: OrderTerms, step: int) -> dict[str, Any]:
        """Return the ``inputs`` of a coming day, on which another price list may hold."""
        inputs, longer = self.inputs(), terms.longer(step)
        if not longer:
            return inputs
        inputs["lead_time"] = days = max(inputs["lead_time"] + longer, 0.0)
        if self.buffer._forecast_settings()["lead_time_source"] == "measured":
            now, then = (
                terms.vendors.first(terms.today + timedelta(n)) for n in (0, step)
            )
            real = self.real_days() if now.partner_id == then.partner_id else []
            inputs["lead_time_delay"], inputs["lead_time_spread"] = (
                allowance([one - days for one in real])
                if len(real) >= LEAST_ORDERS
                else _wait(terms, step)
            )
        return inputs

    def source(self) -> list[Any]:
        """Return what decides whose orders speak for this buffer, as JSON."""
        source_id = False
        if self.buffer.item_type == "purchased":
            source_id = supply_offers(self.buffer)[:1].partner_id.id
        elif self.buffer.item_type == "distributed":
            source_id = self.buffer.distributed_source_location_id.id
        return [
            self.buffer.product_id.id,
            self.buffer.location_id.id,
            self.buffer.item_type,
            source_id,
        ]

    def is_current(self) -> bool:
        """Whether the stored measurement still describes this buffer."""
        basis = self.buffer.supply_basis or {}
        # Lateness that was not this buffer's own only holds for the lead time on file then.
        relative = "borrowed" in basis or "promised" in basis
        return basis.get("source") == self.source() and not (
            relative and basis["lead_time"] != self.buffer.dlt
        )

    def basis(self) -> dict[str, Any]:
        """Return ``supply_basis``, or nothing if it was measured for another source."""
        buffer = (self.buffer._origin or self.buffer).sudo()
        basis = buffer.supply_basis or {}
        return basis if "lead_time" in basis and LeadTime(buffer).is_current() else {}

    def real_days(self) -> list[float]:
        """Return the days that the latest orders from the present source took.

        They stay the same when the lead time on file is corrected, so the correction is
        not allowed for a second time.
        """
        buffer = self.buffer._origin or self.buffer
        if not (delays := buffer.supply_delays):
            return []
        if not buffer.supply_basis:
            # In the older format, the delays were stored without their basis.
            return [buffer.dlt + delay for delay in delays]
        basis = self.basis()
        return [basis["lead_time"] + delay for delay in delays] if basis else []

    def lateness(self) -> tuple[float, float]:
        """Return the mean delay and its standard deviation, against the sizing lead time.

        With too few orders, the present vendor is taken to keep its lead time on file.
        """
        days = self.real_days()
        if len(days) < LEAST_ORDERS:
            promised = self.basis().get("promised")
            late = promised - self.buffer._forecast_lead_time() if promised else 0
            wait, spread = _wait(OrderTerms(self.buffer))
            return float(max(late, 0) + wait), spread
        assumed = self.buffer._forecast_lead_time()
        return allowance([one - assumed for one in days])

    def values_to_store(self, supply: Supply) -> dict[str, Any]:
        days = supply.lead_times()
        details = {
            "borrowed": len(supply.having("borrowed")),
            "ahead": len(supply.having("ahead")),
            "promised": supply.vendor
            and supply.promised != self.buffer.dlt
            and supply.promised,
        }
        basis = {name: value for name, value in details.items() if value}
        if days or basis:
            basis |= {
                "lead_time": self.buffer.dlt,
                "vendor": supply.vendor and supply.vendor.id or False,
            }
        return {
            "supply_delays": [round(one - self.buffer.dlt, 1) for one in days] or False,
            "supply_basis": {**basis, "source": self.source()},
        }


def read_supply_values(buffers: models.Model) -> dict[int, dict[str, Any]]:
    """Measure the orders. Return the values to store on each buffer, by its id."""
    supplies = read_supply(buffers)
    return {b.id: LeadTime(b).values_to_store(supplies[b.id]) for b in buffers}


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
        compute="_compute_forecast_supply_summary",
        help="How long the latest orders from this buffer's present source took, from the "
        "order until the goods were available, against the lead time that the zones assume.",
    )

    @api.depends("supply_delays", "supply_basis", "dlt", "extra_lead_time")
    @api.depends_context("lang")
    def _compute_forecast_supply_summary(self) -> None:
        for buffer in self:
            days, basis = LeadTime(buffer).real_days(), LeadTime(buffer).basis()
            buffer.supply_summary = wording.summary(
                self.env,
                days=days if len(days) >= LEAST_ORDERS else [],
                assumed=buffer._forecast_lead_time(),
                allowed=LeadTime(buffer).lateness(),
                basis=basis,
            )

    def _measured_lateness(self) -> tuple[float, float]:
        """Return the mean delay and its deviation. Scripts call it by this name, so it stays."""
        return LeadTime(self).lateness()

    def action_view_supply_orders(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.supply"]._open_for(self))
