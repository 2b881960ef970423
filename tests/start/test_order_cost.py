from odoo.exceptions import ValidationError
from odoo.tests import tagged

from ...models.previews.order_cost import suggested_order_cost
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestOrderCost(BufferCase):
    def test_the_suggestion_follows_the_work_the_purchases_and_the_policy(self):
        company = self.warehouse.company_id
        company.ddmrp_holding_rate = 0.2
        self.assertEqual(suggested_order_cost(company), 10)
        vendors = self.env.ref("stock.stock_location_suppliers")
        for _product in range(5):
            buffer = self.make_buffer(self.make_product(cost=10))
            way = {"location_id": vendors.id, "location_dest_id": buffer.location_id.id}
            for days in (10, 83, 156):
                self.move(buffer, 200, self.days_ago(days), **way)
        # 1,000 a year in orders of 200 is the economic order quantity at a cost of 40.
        self.assertEqual(suggested_order_cost(company), 40)
        self.env["ddmrp.forecast.policy"].create({"order_cost": 7})
        self.assertEqual(suggested_order_cost(company), 7)

    def test_get_started_counts_the_lines_and_orders_less_often(self):
        buffer = self.make_buffer(adu_calculation_method=self.past.id)
        self.add_demand(buffer, self.noisy(420))
        start = self.env["ddmrp.forecast.start"].with_user(self.maintainer)
        wizard = start.create({"picked_ids": buffer.ids})
        self.assertGreater(wizard.order_cost, 0)
        with self.assertRaisesRegex(ValidationError, "cannot be negative"):
            wizard.order_cost = -1
        wizard.write({"order_cost": 40, "fewer_orders": True})
        wizard.action_check()
        wizard.action_replay()
        lines = wizard.whatif_id.line_ids.grouped("key")
        usual, fewer = lines["expected_cost"], lines["fewer_orders"]
        self.assertEqual(usual.ordering_cost, 40 * usual.orders)
        self.assertLess(fewer.orders, usual.orders / 2)
        self.assertLess(fewer.total_cost, usual.total_cost)
        self.assertFalse(buffer.order_cost)
        wizard.action_switch()
        # The economic order quantity is 342, which lasts 34 days.
        self.assertAlmostEqual(buffer.green_zone_qty, 342, delta=50)
        self.assertEqual((buffer.order_cost, buffer.forecast_outdated), (40, False))
        buffer.action_revert_forecast()
        self.assertEqual((buffer.order_cost, buffer.order_cycle), (0, 0))

    def test_a_new_buffer_orders_as_often_as_pays(self):
        old = self.add_demand(self.make_buffer(), self.noisy(420))
        product = old.product_id
        old.unlink()
        wizard = self.env["ddmrp.forecast.placement"].create({"order_cost": 40})
        wizard.action_advise()
        line = wizard.line_ids.filtered(lambda one: one.product_id == product)
        # Ordering a green zone of five days would alone cost 2,900 a year.
        self.assertLess(line.buffer_cost, 2000)
        line.ticked = True
        wizard.action_create()
        self.assertAlmostEqual(line.buffer_id.green_zone_qty, 342, delta=50)
