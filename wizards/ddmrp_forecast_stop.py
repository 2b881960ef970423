"""Stop Using the Forecast: give buffers their previous ADU method and the classic red zone."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ..models.transactions import isolate


class StopForecast(models.TransientModel):
    _name = "ddmrp.forecast.stop"
    _inherit = "ddmrp.forecast.background"
    _description = "Stop Using the Forecast"
    _transient_max_hours = 72

    has_rules = fields.Boolean(
        compute="_compute_has_rules",
        help="Some of the buffers took over from reordering rules or routes.",
    )
    restore_rules = fields.Boolean(
        string="Go Back to the Rules",
        default=True,
        help="A buffer that took over from reordering rules or routes is archived, and "
        "they come back. Otherwise it stays, with classic zones.",
    )

    @api.depends("buffer_ids")
    def _compute_has_rules(self) -> None:
        for wizard in self:
            wizard.has_rules = bool(wizard.buffer_ids._origin.sudo()._taken_over())

    def action_stop(self) -> dict[str, Any]:
        self.ensure_one()
        using = self.buffer_ids.filtered("forecast_enabled")
        if not using:
            raise UserError(self.env._("None of these buffers uses the forecast."))
        self.update({"buffer_ids": using})
        return self._launch()

    def _chunk_size(self, buffer: models.Model) -> int:
        return int(self.env["ddmrp.forecast.chunk"].SIZE)

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        buffers = buffers.sudo().with_company(buffers.company_id)

        def stop(some: models.Model) -> None:
            some._forecast_opt_out()
            if self.restore_rules:
                some._taken_over().active = False

        return [], isolate(buffers, stop)
