"""Zones for the way that a buffer really orders, from Odoo's own records."""

from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestOrdering(BufferCase):
    def sized(self, daily=None, product=None, **values):
        buffer = self.make_buffer(product, red_zone_method="expected_cost", **values)
        self.add_demand(buffer, self.noisy(210) if daily is None else daily)
        buffer.run_forecast()
        self.assertFalse(buffer.forecast_failure)
        return buffer

    def test_an_empty_shelf_is_red_whatever_the_lead_time(self):
        self.warehouse.calendar_id = self.company.resource_calendar_id
        buffer = self.sized(product=self.make_product(lead_time=60))
        buffer.cron_actions()
        self.assertGreater(buffer.red_zone_qty, 0)
        self.assertEqual(buffer.execution_priority_level, "1_red")

    def test_a_pallet_as_a_multiple_is_sized_like_a_pallet_as_a_minimum(self):
        minimum, multiple, dozens, loose = (
            self.sized(product=self.make_product(price=12), **values)
            for values in (
                {"minimum_order_quantity": 2000},
                {"qty_multiple": 2000},
                {
                    "qty_multiple": 167,
                    "procure_uom_id": self.env.ref("uom.product_uom_dozen").id,
                },
                {},
            )
        )
        for buffer in (multiple, dozens):
            self.assertAlmostEqual(buffer.top_of_yellow, minimum.top_of_yellow, delta=6)
        self.assertGreater(loose.top_of_yellow, minimum.top_of_yellow + 15)

    def test_a_yearly_peak_that_has_ended_inflates_nothing(self):
        daily = self.noisy(800)
        usual = self.sized(daily[-300:].copy())
        for back in (0, 364, 728):
            daily[800 - back - 13 : 800 - back - 6] *= 8
        first, third = self.sized(daily[-300:]), self.sized(daily)
        self.assertLess(max(first.adu, third.adu), 13)
        self.assertLess(third.red_zone_qty, 2 * usual.red_zone_qty)

    def test_a_new_products_zones_are_lowered_and_say_why(self):
        buffer = self.sized([4, 4])
        self.assertLessEqual(buffer.top_of_green, 32)
        self.assertLess(buffer.yellow_zone_qty, buffer.adu * buffer.dlt)
        self.assertIn("The yellow zone is lowered", buffer.red_zone_reason)
        top = buffer.top_of_green
        buffer.product_id.standard_price = 10.2
        buffer.refresh_buffer()
        self.assertEqual(buffer.top_of_green, top)

    def test_customers_who_wait_take_more_stock_for_the_same_fill_rate(self):
        buffer = self.sized(product=self.make_product(lead_time=40))
        buffer.write(
            {
                "red_zone_method": "service_level",
                "service_measure": "fill_rate",
                "service_target": 0.97,
            }
        )
        buffer.run_forecast()
        lost = buffer.red_zone_qty
        buffer.when_short = "wait"
        buffer.run_forecast()
        self.assertGreater(buffer.red_zone_qty, lost)

    def test_the_cheapest_order_cycle_is_offered_and_adopted(self):
        buffer = self.sized(order_cost=50)
        # The economic order quantity is sqrt(2 * 50 * 3650 / 2.5), or 38 days of demand.
        self.assertAlmostEqual(buffer.cheapest_order_cycle, 38, delta=4)
        cost = buffer.forecast_result_id.sizing["cost"]
        buffer.action_use_cheapest_order_cycle()
        self.assertAlmostEqual(buffer.order_cycle, 38, delta=4)
        self.assertFalse(buffer.cheapest_order_cycle)
        self.assertLess(buffer.forecast_result_id.sizing["cost"], cost / 2)

    def test_a_short_history_says_how_little_it_can_promise(self):
        buffer = self.sized(self.noisy(140), self.make_product(price=900))
        self.assertIn("at most 1 cycle of 30", buffer.red_zone_reason)

    def test_the_companys_buffers_teach_a_young_one(self):
        for _ in range(12):
            self.sized([10, 11, 9] * 70)
        young = self.sized(self.noisy(42))
        before = young.red_zone_qty
        self.company._forecast_learn_from_peers()
        self.assertTrue(0 < self.company.ddmrp_peer_deviation < 0.2)
        young.run_forecast()
        self.assertLess(young.red_zone_qty, before)

    def test_the_companys_misses_raise_the_stock_for_a_service_target(self):
        buffer = self.sized(self.noisy(210))
        buffer.red_zone_method = "service_level"
        buffer.run_forecast()
        before = buffer.red_zone_qty
        for _ in range(4):
            self.sized([10, 11, 9] * 50 + [20] * 21 + [40] * 21 + [80] * 21)
        self.company._forecast_learn_from_peers()
        self.assertGreater(self.company.ddmrp_peer_surprise, 1.5)
        buffer.run_forecast()
        self.assertGreater(buffer.red_zone_qty, 1.2 * before)
        self.assertIn("outsold their forecasts", buffer.red_zone_reason)


@tagged("post_install", "-at_install", "apps")
class TestShelfLife(BufferCase):
    def test_goods_that_expire_get_less_stock(self):
        buffer = self.make_buffer(
            self.make_product(lead_time=3), red_zone_method="expected_cost"
        )
        self.add_demand(buffer, self.noisy(210)).run_forecast()
        keeping = buffer.red_zone_qty
        buffer.product_id.write(
            {
                "tracking": "lot",
                "use_expiration_date": True,
                "expiration_time": 6,
                "removal_time": 1,
            }
        )
        buffer.run_forecast()
        self.assertEqual(buffer.forecast_result_id.inputs["sizing"]["shelf_life"], 5)
        self.assertLess(buffer.red_zone_qty, 0.7 * keeping)
        self.assertIn("will expire", buffer.red_zone_reason)
