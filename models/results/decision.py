from typing import Any

from odoo import api, fields, models

from .result import FIGURES, OLD_FIGURES

# Our names for a result's ``FIGURES``, after "old_" and "new_".
LOGGED = ("adu", "red", "top_of_yellow", "top_of_green")


class ForecastDecision(models.Model):
    """What a person did with a result. It cannot be edited, and stays after the result goes."""

    _name = "ddmrp.forecast.decision"
    _inherit = "ddmrp.forecast.guard"
    _description = "Decision on a Forecast"
    _order = "id desc"
    _rec_name = "product_id"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        index=True,
        ondelete="cascade",
        help="The buffer that was decided on.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id", store=True)
    product_id = fields.Many2one(related="buffer_id.product_id")
    result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        index="btree_not_null",
        help="The result, for as long as it is kept.",
    )
    action = fields.Selection(
        selection=[
            ("applied", "Applied"),
            ("accepted", "New Zones Used"),
            ("rejected", "Old Zones Kept"),
            ("reverted", "Reverted"),
        ],
        string="Decision",
        required=True,
        help="Applied from a wizard, accepted or rejected in review, or reverted.",
    )
    old_adu = fields.Float(
        "ADU Before", digits="Average Daily Usage", help="The ADU before."
    )
    new_adu = fields.Float(
        "ADU After",
        digits="Average Daily Usage",
        help="The ADU that was chosen or refused.",
    )
    old_red = fields.Float(
        "Red Zone Before", digits="Product Unit", help="The red zone before."
    )
    new_red = fields.Float(
        "Red Zone After",
        digits="Product Unit",
        help="The red zone that was chosen or refused.",
    )
    old_top_of_yellow = fields.Float(
        "Top of Yellow Before", digits="Product Unit", help="The top of yellow before."
    )
    new_top_of_yellow = fields.Float(
        "Top of Yellow After",
        digits="Product Unit",
        help="The top of yellow that was chosen or refused.",
    )
    old_top_of_green = fields.Float(
        "Top of Green Before", digits="Product Unit", help="The top of green before."
    )
    new_top_of_green = fields.Float(
        "Top of Green After",
        digits="Product Unit",
        help="The top of green that was chosen or refused.",
    )

    @api.model
    def _log(self, results: models.Model, action: str) -> None:
        rows = []
        for result in results:
            before = [result[name] for name in OLD_FIGURES]
            after = list(result._shown_figures().values())
            if action == "reverted":
                before, after = after, [result.buffer_id[name] for name in FIGURES]
            figures = zip(
                (f"{when}_{name}" for when in ("old", "new") for name in LOGGED),
                (*before, *after),
                strict=True,
            )
            rows.append(
                {
                    "buffer_id": result.buffer_id.id,
                    "result_id": result.id,
                    "action": action,
                    **dict(figures),
                }
            )
        self.sudo().create(rows)

    def action_open_result(self) -> dict[str, Any]:
        self.ensure_one()
        return dict((self.result_id or self.buffer_id)._get_records_action())
