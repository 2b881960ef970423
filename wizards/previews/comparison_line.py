from typing import Any

from odoo import api, fields, models

from ...display import labels


class CompareMethodsLine(models.TransientModel):
    """One method's scores. They are text, so that an undefined score can be blank."""

    _name = "ddmrp.forecast.comparison.line"
    _inherit = "ddmrp.forecast.guard"
    _description = "Compared Method"
    _transient_max_hours = 72

    comparison_id = fields.Many2one(
        comodel_name="ddmrp.forecast.comparison",
        required=True,
        ondelete="cascade",
        help="The comparison that this line belongs to.",
    )
    method = fields.Selection(
        selection=labels.forecast_methods, help="The forecasting method."
    )
    in_use = fields.Boolean(
        compute="_compute_in_use", help="All these buffers use this method."
    )
    win_share = fields.Char(
        string="Share of Wins",
        help="The share of the buffers on which it had the least error.",
    )
    gain = fields.Char(
        string="Gain over Moving Average",
        help="How much smaller its error was than a 90-day moving average's.",
    )
    mape = fields.Char(
        string="MAPE",
        help="The average error as a percentage of demand; blank if a period had none.",
    )
    mase = fields.Char(
        string="MASE",
        help="The average error over that of repeating last season. Lower is better.",
    )
    rmsse = fields.Char(
        string="RMSSE",
        help="The typical error over that of repeating the last period, with large errors "
        "weighing more. Lower is better.",
    )
    bias = fields.Char(
        help="The average error a day. Above 0, the forecast was too low."
    )
    tracking_signal = fields.Char(
        help="The further from 0, the more recent errors lean to one side."
    )
    spec = fields.Char(
        string="SPEC",
        help="The holding and shortage that the errors would cause. Lower is better.",
    )
    remark = fields.Char(string="Fallback", help="Why the method could not run.")
    note = fields.Text(
        compute="_compute_in_use", help="If the method is in use, or could not run."
    )

    @api.depends("method", "remark")
    def _compute_in_use(self) -> None:
        for comparison, lines in self.grouped("comparison_id").items():
            used = {
                buffer.adu_uses_forecast and buffer.forecast_methods_in_use[0]
                for buffer in comparison.buffer_ids
            }
            for line in lines:
                line.in_use = used == {line.method}
                line.note = line.remark or (line.in_use and self.env._("In use"))

    def action_pin(self) -> dict[str, Any]:
        """Preview the compared buffers with this method, ready to apply."""
        self.ensure_one()
        buffers = self.comparison_id.buffer_ids
        automatic = self.env.ref(
            "ddmrp_forecast.adu_method_auto", raise_if_not_found=False
        )
        opted_in = all(buffers.mapped("adu_uses_forecast"))
        wizard = self.env["ddmrp.forecast.wizard"].create(
            {
                "buffer_ids": buffers.ids,
                "forecast_method": self.method,
                "adu_calculation_method": not opted_in and automatic and automatic.id,
                "red_zone_method": False,
            }
        )
        return dict(wizard.action_preview())
