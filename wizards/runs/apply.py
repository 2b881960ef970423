"""Puts previewed results or adopted settings in use, in the background if they are many."""

import json
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ...models.results.approval import RELOAD, notification
from ...models.results.order_cycle import with_fewer_orders
from ...models.results.resizing import still_right
from ...models.runs.run import chunk_size_of

# What a wizard may write on a buffer, besides the settings that policies hand down.
WRITABLE = {
    "adu_calculation_method",
    "forecast_method",
    "cost_override",
    "price_override",
    "minimum_order_quantity",
    "procure_min_qty",
}
CLOSE = {"type": "ir.actions.act_window_close"}


class ApplyChanges(models.TransientModel):
    _name = "ddmrp.forecast.apply"
    _inherit = "ddmrp.forecast.background"
    _description = "Apply Changes to Buffers"
    _transient_max_hours = 72

    result_ids = fields.Many2many(
        comodel_name="ddmrp.forecast.result",
        string="Results",
        help="The results to put in use.",
    )
    settings = fields.Json(
        help="By buffer id, the values to write and then size the buffer with."
    )
    fewer_orders = fields.Boolean(
        help="With the settings, a buffer that orders far too often takes a longer cycle."
    )

    @api.model
    def _start(
        self,
        buffers: models.Model,
        *,
        reload: bool = False,
        note: str = "",
        **values: Any,
    ) -> dict[str, Any]:
        """Apply the changes to ``buffers``, and return the action to show next.

        If all succeed at once, it closes the dialog, or with ``reload`` reloads the screen.
        ``note`` is a warning to show with that.
        """
        wizard = self.create({"buffer_ids": buffers.ids, **values})
        action = wizard._launch()
        if wizard.state != "done" or wizard.failures:
            return dict(action)
        updated = buffers.filtered("forecast_enabled")
        if classic := len(buffers - updated):
            note += self.env._(
                "Buffers that stay classic, because neither their ADU method nor their "
                "red zone method uses the forecast: %s.",
                classic,
            )
        changed = buffers if wizard._writes_settings() else updated
        message = self.env._("Buffers updated: %s. No order was placed.", len(changed))
        return notification(
            f"{message} {note}".strip(), RELOAD if reload else CLOSE, sticky=bool(note)
        )

    def _writes_settings(self) -> bool:
        return bool(self.settings or any(self.result_ids.mapped("settings")))

    def _chunk_size(self, buffer: models.Model) -> int:
        size = chunk_size_of(buffer)
        # A result is only forecast again if its buffer has changed since.
        if size == 1 and self._chosen(buffer)._filter_applicable():
            return int(self.env["ddmrp.forecast.chunk"].SIZE)
        return size

    def _chosen(self, buffers: models.Model) -> models.Model:
        chosen = [("id", "in", self.result_ids.ids), ("buffer_id", "in", buffers.ids)]
        return self.result_ids.search(chosen).sudo()

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        results, failures = still_right(self._chosen(buffers))
        settings = self.settings or {}
        adopting = buffers.filtered(lambda buffer: str(buffer.id) in settings)
        for text, alike in adopting.grouped(
            lambda b: json.dumps(settings[str(b.id)])
        ).items():
            values = json.loads(text)
            if unknown := set(buffers._forecast_split_settings(values)[1]) - WRITABLE:
                raise UserError(self.env._("Unknown settings: %s", ", ".join(unknown)))
            alike._ddmrp_check_values(values)
            proposed, failed = alike.sudo()._forecast_propose(values)
            results |= with_fewer_orders(proposed) if self.fewer_orders else proposed
            failures |= failed
        decisions = results.grouped(
            lambda r: "accepted" if r.state == "held" else "applied"
        )
        results._apply()
        for action, decided in decisions.items():
            self.env["ddmrp.forecast.decision"]._log(decided, action)
        buffers.sudo()._forecast_follow_up(results)
        return [], failures
