from typing import Any

from odoo import api, fields, models

from ...models.base.transactions import dry_run

# The line's name for each figure that is previewed, and the buffer's.
FIGURES = {
    "adu": "adu",
    "red": "red_zone_qty",
    "yellow": "yellow_zone_qty",
    "green": "green_zone_qty",
    "priority": "planning_priority_level",
    "order": "procure_recommended_qty",
}
PRIORITIES = [("1_red", "Red"), ("2_yellow", "Yellow"), ("3_green", "Green")]


def _figures(buffer: models.Model, prefix: str) -> dict[str, Any]:
    return {f"{prefix}_{name}": buffer[source] for name, source in FIGURES.items()}


class RunForecastLine(models.TransientModel):
    _name = "ddmrp.forecast.wizard.line"
    _inherit = "ddmrp.forecast.guard"
    _description = "Forecast Preview of a Buffer"
    _transient_max_hours = 72

    wizard_id = fields.Many2one(
        comodel_name="ddmrp.forecast.wizard",
        required=True,
        ondelete="cascade",
        help="The preview that this line belongs to.",
    )
    result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        required=True,
        ondelete="cascade",
        help="The proposed result.",
    )
    selected = fields.Boolean(
        string="Apply", default=True, help="Untick to leave this buffer as it is."
    )
    company_id = fields.Many2one(related="result_id.company_id")
    currency_id = fields.Many2one(related="result_id.currency_id")
    product_id = fields.Many2one(related="result_id.product_id")
    location_id = fields.Many2one(related="result_id.buffer_id.location_id")
    forecast_reason = fields.Text(related="result_id.forecast_reason")
    accuracy_summary = fields.Text(related="result_id.accuracy_summary")
    red_zone_reason = fields.Text(related="result_id.red_zone_reason")
    red_zone_breakdown = fields.Html(
        related="result_id.red_zone_breakdown", sanitize=False
    )
    forecast_chart = fields.Json(related="result_id.forecast_chart")
    needs_figures = fields.Boolean(related="result_id.needs_figures")

    old_adu = fields.Float(
        "ADU Now", digits="Average Daily Usage", help="Today's daily usage."
    )
    new_adu = fields.Float(
        "New ADU", digits="Average Daily Usage", help="Proposed daily usage."
    )
    old_red = fields.Float("Red Now", digits="Product Unit", help="Today's red zone.")
    new_red = fields.Float(digits="Product Unit", help="The proposed red zone.")
    old_yellow = fields.Float(
        "Yellow Now", digits="Product Unit", help="Today's yellow zone."
    )
    new_yellow = fields.Float(digits="Product Unit", help="The proposed yellow zone.")
    old_green = fields.Float(
        "Green Now", digits="Product Unit", help="Today's green zone."
    )
    new_green = fields.Float(digits="Product Unit", help="The proposed green zone.")
    old_priority = fields.Selection(
        PRIORITIES, "Priority Now", help="Today's planning priority."
    )
    new_priority = fields.Selection(PRIORITIES, help="The priority once applied.")
    old_order = fields.Float(
        "Order Now", digits="Product Unit", help="Recommended today."
    )
    new_order = fields.Float(digits="Product Unit", help="Recommended once applied.")
    stock_value_change = fields.Monetary(
        help="How much the cost of the average stock (red zone and half the green) would change.",
    )

    @api.model
    def _prepare_previews(
        self, results: models.Model
    ) -> tuple[list[dict[str, Any]], dict[int, str]]:
        """Line values for ``results``, and the failures by buffer id.

        The results are applied and rolled back, so that the preview shows exactly what
        ``ddmrp`` and every other add-on will make of them.
        """
        before = {result: _figures(result.buffer_id, "old") for result in results}
        lines = []
        with dry_run(self.env):
            failures = results._apply_isolated()
            for result in results.filtered(
                lambda result: result.buffer_id.id not in failures
            ):
                line = before[result] | _figures(result.buffer_id, "new")
                stock = (
                    line["new_red"]
                    - line["old_red"]
                    + (line["new_green"] - line["old_green"]) / 2
                )
                value = stock * result.buffer_id.sizing_cost
                lines.append(
                    {**line, "result_id": result.id, "stock_value_change": value}
                )
        return lines, failures

    def _discard(self) -> None:
        """Drop these lines, and the results that were not applied."""
        unused = self.result_id.filtered(lambda result: result.state == "proposed")
        unused.buffer_id.check_access("write")
        self.unlink()
        unused.sudo().unlink()
