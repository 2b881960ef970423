"""A result that waits for review names the input that changed."""

from odoo import Command
from odoo.tests import tagged

from ..plan_case import PlanCase


@tagged("post_install", "-at_install")
class TestChangeReasons(PlanCase):
    def reason(self, buffer):
        buffer.run_forecast()
        buffer.invalidate_recordset(["held_result_id"])
        return buffer.held_result_id.change_reason

    def test_a_result_that_waits_shows_a_closure_as_using_it_does(self):
        buffer = self.steady()
        buffer.approval = "review"
        buffer.override_ids = [
            Command.create({"percent": 0.5, "reason": "A new customer"})
        ]
        self.close(8, 28)
        held = buffer.held_result_id
        shown = held.top_of_yellow, held.top_of_green
        self.assertEqual(held.old_top_of_yellow, buffer.top_of_yellow)
        held.action_accept()
        self.assertGreater(buffer.closure_qty, 200)
        self.assertEqual(shown, (buffer.top_of_yellow, buffer.top_of_green))

    def test_a_drivers_plan_is_not_a_setting_but_another_driver_is(self):
        values = [Command.create({"date": "2026-07-01", "quantity": 5})]
        drivers = self.env["ddmrp.forecast.driver"]
        driver = drivers.create({"name": "Built", "value_ids": values})
        buffer = self.steady(
            forecast_method="driver_ratio", forecast_driver_id=driver.id
        )
        buffer.approval = "review"
        driver.value_ids.quantity = 9
        self.assertIn("The driver's planned", self.reason(buffer))
        buffer.forecast_driver_id = drivers.create({"name": "Sold"})
        self.assertIn("A setting", self.reason(buffer))
