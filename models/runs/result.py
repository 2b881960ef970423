"""A result's place in a run, and accepting many results in the background."""

from typing import Any

from odoo import fields, models


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    chunk_id = fields.Many2one(
        comodel_name="ddmrp.forecast.chunk",
        index="btree_not_null",
        help="The part of a background run that made this result.",
    )
    run_id = fields.Many2one(related="chunk_id.run_id")

    def action_accept(self) -> dict[str, Any]:
        held = self._held()
        buffers = held.buffer_id.with_env(self.env)
        return dict(
            self.env["ddmrp.forecast.apply"]._start(
                buffers, reload=True, note=self._decided_note(held), result_ids=held.ids
            )
        )
