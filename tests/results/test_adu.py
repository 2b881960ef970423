"""The forecast as the source of the ADU."""

from datetime import datetime, timedelta

import numpy as np
from freezegun import freeze_time

from odoo.exceptions import AccessError, ValidationError
from odoo.tests import Form, new_test_user, tagged
from odoo.tools import mute_logger

from ... import engine
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestAdu(BufferCase):
    def test_unfinished_period_does_not_drag_the_adu_down(self):
        buffer = self.add_demand(self.make_buffer(), [10] * 200)
        for period in ("auto", "day", "week", "month"):
            with self.subTest(period):
                buffer.forecast_period = period
                buffer.run_forecast()
                self.assertIn(period, ("auto", buffer.forecast_result_id.period))
                self.assertAlmostEqual(buffer.adu, 10, places=2)

    def test_every_method_works_from_the_buffer(self):
        buffer = self.sized_buffer()
        self.company.ddmrp_time_budget = 1
        for method in engine.METHODS:
            with self.subTest(method):
                buffer.forecast_method = method
                buffer.run_forecast()
                self.assertFalse(buffer.forecast_failure)
                self.assertTrue(4 < buffer.adu < 18, buffer.adu)
                self.assertGreater(buffer.red_zone_qty, 0)
                self.assertTrue(buffer.forecast_reason)

    def test_working_days_agree_with_ddmrp(self):
        self.warehouse.calendar_id = self.env.ref("resource.resource_calendar_std")
        daily = [10 * (self.days_ago(n).weekday() < 5) for n in range(300, 0, -1)]
        buffer = self.add_demand(self.make_buffer(), daily)
        buffer.run_forecast()
        ours = buffer.adu
        self.assertAlmostEqual(ours, 10, places=2)
        buffer.adu_calculation_method = self.past
        self.assertAlmostEqual(ours, buffer.adu, delta=0.1)

        self.move(buffer, 50, datetime(2026, 5, 23, 12))  # a Saturday
        buffer.write(
            {
                "adu_calculation_method": self.auto.id,
                "forecast_method": "moving_average",
            }
        )
        buffer.run_forecast()
        self.assertAlmostEqual(buffer.adu, 10 + 50 / 65, delta=0.05)

    def test_closed_days_are_not_days_without_demand(self):
        calendar = self.env.ref("resource.resource_calendar_std")
        self.warehouse.calendar_id = calendar
        first, last = datetime(2026, 5, 18), datetime(2026, 5, 22, 23, 59)
        self.env["resource.calendar.leaves"].create(
            {"calendar_id": calendar.id, "date_from": first, "date_to": last}
        )
        days = [self.days_ago(n) for n in range(200, 0, -1)]
        daily = [10 * (day.weekday() < 5 and not first < day < last) for day in days]
        buffer = self.add_demand(self.make_buffer(), daily)
        buffer.run_forecast()
        self.assertAlmostEqual(buffer.adu, 10, places=2)

    def test_adu_moves_with_the_calendar_between_runs(self):
        days = np.arange(-3 * 365, 0)
        buffer = self.add_demand(
            self.make_buffer(), 100 + 60 * np.sin(days * 2 * np.pi / 365)
        )
        buffer.run_forecast()
        before, result = buffer.adu, buffer.forecast_result_id
        with freeze_time(self.TODAY + timedelta(days=60)):
            buffer.with_context(queue_job__no_delay=True).cron_ddmrp_adu()
        self.assertEqual(buffer.forecast_result_id, result)
        self.assertGreater(buffer.adu, before + 25)
        # Looking ahead had shown as much, nine weeks on.
        yellow = buffer.ahead_chart["series"][2]
        self.assertAlmostEqual(
            yellow["y"][3] - yellow["low"][3], 10 * buffer.adu, delta=40
        )

    def test_ddmrps_job_needs_no_query_for_each_opted_in_buffer(self):
        def queries(count):
            buffers = self.env["stock.buffer"].union(
                *(self.sized_buffer() for _ in range(count))
            )
            buffers.run_forecast()
            adus = buffers.mapped("adu")
            buffers.adu = 0
            self.env.invalidate_all()
            before = self.cr.sql_log_count
            buffers.cron_ddmrp_adu(True, [("id", "in", buffers.ids)])
            used = self.cr.sql_log_count - before
            self.assertEqual(buffers.mapped("adu"), adus)
            self.assertTrue(all(buffers.mapped("yellow_zone_qty")))
            return used

        few, more = queries(2), queries(5)
        # The companion add-ons search for each buffer themselves.
        if "ddmrp.adjustment" not in self.env:
            self.assertLessEqual(more, few)

    def test_ddmrps_job_keeps_to_its_domain_and_to_the_users_rights(self):
        inside, outside = buffers = self.sized_buffer() | self.sized_buffer()
        buffers.run_forecast()
        buffers.adu = 0
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        jobs = buffers.with_context(queue_job__no_delay=True)
        with (
            self.assertRaises(AccessError),
            mute_logger("odoo.addons.ddmrp.models.stock_buffer"),
        ):
            jobs.with_user(worker).cron_ddmrp_adu()
        jobs.cron_ddmrp_adu(domain=[("id", "=", inside.id)])
        self.assertEqual((inside.adu > 0, outside.adu), (True, 0))

    def test_blended(self):
        blended = self.env.ref("ddmrp_forecast.adu_method_blended")
        buffer = self.make_buffer(adu_calculation_method=blended.id)
        self.add_demand(buffer, np.linspace(1, 50, 400)).run_forecast()
        forecast = buffer.forecast_result_id._outlook().adu(self.TODAY, 10)
        past = buffer._calc_adu_past_demand()
        self.assertGreater(forecast, past + 2)
        self.assertAlmostEqual(buffer.adu, (forecast + past) / 2, places=2)
        self.assertAlmostEqual(buffer.forecast_result_id.adu, buffer.adu, places=2)

    def test_moving_average_stands_in_until_the_first_run(self):
        buffer = self.add_demand(
            self.make_buffer(adu_calculation_method=self.fixed.id), [6] * 100
        )
        with Form(buffer) as form:
            form.adu_calculation_method = self.auto
        self.assertEqual(buffer.adu, 6)
        self.assertFalse(buffer.forecast_result_id)
        self.assertTrue(buffer.forecast_outdated)

    def test_no_demand(self):
        buffer = self.make_buffer(red_zone_method="expected_cost")
        buffer.run_forecast()
        self.assertEqual(self.figures(buffer), [0] * 5)
        self.assertIn("no demand", buffer.forecast_reason)
        self.assertTrue(buffer.forecast_chart["series"])

    def test_another_product_does_not_inherit_the_forecast(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        copy = buffer.copy({"product_id": self.make_product("Copy").id})
        buffer.product_id = self.make_product("Other")
        self.assertFalse((buffer | copy).forecast_result_id)
        self.assertEqual(self.figures(buffer), [0] * 5)

    def test_horizon_is_optional_for_the_forecast_alone(self):
        with self.assertRaisesRegex(ValidationError, "from 0 to"):
            self.auto.horizon_future = -3
        with self.assertRaisesRegex(ValidationError, "Future Horizon"):
            self.auto.write({"source_future": "actual", "horizon_future": 0})
