from datetime import timedelta
from typing import Any

from odoo import fields, models


class ForecastOverride(models.Model):
    """A planner's change to the forecast, for something that the history cannot show."""

    _name = "ddmrp.forecast.override"
    _inherit = "ddmrp.forecast.edit"
    _description = "Forecast Override"

    date_from = fields.Date(default=fields.Date.context_today)
    date_to = fields.Date(
        default=lambda self: fields.Date.context_today(self) + timedelta(days=29)
    )
    kind = fields.Selection(
        selection=[("percent", "Change by"), ("quantity", "Set total to")],
        string="Override",
        required=True,
        default="percent",
        help="Change the forecast by a percentage, or put a total for these days in its place.",
    )
    percent = fields.Float(
        string="Percentage",
        aggregator=None,
        help="20% adds a fifth, and -100% stops all demand.",
    )
    quantity = fields.Float(
        digits="Product Unit", help="The total demand over these days."
    )

    _figures_range = models.Constraint(
        "CHECK (quantity BETWEEN 0 AND 1e12 AND percent BETWEEN -1 AND 100)",
        "A quantity cannot be negative, and a percentage must be from -100% to 10,000%.",
    )

    def _why_not_counted(self) -> str:
        if note := super()._why_not_counted():
            return str(note)
        if self.kind != "percent":
            return (
                self.env._("A later total replaces it.") if self._is_replaced() else ""
            )
        begin, end = str(self.date_from), str(self.date_to)
        for (
            first,
            last,
            total,
            *_rest,
        ) in self.buffer_id._origin.sudo()._forecast_overrides():
            if total and first <= end and begin <= last:
                return self.env._(
                    "It does not count on days whose total is set, by another override "
                    "or by the bills of materials."
                )
        return ""

    def _is_replaced(self) -> bool:
        saved = self._origin
        return bool(saved) and any(
            one.id > saved.id
            and one.kind == "quantity"
            and one.date_from <= saved.date_from
            and saved.date_to <= one.date_to
            for one in saved.buffer_id.override_ids
        )

    def _figures(self) -> list[Any]:
        """The quantity and the percentage; one of them is None."""
        return (
            [self.quantity, None] if self.kind == "quantity" else [None, self.percent]
        )
