"""A product's launch date and end date."""

from datetime import date
from typing import Any

import numpy as np

from odoo import fields, models

from ..engine.common.arrays import Flags
from .network.parents import components

DATES = {"demand_launch_date", "demand_end_date"}


class ProductProduct(models.Model):
    _inherit = "product.product"

    demand_launch_date = fields.Date(
        string="Launch Date",
        copy=False,
        help="The product's buffers expect no demand before this day.",
    )
    demand_end_date = fields.Date(
        string="End Date",
        copy=False,
        help="The last day of demand. Toward it the zones fall, so that stock runs out with "
        "demand.",
    )

    _demand_dates_in_order = models.Constraint(
        "CHECK (demand_launch_date <= demand_end_date)",
        "A product cannot end before its launch.",
    )

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if DATES & vals.keys():
            components(self.sudo())._forecast_after_edit()
        return done

    def _sells_on(self, first: date, days: int) -> Flags:
        """Flag the ``days`` from ``first`` that lie between the launch and the end."""
        dates = np.datetime64(first) + np.arange(days)
        launch, end = (
            self.demand_launch_date or date.min,
            self.demand_end_date or date.max,
        )
        return np.asarray(
            (dates >= np.datetime64(launch)) & (dates <= np.datetime64(end))
        )
