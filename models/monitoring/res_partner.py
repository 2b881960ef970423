"""A vendor's promised and real lead times, and what its lateness costs."""

from dataclasses import replace
from typing import Any

from odoo import api, fields, models

from ... import engine
from ...display import plan as display
from ...display.sentences import Writer
from ..base.transactions import isolate
from ..results.approval import notification
from ..supply import supply_orders
from ..supply.closed_days import may_come_from
from ..supply.lead_times import Days, Measured, measure, settle_later_dates
from ..supply.move_chains import MoveChains
from ..supply.supply_sources import LOOK_BACK
from ..supply.terms import OrderTerms
from .planners import MAINTAINER

# Each buffer is sized twice, so one press takes only so many: those with the highest usage.
COSTED_BUFFERS = 25


class Partner(models.Model):
    _inherit = "res.partner"

    ddmrp_lead_time_summary = fields.Text(
        string="Promised and Real Lead Time",
        compute="_compute_ddmrp_lead_time_summary",
        groups=MAINTAINER,
        help="How long this vendor's latest orders took. It is for the present company.",
    )

    @api.depends_context("lang", "company")
    def _compute_ddmrp_lead_time_summary(self) -> None:
        """Every opening of the form reads this, so it sizes nothing and never raises."""
        writer = Writer(self.env, "day", self.env.company.currency_id)
        texts: dict[int, str] = {}

        def describe(vendors: models.Model) -> None:
            for vendor in vendors.filtered(lambda vendor: vendor._ddmrp_buffers()):
                orders = [(o.promised, o.days) for o in vendor._ddmrp_measured_orders()]
                texts[vendor.id] = display.vendor(writer, orders)

        failures = isolate(self._origin.commercial_partner_id.sudo(), describe)
        for id_, cause in failures.items():
            texts[id_] = self.env._("Its orders could not be measured: %s", cause)
        for partner in self:
            vendor = partner._origin.commercial_partner_id
            partner.ddmrp_lead_time_summary = texts.get(vendor.id, False)

    def action_show_ddmrp_lateness_cost(self) -> dict[str, Any]:
        """Say how much stock this vendor's lateness makes the buffers hold."""
        self.ensure_one()
        self.check_access("read")
        self.env["stock.buffer"].check_access("write")
        vendor = self.commercial_partner_id.sudo()
        writer = Writer(self.env, "day", self.env.company.currency_id)
        cost = vendor._ddmrp_lateness_cost(vendor._ddmrp_buffers())
        return notification(display.lateness_cost(writer, *cost), sticky=True)

    def _ddmrp_buffers(self) -> models.Model:
        """Return the buffers that could buy from this vendor, highest usage first."""
        buffers = self.env["stock.buffer"]
        supplied = may_come_from(self._ddmrp_source_key())
        return buffers.search(supplied, order="usage_value desc, id")

    def _ddmrp_source_key(self) -> tuple[int, str, int]:
        return self.env.company.id, "purchased", self.id

    def _ddmrp_measured_orders(self) -> list[Measured]:
        """Return the latest orders that had a promised lead time and can be measured."""
        since = fields.Datetime.now() - LOOK_BACK
        orders = [
            order
            for order in supply_orders.vendor_purchases(self, since)
            if order.quoted
            and order.stock_id
            and order.company_id == self.env.company.id
        ]
        chains = MoveChains(self.env, forward={i for o in orders for i in o.move_ids})
        company, measured = self.env.company, []
        closures = self.env["ddmrp.forecast.closure"]._closed_days(company)
        closed = closures[self._ddmrp_source_key()]
        for order in orders:
            stock = self.env["stock.location"].browse(order.stock_id)
            days = Days(stock.warehouse_id._forecast_timezone())
            measured.append(measure(order, chains, stock.parent_path, days, 0, closed))
        settle_later_dates(filter(None, measured))
        return [one for one in measured if one and one.status == "counted"]

    def _ddmrp_lateness_cost(
        self, buffers: models.Model
    ) -> tuple[float, float, int, int]:
        """Size the buffers that allow for lateness again, as if the vendor were punctual.

        Return the value of the stock that lateness adds, the cost of holding it for a year,
        the number of buffers that were sized, and the number that allow for lateness.
        """
        late = [
            result
            for result in buffers.filtered("forecast_enabled").forecast_result_id
            if result.red_zone_method != "classic"
            and (
                result.inputs["sizing"]["lead_time_delay"] > 0
                or result.inputs["sizing"]["lead_time_spread"] > 0
            )
            and OrderTerms(result.buffer_id).source_key() == self._ddmrp_source_key()
        ]
        value = yearly = 0.0
        costed = 0
        for result in late[:COSTED_BUFFERS]:
            try:
                real = engine.Sizing(adu=result.adu, **result.inputs["sizing"])
                punctual = replace(real, lead_time_delay=0, lead_time_spread=0)
                outlooks = [result._outlook()] * 2
                high, low = engine.size_red_zones(outlooks, [real, punctual])
            except engine.EngineError:
                continue
            units = max(high.quantity + high.yellow - low.quantity - low.yellow, 0)
            value += units * real.unit_cost
            yearly += units * real.unit_holding_cost
            costed += 1
        return value, yearly, costed, len(late)
