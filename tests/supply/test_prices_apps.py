"""The price that customers really paid, through Sales and Point of Sale."""

from odoo import Command
from odoo.tests import tagged

from ...models.results.profile import refresh_profiles
from ...models.supply.costs import cost_inputs
from .test_prices import MarginCase


@tagged("post_install", "-at_install", "apps")
class TestPricePaid(MarginCase):
    def setUp(self):
        super().setUp()
        self.client = self.vendor.create({"name": "Client"})
        self.product = self.make_product(taxes_id=False)
        self.sold = self.make_buffer(self.product)

    def quote(self, price=None, quantity=1, product=None, line=None, **values):
        line = {
            "product_id": (product or self.product).id,
            "product_uom_qty": quantity,
            **({} if price is None else {"price_unit": price}),
            **(line or {}),
        }
        return self.env["sale.order"].create(
            {
                "partner_id": self.client.id,
                "order_line": [Command.create(line)],
                **values,
            }
        )

    def sell(self, *args, days_ago=1, **values):
        order = self.quote(*args, **values)
        order.action_confirm()
        order.date_order = self.days_ago(days_ago)
        return order

    def price(self, buffer=None):
        buffer = buffer or self.sold
        refresh_profiles(buffer)
        return round(buffer.sizing_price, 4)

    def test_a_pricelist_decides_the_price_and_the_buffer_says_so(self):
        self.assertEqual(self.price(), 25)
        self.assertIn("no order of the last year", self.sold.price_reason)
        rule = Command.create({"compute_price": "fixed", "fixed_price": 11})
        prices = self.env["product.pricelist"].create(
            {"name": "Trade", "item_ids": [rule]}
        )
        self.sell(pricelist_id=prices.id)
        self.assertEqual(self.price(), 11)
        self.assertIn("customers paid", self.sold.price_reason)
        self.assertEqual(cost_inputs(self.sold)["unit_price"], 11)
        self.sold.price_override = 30
        self.assertEqual(self.price(), 30)

    def test_discount_tax_unit_and_currency_are_all_taken_out(self):
        country = {
            "country_id": self.company.account_fiscal_country_id.id
            or self.env.ref("base.us").id
        }
        group = self.env["account.tax.group"].create({"name": "VAT", **country})
        tax = self.env["account.tax"].create(
            {
                "name": "Included",
                "amount": 25,
                "price_include_override": "tax_included",
                "tax_group_id": group.id,
                **country,
            }
        )
        rate = Command.create({"name": "2020-01-01", "rate": 4})
        money = self.env["res.currency"].create(
            {"name": "XTS", "symbol": "X", "rate_ids": [rate]}
        )
        prices = self.env["product.pricelist"].create(
            {"name": "Export", "currency_id": money.id}
        )
        line = {
            "product_uom_id": self.env.ref("uom.product_uom_dozen").id,
            "tax_ids": tax.ids,
            "discount": 10,
        }
        self.sell(20 * 12 * 4 * 1.25, line=line, pricelist_id=prices.id)
        self.assertEqual(self.price(), 18)

    def test_a_discount_on_the_whole_order_is_shared_by_its_lines(self):
        order = self.sell(20, 10)
        self.env["sale.order.discount"].create(
            {
                "sale_order_id": order.id,
                "discount_type": "so_discount",
                "discount_percentage": 0.25,
            }
        ).action_apply_discount()
        self.assertEqual(self.price(), 15)

    def test_only_real_sales_count_and_by_their_quantity(self):
        self.sell(20, 9)
        self.sell(30, 1)
        self.quote(90)
        self.sell(90).action_cancel()
        self.sell(0, 50)
        self.sell(90, line={"discount": 100})
        self.sell(90, -1)
        self.sell(90, days_ago=400)
        other = self.company.create({"name": "Sister"})
        self.warehouse.search([("company_id", "=", other.id)]) or self.warehouse.create(
            {"name": "Sister", "code": "SIS", "company_id": other.id}
        )
        self.sell(90, company_id=other.id)
        self.assertEqual(self.price(), 21)

    def test_old_prices_give_way_and_small_changes_move_nothing(self):
        self.sell(40, days_ago=200)
        self.assertEqual(self.price(), 40)
        for _ in range(3):
            self.sell(20, 10)
        self.assertEqual(self.sold.sizing_price, 40)
        self.assertEqual(self.price(), 20)
        self.sell(21)
        self.assertEqual(self.price(), 20)
        self.sold.product_id = self.make_product(price=70, taxes_id=False)
        self.assertEqual(self.sold.sizing_price, 70)

    def test_a_warehouse_has_its_own_price_once_it_sells(self):
        shop = self.warehouse.create({"name": "Shop", "code": "SHP"})
        retail = self.make_buffer(self.product, shop)
        self.sell(12, warehouse_id=self.warehouse.id)
        self.assertEqual(self.price(retail), 12)
        self.assertIn("other warehouses", retail.price_reason)
        self.sell(30, warehouse_id=shop.id)
        self.assertEqual((self.price(), self.price(retail)), (12, 30))

    def test_an_item_of_a_combo_has_its_share_of_the_price(self):
        combos = self.env["product.combo"].create(
            [
                {
                    "name": "Choice",
                    "combo_item_ids": [Command.create({"product_id": item.id})],
                }
                for item in (self.product, self.make_product(price=75))
            ]
        )
        menu = self.env["product.product"].create(
            {"name": "Menu", "type": "combo", "list_price": 80, "combo_ids": combos.ids}
        )
        order = self.quote(product=menu)
        link = {"linked_line_id": order.order_line.id}
        order.order_line = [
            Command.create(
                {"product_id": item.product_id.id, "combo_item_id": item.id, **link}
            )
            for item in combos.combo_item_ids
        ]
        order.action_confirm()
        self.assertEqual(self.price(), 20)

    def test_a_component_takes_what_was_paid_for_a_kit_less_its_parts(self):
        kit = self.make_product("Kit", cost=0, price=1, taxes_id=False)
        self.bill(kit, 4, type="phantom")
        self.bill(self.make_product("Never sold", price=900))
        self.sell(24, product=kit)
        self.assertEqual(self.margin(), 5)

    def test_a_till_counts_its_paid_sales_and_not_its_refunds(self):
        journal = self.env["account.journal"].create(
            {"name": "Till", "code": "TIL", "type": "sale"}
        )
        till = self.env["pos.config"].create(
            {
                "name": "Till",
                "journal_id": journal.id,
                "invoice_journal_id": journal.id,
                "payment_method_ids": False,
            }
        )
        session = self.env["pos.session"].create({"config_id": till.id})

        def ring_up(price, quantity):
            total = price * quantity
            line = {
                "product_id": self.product.id,
                "qty": quantity,
                "price_unit": price,
                "price_subtotal": total,
                "price_subtotal_incl": total,
            }
            return self.env["pos.order"].create(
                {
                    "session_id": session.id,
                    "lines": [Command.create(line)],
                    "amount_tax": 0,
                    "amount_total": total,
                    "amount_paid": total,
                    "amount_return": 0,
                }
            )

        ring_up(34, 3).action_pos_order_paid()
        ring_up(90, -1).action_pos_order_paid()
        ring_up(90, 1)
        self.sell(10)
        self.assertEqual(self.price(), 28)
        self.assertIn("Order lines: 2", self.sold.price_reason)
