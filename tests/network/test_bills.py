"""A component follows the bill that Odoo would use, and each use of it counts once."""

from odoo import Command
from odoo.tests import tagged

from ...models.network.parents import Parents
from ..common import BufferCase
from ..supply_flows import SupplyCase
from .test_network import NetworkFixtures


class BillFixtures(NetworkFixtures):
    def factors(self, buffer):
        """What the buffer's parents take of it, by their names."""
        self.env.invalidate_all()
        parents = Parents(buffer.warehouse_id).of(buffer)
        return {one.product.name: one.factor for one in parents}

    def inherited(self, buffer):
        """The daily demand that is taken from the bills, or None if the history stands."""
        self.env.invalidate_all()
        found = buffer.inherited_demand
        if not (found and found["replaced"]):
            return None
        return round(sum(row[2] for row in found["rows"]) / 364, 1)

    def at_rate(self, name, adu, **values):
        method = self.env.ref("ddmrp.adu_calculation_method_fixed")
        product = self.make_product(name, **values)
        buffer = self.make_buffer(
            product, adu_calculation_method=method.id, adu_fixed=adu
        )
        buffer._calc_adu()
        return buffer


@tagged("post_install", "-at_install")
class TestBills(BillFixtures, BufferCase):
    def setUp(self):
        super().setUp()
        self.stool, self.leg = self.at_rate("Stool", 10), self.steady("Leg", 0)
        self.parent, self.part = self.stool.product_id, self.leg.product_id

    def with_option(self, **values):
        """A bill that takes two legs if the first of two values is chosen."""
        names = [Command.create({"name": name}) for name in ("With", "Without")]
        option = self.env["product.attribute"].create(
            {"name": "Legs", "create_variant": "no_variant", "value_ids": names}
        )
        template = self.parent.product_tmpl_id
        line = {"attribute_id": option.id, "value_ids": option.value_ids.ids}
        template.attribute_line_ids = [Command.create(line)]
        choices = template.attribute_line_ids.product_template_value_ids
        only = ("bom_product_template_attribute_value_ids", choices[0].ids)
        lines = [(self.make_product("Seat"), 1), (self.part, 2, only)]
        return self.bill(self.parent, lines, **values), choices

    def test_each_factory_uses_the_bill_of_its_operation_type(self):
        plant = self.warehouse.create({"name": "Plant", "code": "PL2"})
        for house, legs in ((self.warehouse, 4), (plant, 3)):
            operation = house.manu_type_id.id
            self.bill(self.parent, [(self.part, legs)], picking_type_id=operation)
        theirs = self.make_buffer(self.part, plant)
        self.assertEqual(self.factors(self.leg), {"Stool": 4})
        self.assertEqual(self.factors(theirs), {"Stool": 3})

    def test_a_kit_outweighs_an_earlier_bill(self):
        self.bill(self.parent, [(self.part, 4)], sequence=1)
        self.stool.active = False
        self.bill(self.parent, [(self.part, 3)], sequence=2, type="phantom")
        self.assertEqual(self.factors(self.leg), {"Stool": 3})

    def test_a_variants_own_bill_outweighs_the_templates(self):
        self.bill(self.parent, [(self.part, 4)], sequence=1)
        self.bill(self.parent, [(self.part, 3)], sequence=1, product_id=self.parent.id)
        self.assertEqual(self.factors(self.leg), {"Stool": 3})

    def test_a_parent_that_is_bought_takes_parts_only_if_it_is_made_too(self):
        bill = self.bill(self.parent, [(self.part, 4)])
        buy = self.warehouse.buy_pull_id.route_id
        buy.product_selectable = True
        self.parent.route_ids = buy
        self.assertEqual(self.factors(self.leg), {})
        self.produce(bill, 10, 7)
        self.assertEqual(self.factors(self.leg), {"Stool": 4})

    def test_the_part_of_an_option_counts_as_often_as_it_is_chosen(self):
        bill, choices = self.with_option()
        self.assertEqual(self.factors(self.leg), {"Stool": 1})
        for choice, quantity in zip(choices, (30, 90), strict=True):
            self.produce(
                bill, quantity, 7, never_product_template_attribute_value_ids=choice.ids
            )
        bill.code = "Rev. B"
        self.assertEqual(self.factors(self.leg), {"Stool": 0.5})
        self.assertIsNone(self.inherited(self.leg))
        bill.bom_line_ids[1].product_qty = 4
        self.assertEqual(self.inherited(self.leg), 10)

    def test_the_option_of_a_kit_counts_as_often_as_it_was_shipped(self):
        self.stool.active = False
        _bill, choices = self.with_option(type="phantom")
        for choice, quantity in zip(choices, (30, 90), strict=True):
            values = self.move_values(
                self.stool,
                quantity,
                picking_type_id=self.warehouse.out_type_id.id,
                never_product_template_attribute_value_ids=choice.ids,
            )
            moves = self.env["stock.move"].create(values).action_explode()
            self.finish(moves, self.days_ago(7))
        self.assertEqual(self.factors(self.leg), {"Stool": 0.5})
        self.assertIsNone(self.inherited(self.leg))


@tagged("post_install", "-at_install", "apps")
class TestSubcontractedBills(BillFixtures, SupplyCase):
    def setUp(self):
        super().setUp()
        self.tube, self.frame = self.steady("Tube", 0), self.at_rate("Frame", 20)
        self.part = self.tube.product_id

    def subcontract(self, tubes, maker):
        return self.bill(
            self.frame.product_id,
            [(self.part, tubes)],
            type="subcontract",
            subcontractor_ids=maker.ids,
        )

    def test_the_use_counts_once_and_follows_either_bill(self):
        own = self.bill(self.at_rate("Stool", 10).product_id, [(self.part, 1)])
        theirs = self.subcontract(1, self.vendor)
        self.set_on_hand(self.tube, 900)
        self.produce(own, 70, 14)
        receipt = self.order(
            self.frame.product_id, 30, quantity=140
        ).order_line.move_ids
        self.validate(receipt.move_orig_ids.production_id.picking_ids.move_ids, 25)
        self.validate(receipt, 14)
        self.assertIsNone(self.inherited(self.tube))
        own.bom_line_ids.product_qty = 2
        self.assertEqual(self.inherited(self.tube), 2 * 10 + 20)
        own.bom_line_ids.product_qty, theirs.bom_line_ids.product_qty = 1, 3
        self.assertEqual(self.inherited(self.tube), 10 + 3 * 20)

    def test_the_bill_is_that_of_the_vendor_that_odoo_orders_from(self):
        self.subcontract(5, self.vendor.create({"name": "Other maker"}))
        self.assertEqual(self.factors(self.tube), {})
        self.subcontract(2, self.vendor)
        self.assertEqual(self.factors(self.tube), {"Frame": 2})

    def test_parts_that_we_do_not_send_are_not_our_demand(self):
        self.subcontract(2, self.vendor)
        self.warehouse.subcontracting_to_resupply = False
        self.assertEqual(self.factors(self.tube), {})
