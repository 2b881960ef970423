"""What a result would change, and the planner's answer: accept, reject or revert."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import changes
from ...display.failures import failure
from .adu import Adu
from .input_changes import cause
from .zones import SizedZones


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    previous_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        string="Previous Result",
        index="btree_not_null",
        help="The result that was in use when this one was made.",
    )
    way_back_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        string="Reverts To",
        index="btree_not_null",
        help="The last result before this one whose ADU or zones were different.",
    )
    old_adu = fields.Float(
        string="ADU Before",
        digits="Average Daily Usage",
        help="The buffer's ADU when this was made.",
    )
    old_red_zone_qty = fields.Float(
        string="Red Zone Before",
        digits="Product Unit",
        help="The buffer's red zone when this was made.",
    )
    old_top_of_yellow = fields.Float(
        string="Top of Yellow Before",
        digits="Product Unit",
        help="The buffer's reorder level when this was made.",
    )
    old_top_of_green = fields.Float(
        string="Top of Green Before",
        digits="Product Unit",
        help="The buffer's top of green when this was made.",
    )
    old_settings = fields.Json(
        prefetch="detail", help="What reverting this result writes back."
    )
    steady_adu = fields.Float(
        help="The forecast's ADU, which holds while it is within the dead band."
    )
    stock_value_change = fields.Monetary(
        help="How much the cost of the average stock (the red zone and half the green) changes."
    )
    at_stake = fields.Monetary(help="The change in stock value, up or down.")
    cause = fields.Json(
        prefetch="detail", help="What changed most, as a code and values."
    )
    change_reason = fields.Text(
        string="Why",
        compute="_compute_change_reason",
        help="Why the ADU or the red zone changes.",
    )

    @api.depends("cause")
    @api.depends_context("lang")
    def _compute_change_reason(self) -> None:
        for result in self:
            result.change_reason = result.cause and changes.sentence(
                result._writer(), result.cause
            )

    @api.model
    def _prepare_change_values(
        self,
        buffer: models.Model,
        values: dict[str, Any],
        outlook: engine.Outlook,
        sizing: engine.Sizing,
        red_zone: engine.RedZone,
    ) -> dict[str, Any]:
        """Return how a new result's ``values`` differ from what its buffer has now."""
        saved = buffer._origin
        previous = saved.forecast_result_id
        old_adu, old_red = SizedZones(saved).unadjusted_adu_and_red()
        old_yellow, old_green = SizedZones(saved).unadjusted_yellow_and_green()
        stock = red_zone.quantity - old_red + (red_zone.green - old_green) / 2
        return {
            "previous_id": previous.id,
            "way_back_id": previous.id,
            "old_adu": old_adu,
            "old_red_zone_qty": old_red,
            "old_top_of_yellow": old_red + old_yellow,
            "old_top_of_green": old_red + old_yellow + old_green,
            "old_settings": {
                "adu_calculation_method": saved.adu_calculation_method.id,
                **{
                    name: saved[name]
                    for name in (
                        "forecast_method",
                        "own_settings",
                        "cost_override",
                        "price_override",
                    )
                },
            }
            if buffer != saved
            else None,
            "steady_adu": Adu(buffer).forecast(outlook.rates(), outlook.today),
            "stock_value_change": stock * sizing.unit_cost,
            "at_stake": abs(stock * sizing.unit_cost),
            "cause": cause(previous.inputs, values, old_adu, old_red),
        }

    def _filter_applicable(self) -> models.Model:
        """Return the proposals whose buffer has the same inputs still, and no newer result."""
        self.buffer_id._forecast_invalidate()
        return self.filtered(
            lambda result: (
                result.state in ("proposed", "held")
                and result.buffer_id.active
                and (result.buffer_id.forecast_result_id.id or 0) < result.id
                and result._matches(result.buffer_id._forecast_drafts(result.settings))
            )
        )

    def _check_applicable(self) -> None:
        if self - self._filter_applicable():
            raise UserError(failure(self.env, "changed_since_forecast"))

    def _held(self) -> models.Model:
        self.check_access("read")
        self.buffer_id.check_access("write")
        return self.sudo().filtered(lambda result: result.state == "held")

    def action_reject(self) -> None:
        held = self._held()
        held.state = "rejected"
        self.env["ddmrp.forecast.decision"]._log(held, "rejected")

    def action_revert(self) -> None:
        """Give the buffers back the forecast and settings that they had before these results."""
        self.check_access("read")
        self.buffer_id.check_access("write")
        results = self.sudo()
        if not results or any(result.state != "applied" for result in results):
            raise UserError(
                self.env._("Only a forecast that is in use can be reverted.")
            )
        results.state = "rejected"
        results.way_back_id.state = "applied"
        for result in results:
            values = {
                **(result.old_settings or {}),
                "forecast_result_id": result.way_back_id.id,
            }
            result.buffer_id.write(values)
        results.buffer_id._forecast_take_effect()
        self.env["ddmrp.forecast.decision"]._log(results, "reverted")
