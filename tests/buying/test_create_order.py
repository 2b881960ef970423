"""The Orders screen makes the request for quotation that it shows, and makes it once."""

from odoo import Command
from odoo.exceptions import AccessError, UserError, ValidationError
from odoo.tests import new_test_user, tagged

from ..common import JobsAtOnce
from .buying_case import BuyingCase


@tagged("post_install", "-at_install")
class TestCreateOrder(JobsAtOnce, BuyingCase):
    def test_the_request_equals_the_screen(self):
        euro = self.env.ref("base.EUR")
        euro.write({"active": True, "rate_ids": [Command.create({"rate": 0.83})]})
        tax = self.env["account.tax"].create(
            {
                "name": "In",
                "amount": 21,
                "type_tax_use": "purchase",
                "price_include_override": "tax_included",
                "tax_group_id": self.env["account.tax.group"].create({"name": "In"}).id,
                "country_id": self.env.ref("base.us").id,
            }
        )
        dozen = self.env.ref("uom.product_uom_dozen")
        in_euro = {"currency_id": euro.id}
        self.item(
            "Dozens",
            100,
            tiers=[(2, 110), (15, 99)],
            offer={"product_uom_id": dozen.id, **in_euro},
        )
        self.item(
            "Taxed", 60, offer={"discount": 7, **in_euro}, supplier_taxes_id=tax.ids
        )
        self.item("Dollars", 30, tiers=[(0, 3.33)], offer={"delay": 12})
        self.vendor.write(
            {"ddmrp_minimum_value": 4500, "group_rfq": "week", "group_on": "2"}
        )
        row = self.opened()
        shown = {line.product_id: line for line in row.line_ids}
        order = self.create_order(row)
        self.assertEqual(
            (order, order.currency_id, order.state), (self.purchases(), euro, "draft")
        )
        self.assertEqual(order.date_order.date(), self.TODAY)
        self.assertEqual(len(order.order_line), 3)
        for line in order.order_line:
            seen = shown[line.product_id]
            self.assertEqual(
                (line.product_qty, line.product_uom_id), (seen.quantity, seen.uom_id)
            )
            self.assertAlmostEqual(line.price_subtotal, seen.value, delta=0.011)
            self.assertEqual(line.date_planned.date(), seen.arrival_date)
            self.assertEqual(line.buffer_ids.procure_recommended_qty, 0)
        self.assertGreaterEqual(order.amount_untaxed, 4500)

    def test_totals_follow_the_typing_and_fill_keeps_the_edit(self):
        low, soon = (
            self.item("Low", 80, tiers=[(0, 10), (3000, 8)]),
            self.item("Soon", 180),
        )
        self.vendor.ddmrp_minimum_value = 3000
        row = self.opened()
        other = self.line(row, soon).value
        self.assertEqual(self.type_quantity(row, low, 3000), 24000 + other)
        self.type_quantity(row, low, 100)
        for _press in range(2):
            row.action_fill()
        self.assertEqual(
            (self.line(row, low).quantity, self.line(row, soon).quantity), (100, 200)
        )
        self.assertEqual(
            (self.line(row, low).reason, self.line(row, low).cover_days),
            ("Set by you", 10),
        )
        self.assertEqual(
            sorted(self.create_order(row).order_line.mapped("product_qty")), [100, 200]
        )

    def test_an_edit_does_not_change_the_vendor_or_join_an_older_request(self):
        low, other = self.item("Low", 100), self.item("Other", 500)
        bulk = self.env["res.partner"].create({"name": "Bulk"})
        offer = {
            "partner_id": bulk.id,
            "min_qty": 400,
            "price": 5,
            "sequence": 0,
            "delay": 10,
        }
        low.product_id.seller_ids = [Command.create(offer)]
        older = self.buy(other, 5, 10, confirm=False)
        older.user_id = False
        row = self.opened()
        self.type_quantity(row, low, 450)
        order = self.create_order(row)
        self.assertEqual((order.partner_id, order.amount_untaxed), (self.vendor, 4500))
        self.assertEqual(len(older.order_line), 1)

    def test_a_second_click_or_buyer_orders_nothing_twice(self):
        low = self.item("Low", 100)
        second = new_test_user(
            self.env, "second", "stock.group_stock_user,purchase.group_purchase_user"
        )
        mine, theirs = self.opened(), self.opened(second)
        order = self.create_order(mine)
        self.assertEqual(self.create_order(mine), order)
        self.assertRegex(low.draft_orders, rf"{order.name} \(\$\s1,250.00\)")
        self.assertEqual(self.rows().status, "draft")
        for step in (lambda: None, order.button_confirm):
            step()
            with self.assertRaisesRegex(UserError, "Low has been ordered"):
                theirs.action_create_order()
            self.assertEqual(self.suggested(), {})
        self.assertEqual(self.purchases(), order)

    def test_a_deleted_request_is_suggested_again(self):
        low = self.item("Low", 100)
        self.assertEqual(low.to_order_value, 1250)
        order = self.create_order(self.opened())
        order.button_cancel()
        order.unlink()
        self.assertEqual(self.suggested(), {low: 125})

    def test_a_changed_price_is_not_ordered_unseen(self):
        low = self.item("Low", 100)
        row = self.opened()
        low.product_id.seller_ids.price = 12
        with self.assertRaisesRegex(UserError, "price has changed for Low"):
            row.action_create_order()
        row.action_reset()
        self.assertEqual(self.create_order(row).amount_untaxed, 1500)

    def test_only_a_buyer_orders(self):
        self.item("Low", 100)
        row = self.opened(new_test_user(self.env, "worker", "stock.group_stock_user"))
        self.assertEqual(row.value, 1250)
        with self.assertRaises(AccessError):
            row.action_create_order()

    def test_an_automatic_vendor_gets_one_order_on_its_day(self):
        buffers = self.item("Low", 80) | self.item("Soon", 180)
        self.vendor.write(
            {
                "ddmrp_minimum_value": 3000,
                "ddmrp_auto_order": True,
                "ddmrp_order_thu": True,
            }
        )
        buffers.write({"auto_procure": True, "auto_procure_option": "standard"})
        buffers.cron_ddmrp()
        self.assertFalse(self.purchases())
        with self.on(1):
            for _run in range(2):
                buffers.cron_ddmrp()
        self.assertEqual(self.purchases().mapped("amount_untaxed"), [3000])

    def test_procure_passes_over_green_rows(self):
        low, full = self.item("Low", 100), self.item("Full", 200)
        wizards = self.env["make.procurement.buffer"].with_context(
            active_model="stock.buffer"
        )
        with self.assertRaisesRegex(ValidationError, "None of these buffers needs"):
            wizards.with_context(active_ids=full.ids).create({}).make_procurement()
        wizards.with_context(active_ids=(low | full).ids).create({}).make_procurement()
        self.assertEqual(self.purchases().order_line.buffer_ids, low)
