from odoo import fields, models


class ResCompany(models.Model):
    _inherit = "res.company"

    ddmrp_holding_rate = fields.Float(
        string="Holding Rate",
        default=0.25,
        help="What it costs to keep stock for a year, as a share of its cost: "
        "capital, space, insurance and handling.",
    )
    ddmrp_net_returns = fields.Boolean(
        string="Subtract Customer Returns",
        default=True,
        help="Take returned goods off the demand of the day they were delivered.",
    )
    ddmrp_history_years = fields.Integer(
        string="Years of History",
        default=4,
        help="How far back the forecast looks. A yearly pattern needs at least two years.",
    )

    _ddmrp_holding_rate_range = models.Constraint(
        "CHECK (ddmrp_holding_rate > 0 AND ddmrp_holding_rate <= 10)",
        "The holding rate must be above 0% and at most 1,000% a year.",
    )
    _ddmrp_history_years_range = models.Constraint(
        "CHECK (ddmrp_history_years BETWEEN 1 AND 10)",
        "The forecast can look back from 1 to 10 years.",
    )
