from odoo import fields, models


class ResConfigSettings(models.TransientModel):
    _inherit = "res.config.settings"

    ddmrp_holding_rate = fields.Float(
        related="company_id.ddmrp_holding_rate", readonly=False
    )
    ddmrp_net_returns = fields.Boolean(
        related="company_id.ddmrp_net_returns", readonly=False
    )
    ddmrp_history_years = fields.Integer(
        related="company_id.ddmrp_history_years", readonly=False
    )
    ddmrp_borrow_season = fields.Boolean(
        related="company_id.ddmrp_borrow_season", readonly=False
    )
    ddmrp_time_budget = fields.Integer(
        related="company_id.ddmrp_time_budget", readonly=False
    )
    ddmrp_retention_days = fields.Integer(
        related="company_id.ddmrp_retention_days", readonly=False
    )
