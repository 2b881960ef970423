from typing import Any

from odoo import api, fields, models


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
            ("accepted", "Accepted"),
            ("rejected", "Rejected"),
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

    @api.model
    def _log(self, results: models.Model, action: str) -> None:
        rows = []
        for result in results:
            before, after = (
                (result.old_adu, result.old_red_zone_qty),
                (result.adu, result.red_zone_qty),
            )
            if action == "reverted":
                before, after = (
                    after,
                    (result.buffer_id.adu, result.buffer_id.red_zone_qty),
                )
            figures = zip(
                ("old_adu", "old_red", "new_adu", "new_red"),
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
