"""Get Started leads on to Where to Put Buffers, and Stop can bring the rules back."""

from typing import Any

from odoo import api, fields, models

from ...models.placement.switch import taken_over


class GetStarted(models.TransientModel):
    _inherit = "ddmrp.forecast.start"

    @api.model
    def _open_afresh(self, last: models.Model) -> dict[str, Any]:
        """If no buffer is left to switch over, start from the products instead."""
        left = [
            ("company_id", "=", self.env.company.id),
            ("forecast_enabled", "=", False),
        ]
        if self.env["stock.buffer"].search_count(left, limit=1):
            return dict(super()._open_afresh(last))
        return dict(self.env["ddmrp.forecast.placement"]._open())


class StopForecast(models.TransientModel):
    _inherit = "ddmrp.forecast.stop"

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
            buffers = wizard.sudo().with_context(active_test=False).buffer_ids
            wizard.has_rules = bool(taken_over(buffers._origin))

    def _to_stop(self) -> models.Model:
        """A buffer that is classic by now still orders in place of its rules."""
        buffers = super()._to_stop()
        if self.restore_rules:
            buffers |= taken_over(self.buffer_ids.sudo()).with_env(self.env)
        return buffers

    def _stop(self, buffers: models.Model) -> None:
        super()._stop(buffers)
        if self.restore_rules:
            taken_over(buffers).active = False
