"""The margin that a component takes from the products that it goes into."""

from odoo import Command
from odoo.tests import tagged

from ...models.results.profile import refresh_profiles
from ...models.supply.costs import cost_inputs, parent_margins
from ..common import BufferCase


class MarginCase(BufferCase):
    def setUp(self):
        super().setUp()
        self.part = self.make_product("Part", cost=1, sale_ok=False)
        self.buffer = self.make_buffer(self.part, shortage_basis="parents")

    def bill(self, parent, quantity=1, part=None, line=None, **values):
        line = {
            "product_id": (part or self.part).id,
            "product_qty": quantity,
            **(line or {}),
        }
        return self.env["mrp.bom"].create(
            {
                "product_tmpl_id": parent.product_tmpl_id.id,
                "bom_line_ids": [Command.create(line)],
                **values,
            }
        )

    def margin(self):
        refresh_profiles(self.buffer)
        return cost_inputs(self.buffer)["shortage_penalty"]


@tagged("post_install", "-at_install")
class TestComponentMargin(MarginCase):
    def ship(self, product, quantity):
        self.move(self.buffer, quantity, product_id=product.id)

    def test_only_the_variants_that_take_the_component_count(self):
        values = [Command.create({"name": name}) for name in ("Plain", "Brass")]
        finish = self.env["product.attribute"].create(
            {"name": "Finish", "value_ids": values}
        )
        line = {"attribute_id": finish.id, "value_ids": finish.value_ids.ids}
        lamp = self.env["product.template"].create(
            {
                "name": "Lamp",
                "list_price": 50,
                "attribute_line_ids": [Command.create(line)],
            }
        )
        plain, brass = lamp.product_variant_ids
        value = brass.product_template_attribute_value_ids
        value.price_extra = 150
        plain.standard_price, brass.standard_price = 49, 80
        bom = self.bill(
            plain, line={"bom_product_template_attribute_value_ids": value.ids}
        )
        self.assertEqual(self.margin(), 120)
        bom.bom_line_ids.bom_product_template_attribute_value_ids = False
        self.assertEqual(self.margin(), 60.5)

    def test_each_product_weighs_as_much_as_it_uses(self):
        cheap = self.make_product("Cheap", cost=10, price=14)
        dear = self.make_product("Dear", cost=10, price=110)
        self.bill(cheap, 2)
        self.bill(dear)
        self.assertEqual(self.margin(), 51)
        self.assertIn("count equally", self.buffer.parents_margin_reason)
        self.ship(cheap, 45)
        self.ship(dear, 10)
        self.assertEqual(self.margin(), (45 * 4 + 10 * 100) / 100)
        self.env.invalidate_all()
        shown = self.buffer.with_user(self.maintainer)
        self.assertIn("Cheap takes the most: 90%", shown.parents_margin_reason)
        # A product that is sold at a loss uses the component too, and earns nothing.
        cheap.list_price = 9
        self.assertEqual(parent_margins(self.buffer, self.part).margin, 10)

    def test_a_second_bill_counts_as_far_as_it_is_used(self):
        usual, rare = self.make_product(price=20), self.make_product(price=110)
        self.bill(usual)
        self.bill(rare, part=self.make_product("Other part"), sequence=1)
        spare = self.bill(rare, sequence=99)
        self.ship(usual, 9)
        self.ship(rare, 500)
        self.assertEqual(self.margin(), 10)
        order = self.env["mrp.production"].create(
            {"product_id": rare.id, "bom_id": spare.id}
        )
        order.action_confirm()
        order.button_mark_done()
        self.assertEqual(self.margin(), 19)

    def test_a_subassembly_blends_its_own_sales_with_what_it_goes_into(self):
        wheel, bike = self.make_product(price=16), self.make_product(price=110)
        self.bill(wheel, 2)
        self.bill(bike, 2, part=wheel)
        self.ship(bike, 10)
        self.assertEqual(self.margin(), 25)
        self.ship(wheel, 20)
        self.assertEqual(self.margin(), (10 * 100 + 20 * 6) / 80)

    def test_units_and_repeated_lines_are_added_up(self):
        dozen = self.env.ref("uom.product_uom_dozen")
        bom = self.bill(
            self.make_product(price=40),
            2,
            line={"product_uom_id": dozen.id},
            product_uom_id=dozen.id,
        )
        bom.bom_line_ids.copy({"product_qty": 1})
        self.assertEqual(self.margin(), 10)

    def test_archived_bills_and_products_and_other_companies_do_not_count(self):
        self.bill(self.make_product(price=20))
        self.bill(self.make_product(price=900), active=False)
        other = self.company.create({"name": "Sister"})
        self.bill(self.make_product(price=900), company_id=other.id)
        gone = self.make_product(price=900)
        self.bill(gone, product_id=gone.id)
        gone.active = False
        self.assertEqual(self.margin(), 10)

    def test_a_cycle_of_bills_ends(self):
        mix = self.make_product("Mix", cost=0, sale_ok=False)
        self.bill(self.part, part=self.make_product("Raw"))
        self.bill(mix)
        self.bill(self.make_product(price=20), part=mix)
        # Odoo refuses such a bill, but a database that was migrated may hold one.
        rework = self.bill(self.part, part=self.make_product("Scrap"), sequence=99)
        self.env.flush_all()
        self.env.cr.execute(
            "UPDATE mrp_bom_line SET product_id = %s WHERE bom_id = %s",
            [mix.id, rework.id],
        )
        self.env.invalidate_all()
        self.assertEqual(self.margin(), 10)

    def test_the_buffer_says_which_price_it_uses(self):
        self.assertIn("not sold", self.buffer.price_reason)
        self.part.sale_ok = True
        self.assertIn("product's sales price", self.buffer.price_reason)
        self.buffer.price_override = 3
        self.assertIn("typed", self.buffer.price_reason)
