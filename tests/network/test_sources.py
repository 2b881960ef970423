"""A branch's source is where Odoo's rules take its goods from."""

from odoo import Command
from odoo.tests import tagged

from ...models.supply.terms import OrderTerms
from ..common import BufferCase
from .test_network import NetworkFixtures


@tagged("post_install", "-at_install")
class TestSources(NetworkFixtures, BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        branch = {"calendar_id": False, "buy_to_resupply": False}
        cls.hub, cls.store = cls.warehouse.create(
            [{"name": name, "code": name, **branch} for name in ("HUB", "STORE")]
        )
        cls.central = cls.make_buffer()
        cls.product = cls.central.product_id
        cls.distributed = cls.make_profile("replenish", "distributed")

    def van(self, source, target, method):
        rule = {
            "name": "Van",
            "action": "pull",
            "procure_method": method,
            "picking_type_id": source.int_type_id.id,
            "location_src_id": source.lot_stock_id.id,
            "location_dest_id": target.lot_stock_id.id,
            "location_dest_from_rule": True,
        }
        route = {"name": "Van", "rule_ids": [Command.create(rule)]}
        self.product.route_ids = [Command.create(route)]

    def branch(self, house):
        return self.make_buffer(
            self.product, house, buffer_profile_id=self.distributed.id, lead_days=2
        )

    def assert_source(self, branch, location, buffer):
        self.env.invalidate_all()
        terms = OrderTerms(branch)
        self.assertEqual(
            (terms.source_location, terms.source_buffer), (location, buffer)
        )

    def test_a_rule_that_takes_from_stock_first_passes_news_on(self):
        self.van(self.warehouse, self.store, "mts_else_mto")
        shop = self.add_demand(self.branch(self.store), [8] * 140)
        (shop | self.add_demand(self.central, [20] * 140)).run_forecast()
        self.override(shop, 1)
        self.assertAlmostEqual(self.central.adu, 28, delta=0.1)
        self.assertEqual(shop.distributed_source_location_id, self.stock)

    def test_a_warehouses_own_route_leads_through_transit_whatever_the_profile(self):
        self.store.resupply_wh_ids = self.warehouse
        self.store.resupply_route_ids.warehouse_ids = self.store | self.warehouse
        shop = self.make_buffer(self.product, self.store)
        self.assert_source(shop, self.stock, self.central)

    def test_a_hub_is_the_source_once_it_keeps_a_buffer(self):
        self.van(self.hub, self.store, "mts_else_mto")
        self.van(self.warehouse, self.hub, "make_to_stock")
        shop = self.branch(self.store)
        self.assert_source(shop, self.hub.lot_stock_id, self.central)
        self.assert_source(shop, self.hub.lot_stock_id, self.branch(self.hub))

    def test_goods_that_are_bought_for_each_transfer_draw_on_no_buffer(self):
        self.van(self.warehouse, self.store, "make_to_order")
        self.assert_source(self.branch(self.store), self.stock, self.central.browse())

    def test_warehouses_that_help_each_other_out(self):
        self.van(self.hub, self.store, "mts_else_mto")
        self.van(self.store, self.hub, "mts_else_mto")
        shop, hub = self.branch(self.store), self.branch(self.hub)
        self.assert_source(shop, self.hub.lot_stock_id, hub)
        (shop | hub).run_forecast()
        self.assertFalse(shop.demand_sources)
