"""The settings of history cleaning and publishing, on a policy or a buffer."""

from odoo import fields, models

from ... import engine
from .inherited import setting

DEFAULT = engine.Cleaning()


class HistorySettings(models.AbstractModel):
    _inherit = "ddmrp.forecast.settings"

    outlier_action = setting(
        fields.Selection,
        DEFAULT.outliers,
        selection=[("off", "Ignore"), ("flag", "Flag only"), ("correct", "Correct")],
        string="Outliers",
        help="What to do with a period whose demand is far from the usual. A corrected one "
        "leaves the forecast, but still counts as a risk for the red zone.",
    )
    outlier_detector = setting(
        fields.Selection,
        DEFAULT.detector,
        selection=[("robust", "Distance from the usual"), ("chen_liu", "Chen-Liu")],
        string="Found By",
        help="Chen-Liu also tells a single spike from a change that fades and one that lasts.",
    )
    stockouts_unknown = setting(
        fields.Boolean,
        DEFAULT.stockouts,
        string="Allow for Stock-Outs",
        help="Days on which you had nothing to ship count as unknown demand, not as none. "
        "So do days whose sales seem to be booked late.",
    )
    demand_date = setting(
        fields.Selection,
        "shipped",
        selection=[
            ("shipped", "The day it was shipped"),
            ("wanted", "The day the customer wanted it"),
        ],
        string="Date Demand By",
        help="With the customer's day, a late or overdue delivery counts on the delivery date "
        "of its sales order. Backorders that leave together then make no false peak.",
    )
    count_lost_sales = setting(
        fields.Boolean,
        False,
        string="Count Lost Sales",
        help="Count what was cancelled, or shipped short without a backorder, while the "
        "buffer held too little to ship it.",
    )
    has_sales_orders = fields.Boolean(
        compute="_compute_forecast_has_sales", help="Whether Sales is installed."
    )
    publish_estimates = setting(
        fields.Boolean,
        False,
        string="Publish as Estimates",
        help="Keep the next twelve months of the forecast among the demand estimates, for "
        "other tools to read. Estimates that people typed are left alone.",
    )

    def _forecast_has_sales(self) -> bool:
        return "sale_line_id" in self.env["stock.move"]._fields

    def _compute_forecast_has_sales(self) -> None:
        self.has_sales_orders = self._forecast_has_sales()
