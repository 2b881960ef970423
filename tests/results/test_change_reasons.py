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

    def test_a_closure(self):
        buffer = self.steady()
        buffer.approval = "review"
        self.close(30, 49)
        self.assertIn("A closure of the vendor", self.reason(buffer))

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
