"""Forecasts published as demand estimates, beside those that people type."""

from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.tools import Query

from ... import engine
from ...engine.common.calendars import count_working_days

MONTHS = 12
# If a user changes one of these fields, we stop updating that published estimate.
CONTENT = {
    "product_id",
    "location_id",
    "product_uom",
    "product_uom_qty",
    "product_qty",
} | {
    "manual_date_from",
    "manual_date_to",
    "manual_duration",
}


class StockDemandEstimate(models.Model):
    _name = "stock.demand.estimate"
    _inherit = ["stock.demand.estimate", "ddmrp.forecast.guard"]

    forecast_buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        string="Forecast Of",
        readonly=True,
        copy=False,
        index="btree_not_null",
        ondelete="cascade",
        help="The buffer whose forecast this is. Once you change it, it is yours and stays.",
    )

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        publishing = self.env.su and self.env.context.get("ddmrp_publishing")
        if CONTENT & vals.keys() and not publishing:
            self.sudo().filtered("forecast_buffer_id").forecast_buffer_id = False
        return done

    @api.model
    def _search(self, domain: Any, *args: Any, **kwargs: Any) -> Query:
        if self.env.context.get("ddmrp_typed_estimates_only"):
            domain = Domain(domain) & Domain("forecast_buffer_id", "=", False)
        return super()._search(domain, *args, **kwargs)


class MultiLevelMrp(models.TransientModel):  # pylint: disable=no-wizard-in-models
    _inherit = "mrp.multi.level"

    @api.model
    def _init_mrp_move(self, product_mrp_area: models.Model) -> Any:
        """Hide our published estimates from ``mrp_multi_level_estimate``.

        Unless the buffer is at the MRP area's own location, that add-on turns them into MRP
        demand. ``ddmrp`` then counts it as qualified demand of the components, whose zones
        already cover it. We cannot extend its ``_estimates_domain``, because it may load
        after this add-on.
        """
        planner = self.with_context(ddmrp_typed_estimates_only=True)
        return super(MultiLevelMrp, planner)._init_mrp_move(product_mrp_area)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _demand_estimate_domain(
        self, locations: models.Model, date_from: Any = False, date_to: Any = False
    ) -> list[Any]:
        """Leave our published estimates out of every ADU, so that a forecast never feeds itself.

        The Estimates button passes no dates, and still lists them.
        """
        domain = list(super()._demand_estimate_domain(locations, date_from, date_to))
        return (
            [*domain, ("forecast_buffer_id", "=", False)]
            if date_from or date_to
            else domain
        )


def publish_estimates(buffers: models.Model) -> None:
    """Bring these buffers' published estimates in line with their results in use."""
    estimates = (
        buffers.env["stock.demand.estimate"].sudo().with_context(ddmrp_publishing=True)
    )
    published = estimates.search([("forecast_buffer_id", "in", buffers.ids)])
    publishing = buffers.filtered(
        lambda b: (
            b.active
            and b.forecast_enabled
            and b.forecast_result_id
            and b._forecast_settings()["publish_estimates"]
        )
    )
    typed = estimates.search(
        [
            ("product_id", "in", publishing.product_id.ids),
            ("forecast_buffer_id", "=", False),
        ]
    )
    typed_by_place = typed.grouped(
        lambda estimate: (estimate.product_id, estimate.location_id)
    )
    stale = published.grouped(
        lambda estimate: (estimate.forecast_buffer_id, estimate.date_from)
    )
    new = []
    for buffer in publishing:
        theirs = typed_by_place.get((buffer.product_id, buffer.location_id), ())
        for first, last, quantity in _monthly_forecast(buffer):
            if any(
                other.date_from <= last and first <= other.date_to for other in theirs
            ):
                continue
            if (ours := stale.pop((buffer, first), None)) is None:
                new.append(_prepare_estimate(buffer, first, last, quantity))
            elif ours.product_uom_qty != quantity:
                ours.product_uom_qty = quantity
    estimates.union(*stale.values()).unlink()
    estimates.create(new)


def _monthly_forecast(buffer: models.Model) -> list[tuple[date, date, float]]:
    """Return each month's first day, last day and quantity, from the forecast's date on."""
    result = buffer.forecast_result_id
    rates = engine.Rates.from_dict(result.rates)
    starts = [
        result.date,
        *(result.date + relativedelta(months=n, day=1) for n in range(1, MONTHS + 1)),
    ]
    months = []
    for first, end in zip(starts, starts[1:], strict=False):
        days = count_working_days(rates.calendar, first, end)
        quantity = buffer.product_uom.round(rates.adu(first, days) * days)
        months.append((first, end - timedelta(days=1), quantity))
    return months


def _prepare_estimate(
    buffer: models.Model, first: date, last: date, quantity: float
) -> dict[str, Any]:
    return {
        "forecast_buffer_id": buffer.id,
        "company_id": buffer.company_id.id,
        "product_id": buffer.product_id.id,
        "location_id": buffer.location_id.id,
        "product_uom": buffer.product_uom.id,
        "product_uom_qty": quantity,
        "manual_date_from": first,
        "manual_date_to": last,
        "manual_duration": (last - first).days + 1,
    }
