"""Overrides, borrowed histories and published estimates."""

from datetime import date, timedelta

from freezegun import freeze_time

from odoo.tests import Form, tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestFuture(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.add_demand(cls.make_buffer(), [10] * 200)
        cls.buffer.run_forecast()
        cls.estimates = cls.env["stock.demand.estimate"]

    def override(self, first, last, **values):
        dates = {
            "date_from": self.TODAY + timedelta(first),
            "date_to": self.TODAY + timedelta(last),
        }
        overrides = self.env["ddmrp.forecast.override"].with_user(self.maintainer)
        return overrides.create(
            {"buffer_id": self.buffer.id, "reason": "Promotion", **dates, **values}
        )

    def test_an_override_flows_into_the_adu_and_survives_a_rerun(self):
        override = self.override(0, 4, percent=0.5)
        self.assertEqual(self.buffer.adu, 12.5)
        self.buffer._cron_forecast()
        self.assertEqual(self.buffer.adu, 12.5)
        self.assertIn(
            "With overrides",
            [one["label"] for one in self.buffer.forecast_chart["series"]],
        )
        override.write({"kind": "quantity", "quantity": 250})
        self.assertEqual(self.buffer.adu, 30)
        override.unlink()
        self.assertEqual(self.buffer.adu, 10)

    def test_a_later_override_arrives_with_the_calendar(self):
        self.override(20, 29, percent=1)
        self.assertEqual(self.buffer.adu, 10)
        with freeze_time(self.TODAY + timedelta(20)):
            self.buffer._calc_adu()
        self.assertEqual(self.buffer.adu, 20)

    def test_a_new_product_borrows_until_it_has_its_own_history(self):
        values = {"history_lender_id": self.buffer.id, "history_lender_factor": 0.5}
        new = self.make_buffer(forecast_method="moving_average", **values)
        new.run_forecast()
        self.assertEqual(new.adu, 5)
        self.add_demand(new, [2] * 120).run_forecast()
        self.assertEqual(new.adu, 2)

    def published(self):
        return self.estimates.search(
            [("forecast_buffer_id", "=", self.buffer.id)], order="date_from"
        )

    def test_publishing_leaves_peoples_estimates_alone(self):
        self.assertFalse(self.published())
        place = {"product_id": self.buffer.product_id.id, "location_id": self.stock.id}
        typed = self.estimates.create(
            {**place, "manual_date_from": date(2026, 8, 10), "product_uom_qty": 5}
        )
        self.buffer.publish_estimates = True
        self.buffer.run_forecast()
        june, july, september = self.published()[:3]
        self.assertEqual(
            (june | july | september).mapped("product_qty"), [280, 310, 300]
        )
        with Form(july) as form:
            form.product_uom_qty = 1
        self.override(0, 200, percent=1)
        self.assertEqual((june | july | september).mapped("product_qty"), [560, 1, 600])
        self.assertEqual(len(self.published()), 10)
        self.buffer.publish_estimates = False
        self.buffer.run_forecast()
        self.assertEqual(
            self.estimates.search([("product_id", "=", place["product_id"])]),
            typed | july,
        )

    def test_published_estimates_never_feed_an_adu(self):
        self.buffer.write(
            {"publish_estimates": True, "red_zone_method": "days_of_cover"}
        )
        self.buffer.run_forecast()
        self.buffer.adu_calculation_method = self.env.ref(
            "ddmrp.adu_calculation_method_future_120"
        )
        self.assertTrue(self.published())
        self.assertEqual(self.buffer.adu, 0)

    def test_an_archived_buffer_publishes_nothing(self):
        self.buffer.publish_estimates = True
        self.buffer.run_forecast()
        self.buffer.action_archive()
        self.assertFalse(self.published())
        self.buffer.action_unarchive()
        self.assertEqual(len(self.published()), 12)

    def test_leaving_on_the_form_leaves_no_forecast_behind(self):
        self.buffer.publish_estimates = True
        self.buffer.run_forecast()
        self.buffer.approval = "review"
        self.override(0, 200, percent=1)
        held = self.buffer.forecast_result_id.search([("state", "=", "held")])
        with Form(self.buffer.with_user(self.maintainer)) as form:
            form.adu_calculation_method = self.fixed
        self.assertEqual(held.state, "replaced")
        self.assertFalse(self.published())
        self.add_demand(self.buffer, [5] * 100)
        self.buffer.adu_calculation_method = self.auto
        self.assertEqual((self.buffer.adu, self.buffer.forecast_outdated), (15, True))

    def test_joining_on_the_form_does_not_use_an_old_trial_forecast(self):
        self.buffer.adu_calculation_method = self.fixed
        self.buffer.run_forecast()
        with freeze_time(self.TODAY + timedelta(100)):
            self.add_demand(self.buffer, [3] * 100)
            self.buffer.adu_calculation_method = self.auto
            self.assertEqual(
                (self.buffer.adu, self.buffer.forecast_outdated), (3, True)
            )

    def test_a_reviewed_adu_covers_the_lead_time_when_the_buffer_switches_to_it(self):
        self.buffer.write(
            {"adu_calculation_method": self.past.id, "red_zone_method": "days_of_cover"}
        )
        self.override(0, 0, percent=1)
        self.buffer.write(
            {"approval": "review", "adu_calculation_method": self.auto.id}
        )
        self.assertEqual(self.buffer.adu, 11)
