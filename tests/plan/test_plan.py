"""The purchase plan, its exceptions and the vendor's schedule."""

from datetime import datetime, time
from unittest.mock import patch

from lxml import html

from odoo import Command
from odoo.exceptions import AccessError, UserError
from odoo.tests import new_test_user, tagged

from ...models.plan.projection import plans
from ..plan_case import PlanCase


@tagged("post_install", "-at_install")
class TestPlannedOrders(PlanCase):
    def test_the_first_orders_are_those_that_ddmrp_then_recommends(self):
        for values in (
            {"qty_multiple": 25},
            {"red_zone_method": "expected_cost", "procure_min_qty": 80},
            {
                "buffer_profile_id": self.make_profile("min_max").id,
                "when_short": "wait",
            },
        ):
            with self.subTest(values):
                buffer = self.steady(on_hand=140, **values)
                planned = self.planned(buffer, 20)
                self.assertGreaterEqual(len(planned), 2)
                self.assertEqual(planned, self.live_through(buffer, 20)[0])

    def test_the_rest_after_the_largest_batches_is_rounded_up_too(self):
        buffer = self.steady(on_hand=1, procure_max_qty=40, procure_min_qty=30)
        wizards = self.env["make.procurement.buffer"].with_context(
            active_model="stock.buffer", active_ids=buffer.ids
        )
        raised = 0
        for on_hand, multiple in ((140, 0), (105, 0), (150, 25), (20, 12), (145, 5)):
            buffer.qty_multiple = multiple
            self.set_on_hand(buffer, on_hand)
            buffer.refresh_buffer()
            bought = sum(wizards.create({}).item_ids.mapped("qty"))
            self.assertEqual(self.planned(buffer, 1), [(self.TODAY, bought)])
            raised += bought > buffer.procure_recommended_qty
        self.assertGreaterEqual(raised, 2)

    def test_todays_order_with_open_supply_and_demand(self):
        self.company.ddmrp_qty_multiple_tolerance = 30
        buffer = self.steady(on_hand=90, order_spike_horizon=10)
        ship = self.env["stock.move"].create

        def book(quantity, step):
            when = datetime.combine(self.day(step), time(8))
            ship(self.move_values(buffer, quantity, date=when))._action_confirm(False)

        for name, change in {
            "confirmed": lambda: self.buy(buffer, 20, 4),
            "beyond the lead time": lambda: self.buy(buffer, 500, 40),
            "requested": lambda: self.buy(buffer, 15, 10, confirm=False),
            "overdue demand": lambda: book(7, -2),
            "a spike": lambda: book(300, 6),
            "a small order": lambda: book(3, 4),
            "negative stock": lambda: self.set_on_hand(buffer, -50),
            "a multiple": lambda: buffer.write({"qty_multiple": 100}),
            "its tolerance": lambda: buffer.write({"qty_multiple": 500}),
        }.items():
            with self.subTest(name):
                change()
                buffer.refresh_buffer()
                expected = (self.TODAY, buffer.procure_recommended_qty)
                self.assertEqual(self.planned(buffer, 30)[0], expected)

    def test_an_order_has_its_dates_and_value_and_is_not_placed(self):
        buffer = self.steady(on_hand=100)
        self.assertEqual(
            buffer.planned_orders(1),
            [
                {
                    "buffer_id": buffer.id,
                    "order_date": self.TODAY,
                    "arrival_date": self.day(10),
                    "quantity": 125,
                    "value": 1250,
                }
            ],
        )
        self.assertFalse(buffer.purchase_line_ids)
        for days in (0, 5000, "7", 1.5):
            with self.assertRaisesRegex(UserError, "whole days"):
                buffer.planned_orders(days)

    def test_orders_follow_the_forecast_and_stop_at_the_products_end(self):
        buffer = self.steady()
        usual = sum(quantity for _day, quantity in self.planned(buffer, 100))
        days = {"date_from": self.day(50), "date_to": self.day(69)}
        buffer.override_ids = [Command.create({"reason": "Sale", "percent": 1, **days})]
        buffer.run_forecast()
        more = sum(quantity for _day, quantity in self.planned(buffer, 100))
        self.assertAlmostEqual(more - usual, 200, delta=60)
        buffer.product_id.demand_end_date = self.day(40)
        buffer.run_forecast()
        self.assertLessEqual(buffer.planned_orders()[-1]["arrival_date"], self.day(40))
        self.assertEqual(sum(q for _day, q in self.planned(buffer, 365)), 410 - 200)

    def test_a_short_plan_is_the_start_of_a_long_one(self):
        buffer = self.steady()
        buffer.demand_end_date = self.day(38)
        year = self.planned(buffer, 365)
        self.assertEqual(self.planned(buffer, 30), year)

    def test_a_large_order_beyond_the_spike_horizon_is_bought_once(self):
        buffer = self.steady(order_spike_horizon=14, when_short="wait")
        usual = sum(quantity for _day, quantity in self.planned(buffer, 45))
        when = datetime.combine(self.day(40), time(8))
        move = self.env["stock.move"].create(self.move_values(buffer, 500, date=when))
        move._action_confirm(merge=False)._do_unreserve()
        more = sum(quantity for _day, quantity in self.planned(buffer, 45))
        self.assertAlmostEqual(more - usual, 500, delta=70)

    def test_a_transfer_in_two_steps_arrives_once(self):
        house = self.env["stock.warehouse"].create(
            {
                "name": "Shop",
                "code": "SHP",
                "calendar_id": False,
                "reception_steps": "two_steps",
                "resupply_wh_ids": self.warehouse.ids,
            }
        )
        product = self.make_product(route_ids=house.resupply_route_ids.ids)
        profile = self.make_profile("replenish", "distributed")
        buffer = self.steady(
            1, product=product, warehouse=house, buffer_profile_id=profile.id
        )
        wanted = buffer.procure_recommended_qty
        buffer.auto_procure = True
        buffer.refresh_buffer()
        projected = next(plans(buffer, 5)).projected
        self.assertEqual(sum(one.quantity for one in projected.case.orders), wanted)

    def test_a_buffer_without_a_forecast_orders_on_working_days(self):
        self.warehouse.calendar_id = self.env.ref("resource.resource_calendar_std")
        buffer = self.make_buffer(adu_calculation_method=self.fixed.id, adu_fixed=7)
        orders = self.planned(buffer, 365)
        self.assertLessEqual(max(day.weekday() for day, _quantity in orders), 4)
        self.assertAlmostEqual(sum(q for _day, q in orders), 7 * 261, delta=200)

    def test_looking_ahead(self):
        buffer = self.steady(on_hand=35)
        self.assertIn("stock runs out around 6 June", buffer.plan_summary)
        self.assertNotIn("Wagner", buffer.plan_summary)
        buffer.order_cost = 50
        self.set_on_hand(buffer, 1000)
        self.buy(buffer, 30, 5)
        buffer.invalidate_recordset()
        self.assertIn("would run out around September 2026", buffer.plan_summary)
        drawn = {one["label"]: one for one in buffer.plan_chart["series"]}
        self.assertEqual(drawn["Open order"]["y"], [30])
        self.assertEqual(drawn["Projected stock"]["y"][4:6], [950, 970])
        self.assertEqual(sum(drawn["Wagner-Whitin order"]["y"]), 3650 - 1030)


