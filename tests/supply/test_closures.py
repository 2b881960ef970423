"""Closures of vendors and factories, and a vendor's page."""

from odoo.exceptions import AccessError, ValidationError
from odoo.tests import new_test_user, tagged

from ..plan_case import PlanCase
from ..supply_flows import SupplyCase


@tagged("post_install", "-at_install")
class TestClosures(PlanCase):
    def test_zones_rise_in_time_and_fall_again_under_every_rule(self):
        rules = self.env["stock.buffer"]._fields["red_zone_method"].get_values(self.env)
        buffers = self.env["stock.buffer"].union(
            *(self.steady(red_zone_method=rule) for rule in rules),
            self.steady(buffer_profile_id=self.make_profile("min_max").id),
        )
        usual = {b: (b.top_of_yellow, b.top_of_green) for b in buffers}
        rates = [b.forecast_result_id.rates for b in buffers]
        self.close(30, 49)
        self.assertEqual([b.forecast_result_id.rates for b in buffers], rates)
        for step, least in ((5, 0), (14, 200), (29, 200), (40, 90), (50, 0)):
            for buffer in buffers:
                with (
                    self.on(step),
                    self.subTest(step=step, rule=buffer.red_zone_method),
                ):
                    buffer.refresh_buffer()
                    added = buffer.top_of_yellow - usual[buffer][0]
                    self.assertTrue(least <= added <= 1.5 * least, added)
                    self.assertAlmostEqual(
                        buffer.top_of_green - usual[buffer][1], added
                    )
                    self.assertAlmostEqual(buffer.closure_qty, added)
                    self.assertEqual(buffer.adu, 10)

    def test_the_plan_orders_earlier_as_ddmrp_then_does_and_nothing_runs_out(self):
        buffer = self.steady()
        usual = self.planned(buffer, 12)
        self.close(20, 39)
        planned = buffer.planned_orders(52)
        early = sum(quantity for _day, quantity in self.planned(buffer, 12))
        self.assertGreater(early, sum(quantity for _day, quantity in usual) + 150)

        def arrival(step):
            return step + 10 if not 10 <= step < 40 else min(step + 30, 49)

        for order in planned:
            step = (order["order_date"] - self.TODAY).days
            self.assertEqual(order["arrival_date"], self.day(arrival(step)))
        recommended, lowest = self.live_through(buffer, 52, arrival)
        self.assertEqual(
            [(o["order_date"], o["quantity"]) for o in planned], recommended
        )
        self.assertGreater(lowest, 0)

    def test_a_closure_needs_no_new_result_and_can_be_taken_back(self):
        buffer = self.steady(red_zone_method="days_of_cover")
        buffer.approval = "review"
        usual, result = buffer.top_of_yellow, buffer.forecast_result_id
        closure = self.close(12, 20)
        self.assertEqual(buffer.forecast_result_id, result)
        self.assertFalse(buffer.held_result_id)
        self.assertEqual(buffer.source_closures, [["2026-06-15", "2026-06-23"]])
        self.assertGreater(buffer.procure_recommended_qty, 90)
        buffer.run_forecast()
        self.assertEqual(buffer.forecast_result_id.old_top_of_yellow, usual)
        closure.partner_id = self.vendor.copy()
        self.assertEqual(buffer.top_of_yellow, usual)
        closure.partner_id = self.vendor
        self.assertGreater(buffer.top_of_yellow, usual)
        closure.unlink()
        self.assertEqual((buffer.top_of_yellow, buffer.closure_qty), (usual, 0))

    def test_a_factory_closure_reaches_only_what_is_made_there(self):
        product = self.make_product()
        self.env["mrp.bom"].create(
            {"product_tmpl_id": product.product_tmpl_id.id, "produce_delay": 5}
        )
        profile = self.make_profile("replenish", "manufactured")
        made = self.steady(product=product, buffer_profile_id=profile.id)
        bought = self.steady()
        self.close(8, 14, warehouse_id=self.warehouse.id)
        self.assertGreaterEqual(made.closure_qty, 70)
        self.assertFalse(bought.closure_qty)

    def test_a_closure_stocks_nothing_beyond_a_products_end(self):
        buffer = self.steady(on_hand=100)
        buffer.demand_end_date = self.day(24)
        self.close(12, 22)
        self.assertEqual(buffer.top_of_green, 250)
        with self.on(4):
            buffer.refresh_buffer()
            self.assertEqual(buffer.procure_recommended_qty, 0)
            self.assertIn("too late", buffer.last_order_advice)

    def test_bad_closures_are_refused(self):
        both = {"partner_id": self.vendor.id, "warehouse_id": self.warehouse.id}
        for text, days, values in (
            ("before it begins", (5, 4), {}),
            ("a year at most", (0, 400), {}),
            ("either a vendor", (1, 2), both),
            ("either a vendor", (1, 2), {"partner_id": False}),
        ):
            with self.assertRaisesRegex(ValidationError, text), self.cr.savepoint():
                self.close(*days, **values)

    def test_rights_and_companies(self):
        buffer = self.steady()
        other = self.env["res.company"].create({"name": "Other"})
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        closure = self.close(100, 101)
        foreign = closure.sudo().copy({"company_id": other.id, "date_from": self.TODAY})
        buffer.run_forecast()
        self.assertFalse(buffer.closure_qty)
        self.assertEqual(closure.with_user(worker).search([]), closure)
        for refused in (closure.with_user(worker), foreign.with_user(self.maintainer)):
            with self.assertRaises(AccessError):
                refused.unlink()


