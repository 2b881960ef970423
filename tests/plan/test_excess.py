"""Exceptions for too much stock or supply, with their warehouse, vendor and value."""

from odoo.tests import tagged

from ..plan_case import PlanCase


@tagged("post_install", "-at_install")
class TestExcess(PlanCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.env["stock.buffer"].search([]).active = False

    def raised(self, buffer):
        buffer.run_forecast()
        return buffer.exception_ids.grouped("kind")

    def test_money_over_target_counts_even_if_it_will_sell(self):
        dear, normal = self.steady(on_hand=600), self.steady(on_hand=150)
        cheap = self.steady(on_hand=600, product=self.make_product(cost=0.1))
        self.assertFalse(self.raised(cheap) or self.raised(normal))
        exception = self.raised(dear)["overstock"]
        # Red is 75 and green 50.
        self.assertEqual(exception.excess_value, 10 * (600 - 125))
        self.assertIn("475 Units", exception.finding)
        own = [("buffer_id", "=", dear.id)]
        self.assertEqual(
            exception._read_group(own, ["warehouse_id", "partner_id"], ["__count"]),
            [(self.warehouse, self.vendor, 1)],
        )
        self.set_on_hand(dear, 120)
        self.assertFalse(self.raised(dear))

    def test_a_vendors_goods_are_not_the_companys_excess(self):
        buffer = self.steady(on_hand=100)
        self.env["stock.quant"]._update_available_quantity(
            buffer.product_id, self.stock, 5000, owner_id=self.vendor
        )
        self.set_on_hand(buffer, 5101)
        self.assertFalse(self.raised(buffer))
        self.set_on_hand(buffer, 7000)
        self.assertEqual(self.raised(buffer)["excess"].excess_value, 10 * 200)

    def test_a_fall_in_demand_makes_an_order_needless(self):
        buffer = self.steady(on_hand=110)
        self.vendor = self.vendor.create({"name": "Second Source"})
        order = self.buy(buffer, 110, 9)
        self.assertFalse(self.raised(buffer))
        override = self.env["ddmrp.forecast.override"].create(
            {
                "buffer_id": buffer.id,
                "date_from": self.TODAY,
                "date_to": self.day(400),
                "percent": -0.8,
                "reason": "Lost a customer",
            }
        )
        self.assertIn("not needed yet", self.raised(buffer)["needless_order"].finding)
        override.percent = -0.98
        exception = self.raised(buffer)["needless_order"]
        self.assertIn(f"{order.name} are not needed.", exception.finding)
        self.assertIn("Orders to Change", exception.advice)
        self.assertEqual(exception.partner_id, order.partner_id)
        order.button_cancel()
        buffer.refresh_buffer()
        self.assertNotIn("needless_order", self.raised(buffer))