@tagged("post_install", "-at_install", "companions")
class TestReplacedProduct(PlanCase):
    def test_only_the_successor_orders_and_it_counts_what_is_left(self):
        old, new = self.steady(on_hand=60), self.steady(on_hand=30)
        old.replaced_by_id = new
        new.demand_product_ids = (old | new).product_id
        self.buy(old, 40, 3)
        when = datetime.combine(self.day(-1), time(8))
        move = self.env["stock.move"].create(self.move_values(old, 70, date=when))
        move._action_confirm(merge=False)._do_unreserve()
        (old | new).run_forecast()
        for buffer in (old, new):
            buffer.refresh_buffer()
        self.assertEqual(
            self.planned(old | new, 1), [(self.TODAY, new.procure_recommended_qty)]
        )
        self.assertFalse(old.planned_orders())


@tagged("post_install", "-at_install")
class TestPlanExceptions(PlanCase):
    def finding(self, buffer, kind):
        buffer.run_forecast()
        return buffer.exception_ids.filtered(lambda e: e.kind == kind).finding

    def test_the_order_to_hurry(self):
        buffer = self.steady(on_hand=35)
        self.buy(buffer, 10, 2)
        order = self.buy(buffer, 150, 9)
        self.assertIn(f"5 days before {order.name}", self.finding(buffer, "runs_out"))
        order.picking_ids.scheduled_date = datetime.combine(self.day(4), time(8))
        self.assertFalse(self.finding(buffer, "runs_out"))

    def test_stock_that_will_not_sell_and_who_needs_it(self):
        buffer = self.steady(on_hand=1700)
        self.assertFalse(self.finding(buffer, "excess"))
        self.buy(buffer, 400, 5)
        self.assertRegex(self.finding(buffer, "excess"), "300 Units.*3,000.*180 days.$")
        north = self.env["stock.warehouse"].create({"name": "North", "code": "N"})
        self.make_buffer(
            buffer.product_id, north, adu_calculation_method=self.fixed.id, adu_fixed=5
        ).refresh_buffer()
        self.assertIn("needed in North", self.finding(buffer, "excess"))
        self.company.ddmrp_excess_days = 365
        self.assertFalse(self.finding(buffer, "excess"))


