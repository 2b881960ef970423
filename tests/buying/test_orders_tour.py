from odoo.tests import HttpCase, new_test_user, tagged

from ..common import BufferFixtures
from .buying_case import BuyingFixtures


@tagged("post_install", "-at_install")
class TestOrdersTour(BuyingFixtures, BufferFixtures, HttpCase):
    def test_from_the_orders_screen_to_a_confirmed_and_hurried_order(self):
        self.set_up_warehouse()
        new_test_user(
            self.env, "buyer", "stock.group_stock_user,purchase.group_purchase_user"
        )
        self.item("Low", 60)
        self.item("Soon", 180)
        self.vendor.ddmrp_minimum_value = 3000
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_orders", login="buyer", timeout=600
        )
        order = self.purchases()
        self.assertEqual(
            (order.state, sorted(order.order_line.mapped("product_qty"))),
            ("purchase", [20, 280]),
        )
        self.assertIn("the arrival was moved", order.message_ids[0].body)
