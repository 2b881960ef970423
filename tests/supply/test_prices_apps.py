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

    def program(self, kind, **reward):
        rule = {"product_ids": self.product.ids, "reward_point_mode": "unit"}
        return self.env["loyalty.program"].create(
            {
                "name": "Offer",
                "program_type": kind,
                "applies_on": "current",
                "trigger": "auto",
                "rule_ids": [Command.create(rule)],
                "reward_ids": [Command.create(reward)],
            }
        )

    def test_free_units_of_an_offer_lower_the_price(self):
        free = {"reward_product_id": self.product.id, "required_points": 4}
        self.program("buy_x_get_y", reward_type="product", **free)
        order = self.quote(25, 8)
        order.action_open_reward_wizard()
        order.action_confirm()
        self.assertEqual(self.price(), 20)
        order.order_line[0].copy(
            {"order_id": order.id, "product_uom_qty": 10, "price_unit": 0}
        )
        self.assertEqual(self.price(), 10)

    def test_a_reward_lowers_only_the_products_that_it_is_for(self):
        other = self.make_buffer(self.make_product(price=100, taxes_id=False))
        for values in (
            {
                "discount_applicability": "specific",
                "discount_product_ids": self.product.ids,
            },
            {"discount_applicability": "cheapest"},
        ):
            with self.subTest(values), self.env.cr.savepoint() as savepoint:
                self.program("promotion", discount=20, **values)
                order = self.quote(25)
                order.order_line = [Command.create({"product_id": other.product_id.id})]
                order.action_open_reward_wizard()
                order.action_confirm()
                self.assertEqual((self.price(), self.price(other)), (20, 100))
                savepoint.rollback()

    def invoiced(self):
        """Sell, ship and invoice 10 at 20."""
        if not self.company.chart_template:
            self.env["account.chart.template"].try_loading(
                "generic_coa", self.company, install_demo=False
            )
        order = self.sell(20, 10, line={"tax_ids": False})
        self.finish(order.order_line.move_ids, self.days_ago(1))
        order._create_invoices().action_post()
        return order

    def credit(self, order, quantity, price):
        note = order.invoice_ids.sorted("id")[0]._reverse_moves()
        note.invoice_line_ids.write({"quantity": quantity, "price_unit": price})
        note.action_post()

    def test_credit_notes_lower_the_price_unless_the_goods_came_back(self):
        order = self.invoiced()
        wizard = self.env["stock.return.picking"].create(
            {"picking_id": order.picking_ids.id}
        )
        wizard.product_return_moves.quantity = 2
        self.finish(wizard._create_return().move_ids, self.days_ago(1))
        self.assertEqual(self.price(), 20)
        self.credit(order, 2, 20)
        self.assertEqual(self.price(), 20)
        self.credit(order, 8, 5)
        self.assertEqual(self.price(), 15)
        rebate = {"product_id": self.product.id, "price_unit": 24, "tax_ids": False}
        note = self.env["account.move"].create(
            {
                "move_type": "out_refund",
                "partner_id": self.client.id,
                "invoice_line_ids": [Command.create(rebate)],
            }
        )
        self.assertEqual(self.price(), 15)
        note.action_post()
        self.assertEqual(self.price(), 12)

    def test_an_invoice_that_is_replaced_counts_as_its_replacement(self):
        order = self.invoiced()
        self.credit(order, 10, 20)
        again = order._create_invoices()
        again.invoice_line_ids.price_unit = 18
        again.action_post()
        self.assertEqual(self.price(), 18)

    def open_till(self):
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
        self.session = self.env["pos.session"].create({"config_id": till.id})

    def ring_up(self, *rows):
        """Each row is a product, a price and a quantity."""
        lines = [
            {
                "product_id": product.id,
                "qty": quantity,
                "price_unit": price,
                "price_subtotal": price * quantity,
                "price_subtotal_incl": price * quantity,
            }
            for product, price, quantity in rows
        ]
        total = sum(line["price_subtotal"] for line in lines)
        return self.env["pos.order"].create(
            {
                "session_id": self.session.id,
                "lines": [Command.create(line) for line in lines],
                "amount_tax": 0,
                "amount_total": total,
                "amount_paid": total,
                "amount_return": 0,
            }
        )

    def test_a_tills_rewards_and_discounts_count_and_a_gift_card_does_not(self):
        self.open_till()
        free = {"reward_type": "product", "reward_product_id": self.product.id}
        offer, card = (
            program.reward_ids.discount_line_product_id
            for program in (
                self.program("buy_x_get_y", **free),
                self.program("gift_card"),
            )
        )
        cut = self.product.create({"name": "Staff discount", "type": "service"})
        self.ring_up(
            (self.product, 25, 4),
            (self.make_product(), 100, 1),
            (offer, -25, 1),
            (cut, -30, 1),
            (card, -50, 1),
        ).action_pos_order_paid()
        self.assertEqual(self.price(), 15)

    def test_a_till_counts_its_paid_sales_and_not_its_refunds(self):
        self.open_till()
        self.ring_up((self.product, 34, 3)).action_pos_order_paid()
        self.ring_up((self.product, 90, -1)).action_pos_order_paid()
        self.ring_up((self.product, 90, 1))
        self.sell(10)
        self.assertEqual(self.price(), 28)
        self.assertIn("Order lines: 2", self.sold.price_reason)
