"""The dialog that offers the related buffers which a search found."""

from typing import Any

from odoo import Command, api, fields, models
from odoo.exceptions import UserError

from ..base.dialog import reopen


class SuggestedRelatedBuffers(models.TransientModel):
    _name = "ddmrp.forecast.related"
    _inherit = "ddmrp.forecast.guard"
    _description = "Suggested Related Buffers"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        ondelete="cascade",
        help="The buffer whose forecast is to be improved.",
    )
    related_ids = fields.Many2many(
        comodel_name="stock.buffer",
        string="Suggested Buffers",
        help="Their demand runs ahead of this buffer's. They were tested together.",
    )
    summary = fields.Text(help="What the search found.")

    @api.model
    def _offer(
        self, buffer: models.Model, related: models.Model, summary: str
    ) -> dict[str, Any]:
        values = {
            "buffer_id": buffer.id,
            "related_ids": related.ids,
            "summary": summary,
        }
        return reopen(self.create(values), wide=False)

    def action_accept(self) -> None:
        """Forecast the buffer with VAR and the suggested buffers, as it was tested."""
        self.ensure_one()
        self.check_access("write")
        if not self.related_ids:
            raise UserError(self.env._("No related buffer was suggested."))
        self.buffer_id.write(
            {
                "forecast_method": "var",
                "forecast_related_ids": [Command.set(self.related_ids.ids)],
            }
        )
        self.buffer_id._forecast_after_edit()
