from datetime import date

from dateutil.relativedelta import relativedelta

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
    ddmrp_borrow_season = fields.Boolean(
        string="Borrow Seasons from the Category",
        default=True,
        help="A product with under two years of history takes its yearly pattern from older "
        "products of its category in the same location.",
    )
    ddmrp_time_budget = fields.Integer(
        string="Time for Slow Methods",
        default=10,
        help="Seconds a buffer, in each run, for the thorough forecast and other slow methods. "
        "What is left undone is taken up by the next run.",
    )
    ddmrp_retention_days = fields.Integer(
        string="Keep Old Results",
        default=90,
        help="Results older than this many days are deleted, except the one in use and the "
        "one before it. Accuracy scores and decisions are kept.",
    )

    _ddmrp_retention_range = models.Constraint(
        "CHECK (ddmrp_retention_days BETWEEN 7 AND 3650)",
        "Old results can be kept from 7 to 3,650 days.",
    )
    # Odoo stops a worker after 60 seconds of work, and a fit may overrun the budget.
    _ddmrp_time_budget_range = models.Constraint(
        "CHECK (ddmrp_time_budget BETWEEN 1 AND 30)",
        "The time for slow methods must be from 1 to 30 seconds.",
    )
    _ddmrp_holding_rate_range = models.Constraint(
        "CHECK (ddmrp_holding_rate > 0 AND ddmrp_holding_rate <= 10)",
        "The holding rate must be above 0% and at most 1,000% a year.",
    )
    _ddmrp_history_years_range = models.Constraint(
        "CHECK (ddmrp_history_years BETWEEN 1 AND 10)",
        "The forecast can look back from 1 to 10 years.",
    )

    def _forecast_history_start(self, today: date) -> date:
        """The first day that a forecast made ``today`` looks back to."""
        return today - relativedelta(years=self.ddmrp_history_years, day=1)
