"""The plan and its exceptions, with late orders, waiting customers and stock that expires."""

from datetime import datetime, time

import numpy as np

from odoo import Command
from odoo.tests import tagged

from ...models.plan.projection import plans
from ..plan_case import PlanCase


class UntidyCase(PlanCase):
    def book(self, buffer, quantity, step):
        when = datetime.combine(self.day(step), time(8))
        values = self.move_values(buffer, quantity, date=when)
        move = self.env["stock.move"].create(values)._action_confirm(merge=False)
        buffer.refresh_buffer()
        return move

    def projected(self, buffer, days=60):
        projected = next(plans(buffer, days)).projected
        return projected

    def finding(self, buffer, kind):
        buffer.run_forecast()
        return buffer.exception_ids.filtered(lambda e: e.kind == kind).finding or ""

    def follow(self, buffer, days, sells=lambda step: 10, booked=None):
        """Return what ddmrp recommends, if only the ``booked`` delivery waits for stock."""
        recommended, product = [], buffer.product_id
        for step in range(days):
            with self.on(step):
                buffer._calc_adu()
                buffer.refresh_buffer()
                if quantity := buffer.procure_recommended_qty:
                    recommended.append((self.day(step), quantity))
                    self.buy(buffer, quantity, step + 10)
                for move in product.stock_move_ids.filtered("purchase_line_id"):
                    if move.state == "assigned" and move.date.date() <= self.day(step):
                        move.picked = True
                        move._action_done()
                product.invalidate_recordset()
                free = product.qty_available
                if booked and booked.state != "done":
                    free -= booked.product_qty
                    if free >= 0:
                        booked.write({"quantity": booked.product_qty, "picked": True})
                        booked._action_done()
                if (sold := min(sells(step), free)) > 0:
                    self.env["stock.quant"]._update_available_quantity(
                        product, self.stock, -sold
                    )
                product.invalidate_recordset()
        return recommended


