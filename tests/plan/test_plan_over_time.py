"""The first day's plan and zone schedule, against what Odoo does night after night."""

from datetime import timedelta

from odoo import Command, fields
from odoo.exceptions import UserError
from odoo.tests import tagged

from ...models.plan.projection import plans
from ...models.runs.due import due_buffers
from ...report.order_list import order_lists
from ..plan_case import PlanCase


@tagged("post_install", "-at_install")
class TestPlanOverTime(PlanCase):
    def procure(self, buffer):
        """Press Procure, and return the new purchase line."""
        before = buffer.purchase_line_ids
        wizard = self.env["make.procurement.buffer"].with_context(
            active_model="stock.buffer", active_ids=buffer.ids
        )
        wizard.create({}).make_procurement()
        return buffer.purchase_line_ids - before

    def nights(self, buffer, days, demand=lambda step: 10):
        """Order through Odoo while ``demand`` is sold. Return the orders and the daily zones."""
        orders, zones, waiting = [], [], self.env["purchase.order.line"]
        for step in range(days):
            with self.on(step):
                self.env.invalidate_all()
                if due_buffers(buffer):
                    buffer.run_forecast()
                buffer._calc_adu()
                buffer.refresh_buffer()
                zones.append(
                    (buffer.red_zone_qty, buffer.yellow_zone_qty, buffer.green_zone_qty)
                )
                if buffer.procure_recommended_qty:
                    line = self.procure(buffer)
                    line.order_id.button_confirm()
                    orders.append(
                        (self.day(step), line.date_planned.date(), line.product_qty)
                    )
                    waiting |= line
                for line in waiting.filtered(
                    lambda one, n=step: one.date_planned.date() == self.day(n)
                ):
                    line.move_ids.picked = True
                    line.move_ids._action_done()
                if quantity := demand(step):
                    self.move(buffer, quantity, fields.Datetime.now())
        return orders, zones

    def assert_foretold(self, buffer, days, **living):
        ahead = [(z["red"], z["yellow"], z["green"]) for z in buffer.zones_ahead(days)]
        plan = buffer.planned_orders(days)
        orders, zones = self.nights(buffer, days, **living)
        self.assertGreater(len(orders), 1)
        for step, (shown, real) in enumerate(zip(ahead, zones, strict=True)):
            for expected, got in zip(shown, real, strict=True):
                self.assertAlmostEqual(expected, got, delta=0.02 * sum(real), msg=step)
        self.assertEqual(len(plan), len(orders), (plan, orders))
        for planned, (day, arrival, quantity) in zip(plan, orders, strict=True):
            self.assertEqual(
                (planned["order_date"], planned["arrival_date"]), (day, arrival)
            )
            self.assertAlmostEqual(planned["quantity"], quantity, delta=0.05 * quantity)
        return orders

    def test_a_weekly_review(self):
        buffer = self.steady(
            on_hand=60,
            review_days=7,
            when_short="wait",
            red_zone_method="expected_cost",
        )
        orders = self.assert_foretold(buffer, 23)
        self.assertEqual(
            [day for day, *_ in orders], [self.day(n) for n in (0, 7, 14, 21)]
        )

    def test_a_review_that_is_missed_stays_open_and_keeps_the_rhythm(self):
        buffer = self.steady(on_hand=1, review_days=7)
        with self.on(2):
            buffer.refresh_buffer()
            self.procure(buffer).order_id.button_confirm()
            buffer.refresh_buffer()
        self.assertEqual(buffer.next_review_date, self.day(7))
        for step, wanted in ((3, False), (7, True), (8, True)):
            with self.on(step):
                self.set_on_hand(buffer, -150 - step)
                buffer.refresh_buffer()
                self.assertEqual(bool(buffer.procure_recommended_qty), wanted, step)

    def test_an_override_that_begins_later(self):
        buffer = self.steady(on_hand=150, red_zone_method="expected_cost")
        values = {"date_from": self.day(16), "date_to": self.day(60), "percent": 1}
        buffer.override_ids = [Command.create({**values, "reason": "A new customer"})]
        self.assert_foretold(buffer, 16)

    def change_price_list(self, buffer, step, longer):
        old = buffer.product_id.seller_ids
        old.copy({"date_start": self.day(step), "delay": old.delay + longer})
        old.date_end = self.day(step - 1)
        buffer.run_forecast()

    def test_a_coming_price_list_with_a_longer_lead_time(self):
        buffer = self.steady(on_hand=150, red_zone_method="expected_cost")
        self.change_price_list(buffer, 9, 6)
        yellow = [day["yellow"] for day in buffer.zones_ahead(10)]
        self.assertEqual(yellow[9], yellow[8] + 60)
        self.assert_foretold(buffer, 14)

    def test_a_coming_price_list_with_a_shorter_lead_time(self):
        buffer = self.steady(on_hand=150, red_zone_method="classic")
        self.change_price_list(buffer, 5, -3)
        self.assert_foretold(buffer, 16)

    def test_a_vendor_that_delivers_on_one_weekday(self):
        self.vendor.write({"group_rfq": "week", "group_on": "4"})
        orders = self.assert_foretold(self.steady(on_hand=100, when_short="wait"), 14)
        self.assertEqual({arrival.isoweekday() for _day, arrival, _ in orders}, {4})

    def test_the_red_zone_covers_the_wait_for_a_weekday_of_delivery(self):
        self.vendor.write({"group_rfq": "week", "group_on": "4"})
        buffer = self.steady(on_hand=300, red_zone_method="expected_cost")
        self.assertIsNone(next(plans(buffer, 120)).projected.runs_out())

    def test_a_classic_buffer_bridges_a_closure_and_dates_its_orders_after_it(self):
        past = self.env["product.adu.calculation.method"]._forecast_past_method()
        buffer = self.steady(adu_calculation_method=past.id, red_zone_method="classic")
        buffer.adu_calculation_method = self.env.ref(
            "ddmrp.adu_calculation_method_fixed"
        )
        buffer.adu_fixed = 10
        usual = buffer.top_of_yellow
        self.close(6, 15)
        self.assertGreaterEqual(buffer.top_of_yellow, usual + 100)
        orders = self.assert_foretold(buffer, 30)
        self.assertEqual(orders[0][:2], (self.TODAY, self.day(20)))
        self.assertEqual(
            buffer.purchase_line_ids.sorted("id")[0].order_id.date_order.date(),
            self.TODAY,
        )

    def test_the_vendor_for_small_orders_takes_longer(self):
        buffer = self.steady(on_hand=1)
        buffer.product_id.seller_ids.min_qty = 5000
        slow = self.vendor.copy()
        offer = {"partner_id": slow.id, "delay": 25, "price": 11, "sequence": 9}
        buffer.product_id.seller_ids = [Command.create(offer)]
        buffer.run_forecast()
        [planned, *_rest] = buffer.planned_orders(30)
        line = self.procure(buffer)
        line.order_id.button_confirm()
        self.assertEqual(
            (line.partner_id, line.date_planned.date()), (slow, self.day(25))
        )
        self.assertEqual(planned["arrival_date"], self.day(25))
        buffer.refresh_buffer()
        self.assertFalse(buffer.procure_recommended_qty)

    def test_the_order_list_and_the_plan_name_odoos_vendor_unit_and_price(self):
        buffer = self.steady(on_hand=1)
        first, second = buffer.product_id.seller_ids, self.vendor.copy()
        first.date_end = self.day(3)
        shared = {"partner_id": second.id, "delay": 10, "sequence": 9}
        shared["product_uom_id"] = self.env.ref("uom.product_uom_dozen").id
        buffer.product_id.seller_ids = [
            Command.create(
                {**shared, "price": 100, "discount": 10, "date_end": self.day(5)}
            ),
            Command.create({**shared, "price": 130, "date_start": self.day(6)}),
        ]
        buffer.refresh_buffer()
        [listed] = order_lists(buffer)[0]["orders"][0].lines
        self.env["ddmrp.forecast.plan"].create({"buffer_ids": buffer.ids}).action_plan()
        planned = self.env["ddmrp.forecast.plan.line"].search(
            [("buffer_id", "=", buffer.id)], limit=1
        )
        line = self.procure(buffer)
        real = (line.partner_id, line.product_uom_id, line.product_qty)
        self.assertEqual((line.partner_id, line.price_unit_discounted), (second, 90))
        self.assertEqual((listed.source, listed.unit, listed.quantity), real)
        self.assertEqual(listed.value, line.price_subtotal)
        self.assertEqual(
            (planned.partner_id, planned.vendor_uom_id, planned.vendor_quantity), real
        )
        self.assertEqual(planned.offer_id.price, 100)

    def test_whole_batches_are_recommended_planned_and_made(self):
        product = self.make_product()
        product.seller_ids.unlink()
        bill = {"produce_delay": 5, "enable_batch_size": True, "batch_size": 400}
        self.env["mrp.bom"].create(
            {"product_tmpl_id": product.product_tmpl_id.id, **bill}
        )
        profile = self.make_profile("replenish", "manufactured")
        buffer = self.steady(on_hand=1, product=product, buffer_profile_id=profile.id)
        self.assertEqual(buffer.procure_recommended_qty, 400)
        self.assertEqual(
            {quantity for _day, quantity in self.planned(buffer, 200)}, {400}
        )
        self.procure(buffer)
        self.assertEqual(buffer.mrp_production_ids.mapped("product_qty"), [400])

    def test_a_changed_expected_arrival_counts_until_the_receipt_is_moved(self):
        buffer = self.steady(on_hand=55)
        order = self.buy(buffer, 500, 4)

        def runs_out():
            buffer.run_forecast()
            return "runs_out" in buffer.exception_ids.mapped("kind")

        self.assertFalse(runs_out())
        order.order_line.date_planned += timedelta(5)
        self.assertTrue(runs_out())
        order.picking_ids.scheduled_date += timedelta(1)
        self.assertFalse(runs_out())

    def test_the_last_order_warns_of_what_a_minimum_leaves_over(self):
        buffer = self.steady(on_hand=100, procure_min_qty=720)
        buffer.approval = "review"
        buffer.demand_end_date = self.day(29)
        self.assertIn("About 200 are still needed", buffer.last_order_advice)
        self.assertIn("makes that 720, so about 520", buffer.last_order_advice)
        self.assertEqual(buffer.zones_ahead(40)[-1]["adu"], 0)

    def test_nothing_is_ordered_long_before_a_launch_and_the_shelf_is_full_for_it(self):
        buffer = self.steady(on_hand=1, red_zone_method="expected_cost")
        self.set_on_hand(buffer, 0)
        buffer.demand_launch_date = self.day(40)
        self.assertEqual((buffer.top_of_green, buffer.procure_recommended_qty), (0, 0))
        early = [
            o for o in buffer.planned_orders(60) if o["arrival_date"] <= self.day(40)
        ]
        self.assertEqual(buffer.adu, 0)
        self.assertGreaterEqual(early[0]["order_date"], self.day(23))
        self.assertGreaterEqual(sum(order["quantity"] for order in early), 150)

    def test_a_classic_buffer_says_how_little_a_near_launch_does(self):
        buffer = self.make_buffer(adu_calculation_method=self.fixed.id)
        self.assertFalse(buffer.launch_note)
        buffer.with_user(self.maintainer).demand_launch_date = self.day(5)
        self.assertIn("not forecast", buffer.launch_note)
        buffer.adu_calculation_method = self.auto
        self.assertFalse(buffer.launch_note)

    def test_a_buffer_with_another_product_has_no_plan(self):
        buffer = self.steady()
        self.env["ddmrp.forecast.plan"].create({"buffer_ids": buffer.ids}).action_plan()
        lines, own = (
            self.env["ddmrp.forecast.plan.line"],
            [("buffer_id", "=", buffer.id)],
        )
        self.assertTrue(lines.search(own))
        buffer.product_id = self.make_product()
        self.assertFalse(lines.search(own))

    def test_the_schedule_begins_with_todays_zones_and_refuses_bad_days(self):
        buffer = self.steady(red_zone_method="expected_cost")
        rows = buffer.with_user(self.maintainer).zones_ahead()
        today = {"buffer_id": buffer.id, "date": self.TODAY, "adu": 10, "yellow": 100}
        self.assertEqual(len(rows), 365)
        self.assertEqual(
            rows[0],
            {**today, "red": buffer.red_zone_qty, "green": buffer.green_zone_qty},
        )
        for days in (0, 2.5, "7", 5000):
            with self.assertRaisesRegex(UserError, "whole days"):
                buffer.zones_ahead(days)


