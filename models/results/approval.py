"""What a result would change, and the planner's answer: accept, reject or revert."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import changes
from .adu import Adu
from .held import held_results, refresh_held
from .input_changes import cause
from .zones import SizedZones

RELOAD = {"type": "ir.actions.client", "tag": "soft_reload"}


def notification(
    message: str, then: dict[str, Any] | None = None, *, sticky: bool = False
) -> dict[str, Any]:
    """Return the action that shows ``message``. A ``sticky`` one stays until it is closed."""
    params = {
        "type": "warning" if sticky else "success",
        "sticky": sticky,
        "message": message,
        "next": then,
    }
    return {
        "type": "ir.actions.client",
        "tag": "display_notification",
        "params": params,
    }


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
            "steady_adu": Adu(buffer).forecast(outlook.rates(), outlook.today),
            "stock_value_change": stock * sizing.unit_cost,
            "at_stake": abs(stock * sizing.unit_cost),
            "cause": cause(previous.inputs, values, old_adu, old_red),
        }

    def _is_open(self) -> bool:
        """Whether this is still to be decided, and its buffer has no newer result."""
        return bool(
            self.state in ("proposed", "held")
            and self.buffer_id.active
            and (self.buffer_id.forecast_result_id.id or 0) < self.id
        )

    def _filter_applicable(self) -> models.Model:
        """Return the proposals whose buffer has the same inputs still, and no newer result."""
        self.buffer_id._forecast_invalidate()
        return self.filtered(
            lambda result: (
                result._is_open()
                and result._matches(result.buffer_id._forecast_drafts(result.settings))
            )
        )

    def _remember_settings(self) -> None:
        """Store the present value of all that applying these results is about to write."""
        for result in self.filtered("settings"):
            buffer = result.buffer_id
            chosen, rest = buffer._forecast_split_settings(result.settings)
            names = [*rest, *(["own_settings"] if chosen else [])]
            if "adu_calculation_method" in rest:
                names.append("previous_adu_method_id")
            result.old_settings = {
                name: buffer._fields[name].convert_to_write(buffer[name], buffer)
                for name in names
            }

    def _settings_to_restore(self) -> dict[str, Any]:
        """Return what undoes this result's settings. Others that were made since then stay."""
        values = dict(self.old_settings or {})
        if "own_settings" in values:
            written, old = self.settings or {}, values["own_settings"] or {}
            now = self.buffer_id.own_settings or {}
            values["own_settings"] = {
                name: value for name, value in now.items() if name not in written
            } | {name: value for name, value in old.items() if name in written}
        return values

    def _held(self) -> models.Model:
        """Return those that wait for review. It is an error if none does."""
        self.check_access("read")
        self.buffer_id.check_access("write")
        if held := self.sudo().filtered(lambda result: result.state == "held"):
            return held
        raise UserError(
            self.env._(
                "None of these is waiting for review any more. Somebody has decided, or a "
                "newer forecast has come. Reload the page."
            )
        )

    def _decided_note(self, held: models.Model) -> str:
        """Name those of these results that are left as they are, because they are not held."""
        products = (self - held).product_id
        if not products:
            return ""
        return self.env._(
            "These were no longer waiting for review, and stay as they are: %s.",
            ", ".join(products.mapped("display_name")),
        )

    def action_reject(self) -> dict[str, Any] | None:
        held = self._held()
        held.state = "rejected"
        held.buffer_id._forecast_invalidate()
        self.env["ddmrp.forecast.decision"]._log(held, "rejected")
        note = self._decided_note(held)
        return notification(note, RELOAD, sticky=True) if note else None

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
                **result._settings_to_restore(),
                "forecast_result_id": result.way_back_id.id,
            }
            result.buffer_id.write(values)
        results.buffer_id._forecast_take_effect()
        self.env["ddmrp.forecast.decision"]._log(results, "reverted")
        refresh_held(held_results(results.buffer_id))