@tagged("post_install", "-at_install", "apps")
class TestExpiry(PlanCase):
    def test_a_lot_that_expires_unsold(self):
        buffer = self.steady(on_hand=1)
        product = buffer.product_id
        product.write({"tracking": "lot", "use_expiration_date": True})
        when = datetime.combine(self.day(6), time(12))
        lot = self.env["stock.lot"].create(
            {"product_id": product.id, "expiration_date": when, "removal_date": when}
        )
        quants = self.env["stock.quant"]
        quants._update_available_quantity(product, self.stock, 100, lot_id=lot)
        buffer.run_forecast()
        self.assertRegex(buffer.exception_ids.finding, "40 Units.*400.*expire unsold")


@tagged("post_install", "-at_install")
class TestCompanyPlan(PlanCase):
    def dialog(self):
        return self.env["ddmrp.forecast.plan"].with_user(self.maintainer).create({})

    def test_the_plan_is_stored_in_the_background_and_replaced(self):
        buffers = self.steady() | self.steady(on_hand=50)
        broken = self.make_buffer(extra_lead_time=1e6)
        self.dialog().action_plan()
        dialog = self.dialog()
        with patch.object(type(self.env["ddmrp.forecast.chunk"]), "SIZE", 2):
            dialog.action_plan()
        self.assertEqual(dialog.state, "running")
        self.run_in_background()
        self.assertEqual(dialog.state, "done")
        self.assertIn("lead time can be", dialog.failures)
        mine = [("buffer_id", "in", (buffers | broken).ids)]
        lines = self.env["ddmrp.forecast.plan.line"].search(mine).grouped("kind")
        self.assertCountEqual(
            [(one.date, one.value) for one in lines["purchased"]],
            [(one["order_date"], one["value"]) for one in buffers.planned_orders()],
        )
        self.assertEqual(lines["purchased"].partner_id, self.vendor)
        self.assertEqual(len(lines["stock"]), 2 * 12)

    def test_a_first_plan_makes_a_simultaneous_one_start_again(self):
        """PostgreSQL refuses the second of two transactions that both write one row."""
        buffer = self.steady()

        def version():
            self.env.flush_all()
            self.env.cr.execute(
                "SELECT ctid FROM stock_buffer WHERE id = %s", buffer.ids
            )
            return self.env.cr.fetchone()

        before = version()
        self.dialog().action_plan()
        self.assertNotEqual(version(), before)

    def test_rights_and_companies(self):
        buffer = self.steady()
        action = self.dialog().action_plan()
        lines = self.env[action["res_model"]]
        other = self.env["res.company"].create({"name": "Other"})
        groups = "stock.group_stock_user"
        worker = new_test_user(self.env, "worker", groups=groups)
        outsider = new_test_user(self.env, "outsider", groups, company_id=other.id)
        self.assertTrue(buffer.with_user(worker).planned_orders())
        self.assertFalse(lines.with_user(outsider).search([]))
        menu = self.env.ref("ddmrp_forecast.action_open_plan")
        self.assertEqual(menu.with_user(worker).run()["res_model"], lines._name)
        self.assertEqual(menu.with_user(self.maintainer).run()["target"], "new")
        for refused in (
            buffer.with_user(outsider).planned_orders,
            lines.with_user(self.maintainer).search([]).unlink,
            lambda: self.env["ddmrp.forecast.plan"].with_user(worker).create({}),
        ):
            with self.assertRaises(AccessError):
                refused()

    def test_a_schedule_has_one_vendors_orders_and_no_values(self):
        product = self.make_product("<b>Bolt</b>", cost=77)
        product.seller_ids.product_code = "THEIRS-1"
        self.steady(on_hand=100, product=product)
        other = self.make_product("Nut")
        other.seller_ids.partner_id = self.vendor.copy()
        self.steady(product=other)
        self.dialog().action_plan()
        reports = self.env["ir.actions.report"].with_user(self.maintainer)
        name = "ddmrp_forecast.report_vendor_schedule"
        page = reports._render_qweb_html(name, self.vendor.ids)[0].decode()
        self.assertIn("[THEIRS-1] &lt;b&gt;Bolt", page)
        self.assertIn("125.00", page)
        self.assertNotIn("Nut", page)
        self.assertNotIn("9,625", page)
        _heads, bolts = html.fromstring(page).find_class("o_months")[0].iter("tr")
        planned = sum(
            order["quantity"] for order in product.buffer_ids.planned_orders()
        )
        self.assertEqual(sum(float(cell.text_content()) for cell in bolts[2:]), planned)

    def test_there_is_nothing_to_plan_without_buffers(self):
        self.env["stock.buffer"].search([]).active = False
        with self.assertRaisesRegex(UserError, "no buffers to plan"):
            self.dialog().action_plan()
