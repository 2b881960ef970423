"""A run's result meets the approval policy: it is applied, held for review, or dropped."""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from .. import engine
from ..display import changes

# A result this close to one that was rejected or reverted this lately is not offered again.
REJECTION_DAYS = 30
REJECTION_BAND = 0.1
# Inputs that drift by themselves, and so do not end the dead band's hold.
DRIFTING = {
    "unit_cost",
    "unit_price",
    "shortage_penalty",
    "lead_time_delay",
    "lead_time_spread",
}


def within(new: float, old: float, band: float) -> bool:
    return abs(new - old) <= band * abs(old) + 1e-3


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
        help="The last result before this one whose ADU or red zone was different.",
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
    def _prepare_values(
        self,
        buffer: models.Model,
        inputs: dict[str, Any],
        outlook: engine.Outlook,
        sizing: engine.Sizing,
        red_zone: engine.RedZone,
    ) -> dict[str, Any]:
        values: dict[str, Any] = super()._prepare_values(
            buffer, inputs, outlook, sizing, red_zone
        )
        saved = buffer._origin
        previous = saved.forecast_result_id
        old_adu, old_red = saved._unadjusted_figures()
        stock = (
            red_zone.quantity - old_red + (red_zone.green - saved.green_zone_qty) / 2
        )
        return values | {
            "previous_id": previous.id,
            "way_back_id": previous.id,
            "old_adu": old_adu,
            "old_red_zone_qty": old_red,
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
            "steady_adu": buffer._forecast_adu(outlook.rates(), outlook.today),
            "stock_value_change": stock * sizing.unit_cost,
            "at_stake": abs(stock * sizing.unit_cost),
            "cause": changes.cause(previous.inputs, values, old_adu, old_red),
        }

    def _settle(self) -> dict[int, str]:
        """Deal with a run's proposals under each buffer's policy; return the failures."""
        waiting = [("buffer_id", "in", self.buffer_id.ids), ("state", "=", "held")]
        self.search(waiting).state = "discarded"
        since = fields.Date.today() - timedelta(days=REJECTION_DAYS)
        refused = self.search(
            [
                ("buffer_id", "in", self.buffer_id.ids),
                ("state", "=", "rejected"),
                ("date", ">=", since),
            ]
        ).grouped("buffer_id")
        fates = self.grouped(
            lambda result: result._fate(refused.get(result.buffer_id, ()))
        )
        applying = fates.pop("applied", self.browse())
        for state, results in fates.items():
            results.state = state
            results.buffer_id.filtered("forecast_failure").forecast_failure = False
        failures: dict[int, str] = applying._apply_isolated()
        return failures

    def _fate(self, refused: models.Model) -> str:
        """The state that this proposal goes to. It is steadied by the dead band first."""
        buffer = self.buffer_id
        settings = buffer._settings()
        unchanged = self._steady(settings["dead_band"])
        if unchanged or not buffer.forecast_enabled:
            return "applied"
        if any(
            self._same_question(other)
            and self._is_near(other.adu, other.red_zone_qty, REJECTION_BAND)
            for other in refused
        ):
            return "discarded"
        near = self._is_near(
            self.old_adu, self.old_red_zone_qty, settings["approval_tolerance"]
        )
        allowed = {"auto": True, "tolerance": near, "review": False}[
            settings["approval"]
        ]
        return "applied" if allowed else "held"

    def _is_near(self, adu: float, red_zone_qty: float, band: float) -> bool:
        return within(self.adu, adu, band) and within(
            self.red_zone_qty, red_zone_qty, band
        )

    def _same_question(self, other: models.Model) -> bool:
        """Whether nobody has changed a setting, an override or the like between the two."""
        return (
            bool(other)
            and changes.changed_inputs(other.inputs, self.inputs) <= DRIFTING
        )

    def _steady(self, band: float) -> bool:
        """Keep the figures in use where these hardly differ; return whether both are kept."""
        previous = self.previous_id
        if not (
            self._same_question(previous)
            and previous.red_zone_method == self.red_zone_method
        ):
            return False
        keep_adu = within(self.steady_adu, previous.steady_adu, band)
        keep_red = within(self.red_zone_qty, previous.red_zone_qty, band)
        if keep_adu:
            self.steady_adu = previous.steady_adu
        if keep_red:
            self["red_zone_qty"] = previous.red_zone_qty
        if keep_adu and keep_red and previous.way_back_id and not previous.old_settings:
            self.way_back_id = previous.way_back_id
        return keep_adu and keep_red

    def _apply(self) -> None:
        for result in self:
            # Another result may have come into use since this one was proposed.
            if (live := result.buffer_id.forecast_result_id) != result.previous_id:
                result.write({"previous_id": live.id, "way_back_id": live.id})
        super()._apply()
        self.search(
            [("buffer_id", "in", self.buffer_id.ids), ("state", "=", "held")]
        ).state = "discarded"

    def _held(self) -> models.Model:
        self.check_access("read")
        self.buffer_id.check_access("write")
        return self.sudo().filtered(lambda result: result.state == "held")

    def action_accept(self) -> dict[str, Any]:
        held = self._held()
        if not held:
            raise UserError(self.env._("None of these is waiting for review."))
        buffers = held.buffer_id.with_env(self.env)
        return dict(
            self.env["ddmrp.forecast.apply"]._start(
                buffers, reload=True, result_ids=held.ids
            )
        )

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