@tagged("post_install", "-at_install", "apps")
class TestSubcontractor(PlanCase):
    def test_its_closure_counts_and_that_of_our_factory_does_not(self):
        product = self.make_product()
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": product.product_tmpl_id.id,
                "type": "subcontract",
                "subcontractor_ids": self.vendor.ids,
            }
        )
        profile = self.make_profile("replenish", "manufactured")
        buffer = self.steady(
            product=product, buffer_profile_id=profile.id, extra_lead_time=10
        )
        self.close(8, 14, warehouse_id=self.warehouse.id)
        self.assertFalse(buffer.closure_qty)
        self.close(8, 14)
        self.assertGreaterEqual(buffer.closure_qty, 70)


@tagged("post_install", "-at_install")
class TestVendorPage(SupplyCase):
    def test_the_days_of_a_past_closure_are_not_lateness(self):
        buffer = self.make_buffer()
        self.buy(buffer.product_id, [12, 22, 10, 10])
        # The second order waited for 12 days. The last was on its way already.
        for first, last in ((275, 264), (233, 231)):
            self.env["ddmrp.forecast.closure"].create(
                {
                    "name": "Holiday",
                    "partner_id": self.vendor.id,
                    "date_from": self.days_ago(first).date(),
                    "date_to": self.days_ago(last).date(),
                }
            )
        self.assertEqual(self.measured(buffer), [12, 10, 10, 10])
        page = self.vendor.with_user(self.maintainer)
        self.assertIn("Late orders: 1 of", page.ddmrp_lead_time_summary)

    def test_a_vendor_that_supplied_a_warehouse_that_is_now_archived(self):
        old = self.env["stock.warehouse"].create({"name": "Old", "code": "OLD"})
        self.buy(self.make_buffer().product_id, [12], picking_type_id=old.in_type_id.id)
        self.env["stock.quant"].search([("warehouse_id", "=", old.id)]).sudo().unlink()
        old.action_archive()
        self.assertIn("took 12 days", self.vendor.ddmrp_lead_time_summary)

    def test_a_vendors_page_shows_its_lateness_and_what_that_costs(self):
        buffer = self.sized_buffer()
        page = self.vendor.with_user(self.maintainer)
        self.assertIn("No order from this vendor", page.ddmrp_lead_time_summary)
        self.buy(buffer.product_id, [16] * 4)
        buffer.run_forecast()
        page.invalidate_recordset()
        text = page.ddmrp_lead_time_summary
        self.assertIn("promised 10 days and took 16 days. Late orders: 4 of", text)
        # Six more days of about 10 units at 10 each, and more safety stock.
        text = page.action_show_ddmrp_lateness_cost()["params"]["message"]
        self.assertRegex(text, r"hold about \D*[5-9]\d0 more stock")
