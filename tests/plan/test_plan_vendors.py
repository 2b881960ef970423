"""Whom the plan buys from, and what that vendor is sent."""

from odoo import Command
from odoo.tests import new_test_user, tagged

from ..plan_case import PlanCase


class VendorCase(PlanCase):
    def schedule(self, vendor):
        """Plan the company, and return the lines that the vendor's list shows."""
        dialogs = self.env["ddmrp.forecast.plan"].with_user(self.maintainer)
        dialogs.create({}).action_plan()
        action = vendor.with_user(self.maintainer).action_view_ddmrp_schedule()
        return dialogs.env[action["res_model"]].search(action["domain"])

    def second_offer(self, product, **values):
        other = self.env["res.partner"].create({"name": "Other"})
        return product.seller_ids.copy(
            {"partner_id": other.id, "sequence": 9, **values}
        )


@tagged("post_install", "-at_install")
class TestPlanVendors(VendorCase):
    def test_each_order_goes_to_the_vendor_that_odoo_buys_from(self):
        for name, terms in {
            "too small": {"min_qty": 1000},
            "ended": {"date_end": self.day(-1)},
            "ends before the delivery": {"date_end": self.day(5)},
        }.items():
            with self.subTest(name):
                buffer = self.steady(on_hand=100)
                first = buffer.product_id.seller_ids
                self.second_offer(buffer.product_id)
                first.write(terms)
                buffer.auto_procure = True
                buffer.refresh_buffer()
                vendor = buffer.purchase_line_ids.partner_id
                self.assertEqual(vendor.name, "Other")
                self.assertEqual(self.schedule(vendor).buffer_id, buffer)
                self.assertFalse(self.schedule(self.vendor))
            buffer.active = False

    def test_a_vendor_is_sent_nothing_after_its_contract(self):
        product = self.steady().product_id
        first, second = product.seller_ids, self.second_offer(product)
        first.date_end = self.day(100)
        old = self.schedule(self.vendor).mapped("arrival_date")
        self.assertLessEqual(max(old), self.day(100))
        new = self.schedule(second.partner_id).mapped("arrival_date")
        self.assertGreater(min(new), self.day(100))
        self.assertTrue(second.partner_id.ddmrp_lead_time_summary)

    def test_the_closure_that_counts_is_that_of_the_vendor_whose_offer_holds(self):
        buffer = self.steady()
        first, second = (
            buffer.product_id.seller_ids,
            self.second_offer(buffer.product_id),
        )
        self.assertEqual(buffer.main_supplier_id, self.vendor)
        first.date_end = self.day(-1)
        self.close(8, 14)
        self.assertFalse(buffer.closure_qty)
        self.close(8, 14, partner_id=second.partner_id.id)
        self.assertGreaterEqual(buffer.closure_qty, 70)

    def test_the_schedule_is_in_the_vendors_unit_and_words(self):
        product, dozen = self.make_product(), self.env.ref("uom.product_uom_dozen")
        contact = self.vendor.create({"name": "Ann", "parent_id": self.vendor.id})
        product.seller_ids.write(
            {
                "partner_id": contact.id,
                "product_uom_id": dozen.id,
                "product_code": "T-1",
            }
        )
        self.steady(on_hand=100, product=product, qty_multiple=12)
        lines = self.schedule(self.vendor)
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        reports = self.env["ir.actions.report"].with_user(worker)
        self.env.invalidate_all()
        name = "ddmrp_forecast.report_vendor_schedule"
        page = reports._render_qweb_html(name, self.vendor.ids)[0].decode()
        self.assertRegex(page, r"(?s)\[T-1\] Widget.*>11\.00<.*Dozen")
        shown = ["vendor_product", "vendor_quantity", "vendor_uom_id"]
        self.assertEqual(
            lines[0].with_user(worker)._export_rows([[one] for one in shown]),
            [["[T-1] Widget", 11, dozen.name]],
        )

    def test_a_product_without_a_cost_is_valued_at_its_vendors_price(self):
        product = self.make_product(cost=0)
        rate = {"name": self.day(-9), "rate": 2, "company_id": self.company.id}
        money = self.env["res.currency"].create(
            {"name": "XTS", "symbol": "X", "rate_ids": [Command.create(rate)]}
        )
        product.seller_ids.write(
            {
                "product_uom_id": self.env.ref("uom.product_uom_dozen").id,
                "currency_id": money.id,
                "price": 96,
            }
        )
        [order] = self.steady(on_hand=100, product=product).planned_orders(1)
        self.assertEqual((order["quantity"], order["value"]), (125, 500))


@tagged("post_install", "-at_install", "apps")
class TestSubcontractorsSchedule(VendorCase):
    def test_what_a_subcontractor_makes_is_bought_from_it(self):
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
        with self.subTest("page"):
            self.assertTrue(self.vendor.ddmrp_lead_time_summary)
        self.assertEqual(self.schedule(self.vendor).buffer_id, buffer)
