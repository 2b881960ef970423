"""Stop Using the Forecast: give buffers their previous ADU method and the classic red zone."""

from typing import Any

from odoo import models
from odoo.exceptions import UserError

from ...models.base.transactions import isolate


class StopForecast(models.TransientModel):
    _name = "ddmrp.forecast.stop"
    _inherit = "ddmrp.forecast.background"
    _description = "Stop Using the Forecast"
    _transient_max_hours = 72

    def action_stop(self) -> dict[str, Any]:
        self.ensure_one()
        using = self._to_stop()
        if not using:
            raise UserError(self.env._("None of these buffers uses the forecast."))
        self.update({"buffer_ids": using})
        return self._launch()

    def _to_stop(self) -> models.Model:
        return self.buffer_ids.filtered("forecast_enabled")

    def _chunk_size(self, buffer: models.Model) -> int:
        return int(self.env["ddmrp.forecast.chunk"].SIZE)

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        return [], isolate(buffers.sudo().with_company(buffers.company_id), self._stop)

    def _stop(self, buffers: models.Model) -> None:
        buffers._forecast_opt_out()
