"""A component's and a warehouse's plan follow the planned orders of those they supply."""

from collections import Counter

import numpy as np

from odoo.tests import tagged

from ...models.plan.projection import plans
from ..common import BufferCase
from ..network.test_network import NetworkFixtures

DAYS = 90


@tagged("post_install", "-at_install")
class TestDraws(NetworkFixtures, BufferCase):
    def demand(self, buffer):
        return next(plans(buffer, DAYS)).projected.case.demand

    def ordered(self, buffer):
        today, units = self.warehouse._forecast_today(), Counter()
        for order in buffer.planned_orders(DAYS):
            units[(order["order_date"] - today).days] += order["quantity"]
        self.assertGreater(len(units), 3)
        return np.array([units[step] for step in range(DAYS)])

    def test_a_warehouse_gives_what_its_shop_orders_besides_its_own_sales(self):
        source = self.steady("Mug", 10)
        shop = self.shop(source.product_id, 4)
        (source | shop).run_forecast()
        np.testing.assert_allclose(
            self.demand(source), 6 + self.ordered(shop), atol=0.1
        )

    def test_each_level_of_a_bill_follows_the_one_above(self):
        made = {"buffer_profile_id": self.make_profile("replenish", "manufactured").id}
        chair, frame = self.steady("Chair", 3, **made), self.steady("Frame", 3, **made)
        board = self.steady("Board", 6)
        self.bill(chair.product_id, [(frame.product_id, 1)], produce_delay=4)
        self.bill(frame.product_id, [(board.product_id, 2)], produce_delay=9)
        every = chair | frame | board
        every.run_forecast()
        np.testing.assert_allclose(self.demand(frame), self.ordered(chair), atol=0.1)
        np.testing.assert_allclose(
            self.demand(board), 2 * self.ordered(frame), atol=0.1
        )
        alone = [order for buffer in every for order in buffer.planned_orders(DAYS)]
        self.assertEqual(every.planned_orders(DAYS), alone)
