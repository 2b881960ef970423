"""A buffer takes over the vendor, route or bill that its reordering rule names."""

from odoo.exceptions import ValidationError
from odoo.tests import tagged

from .test_placement import PlacementCase


@tagged("post_install", "-at_install")
class TestOwnSource(PlacementCase):
    def take_over(self, rule):
        """Return the rule's new buffer, once it has ordered."""
        line = self.advise()[rule.product_id.name]
        self.assertIn("orders as the rule does", line.reason)
        self.wizard.line_ids.ticked = False
        line.ticked = True
        self.wizard.action_create()
        self.assertEqual((line.failure, rule.active), (False, False))
        buffer = line.buffer_id.with_env(self.env)
        self.planned = buffer.planned_orders(30)[0]
        wizard = self.env["make.procurement.buffer"].with_context(
            active_model="stock.buffer", active_ids=buffer.ids, active_id=buffer.id
        )
        wizard.create({}).make_procurement()
        return buffer

    def test_it_buys_from_the_vendor_of_the_rule(self):
        product = self.product("Bought")
        vendor = self.env["res.partner"].create({"name": "Second"})
        terms = {"partner_id": vendor.id, "delay": 25, "min_qty": 40, "price": 12}
        offer = product.seller_ids.create(
            {"product_tmpl_id": product.product_tmpl_id.id, "sequence": 99, **terms}
        )
        buffer = self.take_over(self.rule(product, 900, 2000, supplier_id=offer.id))
        self.assertRecordValues(
            buffer, [{"main_supplier_id": vendor.id, "dlt": 25, "procure_min_qty": 40}]
        )
        self.assertEqual(buffer.purchase_line_ids.partner_id, vendor)
        self.assertEqual(
            self.planned["arrival_date"], buffer.purchase_line_ids.date_planned.date()
        )
        with self.assertRaisesRegex(ValidationError, "of its product"):
            buffer.own_offer_id = self.make_product("Other").seller_ids
        offer.unlink()
        self.assertEqual(buffer.dlt, product.seller_ids.delay)

    def test_it_fetches_by_the_route_of_the_rule(self):
        depot = self.env["stock.warehouse"].create({"name": "Depot", "code": "DEP"})
        self.warehouse.resupply_wh_ids = depot
        route = self.warehouse.resupply_route_ids
        route.sequence = 99
        product = self.product("Routed")
        buffer = self.take_over(self.rule(product, 900, 2000, route_id=route.id))
        self.assertEqual(buffer.supply_route["kind"], "distributed")
        self.assertEqual(buffer.distributed_source_location_id, depot.lot_stock_id)
        self.assertIn(depot.lot_stock_id, product.stock_move_ids.location_id)
        self.assertFalse(buffer.purchase_line_ids)

    def test_it_makes_with_the_bill_of_the_rule(self):
        product, part = self.product("Made"), self.make_product("Part", lead_time=1)
        self.bill(product, [(part, 1)], produce_delay=2)
        slow = self.bill(product, [(part, 2)], produce_delay=9, sequence=99)
        buffer = self.take_over(self.rule(product, 900, 2000, bom_id=slow.id))
        self.assertEqual((buffer.mrp_production_ids.bom_id, buffer.dlt), (slow, 10))

    def test_a_route_that_cannot_go_is_not_ticked(self):
        route = self.warehouse.mto_pull_id.route_id
        route.active = True
        self.category.route_ids = route
        self.product("Late")
        line = self.advise()["Late"]
        self.assertEqual((line.advice, line.ticked), ("buffer", False))
        self.assertIn("rely on that route", line.reason)
