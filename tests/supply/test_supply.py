"""The real lead time of purchases, and what a buffer makes of it."""

from odoo import Command
from odoo.exceptions import AccessError
from odoo.tests import new_test_user, tagged

from ...models.monitoring.findings import wrong_lead_time
from ...models.results.profile import ensure_profiles, refresh_profiles
from ...models.runs.due import due_buffers
from ...models.runs.nightly import refresh_due_profiles
from ...models.supply.lead_time import LeadTime, read_supply_values
from ..common import MAINTAINER
from ..supply_flows import SupplyCase


@tagged("post_install", "-at_install")
class TestPurchaseLeadTime(SupplyCase):
    def setUp(self):
        super().setUp()
        with self.on(400):
            self.product = self.make_product()
        self.buffer = self.make_buffer(self.product)

    def add_vendor(self, days_ago=400, **values):
        vendor = self.env["res.partner"].create({"name": "Second"})
        offer = {"partner_id": vendor.id, "delay": 30, "sequence": 5, **values}
        with self.on(days_ago):
            self.product.seller_ids = [Command.create(offer)]
        return vendor

    def test_a_moved_expected_arrival_hides_no_lateness(self):
        for number, takes in enumerate((10, 24, 17, 45)):
            placed = 300 - 50 * number
            line = self.order(self.product, placed).order_line
            line.date_planned = self.days_ago(placed - takes)
            self.validate(line.move_ids, placed - takes)
        self.assertEqual(self.measured(self.buffer), [10, 24, 17, 45])
        self.assertEqual(self.lateness(self.buffer)[0], 14)

    def test_a_script_that_leaves_no_first_date_hides_no_lateness(self):
        for placed, takes in ((300, 30), (200, 120)):
            order = self.request(self.product, date_order=self.days_ago(placed))
            order.button_confirm()
            order.date_approve = self.days_ago(placed)
            order.order_line.date_planned = self.days_ago(placed - takes)
            self.finish(order.order_line.move_ids, self.days_ago(placed - takes))
        self.assertEqual(self.measured(self.buffer), [30, "ahead"])

    def test_a_later_date_on_most_orders_is_what_the_vendor_needs(self):
        def buy_with_later_date(*days_ago):
            for day in days_ago:
                with self.on(day):
                    order = self.request(
                        self.product, line={"date_planned": self.days_ago(-30)}
                    )
                    order.button_confirm()
                self.validate(order.order_line.move_ids, day - 30)

        self.buy(self.product, [10])
        buy_with_later_date(200)
        self.assertEqual(self.measured(self.buffer), [10, "ahead"])
        buy_with_later_date(150, 100)
        self.assertEqual(self.measured(self.buffer), [10, 30, 30, 30])

    def test_a_rescheduled_receipt_is_not_taken_for_an_order_placed_ahead(self):
        order = self.order(self.product, 100)
        self.env.cr.flush()
        order.order_line.date_planned = self.days_ago(50)
        receipt = order.picking_ids.with_context(tracking_disable=False)
        receipt.scheduled_date = self.days_ago(50)
        self.env.cr.flush()
        self.validate(order.order_line.move_ids, 50)
        self.assertEqual(self.measured(self.buffer), [50])

    def test_the_call_offs_of_a_blanket_order_are_left_out(self):
        with self.on(200):
            order = self.request(self.product)
            for days in (60, 120):
                due = {"date_planned": self.days_ago(-days), "order_id": order.id}
                order.order_line[0].copy(due)
            order.button_confirm()
        for line, day in zip(order.order_line, (188, 140, 80), strict=True):
            self.validate(line.move_ids, day)
        self.assertEqual(self.measured(self.buffer), [12, "ahead", "ahead"])
        refresh_profiles(self.buffer)
        self.assertIn("far ahead: 2", self.buffer.supply_summary)

    def call_off(self, placed, *waits, late=0):
        """Order a line for each wait, in days. Each comes ``late`` days after its date."""
        with self.on(placed):
            order = self.request(
                self.product, line={"date_planned": self.days_ago(-waits[0])}
            )
            for days in waits[1:]:
                due = {"date_planned": self.days_ago(-days), "order_id": order.id}
                order.order_line[0].copy(due)
            order.button_confirm()
        for line, days in zip(order.order_line, waits, strict=True):
            (order.order_line - line).move_ids.filtered(
                lambda move: move.state != "done"
            ).quantity = 0
            self.validate(line.move_ids, placed - days - late)

    def test_a_call_off_is_late_only_after_its_own_day(self):
        self.call_off(200, 10, 17, 24, late=2)
        self.call_off(100, 10, 17, 24, 31)
        self.assertEqual(self.measured(self.buffer), [12] * 3 + [10] * 3 + ["ahead"])

    def test_later_dates_are_the_buyers_while_the_vendor_keeps_its_lead_time(self):
        for placed, wait in ((200, 17), (170, 22), (140, 19), (110, 10), (80, 20)):
            self.call_off(placed, wait)
        self.assertEqual(self.lateness(self.buffer), (0, 0))
        self.assertEqual(self.measured(self.buffer), [10] * 5)

    def test_a_short_postponement_of_both_dates_hides_no_lateness(self):
        self.product.seller_ids.delay = 3
        order = self.order(self.product, 100)
        self.env.cr.flush()
        order.order_line.date_planned = self.days_ago(91)
        receipt = order.picking_ids.with_context(tracking_disable=False)
        receipt.scheduled_date = self.days_ago(91)
        self.env.cr.flush()
        self.validate(order.order_line.move_ids, 91)
        self.assertEqual(self.measured(self.buffer), [9])

    def test_rejected_goods_arrive_with_their_exchange(self):
        for placed, rejected in ((200, 10), (100, 4)):
            line = self.order(self.product, placed).order_line
            receipt = self.validate(line.move_ids, placed - 10).picking_id
            wizard = self.env["stock.return.picking"].create({"picking_id": receipt.id})
            wizard.product_return_moves.quantity = rejected
            back = receipt.browse(wizard.action_create_exchanges()["res_id"])
            self.validate(back.move_ids, placed - 12)
            self.validate(back.return_ids.move_ids, placed - 30)
        self.assertEqual(self.measured(self.buffer), [30, 18])

    def test_rejected_goods_arrive_when_they_are_sent_again(self):
        receipt = self.validate(self.order(self.product, 100).order_line.move_ids, 90)
        returned = self.validate(self.send_back(receipt, 87), 87)
        self.assertEqual(self.measured(self.buffer), [])
        self.validate(self.send_back(returned, 75), 75)
        self.assertEqual(self.measured(self.buffer), [25])

    def test_goods_rejected_after_the_putaway_had_not_arrived(self):
        self.warehouse.reception_steps = "two_steps"
        receipt = self.validate(self.order(self.product, 100).order_line.move_ids, 90)
        putaway = self.validate(receipt.move_dest_ids, 90)
        self.validate(self.send_back(putaway, 88), 88)
        returned = self.validate(self.send_back(receipt, 88), 88)
        self.validate(self.send_back(returned, 70), 70)
        self.assertEqual(self.measured(self.buffer), [30])

    def test_a_request_waits_on_the_buffers_time_only_if_the_buffer_raised_it(self):
        self.product.route_ids = self.warehouse.buy_pull_id.route_id
        with self.on(100):
            self.replenish(self.buffer)
            raised = self.buffer.purchase_line_ids.order_id
        with self.on(70):
            typed = self.request(self.product)
        for order, day in ((raised, 96), (typed, 40)):
            with self.on(day):
                order.button_confirm()
            self.validate(order.order_line.move_ids, day - 10)
        self.assertEqual(self.measured(self.buffer), [14, 10])

    def test_a_line_added_later_is_measured_from_then(self):
        order = self.order(self.make_product("Other"), 100)
        with self.on(60):
            line = {"product_id": self.product.id, "date_planned": self.days_ago(-10)}
            order.order_line = [Command.create(line)]
        self.validate(order.order_line.move_ids, 49)
        self.assertEqual(self.measured(self.buffer), [11])

    def test_an_order_entered_with_its_receipt_needs_a_typed_date(self):
        for day, values in ((100, {}), (50, {"date_order": self.days_ago(62)})):
            order = self.order(self.product, day, **values)
            self.validate(order.order_line.move_ids, day)
        self.assertEqual(self.measured(self.buffer), ["afterwards", 12])

    def test_parts_are_weighted_and_a_later_return_changes_nothing(self):
        line = self.order(self.product, 100).order_line
        first = self.validate(line.move_ids, 90, quantity=2)
        self.assertEqual(self.measured(self.buffer), ["open"])
        self.validate(line.move_ids, 80)
        self.assertEqual(self.measured(self.buffer), [18])
        returned = self.validate(self.send_back(first, 50), 50)
        self.validate(self.send_back(returned, 20), 20)
        self.assertEqual(self.measured(self.buffer), [18])

    def test_goods_are_available_after_the_quality_check(self):
        self.warehouse.reception_steps = "three_steps"
        move = self.validate(self.order(self.product, 100).order_line.move_ids, 90)
        move = self.validate(move.move_dest_ids, 89)
        self.assertEqual(self.measured(self.buffer), [])
        self.validate(move.move_dest_ids, 84)
        self.assertEqual(self.measured(self.buffer), [16])

    def test_goods_refused_at_the_dock_arrive_with_their_replacement(self):
        self.warehouse.reception_steps = "two_steps"
        receipt = self.validate(self.order(self.product, 100).order_line.move_ids, 90)
        receipt.move_dest_ids._action_cancel()
        returned = self.validate(self.send_back(receipt, 89), 89)
        again = self.validate(self.send_back(returned, 75), 75)
        # Odoo links no putaway to a replacement, so its receipt is the last known step.
        self.assertEqual(again.location_dest_id, self.warehouse.wh_input_stock_loc_id)
        self.assertEqual(self.measured(self.buffer), [25])

    def test_an_exchange_of_goods_that_had_arrived_is_no_late_part(self):
        line = self.order(self.product, 100).order_line
        receipt = self.validate(line.move_ids, 90)
        wizard = self.env["stock.return.picking"].create(
            {"picking_id": receipt.picking_id.id}
        )
        wizard.product_return_moves.quantity = 5
        wizard.action_create_exchanges()
        self.assertEqual(len(self.validate(line.move_ids, 30)), 2)
        self.assertEqual(self.measured(self.buffer), [10])

    def test_days_are_those_of_the_warehouse(self):
        order = self.order(self.product, 100, hour=15)
        self.validate(order.order_line.move_ids, 89, hour=1)
        self.assertEqual(self.measured(self.buffer), [11])
        self.warehouse.forecast_tz = "America/New_York"
        self.assertEqual(self.measured(self.buffer), [10])

    def test_a_branch_is_the_same_vendor_and_a_one_off_source_is_not(self):
        branch = self.vendor.create({"name": "North", "parent_id": self.vendor.id})
        self.buy(self.product, [12], vendor=branch)
        self.buy(self.product, [2], first=100, vendor=self.add_vendor())
        self.assertEqual(self.measured(self.buffer), [12, "other_source"])

    def test_orders_too_small_for_the_first_vendor_follow_the_second(self):
        self.product.seller_ids.min_qty = 1000
        slow = self.add_vendor()
        self.buy(self.product, [30], vendor=slow)
        self.assertEqual((self.buffer.dlt, self.lateness(self.buffer)), (10, (20, 0)))
        self.assertIn("Orders go to Second", self.buffer.supply_summary)
        self.buy(self.product, [32, 32, 34], first=200, vendor=slow)
        self.assertEqual(self.lateness(self.buffer)[0], 22)

    def test_the_vendor_that_buyers_keep_choosing_counts_until_the_list_changes(self):
        self.buy(self.product, [30] * 4, vendor=self.add_vendor())
        self.assertEqual(self.lateness(self.buffer), (20, 0))
        with self.on(1):
            self.product.seller_ids[0].sequence = 0
        self.assertEqual(self.lateness(self.buffer), (0, 0))

    def test_a_new_vendor_does_not_inherit_the_lateness_of_the_old(self):
        self.buy(self.product, [20] * 4)
        self.assertEqual(self.lateness(self.buffer), (10, 0))
        new = self.add_vendor(days_ago=1, sequence=0, delay=5)
        other = self.make_product("Other", lead_time=20)
        other.seller_ids.partner_id = new
        self.buy(other, [23] * 4, vendor=new)
        self.buffer._forecast_invalidate()
        self.assertEqual(LeadTime(self.buffer).lateness(), (0, 0))
        # The next night measures it again, without waiting for the week to end.
        with self.enter_registry_test_mode(), self.registry.cursor() as cr:
            refresh_due_profiles(self.buffer.with_env(self.env(cr=cr)))
        self.env.invalidate_all()
        self.assertEqual(LeadTime(self.buffer).lateness(), (3, 0))

    def test_few_orders_borrow_the_lateness_of_the_vendors_other_products(self):
        self.buy(self.make_product("Slow", lead_time=40), [46, 46, 46])
        self.assertEqual(self.lateness(self.buffer), (0, 0))
        self.buy(self.product, [16], first=100)
        self.assertEqual(self.lateness(self.buffer), (6, 0))
        self.assertEqual(self.measured(self.buffer), ["borrowed"] * 3 + [16])
        self.assertIsNone(wrong_lead_time(self.buffer))

    def test_a_wrong_lead_time_is_reported_and_its_correction_counts_once(self):
        self.add_demand(self.buffer, self.noisy())
        self.buffer.red_zone_method = "expected_cost"
        self.buy(self.product, [20] * 4)
        self.buffer.run_forecast()
        found = self.buffer.exception_ids.filtered(lambda e: e.kind == "lead_time")
        self.assertIn("took 20 days, but the zones assume 10", found.finding)
        self.assertIn("Orders Measured", found.advice)
        reorder_level = self.buffer.top_of_yellow
        self.product.seller_ids.delay = 20
        self.buffer._forecast_invalidate()
        self.assertEqual(LeadTime(self.buffer).lateness(), (0, 0))
        # The replay adds the stored delays to the lead time on file.
        ensure_profiles(self.buffer)
        self.assertEqual(self.buffer.supply_delays, [0] * 4)
        self.buffer.run_forecast()
        self.assertEqual(found.state, "cleared")
        self.assertAlmostEqual(self.buffer.top_of_yellow / reorder_level, 1, delta=0.1)

    def test_extra_lead_time_covers_lateness_and_early_supply_lowers_nothing(self):
        self.buy(self.product, [15, 16, 16, 17])
        self.assertEqual(self.lateness(self.buffer), (6, 0.82))
        for extra, late in ((4, (2, 0.82)), (30, (0, 0))):
            self.buffer.extra_lead_time = extra
            self.assertEqual(LeadTime(self.buffer).lateness(), late)
            self.assertIsNone(wrong_lead_time(self.buffer))
        self.product.seller_ids.delay = 40
        self.buffer._forecast_invalidate()
        found = wrong_lead_time(self.buffer)
        self.assertEqual(found["code"], "lead_time_shorter")

    def test_one_forgotten_order_is_capped_and_is_no_exception(self):
        self.buy(self.product, [250, 10, 10, 10, 10])
        self.assertEqual(self.lateness(self.buffer)[0], 6)
        self.assertIsNone(wrong_lead_time(self.buffer))

    def test_a_receipt_makes_no_buffer_due_before_the_weekly_refresh(self):
        self.add_demand(self.buffer, self.noisy())
        self.buy(self.product, [10, 12, 14, 16])
        self.buffer.run_forecast()
        self.buy(self.product, [25], first=25)
        ensure_profiles(self.buffer)
        self.assertFalse(due_buffers(self.buffer))
        refresh_profiles(self.buffer)
        self.assertEqual(due_buffers(self.buffer), self.buffer)

    def test_queries_do_not_grow_with_the_buffers(self):
        buffers = self.buffer.union(*(self.make_buffer() for _ in range(4)))
        for buffer in buffers:
            self.buy(buffer.product_id, [12])

        def read(ids):
            self.env.invalidate_all()
            before = self.env.cr.sql_log_count
            values = read_supply_values(buffers.browse(ids))
            return self.env.cr.sql_log_count - before, values[ids[0]]

        read(buffers.ids)
        self.assertEqual(read(buffers.ids), read(buffers.ids[:2]))

    def test_a_planner_opens_the_orders_and_nobody_else_reads_the_list(self):
        self.buy(self.product, [12])
        action = self.buffer.with_user(self.maintainer).action_view_supply_orders()
        lines = self.env[action["res_model"]].with_user(self.maintainer)
        line = lines.search(action["domain"])
        order = self.buffer.purchase_line_ids.order_id
        self.assertEqual((line.name, line.source), (order.name, "Vendor"))
        self.assertEqual(line.action_open_order()["res_id"], order.id)
        colleague = new_test_user(self.env, "colleague", groups=MAINTAINER)
        clerk = new_test_user(self.env, "clerk", groups="base.group_user")
        for refused in (
            line.with_user(colleague).action_open_order,
            self.buffer.with_user(clerk).action_view_supply_orders,
            lambda: line.write({"order_model": "res.users"}),
        ):
            with self.assertRaises(AccessError):
                refused()
