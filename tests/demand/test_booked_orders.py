"""Orders that are booked ahead are covered once."""

import numpy as np

from odoo.tests import tagged

from ... import engine
from ...models.demand.request import demand_requests
from ...models.previews.replay import replay_case
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestBookedOrders(BufferCase):
    def book(self, buffer, quantity, days):
        values = self.move_values(buffer, quantity, date=self.days_ago(-days))
        move = self.env["stock.move"].create(values)._action_confirm(merge=False)
        move._do_unreserve()
        buffer.cron_ddmrp_adu()
        buffer.refresh_buffer()
        return move

    def with_monthly_orders(self, notice, **values):
        daily = self.noisy(730)
        daily[np.cumsum(np.random.default_rng(2).integers(20, 40, 22))] += 300
        buffer = self.add_demand(
            self.make_buffer(red_zone_method="expected_cost", **values), daily
        )
        self.env.cr.execute(
            """UPDATE stock_move SET create_date = date - %s * interval '1 day'
               WHERE product_id = %s AND quantity > 250""",
            [notice, buffer.product_id.id],
        )
        buffer.run_forecast()
        return buffer

    def test_an_order_that_is_also_an_override_is_ordered_once(self):
        buffer = self.sized_buffer(order_spike_horizon=14)
        buffer.run_forecast()
        self.set_on_hand(buffer, buffer.top_of_green)
        move = self.book(buffer, 500, 7)
        once, day = buffer.procure_recommended_qty, move.date.date()
        self.assertAlmostEqual(once, 500, delta=20)
        values = {"date_from": day, "date_to": day, "kind": "quantity", "quantity": 510}
        self.env["ddmrp.forecast.override"].create(
            {**values, "buffer_id": buffer.id, "reason": "Known"}
        )
        buffer.refresh_buffer()
        self.assertLess(buffer.procure_recommended_qty, 1.1 * once)
        self.assertIn("not counted twice", buffer.forecast_reason)
        move._action_cancel()
        buffer.cron_ddmrp_adu()
        self.assertGreater(buffer.adu, 55)

    def test_an_order_for_a_promotion_is_ordered_once(self):
        buffer = self.add_demand(self.make_buffer(order_spike_horizon=14), [10] * 140)
        buffer.run_forecast()
        days = {"date_from": self.days_ago(-5), "date_to": self.days_ago(-9)}
        self.env["ddmrp.forecast.event"].create({"name": "Sale", "factor": 11, **days})
        self.assertAlmostEqual(buffer.adu, 60, delta=0.1)
        move = self.book(buffer, 410, 5)
        self.assertAlmostEqual(buffer.adu, 20, delta=0.1)
        buffer.run_forecast()
        result = buffer.forecast_result_id
        for adu in (buffer.adu, result.adu, result.steady_adu):
            self.assertAlmostEqual(adu, 20, delta=0.1)
        move._action_cancel()
        buffer.cron_ddmrp_adu()
        self.assertAlmostEqual(buffer.adu, 60, delta=0.1)

    def test_the_forecast_is_never_below_what_is_booked(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        usual = buffer.adu
        self.book(buffer, 30, 3)
        self.assertEqual(buffer.adu, usual)
        self.book(buffer, 270, 8)
        self.assertAlmostEqual(buffer.adu, 30, delta=0.01)

    def test_an_item_with_open_orders_is_not_dormant(self):
        buffer = self.add_demand(self.make_buffer(), [10] * 300 + [0] * 400)
        self.set_on_hand(buffer, 50)
        buffer.run_forecast()
        self.assertIn("dormant", buffer.exception_ids.mapped("kind"))
        self.book(buffer, 80, 25)
        buffer.run_forecast()
        self.assertNotIn("dormant", buffer.exception_ids.mapped("kind"))

    def test_large_orders_that_give_notice_need_no_red_zone(self):
        plain = self.sized_buffer()
        plain.run_forecast()
        announced = self.with_monthly_orders(20, order_spike_horizon=14)
        sudden = self.with_monthly_orders(2, order_spike_horizon=14)
        unseen = self.with_monthly_orders(20)
        self.assertLess(announced.top_of_yellow, 1.5 * plain.top_of_yellow)
        self.assertIn("early enough", announced.red_zone_reason)
        for other in (sudden, unseen):
            self.assertGreater(other.top_of_yellow, announced.top_of_yellow + 200)

    def test_the_replay_qualifies_spikes_for_classic_too(self):
        rates = []
        for notice in (20, 0):
            buffer = self.with_monthly_orders(notice, order_spike_horizon=14)
            buffer.red_zone_method = "classic"
            [request] = demand_requests(buffer)
            [result] = engine.replay([replay_case(buffer, request, 200)])
            rates.append(result.fill_rate)
        self.assertGreater(rates[0], max(rates[1] + 0.03, 0.99))
