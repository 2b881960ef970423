"""What the buffer form shows of the result in use."""

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import charts
from ...engine import Code


def _draw_projected_zones(buffer: models.Model) -> charts.Chart:
    rows = buffer.zones_ahead()[::21]
    zones = [engine.Zones(row["red"], row["yellow"], row["green"]) for row in rows]
    days = [row["date"] for row in rows]
    return charts.projected_zones(buffer.env, days, zones, buffer.product_uom.name)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_method_name = fields.Char(related="forecast_result_id.method_name")
    forecast_reason = fields.Text(related="forecast_result_id.forecast_reason")
    forecast_accuracy = fields.Text(related="forecast_result_id.accuracy_summary")
    forecast_gain = fields.Float(related="forecast_result_id.gain")
    forecast_chart = fields.Json(related="forecast_result_id.forecast_chart")
    histogram_chart = fields.Json(related="forecast_result_id.histogram_chart")
    cost_chart = fields.Json(related="forecast_result_id.cost_chart")
    red_zone_reason = fields.Text(related="forecast_result_id.red_zone_reason")
    red_zone_needs_figures = fields.Boolean(related="forecast_result_id.needs_figures")
    held_result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        string="Waiting for Review",
        compute="_compute_forecast_held_result_id",
        help="A newer forecast that the approval policy holds back.",
    )
    ahead_chart = fields.Json(
        compute="_compute_forecast_ahead_chart",
        help="The zones over the coming year, as the forecast moves them.",
    )
    cheapest_order_cycle = fields.Float(
        compute="_compute_forecast_cheapest_order_cycle",
        help="The order cycle in days with the least cost of ordering and holding. "
        "It is 0 if an order has no cost, or if the present cycle is near enough.",
    )

    def _compute_forecast_held_result_id(self) -> None:
        waiting = [("buffer_id", "in", self.ids), ("state", "=", "held")]
        held = self.env["ddmrp.forecast.result"].search(waiting).grouped("buffer_id")
        for buffer in self:
            buffer.held_result_id = held.get(
                buffer._origin, self.env["ddmrp.forecast.result"]
            )[:1]

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_forecast_ahead_chart(self) -> None:
        self.ahead_chart = False
        for buffer in self.filtered("forecast_result_id"):
            if buffer.active and buffer.replenish_method != "replenish_override":
                buffer.ahead_chart = _draw_projected_zones(buffer._origin.sudo())

    @api.depends("forecast_result_id")
    def _compute_forecast_cheapest_order_cycle(self) -> None:
        for buffer in self:
            notes = (buffer.forecast_result_id.sizing or {}).get("notes", ())
            offers = (n for n in notes if n["code"] == Code.CHEAPEST_ORDER_CYCLE)
            days = next((note["values"]["days"] for note in offers), 0)
            buffer.cheapest_order_cycle = 0 if days == buffer.order_cycle else days

    def action_use_cheapest_order_cycle(self) -> None:
        self.ensure_one()
        self.check_access("write")
        if not self.cheapest_order_cycle:
            raise UserError(self.env._("There is no cheaper order cycle to use."))
        self.order_cycle = self.cheapest_order_cycle
        self._forecast_after_edit()
