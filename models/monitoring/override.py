"""Whether an override brought the forecast closer to demand."""

from odoo import api, fields, models

from ...display import accuracy


class ForecastOverride(models.Model):
    _inherit = "ddmrp.forecast.override"

    effect = fields.Char(
        compute="_compute_effect",
        help="Whether the forecast was closer to demand with overrides than without, "
        "in the closed periods that this one touches. Overrides in one period share a verdict.",
    )

    @api.depends("buffer_id", "date_from", "date_to")
    @api.depends_context("lang")
    def _compute_effect(self) -> None:
        scores = self.env["ddmrp.forecast.score"]
        mine = [("buffer_id", "in", self.buffer_id.ids), ("overridden", "=", True)]
        found = scores.search(mine).grouped("buffer_id")
        self.effect = False
        for override in self.filtered(lambda o: o.date_from and o.date_to):
            touched = found.get(override.buffer_id._origin, scores).filtered_domain(
                [
                    ("date", "<=", override.date_to),
                    ("date_to", ">=", override.date_from),
                ]
            )
            if touched:
                override.effect = accuracy.override_effect(self.env, touched)
