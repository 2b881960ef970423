"""What a planner can give a method to work with: settings, a driver, other buffers."""

from datetime import date

import numpy as np
from dateutil.relativedelta import relativedelta

from odoo import Command
from odoo.exceptions import ValidationError
from odoo.tests import tagged

from ...models.demand.request import demand_requests
from ...models.runs.due import due_buffers
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestMethodSettings(BufferCase):
    def methods(self, *keys):
        return self.env["ddmrp.forecast.method"].search([("key", "in", keys)])

    def test_moving_average_window(self):
        buffer = self.make_buffer(
            forecast_method="moving_average", forecast_period="day"
        )
        self.add_demand(buffer, [10] * 200 + [40] * 30)
        for days, adu in ((30, 40), (90, 20)):
            buffer.forecast_window_days = days
            buffer.run_forecast()
            self.assertAlmostEqual(buffer.adu, adu, delta=0.2)

    def test_combination_is_the_average_of_its_methods(self):
        buffer = self.add_demand(self.make_buffer(), np.linspace(5, 50, 400))
        adus = []
        for method in ("naive", "moving_average", "combination"):
            buffer.forecast_combination_ids = self.methods("naive", "moving_average")
            buffer.forecast_method = method
            buffer.run_forecast()
            adus.append(buffer.adu)
        self.assertGreater(adus[0], adus[1] + 2)
        self.assertAlmostEqual(adus[2], (adus[0] + adus[1]) / 2, 2)

    def test_methods_are_found_by_name(self):
        found = self.env["ddmrp.forecast.method"].name_search("thet")
        self.assertEqual([name for _id, name in found], ["Theta"])

    def test_typed_arima_shows_its_diagnostics(self):
        buffer = self.sized_buffer(forecast_method="arima", arima_order="(0,1,1)")
        buffer.run_forecast()
        result = buffer.forecast_result_id
        self.assertEqual(result.method, "arima")
        self.assertIn("Ljung-Box", result.statistics_table)
        for bad in ("1,1", "auto", "(1,1,-1)", "(99,1,1)"):
            with self.subTest(bad), self.assertRaises(ValidationError):
                buffer.arima_order = bad

    def test_bootstrap_shows_its_outcomes(self):
        buffer = self.add_demand(
            self.make_buffer(forecast_method="wss"), ([0] * 19 + [6]) * 20
        )
        buffer.run_forecast()
        self.assertAlmostEqual(sum(buffer.histogram_chart["series"][0]["y"]), 100, 2)

    def test_demand_follows_the_drivers_plan(self):
        months = [date(2024, 6, 1) + relativedelta(months=n) for n in range(40)]
        plan = {
            month: 100 + 50 * (n % 3) if n < 24 else 600
            for n, month in enumerate(months)
        }
        values = [
            Command.create({"date": day, "quantity": qty}) for day, qty in plan.items()
        ]
        driver = self.env["ddmrp.forecast.driver"].create(
            {"name": "Built", "value_ids": values}
        )
        buffer = self.make_buffer(
            forecast_method="driver_ratio",
            forecast_period="month",
            forecast_driver_id=driver.id,
        )
        self.add_demand(buffer, 2 * driver._daily(months[0], self.TODAY)[: 730 + 2])
        buffer.run_forecast()
        self.assertAlmostEqual(buffer.adu, 2 * 600 / 30, delta=1.5)
        self.assertFalse(due_buffers(buffer))
        driver.value_ids.filtered(lambda value: value.quantity == 600).quantity = 900
        self.assertTrue(due_buffers(buffer).forecast_outdated)
        with self.assertRaisesRegex(ValidationError, "two values"):
            driver.value_ids = [Command.create({"date": "2026-01-15", "quantity": 1})]

    def test_related_buffer_leads_by_a_week(self):
        weeks = np.append(np.random.default_rng(3).uniform(10, 30, 99), 34)
        daily = np.append(np.repeat(weeks, 7), [20, 20])
        leader = self.add_demand(self.make_buffer(), daily)
        follower = self.make_buffer(forecast_method="var", forecast_period="week")
        self.add_demand(follower, daily[:-7]).forecast_related_ids = leader
        follower.run_forecast()
        self.assertEqual(follower.forecast_result_id.method, "var")
        self.assertAlmostEqual(
            follower.forecast_result_id._outlook().adu(self.TODAY, 3), 34, delta=2
        )
        with self.assertRaises(ValidationError):
            follower.forecast_related_ids = follower

    def test_new_product_borrows_its_categorys_season_however_it_is_run(self):
        category = self.env["product.category"].create({"name": "Garden"})
        season = 30 + 25 * np.sin(np.arange(-4 * 365, 0) * 2 * np.pi / 365)
        *_older, new = buffers = self.env["stock.buffer"].union(
            *(
                self.add_demand(
                    self.make_buffer(
                        self.make_product(categ_id=category.id, lead_time=90)
                    ),
                    daily,
                )
                for daily in (season, 3 * season, season[-200:])
            )
        )
        adus = []
        for selection, borrow in ((new, True), (buffers, True), (new, False)):
            self.company.ddmrp_borrow_season = borrow
            selection.run_forecast()
            adus.append(new.adu)
        self.assertEqual(adus[0], adus[1])
        truth = season[:90].mean()
        self.assertLess(abs(adus[0] - truth), abs(adus[2] - truth))

    def test_thorough_runs_in_the_background_and_keeps_its_fits(self):
        buffer = self.sized_buffer()
        self.company.ddmrp_time_budget = 3
        thorough = self.env.ref("ddmrp_forecast.adu_method_thorough")
        wizard = self.open_wizard(
            "ddmrp.forecast.wizard", buffer, adu_calculation_method=thorough
        )
        wizard.action_preview()
        self.assertEqual((wizard.state, len(wizard.line_ids)), ("running", 0))
        self.run_in_background()
        wizard.action_apply()
        self.assertAlmostEqual(buffer.adu, 10, delta=2)
        memory = buffer.forecast_result_id._outlook().memory
        self.assertTrue(memory)
        self.assertEqual(demand_requests(buffer)[0].memory, memory)
