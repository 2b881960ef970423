"""What is suggested under each of a vendor's terms."""

from collections import Counter

from odoo.exceptions import ValidationError
from odoo.tests import tagged

from .buying_case import BuyingCase


@tagged("post_install", "-at_install")
class TestSuggestedOrder(BuyingCase):
    def test_without_terms_it_is_what_planning_shows(self):
        low, _full = self.item("Low", 100.5), self.item("Full", 200)
        self.assertEqual(self.suggested(), {low: low.procure_recommended_qty})
        self.assertEqual(self.vendor.suggested_order()[0]["value"], 1250)

    def test_a_minimum_is_filled_with_what_is_due_soonest_and_never_with_dead_stock(
        self,
    ):
        low, soon = self.item("Low", 80), self.item("Soon", 180)
        self.item("Later", 900)
        self.item("Dead", 1, adu=0)
        self.item("Ending", 150, demand_end_date=self.day(12))
        self.vendor.ddmrp_minimum_value = 3000
        order = self.suggested()
        self.assertEqual(set(order), {low, soon})
        self.assertEqual(sum(order.values()), 300)
        self.assertAlmostEqual(80 + order[low], 180 + order[soon], delta=8)

    def test_a_small_need_waits_for_a_large_minimum(self):
        self.item("Slow", 17, adu=1)
        self.item("Fast", 1500, adu=20)
        self.vendor.ddmrp_minimum_value = 20000
        self.assertEqual(self.suggested(), {})
        row = self.opened()
        self.assertEqual((row.status, row.value), ("wait", 60))
        row.action_fill()
        self.assertEqual((row.value, row.progress), (20000, 100))

    def test_a_minimum_out_of_reach_is_named(self):
        self.item("Low", 50)
        self.vendor.ddmrp_minimum_units = 5000
        row = self.rows()
        self.assertEqual((row.status, self.suggested()), ("blocked", {}))
        self.assertIn("would not sell", row.problem)
        self.assertEqual(row.action_mend()["res_id"], self.vendor.id)

    def test_a_container_is_filled_and_a_missing_volume_is_named(self):
        low, soon = self.item("Low", 60, volume=0.1), self.item("Soon", 180, volume=0.1)
        bare = self.item("Bare", 400)
        self.vendor.ddmrp_container_volume = 33
        order = self.suggested()
        self.assertEqual(order[low] + order[soon], 330)
        row = self.opened()
        self.assertEqual(row.problem, "No volume: Bare.")
        self.assertEqual(
            row.action_mend()["domain"], [("id", "in", bare.product_id.ids)]
        )
        self.assertEqual(self.line(row, soon).reason, "Fills the container, due now")

    def test_a_price_break_is_reached_only_if_it_pays(self):
        pays = self.item("Pays", 100, tiers=[(0, 10), (500, 9)])
        poor = self.item("Poor", 100, tiers=[(0, 10), (1500, 9.99)])
        ends = self.item(
            "Ends", 100, tiers=[(0, 10), (500, 5)], demand_end_date=self.day(40)
        )
        self.assertEqual(self.suggested(), {pays: 500, poor: 125, ends: 125})
        self.assertRegex(
            self.line(self.opened(), pays).reason, r"price at 500 and saves \$\s4\d0"
        )

    def test_free_freight_is_reached_only_if_it_pays(self):
        low = self.item("Low", 60)
        self.vendor.write({"ddmrp_freight": 5, "ddmrp_free_above": 2500})
        self.assertEqual(self.suggested(), {low: 250})
        self.vendor.ddmrp_free_above = 15000
        self.assertLess(self.suggested()[low], 500)

    def test_orders_go_out_on_the_vendors_days_only(self):
        low = self.item("Low", 100)
        self.vendor.ddmrp_order_fri = True
        self.assertEqual((low.procure_recommended_qty, self.suggested()), (0, {}))
        self.assertEqual(low.draft_orders, "Order day: Jun 5")
        row = self.rows()
        self.assertEqual(
            (row.status, row.next_date, row.value), ("later", self.day(2), 1250)
        )
        self.assertEqual({day.weekday() for day, _ in self.planned(low, 60)}, {4})
        with self.on(2):
            self.assertEqual(self.suggested(), {low: 125})

    def test_the_zones_are_sized_for_the_days_between_orders(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        before = buffer.top_of_yellow
        self.vendor.ddmrp_order_weeks = 3
        self.assertEqual(buffer.forecast_result_id.inputs["sizing"]["review_days"], 21)
        self.assertGreater(buffer.top_of_yellow, before + 100)
        days = [day for day, _ in self.planned(buffer, 90)]
        self.assertEqual({(day - self.TODAY).days % 21 for day in days}, {0})

    def test_the_plan_meets_the_minimum_and_begins_with_todays_order(self):
        buffers = self.item("A", 80) | self.item("B", 180) | self.item("C", 90, adu=3)
        self.vendor.ddmrp_minimum_value = 4000
        plan, totals = buffers.planned_orders(120), Counter()
        for order in plan:
            totals[order["order_date"]] += order["value"]
        self.assertGreater(len(totals), 4)
        self.assertGreaterEqual(min(totals.values()), 4000)
        today = {
            o["buffer_id"]: o["quantity"] for o in plan if o["order_date"] == self.TODAY
        }
        self.assertEqual(today, {b.id: units for b, units in self.suggested().items()})
        self.assertEqual(
            buffers[1].planned_orders(120),
            [o for o in plan if o["buffer_id"] == buffers[1].id],
        )

    def test_the_cash_limit_keeps_the_most_urgent_units_across_vendors(self):
        urgent = self.item("Urgent", 20)
        other = self.env["res.partner"].create({"name": "Other"})
        self.item("Calm", 170, offer={"partner_id": other.id})
        self.company.ddmrp_cash_limit = 1200
        self.assertEqual(other.suggested_order(), [])
        self.assertAlmostEqual(self.suggested()[urgent], 120, delta=6)
        self.create_order(self.opened())
        self.assertLess(
            sum(row["value"] for row in (self.vendor | other).suggested_order()), 60
        )

    def test_terms_are_for_one_company_and_are_checked(self):
        self.vendor.ddmrp_minimum_value = 500
        other = self.env["res.company"].create({"name": "Other"})
        self.assertEqual(self.vendor.with_company(other).ddmrp_minimum_value, 0)
        contact = self.env["res.partner"].create(
            {"name": "Desk", "parent_id": self.vendor.id}
        )
        for partner, values, cause in (
            (self.vendor, {"ddmrp_freight": -1}, "Freight must"),
            (self.vendor, {"ddmrp_order_weeks": 99}, "26 weeks"),
            (contact, {"ddmrp_order_mon": True}, "on Vendor"),
        ):
            with self.assertRaisesRegex(ValidationError, cause), self.cr.savepoint():
                partner.write(values)

    def test_a_policy_for_a_vendor_wins_and_goes_with_it(self):
        other = self.env["res.partner"].create({"name": "Other"})
        own, theirs = (
            self.item("Own", 9),
            self.item("Theirs", 9, offer={"partner_id": other.id}),
        )
        policies = self.env["ddmrp.forecast.policy"]
        policies.create({"cover_days": 3})
        policy = policies.create({"partner_id": other.id, "cover_days": 8})
        self.assertEqual(
            (own.cover_days, theirs.cover_days, policy.buffer_count), (3, 8, 1)
        )
        other.unlink()
        self.assertEqual((theirs.cover_days, policy.exists()), (3, policies))
