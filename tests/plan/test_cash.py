"""Payments for purchases, from the plan to the paid bill, and the vendor's schedule."""

from collections import Counter

from lxml import html

from odoo import Command
from odoo.tests import tagged

from ..plan_case import PlanCase


@tagged("post_install", "-at_install")
class TestCash(PlanCase):
    @classmethod
    def setUpClass(cls):
        """The vendor asks 8 and a tenth in tax: 30% on delivery, and the rest in 60 days."""
        super().setUpClass()
        parts = [
            {"value_amount": 30, "nb_days": 0},
            {"value_amount": 70, "nb_days": 60},
        ]
        cls.term = cls.env["account.payment.term"].create(
            {"name": "Split", "line_ids": list(map(Command.create, parts))}
        )
        cls.vendor.property_supplier_payment_term_id = cls.term
        tax = cls.env["account.tax"].create(
            {"name": "Tenth", "amount": 10, "type_tax_use": "purchase"}
        )
        cls.product = cls.make_product(
            supplier_taxes_id=tax.ids, purchase_method="receive"
        )
        cls.product.seller_ids.price = 8

    def setUp(self):
        super().setUp()
        self.buffer = self.steady(on_hand=100, product=self.product)

    def plan(self):
        dialog = self.env["ddmrp.forecast.plan"].with_user(self.maintainer).create({})
        dialog.action_plan()
        self.assertFalse(dialog.failures)
        payments = dialog.env["ddmrp.forecast.plan.payment"]
        return payments.search([("buffer_id", "=", self.buffer.id)])

    def by_day(self, payments, name="amount"):
        days = Counter()
        for one in payments:
            days[(one.date - self.TODAY).days] += one[name]
        return dict(days)

    def real(self, name="amount"):
        return self.by_day(self.plan().filtered("purchase_line_id"), name)

    def order(self):
        self.buffer.auto_procure = True
        self.buffer.refresh_buffer()
        self.buffer.auto_procure = False
        return self.buffer.purchase_line_ids.order_id

    def receive(self, order, quantity, backorder=True):
        move = order.picking_ids.move_ids.filtered(lambda move: move.state != "done")
        move.write({"quantity": quantity, "picked": True})
        move.picking_id.with_context(cancel_backorder=not backorder)._action_done()

    def bill(self, order):
        order.action_create_invoice()
        order.invoice_ids.invoice_date = self.TODAY
        return order.invoice_ids

    def test_placing_an_order_moves_its_spending_and_loses_none(self):
        before = self.plan()
        planned = self.by_day(before)
        self.assertRecordValues(
            before[0], [{"date": self.day(10), "amount": 300, "amount_total": 330}]
        )
        line = self.env["ddmrp.forecast.plan.line"].search(
            [("buffer_id", "=", self.buffer.id), ("kind", "=", "purchased")], limit=1
        )
        self.assertRecordValues(line, [{"value": 1250, "spend": 1000}])
        order = self.order()
        for status in ("draft", "committed"):
            payments = self.plan()
            self.assertEqual(self.by_day(payments), planned)
            real = payments.grouped("status")[status]
            self.assertEqual(self.by_day(real, "amount_total"), {10: 330, 70: 770})
            order.button_confirm()
        order.button_cancel()
        self.assertFalse(self.real())

    def test_from_receipt_to_bill_to_payment(self):
        order = self.order()
        order.button_confirm()
        self.receive(order, 25)
        expected = {0: 60, 60: 140, 10: 240, 70: 560}
        self.assertEqual(self.real(), expected)
        with self.on(5), self.subTest("unbilled and past due counts as paid"):
            self.assertEqual(self.real(), {60: 140, 10: 240, 70: 560})
        bill = self.bill(order)
        self.assertEqual(self.real(), expected)
        bill.action_post()
        with self.on(5), self.subTest("an overdue bill is due at once"):
            self.assertEqual(self.real(), {5: 60, 60: 140, 10: 240, 70: 560})
        register = self.env["account.payment.register"].with_context(
            active_model="account.move", active_ids=bill.ids
        )
        register.create({"amount": 66})._create_payments()
        self.assertEqual(self.real(), {60: 140, 10: 240, 70: 560})
        self.receive(order, 50, backorder=False)
        self.assertEqual(self.real(), {0: 120, 60: 420})

    def test_the_vendors_currency_unit_discount_and_billing_on_order(self):
        rate = {"name": self.day(-9), "rate": 2, "company_id": self.company.id}
        money = self.env["res.currency"].create(
            {"name": "XTS", "symbol": "X", "rate_ids": [Command.create(rate)]}
        )
        dozen = self.env.ref("uom.product_uom_dozen")
        self.product.seller_ids.write(
            {
                "product_uom_id": dozen.id,
                "currency_id": money.id,
                "price": 100,
                "discount": 20,
            }
        )
        self.product.purchase_method = "purchase"
        self.buffer.qty_multiple = 12
        first = self.plan()[0]
        expected = {"date": self.TODAY, "amount": 264, "currency_id": money.id}
        self.assertRecordValues(first, [expected])
        self.order().button_confirm()
        self.assertEqual(self.real(), {0: 264, 60: 616})

    def test_without_a_price_or_terms_it_is_the_cost_on_delivery(self):
        self.product.seller_ids.price = 0
        self.vendor.property_supplier_payment_term_id = False
        expected = {"date": self.day(10), "amount": 1250, "at_cost": True}
        self.assertRecordValues(self.plan()[0], [expected])
        self.order().button_confirm()
        self.assertRecordValues(self.plan()[0], [expected | {"status": "committed"}])

    def test_a_second_buffer_does_not_count_the_order_again(self):
        shelf = self.stock.create({"name": "Shelf", "location_id": self.stock.id})
        self.make_buffer(self.product, location_id=shelf.id)
        self.buy(self.buffer, 100, 4).payment_term_id = self.term
        payments = self.plan().search([("status", "=", "committed")])
        ours = payments.filtered(lambda one: one.product_id == self.product)
        self.assertEqual(self.by_day(ours), {4: 240, 64: 560})

    def test_the_schedule_has_open_orders_once_and_stays_short(self):
        def printed():
            reports = self.env["ir.actions.report"].with_user(self.maintainer)
            name = "ddmrp_forecast.report_vendor_schedule"
            page = html.fromstring(reports._render_qweb_html(name, self.vendor.ids)[0])
            _heads, row = page.find_class("o_months")[0].iter("tr")
            return page, sum(float(cell.text_content()) for cell in row[2:])

        self.plan()
        _page, total = printed()
        order = self.order()
        order.button_confirm()
        for _plan_is_renewed in (False, True):
            page, now = printed()
            self.assertEqual(now, total)
            self.assertIn(order.name, page.text_content())
            # Each of the three tables has its heads and one row.
            self.assertEqual(len(page.findall(".//tr")), 6)
            self.plan()