@tagged("post_install", "-at_install", "apps")
class TestPlanWithApps(PlanCase):
    def test_goods_that_are_bought_for_one_sale_change_neither_net_flow_nor_plan(self):
        buffer = self.steady()
        before = buffer.net_flow_position, self.planned(buffer, 60)
        route = self.warehouse.mto_pull_id.route_id
        route.write({"active": True, "sale_selectable": True})
        line = {
            "product_id": buffer.product_id.id,
            "product_uom_qty": 500,
            "route_ids": route.ids,
        }
        self.env["sale.order"].create(
            {
                "partner_id": self.vendor.id,
                "warehouse_id": self.warehouse.id,
                "order_line": [Command.create(line)],
            }
        ).action_confirm()
        order = self.env["purchase.order"].search(
            [("product_id", "=", buffer.product_id.id)]
        )
        for step in (order.button_confirm, lambda: order.picking_ids.button_validate()):
            step()
            buffer.refresh_buffer()
            self.assertEqual(
                (buffer.net_flow_position, self.planned(buffer, 60)), before
            )
        self.assertEqual(order.order_line.qty_received, 500)

    def test_nor_do_goods_that_are_made_for_one_sale(self):
        product = self.make_product()
        product.seller_ids.unlink()
        part = Command.create({"product_id": self.make_product().id})
        bill = {"produce_delay": 5, "bom_line_ids": [part]}
        self.env["mrp.bom"].create(
            {"product_tmpl_id": product.product_tmpl_id.id, **bill}
        )
        profile = self.make_profile("replenish", "manufactured")
        buffer = self.steady(product=product, buffer_profile_id=profile.id)
        before = buffer.adu, buffer.net_flow_position, self.planned(buffer, 60)
        route = self.warehouse.mto_pull_id.route_id
        route.write({"active": True, "sale_selectable": True})
        line = {
            "product_id": product.id,
            "product_uom_qty": 500,
            "route_ids": route.ids,
        }
        self.env["sale.order"].create(
            {
                "partner_id": self.vendor.id,
                "warehouse_id": self.warehouse.id,
                "commitment_date": self.day(4),
                "order_line": [Command.create(line)],
            }
        ).action_confirm()
        made = self.env["mrp.production"].search([("product_id", "=", product.id)])
        self.assertEqual((made.product_qty, made.state), (500, "confirmed"))
        buffer.run_forecast()
        self.assertEqual(
            (buffer.adu, buffer.net_flow_position, self.planned(buffer, 60)), before
        )

    def test_subcontracted_goods_take_their_subcontractors_days(self):
        product = self.make_product()
        bill = {"type": "subcontract", "subcontractor_ids": self.vendor.ids}
        self.env["mrp.bom"].create(
            {"product_tmpl_id": product.product_tmpl_id.id, **bill}
        )
        profile = self.make_profile("replenish", "manufactured")
        buffer = self.steady(on_hand=1, product=product, buffer_profile_id=profile.id)
        self.assertEqual((buffer.dlt, buffer.yellow_zone_qty), (10, 100))
        self.assertEqual(buffer.planned_orders(5)[0]["arrival_date"], self.day(10))
