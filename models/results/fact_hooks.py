"""Let closures and a product's launch and end shape the zones that have just been computed."""

from collections.abc import Iterator

import numpy as np

from odoo import api, fields, models

from ...display import network as words
from .factors import adjustment_factor, clear_adjustment_factor
from .facts import Facts, has_facts

RED, YELLOW, GREEN = range(3)


def _bounded(
    buffers: models.Model, zone: int
) -> Iterator[tuple[models.Model, Facts, float, float]]:
    """Yield each buffer that may have facts, those, a zone's least height and the highest top."""
    for buffer in buffers.filtered(has_facts):
        facts = Facts(buffer.sudo())
        yield buffer, facts, float(facts.floor(1)[zone, 0]), float(facts.ceiling(1)[0])


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    last_order_advice = fields.Char(
        string="Last Order",
        compute="_compute_forecast_last_order_advice",
        help="How much is still to be ordered before the product's end, and by when.",
    )
    launch_note = fields.Char(
        string="Launch",
        compute="_compute_forecast_launch_note",
        help="Says so if the launch date cannot shape this buffer's ADU.",
    )

    @api.depends("product_id.demand_launch_date", "adu_uses_forecast")
    @api.depends_context("lang")
    def _compute_forecast_launch_note(self) -> None:
        self.launch_note = False
        for buffer in self.filtered(
            lambda b: b.warehouse_id and not b.adu_uses_forecast
        ):
            launch = buffer.product_id.demand_launch_date
            if launch and launch > buffer.warehouse_id._forecast_today():
                buffer.launch_note = self.env._(
                    "This buffer's ADU is not forecast, so the launch only holds back an "
                    "order that would come more than about a week early."
                )

    @api.depends("product_id.demand_launch_date", "product_id.demand_end_date")
    def _compute_red_zone(self) -> None:
        super()._compute_red_zone()
        for buffer, _facts, least, ceiling in _bounded(self, RED):
            if (
                red := min(max(buffer.red_zone_qty, least), ceiling)
            ) != buffer.red_zone_qty:
                buffer.red_zone_qty = red

    def _compute_yellow_zone(self) -> None:
        clear_adjustment_factor(self.filtered(has_facts), "yzaf_applied")
        super()._compute_yellow_zone()
        added = {}
        for buffer, facts, least, ceiling in _bounded(self, YELLOW):
            red, yellow = buffer.red_zone_qty, max(buffer.yellow_zone_qty, least)
            room = max(ceiling - red, 0)
            [extra] = facts.bridging_stock(np.array([red])).tolist()
            added[buffer] = extra = min(extra, max(room - yellow, 0))
            extra *= adjustment_factor(buffer, "yzaf_applied")
            buffer.yellow_zone_qty = min(yellow + extra, room)
            buffer.top_of_yellow = buffer.yellow_zone_qty + red
        for buffer in self.sudo():
            if buffer.closure_qty != added.get(buffer, 0):
                buffer.closure_qty = added.get(buffer, 0)

    def _compute_green_zone(self) -> None:
        super()._compute_green_zone()
        for buffer, _facts, least, ceiling in _bounded(self, GREEN):
            room = max(ceiling - buffer.top_of_yellow, 0)
            buffer.green_zone_qty = min(max(buffer.green_zone_qty, least), room)
            buffer.top_of_green = buffer.green_zone_qty + buffer.top_of_yellow

    @api.depends(
        "forecast_result_id", "net_flow_position", "product_id.demand_end_date"
    )
    @api.depends_context("lang")
    def _compute_forecast_last_order_advice(self) -> None:
        self.last_order_advice = False
        for buffer in self.filtered(lambda b: b._origin.product_id.demand_end_date):
            stored = buffer._origin.sudo()
            if (facts := Facts(stored)).ends_soon:
                left = float(facts.left_to_sell(1)[0])
                requested = stored._quantity_in_progress()[stored.id]
                wanted = left - stored.net_flow_position - requested
                buffer.last_order_advice = words.last_order(
                    self.env,
                    stored.product_id.demand_end_date,
                    left,
                    wanted,
                    facts.last_order_day(),
                    float(facts.terms.rules.size(wanted)),
                )
