"""A buffer's planned orders, for scripts and for the Looking Ahead page."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import plan as display
from ...engine.analysis import projection
from ...engine.common.calendars import DAYS_A_YEAR
from ..base.bulk import in_batches
from ..base.transactions import explain
from ..results.schedule import YEAR, check_days
from .projection import plans


def _show_plan(
    buffer: models.Model, projected: projection.Projection
) -> tuple[dict[str, Any], str]:
    today, unit = buffer.warehouse_id._forecast_today(), buffer.product_uom.name
    settings, lots = buffer._forecast_settings(), None
    rate = settings["holding_rate"] + settings["obsolescence_rate"]
    if settings["order_cost"] > 0 and (holding := rate * buffer.sizing_cost) > 0:
        lots = projection.cheapest_lots(
            projected, settings["order_cost"], holding / DAYS_A_YEAR
        )
    writer = buffer.forecast_result_id._writer()
    return (
        display.chart(buffer.env, today, projected, lots, unit),
        display.summary(writer, today, projected, lots, unit),
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    plan_chart = fields.Json(
        compute="_compute_forecast_plan",
        help="The projected stock over the zones, with the planned and the open orders.",
    )
    plan_summary = fields.Text(
        compute="_compute_forecast_plan",
        help="When the stock is likely to run out, and what is to be ordered next.",
    )

    def planned_orders(self, days: int = YEAR) -> list[dict[str, Any]]:
        """Return the orders of the next ``days`` days, if demand goes as forecast.

        Each has ``buffer_id``, ``order_date``, ``arrival_date``, ``quantity`` in the
        product's unit, and ``value`` at the unit cost, or without one at the vendor's
        price. No order is placed.
        """
        self.check_access("read")
        days = check_days(self.env, days)
        return [
            {
                "buffer_id": plan.terms.buffer.id,
                "order_date": order.order_date,
                "arrival_date": order.arrival_date,
                "quantity": order.quantity,
                "value": plan.value(order),
            }
            for buffers in in_batches(self.sudo().union())
            for plan in plans(buffers, days)
            for order in plan.orders(priced=not plan.terms.buffer.sizing_cost)
        ]

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_forecast_plan(self) -> None:
        self.plan_chart = self.plan_summary = False
        for buffer in self.filtered(lambda b: b._origin.forecast_result_id):
            try:
                for plan in plans(buffer._origin.sudo(), YEAR):
                    buffer.plan_chart, buffer.plan_summary = _show_plan(
                        plan.terms.buffer, plan.projected
                    )
            except (UserError, engine.EngineError) as error:
                buffer.plan_summary = explain(error, buffer)
