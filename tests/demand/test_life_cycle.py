"""A product's launch date and end date."""

from datetime import timedelta

from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestLifeCycle(BufferCase):
    def test_stock_runs_out_with_demand_under_every_rule(self):
        for rule in ("classic", "expected_cost", "service_level"):
            with self.subTest(rule=rule):
                buffer = self.sized_buffer(red_zone_method=rule)
                buffer.run_forecast()
                self.set_on_hand(buffer, 50)
                usual, adu = buffer.top_of_green, buffer.adu
                buffer.demand_end_date = self.TODAY + timedelta(200)
                self.assertAlmostEqual(buffer.top_of_green, usual, delta=0.15 * usual)
                buffer.demand_end_date = self.TODAY + timedelta(14)
                self.assertTrue(5 * adu < buffer.top_of_green <= 15.2 * adu)
                self.assertIn(
                    "the last of them by 06/07/2026", buffer.last_order_advice
                )
                buffer.demand_end_date = self.TODAY + timedelta(8)
                buffer.refresh_buffer()
                self.assertEqual(
                    (buffer.top_of_green, buffer.procure_recommended_qty), (0, 0)
                )
                self.assertIn("too late", buffer.last_order_advice)

    def test_a_launch_is_stocked_one_lead_time_ahead(self):
        buffer = self.make_buffer(history_lender_id=self.sized_buffer().id)
        buffer.demand_launch_date = self.TODAY + timedelta(30)
        buffer.run_forecast()
        self.assertEqual(buffer.adu, 0)
        buffer.demand_launch_date = self.TODAY + timedelta(5)
        self.assertAlmostEqual(buffer.adu, 5, delta=1)