@tagged("post_install", "-at_install")
class TestUntidyPlan(UntidyCase):
    def test_a_confirmed_delivery_waits_even_if_other_sales_are_lost(self):
        buffer = self.steady(on_hand=90)
        move = self.book(buffer, 300, -1)
        planned = self.planned(buffer, 25)
        self.assertEqual(planned, self.follow(buffer, 25, booked=move))

    def test_negative_stock_is_paid_before_anything_is_sold(self):
        buffer = self.steady(on_hand=-400)
        self.buy(buffer, 30, 2)
        projected = self.projected(buffer)
        self.assertEqual(projected.on_hand[[0, 2]].tolist(), [-400, -370])
        self.assertEqual(self.planned(buffer, 25), self.follow(buffer, 25))

    def test_a_request_that_was_never_sent_still_takes_the_lead_time(self):
        buffer = self.steady(on_hand=35)
        order = self.buy(buffer, 190, -5, confirm=False)
        self.assertIn("stock runs out around 6 June", buffer.plan_summary)
        self.assertIn(f"7 days before {order.name}", self.finding(buffer, "runs_out"))
        order.date_order = self.days_ago(4)
        order.order_line.date_planned = self.days_ago(-2)
        self.assertIn(f"3 days before {order.name}", self.finding(buffer, "runs_out"))

    def test_an_overdue_backorder_is_the_order_to_hurry(self):
        buffer = self.steady(on_hand=5)
        order = self.buy(buffer, 200, -6)
        order.picking_ids.move_ids.write({"quantity": 20, "picked": True})
        order.picking_ids._action_done()
        self.assertIn(f"{order.name} is 6 days late", self.finding(buffer, "runs_out"))
        self.set_on_hand(buffer, 150)
        self.assertFalse(self.finding(buffer, "runs_out"))

    def test_a_distant_order_is_not_hurried_if_a_new_one_comes_in_time(self):
        buffer = self.steady(on_hand=200)
        self.buy(buffer, 300, 90)
        self.assertFalse(self.finding(buffer, "runs_out"))

    def test_an_open_order_does_not_arrive_while_its_vendor_is_shut(self):
        buffer = self.steady(on_hand=100)
        order = self.buy(buffer, 150, 8)
        self.close(5, 19)
        self.assertIn(f"10 days before {order.name}", self.finding(buffer, "runs_out"))
        self.assertEqual(
            self.planned(buffer, 1), [(self.TODAY, buffer.procure_recommended_qty)]
        )
        order.action_acknowledge()
        buffer.invalidate_recordset()
        self.assertEqual(self.projected(buffer).on_hand[8], 160)

    def test_an_open_production_is_not_finished_while_the_factory_is_shut(self):
        product = self.make_product(seller_ids=False)
        self.env["mrp.bom"].create(
            {"product_tmpl_id": product.product_tmpl_id.id, "produce_delay": 5}
        )
        profile = self.make_profile("replenish", "manufactured")
        buffer = self.steady(70, product=product, buffer_profile_id=profile.id)
        order = self.env["mrp.production"].create(
            {"product_id": product.id, "product_qty": 50}
        )
        order.action_confirm()
        self.assertFalse(self.finding(buffer, "runs_out"))
        self.close(0, 9, warehouse_id=self.warehouse.id)
        self.assertIn(f"3 days before {order.name}", self.finding(buffer, "runs_out"))

    def test_a_buffer_that_orders_by_itself_does_so_at_the_weekend_too(self):
        self.warehouse.calendar_id = self.env.ref("resource.resource_calendar_std")
        buffer = self.make_buffer(adu_calculation_method=self.fixed.id, adu_fixed=10)
        self.set_on_hand(buffer, 200)
        recommended = self.follow(buffer, 5, lambda step: 10 * (step < 3))
        self.set_on_hand(buffer, 200)
        buffer.purchase_line_ids.order_id.button_cancel()
        buffer.auto_procure = True
        self.assertEqual(recommended, [(self.day(3), 55)])
        self.assertEqual(self.planned(buffer, 5), recommended)

    def test_orders_follow_a_changing_forecast_as_ddmrp_does(self):
        buffer = self.steady()
        days = {"date_from": self.day(12), "date_to": self.day(21)}
        buffer.override_ids = [Command.create({"reason": "Sale", "percent": 1, **days})]
        buffer.run_forecast()
        planned = self.planned(buffer, 30)
        sells = self.projected(buffer).case.demand.tolist()
        self.assertEqual(planned, self.follow(buffer, 30, sells.__getitem__))

    def test_any_whole_number_of_days_and_any_selection(self):
        buffer = self.steady()
        for days in (30.0, np.int64(30)):
            self.assertEqual(buffer.planned_orders(days), buffer.planned_orders(30))
        self.assertEqual(buffer.browse().planned_orders(), [])
        self.assertEqual((buffer + buffer).planned_orders(), buffer.planned_orders())


@tagged("post_install", "-at_install", "apps")
class TestExpiringStock(UntidyCase):
    def add_lot(self, buffer, quantity, step):
        product, when = buffer.product_id, datetime.combine(self.day(step), time(12))
        product.write({"tracking": "lot", "use_expiration_date": True})
        lot = self.env["stock.lot"].create(
            {"product_id": product.id, "expiration_date": when, "removal_date": when}
        )
        self.env["stock.quant"]._update_available_quantity(
            product, self.stock, quantity, lot_id=lot
        )
        buffer.refresh_buffer()

    def test_a_lot_that_expires_leaves_the_projected_stock(self):
        buffer = self.steady(on_hand=20)
        self.add_lot(buffer, 600, 4)
        order = self.buy(buffer, 50, 9)
        self.assertEqual(self.projected(buffer).on_hand[2:5].tolist(), [590, 20, 10])
        self.assertEqual(self.planned(buffer, 9), [(self.day(4), 155)])
        self.assertIn(f"3 days before {order.name}", self.finding(buffer, "runs_out"))

    def test_a_large_pack_does_not_hide_what_expires(self):
        buffer = self.steady(on_hand=2000, qty_multiple=1000)
        self.add_lot(buffer, 100, 6)
        self.assertRegex(self.finding(buffer, "excess"), "40 Units.*expire unsold")
