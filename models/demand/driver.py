"""A figure that demand follows and that is planned ahead, such as a production plan."""

import zlib
from datetime import date

import numpy as np
from dateutil.relativedelta import relativedelta
from numpy.typing import NDArray

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.tools import date_utils, format_date

from ...display import labels

# How far past today a plan is read.
PLAN_YEARS = 5


def period_bounds(day: date, period: str) -> tuple[date, date]:
    """The first day of the period that holds ``day``, and of the next. Weeks are ISO's."""
    first = (
        day - relativedelta(days=day.weekday())
        if period == "week"
        else date_utils.start_of(day, period)
    )
    return first, first + date_utils.get_timedelta(1, period)


class ForecastDriver(models.Model):
    _name = "ddmrp.forecast.driver"
    _inherit = "ddmrp.forecast.guard"
    _description = "Demand Driver"
    _order = "name"

    name = fields.Char(required=True, help="What is planned, such as “Tractors built”.")
    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        default=lambda self: self.env.company,
        help="The company whose buffers can follow this driver.",
    )
    period = fields.Selection(
        selection=labels.PERIODS,
        required=True,
        default="month",
        help="Each value is the total of one such period.",
    )
    value_ids = fields.One2many(
        comodel_name="ddmrp.forecast.driver.value",
        inverse_name="driver_id",
        string="Values",
        help="What it was in past periods, and what is planned for coming ones.",
    )
    values_stamp = fields.Char(
        compute="_compute_values_stamp",
        help="Changes whenever a value does, so that buffers are forecast again.",
    )

    @api.depends("period", "value_ids.date", "value_ids.quantity")
    def _compute_values_stamp(self) -> None:
        for driver in self:
            values = sorted((str(one.date), one.quantity) for one in driver.value_ids)
            stamp = zlib.crc32(repr((driver.period, values)).encode())
            driver.values_stamp = f"{stamp:08x}"

    @api.constrains("period")
    def _check_one_value_a_period(self) -> None:
        for driver in self:
            seen = set()
            for value in driver.value_ids:
                first, _end = period_bounds(value.date, driver.period)
                if first in seen:
                    raise ValidationError(
                        self.env._(
                            "%(driver)s has two values for the period that starts on %(date)s.",
                            driver=driver.name,
                            date=format_date(self.env, first),
                        )
                    )
                seen.add(first)

    def _daily(self, start: date, today: date) -> NDArray[np.float64]:
        """The driver on each day from ``start`` to the end of its plan; NaN if unknown."""
        self.ensure_one()
        daily = np.full((today + relativedelta(years=PLAN_YEARS) - start).days, np.nan)
        for value in self.value_ids:
            first, end = (
                (day - start).days for day in period_bounds(value.date, self.period)
            )
            daily[max(first, 0) : max(end, 0)] = value.quantity / (end - first)
        return daily


class ForecastDriverValue(models.Model):
    _name = "ddmrp.forecast.driver.value"
    _inherit = "ddmrp.forecast.guard"
    _description = "Value of a Demand Driver"
    _order = "driver_id, date desc"
    _rec_name = "date"

    driver_id = fields.Many2one(
        comodel_name="ddmrp.forecast.driver",
        required=True,
        index=True,
        ondelete="cascade",
        help="The driver that has this value.",
    )
    company_id = fields.Many2one(related="driver_id.company_id")
    date = fields.Date(required=True, help="Any day of the period.")
    quantity = fields.Float(
        required=True, help="The period's total, as it was or as planned."
    )

    _quantity_not_negative = models.Constraint(
        "CHECK (quantity BETWEEN 0 AND 1e15)",
        "A driver's value cannot be negative or absurdly large.",
    )

    @api.constrains("driver_id", "date")
    def _check_date(self) -> None:
        self.driver_id._check_one_value_a_period()
