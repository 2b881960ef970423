"""Public holidays are the days that are really off where the company is."""

from datetime import date

from odoo.exceptions import ValidationError
from odoo.tests import Form, tagged

from ...models.demand.events import days_off
from ..common import BufferCase
from .test_events import EventFixtures


@tagged("post_install", "-at_install")
class TestHolidays(EventFixtures, BufferCase):
    def state(self, country, name):
        domain = [("country_id.code", "=", country), ("name", "=", name)]
        return self.env["res.country.state"].search(domain, limit=1).ensure_one()

    def holidays(self, country, region=None):
        found = self.env["res.country"].search([("code", "=", country)])
        state = {"state_id": self.state(country, region).id} if region else {}
        return self.event(repeat="holidays", country_id=found.id, **state)

    def days(self, event, year=2025):
        return {
            f"{day:%m-%d}" for _name, day, _last in event._dates(range(year, year + 1))
        }

    def test_england_has_eight_bank_holidays_and_scotland_others(self):
        england = {
            "01-01",
            "04-18",
            "04-21",
            "05-05",
            "05-26",
            "08-25",
            "12-25",
            "12-26",
        }
        self.assertEqual(self.days(self.holidays("GB")), england)
        self.assertEqual(self.days(self.holidays("GB", "Kent")), england)
        scotland = self.days(self.holidays("GB", "Fife"))
        self.assertEqual(scotland - england, {"01-02", "08-04", "11-30", "12-01"})

    def test_a_region_adds_its_own_days(self):
        for country, region, day in (
            ("CA", "Ontario", "02-17"),
            ("CH", "Genève", "09-11"),
            ("DE", "Bayern", "01-06"),
            ("ES", "Girona (Gerona)", "09-11"),
        ):
            self.assertIn(day, self.days(self.holidays(country, region)), region)
            self.assertNotIn(day, self.days(self.holidays(country)), region)

    def test_a_holiday_that_moves_to_monday_keeps_its_name(self):
        found = list(self.holidays("CO")._dates(range(2026, 2027)))
        epiphany = [day for name, day, _last in found if name == "Epiphany"]
        self.assertEqual(epiphany, [date(2026, 1, 12)])

    def test_the_region_is_the_companys_while_the_country_is(self):
        ontario = self.state("CA", "Ontario")
        self.env.company.write(
            {"country_id": ontario.country_id.id, "state_id": ontario.id}
        )
        event = self.event(repeat="holidays")
        self.assertEqual(event.state_id, ontario)
        self.assertIn("Family Day", event.coming_holidays)
        self.assertFalse(event.dates_warning)
        buffer = self.make_buffer()
        before = buffer.events_stamp
        event.state_id = self.state("CA", "Quebec")
        self.assertNotEqual(buffer.events_stamp, before)
        with Form(event) as form:
            form.country_id = self.env.ref("base.be")
        self.assertFalse(event.state_id)
        with self.assertRaisesRegex(ValidationError, "Ontario is not a region"):
            event.state_id = ontario

    def test_the_form_says_which_dates_are_not_known(self):
        self.assertIn("2028", self.holidays("LK").dates_warning)
        self.assertFalse(days_off.days_off("IN", 2040, "MH").is_complete)
        event = self.holidays("US", "Palau")
        self.assertIn("The holidays of Palau are not known", event.dates_warning)
        self.assertIn("07-04", self.days(event))
