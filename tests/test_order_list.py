"""The printed order list, and the report that has only the summary."""

from lxml import html

from odoo import Command
from odoo.tests import tagged

from ..report.order_list import order_lists
from .common import BufferCase

SUMMARY = "ddmrp_forecast.report_stock_buffer_summary"


@tagged("post_install", "-at_install")
class TestOrderList(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.dozen = cls.env.ref("uom.product_uom_dozen")
        cls.crowns = cls.env["res.currency"].create(
            {
                "name": "XCR",
                "symbol": "cr",
                "rate_ids": [Command.create({"name": "2026-01-01", "rate": 4})],
            }
        )
        cls.abroad = cls.env["res.partner"].create({"name": "<b>Abroad</b> & Co"})

    def empty(self, name, *offers, kind="purchased", **values):
        """An empty buffer that orders 120 units, which cost 10 each."""
        sellers = [
            Command.create({"partner_id": self.vendor.id, "delay": 10, **offer})
            for offer in offers
        ]
        product = self.make_product(name, seller_ids=sellers, uom_ids=self.dozen.ids)
        buffer = self.make_buffer(
            product,
            buffer_profile_id=self.make_profile("replenish_override", kind).id,
            adu_calculation_method=self.fixed.id,
            **dict.fromkeys(("red_override", "yellow_override", "green_override"), 40),
            **values,
        )
        buffer.refresh_buffer()
        return buffer

    def page(self, buffers, report=SUMMARY):
        reports = self.env["ir.actions.report"].with_user(self.maintainer)
        return html.fromstring(
            reports._render_qweb_html(report, buffers.ids)[0].decode()
        )

    def test_a_tax_that_the_vendors_price_includes_is_taken_out(self):
        country = self.company.account_fiscal_country_id or self.env.ref("base.us")
        shared = {"name": "VAT", "country_id": country.id}
        tax = self.env["account.tax"].create(
            {
                "amount": 25,
                "type_tax_use": "purchase",
                "price_include_override": "tax_included",
                "tax_group_id": self.env["account.tax.group"].create(shared).id,
                **shared,
            }
        )
        buffer = self.empty("Taxed", {"price": 10})
        buffer.product_id.supplier_taxes_id = tax
        self.assertEqual(order_lists(buffer)[0]["totals"], {"purchased": 120 * 8})

    def test_the_values_are_those_of_the_purchase_orders_that_follow(self):
        foreign = {"partner_id": self.abroad.id, "currency_id": self.crowns.id}
        buffers = (
            self.empty("Breaks", {"price": 9}, {"price": 8, "min_qty": 100})
            | self.empty("Discount", {"price": 5, "discount": 10})
            | self.empty("Dozens", {"price": 2}, procure_uom_id=self.dozen.id)
            | self.empty(
                "Foreign", {**foreign, "price": 60, "product_uom_id": self.dozen.id}
            )
        )
        self.set_on_hand(buffers[3], 1)
        [listed] = order_lists(buffers)
        values = {o.lines[0].source: (o.value, o.currency) for o in listed["orders"]}
        self.assertEqual(
            values,
            {
                self.vendor: (960 + 540 + 240, self.company.currency_id),
                self.abroad: (595.2, self.crowns),
            },
        )
        self.assertEqual(listed["totals"], {"purchased": 1740 + 148.8})
        page = self.page(buffers)
        self.assertIn("Buy from <b>Abroad</b> & Co", page.xpath("//th/text()"))
        context = {"active_model": "stock.buffer", "active_ids": buffers.ids}
        wizard = self.env["make.procurement.buffer"].with_context(**context)
        wizard.create({}).make_procurement()
        orders = buffers.purchase_line_ids.order_id
        placed = {o.partner_id: (o.amount_untaxed, o.currency_id) for o in orders}
        self.assertEqual(placed, values)

    def test_what_has_no_price_is_valued_at_cost_and_marked(self):
        buffers = (
            self.empty("Moved", kind="distributed")
            | self.empty("Made", kind="manufactured")
            | self.empty("No vendor")
            | self.empty("Too few", {"price": 1, "min_qty": 500})
            | self.empty("Priceless", {"currency_id": self.crowns.id})
        )
        [listed] = order_lists(buffers)
        self.assertEqual(
            listed["totals"],
            {"purchased": 3600, "manufactured": 1200, "distributed": 1200},
        )
        self.assertEqual(
            [order.title for order in listed["orders"]][3:],
            [f"Make in {self.warehouse.name}", "Transfer: no source is known"],
        )
        lines = self.page(buffers).find_class("o_order_line")
        self.assertEqual(["*" in line.text_content() for line in lines], [True] * 5)

    def test_the_summary_has_a_line_for_each_buffer_and_no_detail(self):
        full, archived = (self.empty(name, {"price": 3}) for name in ("Full", "Old"))
        self.set_on_hand(full, 120)
        archived.active = False
        cheap = self.empty("Screw", {"price": 0.125, "product_uom_id": self.dozen.id})
        page = self.page(full | archived | cheap)
        self.assertFalse(page.find_class("o_buffer"))
        self.assertEqual(len(page.find_class("o_buffer_lines")[0].findall("tr")), 3)
        [line] = page.find_class("o_order_line")
        self.assertRegex(
            line.text_content(), r"(?s)Screw.*10\s+Doz.*120\s+Units.*0\.125.*1\.25"
        )
        self.assertIn("Nothing needs", self.page(full | archived).text_content())
        for buffers in (cheap, cheap | full):
            whole = self.page(buffers, "ddmrp_forecast.report_stock_buffer")
            self.assertEqual(len(whole.find_class("o_order_line")), 1)

    def test_each_company_has_its_own_list_and_costs(self):
        other = self.env["res.company"].create(
            {"name": "Other", "currency_id": self.crowns.id}
        )
        warehouse = self.warehouse.search([("company_id", "=", other.id)])
        here, there = self.empty("Here"), self.empty("There", warehouse=warehouse)
        there.product_id.with_company(other).standard_price = 7
        totals = {one["company"]: one["totals"] for one in order_lists(here | there)}
        self.assertEqual(
            totals, {self.company: {"purchased": 1200}, other: {"purchased": 840}}
        )
