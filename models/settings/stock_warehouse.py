"""A warehouse's days: where they begin and end, and which of them are worked."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

import pytz

from odoo import api, fields, models

from odoo.addons.base.models.res_partner import _tz_get

from ... import engine

HALF_DAY = timedelta(hours=12)
# Any two weeks show the whole of a two-week schedule.
FORTNIGHT = [date(2024, 1, 1) + timedelta(days=n) for n in range(14)]


class StockWarehouse(models.Model):
    _inherit = "stock.warehouse"

    forecast_tz = fields.Selection(
        selection=_tz_get,
        string="Time Zone",
        help="Decides which day a shipment belongs to in the demand history. If empty, "
        "the time zone of the working schedule, the address or the company is used.",
    )
    forecast_tz_in_use = fields.Char(
        string="Time Zone in Use",
        compute="_compute_forecast_tz_in_use",
        compute_sudo=True,
        help="The time zone of this warehouse's days. It does not depend on the user.",
    )

    @api.depends(
        "forecast_tz",
        "calendar_id.tz",
        "partner_id.tz",
        "company_id.partner_id.tz",
        "company_id.resource_calendar_id.tz",
    )
    def _compute_forecast_tz_in_use(self) -> None:
        for warehouse in self:
            company = warehouse.company_id
            owners = (warehouse.calendar_id, warehouse.partner_id, company.partner_id)
            inherited = (one.tz for one in (*owners, company.resource_calendar_id))
            # Odoo fills in UTC when nobody has chosen a zone, so prefer any other zone.
            chosen = (tz for tz in inherited if tz and tz != "UTC")
            warehouse.forecast_tz_in_use = warehouse.forecast_tz or next(chosen, "UTC")

    def _forecast_timezone(self) -> str:
        self.ensure_one()
        return str(self.forecast_tz_in_use)

    def _forecast_day(self, moment: datetime) -> date:
        """The local day of a naive UTC ``moment``."""
        zone = pytz.timezone(self._forecast_timezone())
        return moment.replace(tzinfo=pytz.utc).astimezone(zone).date()

    def _forecast_today(self) -> date:
        return self._forecast_day(fields.Datetime.now())

    def _forecast_calendar(self) -> engine.WorkCalendar:
        """Working days and public holidays. Without a schedule, every day is worked."""
        self.ensure_one()
        schedule = self.calendar_id
        attendances = schedule.attendance_ids.filtered(lambda a: a._is_work_period())
        worked = {int(day) for day in attendances.mapped("dayofweek")}
        if not worked:
            return engine.WorkCalendar()
        alternating = set()
        if schedule.two_weeks_calendar:
            shifts = {(int(a.dayofweek), a.week_type) for a in attendances}
            alternating = {
                day
                for day in FORTNIGHT
                if day.weekday() in worked
                and (day.weekday(), str(attendances.get_week_type(day))) not in shifts
            }
        return engine.WorkCalendar(
            weekdays=tuple(day in worked for day in range(7)),
            holidays=frozenset(self._forecast_holidays()),
            alternating=frozenset(alternating),
        )

    def _forecast_holidays(self) -> Iterator[date]:
        """The days whose noon falls in a closure of the whole warehouse."""
        closures = self.env["resource.calendar.leaves"].search(
            [
                ("resource_id", "=", False),
                ("time_type", "=", "leave"),
                ("calendar_id", "in", [self.calendar_id.id, False]),
                ("company_id", "in", [self.company_id.id, False]),
            ]
        )
        for closure in closures:
            first = self._forecast_day(closure.date_from + HALF_DAY)
            last = self._forecast_day(closure.date_to - HALF_DAY)
            yield from (
                first + timedelta(days=n) for n in range((last - first).days + 1)
            )
