from typing import Any

from odoo import fields, models

ACTIONS = [
    ("accept", "Outlier: use the usual level, but let the red zone allow for it"),
    ("one_off", "One-off: use the usual level, for the red zone too"),
    ("reject", "Real demand: keep it as recorded"),
    ("exclude", "Unknown: leave it out"),
    ("retype", "Wrong: use another quantity"),
]


class ForecastCorrection(models.Model):
    """A decision about past demand. The stock moves and imports stay as they are."""

    _name = "ddmrp.forecast.correction"
    _inherit = "ddmrp.forecast.edit"
    _description = "Correction of Past Demand"

    action = fields.Selection(
        selection=ACTIONS,
        string="Decision",
        required=True,
        help="What to make of these days.",
    )
    quantity = fields.Float(
        digits="Product Unit", help="The total to use for these days."
    )

    _quantity_range = models.Constraint(
        "CHECK (quantity BETWEEN 0 AND 1e12)",
        "The quantity cannot be negative or absurdly large.",
    )

    def _figures(self) -> list[Any]:
        return [self.action, self.quantity]
