"""Where to Put Buffers, where products share routes, things change meanwhile, or work fails."""

from types import SimpleNamespace
from unittest.mock import patch

from odoo import Command
from odoo.tests import tagged

from ...wizards.placement import placement as ddmrp_forecast_placement
from .test_placement import PlacementCase


@tagged("post_install", "-at_install")
class TestUntidyPlacement(PlacementCase):
    def create_all(self):
        self.wizard.line_ids.ticked = True
        self.wizard.action_create()

    def shelf(self, name, parent):
        values = {"name": name, "location_id": parent.id}
        return self.env["stock.location"].create(values)

    def to_order_route(self):
        route = self.warehouse.mto_pull_id.route_id
        route.active = True
        self.maintainer.group_ids |= self.env.ref("product.group_product_manager")
        return route

    def test_after_going_back_the_rule_is_seen_and_taken_over_as_before(self):
        product = self.product("Fat")
        self.rule(product, 900, 2000)
        self.advise()
        self.wizard.action_create()
        self.wizard.action_undo()
        with self.subTest("advice"):
            self.assertEqual(self.advise()["Fat"].today, "rule")
        self.create_all()
        self.assertTrue(product.buffer_ids.auto_procure)

    def test_what_changed_since_the_advice_is_noticed(self):
        names = ("Ruled", "Buffered", "Archived")
        ruled, buffered, archived = map(self.product, names)
        self.advise()
        rule = self.rule(ruled, 10, 50)
        own = self.make_buffer(buffered, location_id=self.shelf("Own", self.stock).id)
        archived.action_archive()
        self.create_all()
        self.assertEqual(
            (rule.active, ruled.buffer_ids.auto_procure, buffered.buffer_ids),
            (False, True, own),
        )
        self.assertFalse(archived.buffer_ids)
        self.assertIn("stay as they were: 2", self.wizard.summary)

    def test_rules_above_and_beside_the_stock_give_one_buffer_each(self):
        view = self.warehouse.view_location_id
        yard = self.shelf("Yard", view)
        corner = self.shelf("Corner", yard)
        above, beside = self.product("Above"), self.product("Beside", [1])
        place = SimpleNamespace(**{**vars(self.place(beside)), "location_id": corner})
        self.add_demand(place, self.noisy(100))
        rules = self.rule(above, 900, 2000, location_id=view.id)
        rules |= self.rule(beside, 900, 2000, location_id=corner.id)
        self.rule(
            self.make_product(categ_id=self.category.id), 1, 2, location_id=yard.id
        )
        self.advise()
        found = [(one.product_id, one.rule_ids) for one in self.wizard.line_ids]
        self.assertCountEqual(
            [one for one in found if one[0] == above or one[1]],
            [(rule.product_id, rule) for rule in rules],
        )

    def test_variants_leave_their_route_together(self):
        route = self.to_order_route()
        sizes = [Command.create({"name": name}) for name in "SL"]
        size = self.env["product.attribute"].create(
            {"name": "Size", "value_ids": sizes}
        )
        template = self.make_product("Shirt", categ_id=self.category.id).product_tmpl_id
        line = {"attribute_id": size.id, "value_ids": size.value_ids.ids}
        template.with_env(self.env).attribute_line_ids = [Command.create(line)]
        for variant in template.product_variant_ids:
            variant.standard_price = 10
            self.add_demand(self.place(variant), self.noisy(100))
        template.route_ids = route
        self.advise()
        with patch.object(ddmrp_forecast_placement, "CHUNK", 1):
            self.create_all()
            self.run_in_background()
        buffers = template.product_variant_ids.buffer_ids
        self.assertEqual(self.wizard.line_ids.mapped("failure"), [False, False])
        with self.subTest("both order"):
            self.assertEqual(buffers.mapped("auto_procure"), [True, True])
            self.assertTrue(all(buffers.mapped("to_order_until")))
        self.assertFalse(template.route_ids)
        buffers.active = False
        for buffer in buffers:
            self.assertEqual(template.route_ids, route)
            buffer.active = True
        self.assertFalse(template.route_ids)

    def test_a_route_stays_while_another_warehouse_needs_it(self):
        depot = self.env["stock.warehouse"].create({"name": "Depot", "code": "DEP"})
        route, product = self.to_order_route(), self.product("Shared")
        self.move(self.place(product), 5, location_id=depot.lot_stock_id.id)
        product.route_ids = route
        self.advise(warehouse_ids=self.warehouse.ids)
        self.create_all()
        self.assertEqual(product.route_ids, route)
        self.assertIn("rely on that route", self.wizard.line_ids.reason)

    def test_a_shop_that_was_supplied_to_order_gets_a_distributed_buffer(self):
        values = {"name": "Shop", "code": "SHP", "resupply_wh_ids": self.warehouse.ids}
        shop = self.env["stock.warehouse"].create(values)
        product = self.make_product("Fetched", categ_id=self.category.id)
        place = self.place(product)
        place.location_id = shop.lot_stock_id
        self.add_demand(place, self.noisy(200))
        route = self.to_order_route()
        route.sequence = -1
        product.route_ids = route | shop.resupply_route_ids
        self.advise(warehouse_ids=shop.ids)
        self.create_all()
        self.assertEqual(product.route_ids, shop.resupply_route_ids)
        self.assertEqual(product.buffer_ids.item_type, "distributed")

    def test_a_buffer_that_is_moved_still_gives_its_rule_back(self):
        product = self.product("Fat")
        rule = self.rule(product, 900, 2000)
        self.advise()
        self.wizard.action_create()
        product.buffer_ids.location_id = self.shelf("Shelf", self.stock)
        product.buffer_ids.action_archive()
        self.assertTrue(rule.active)

    def test_each_request_counts_for_the_buffer_of_its_own_rule(self):
        product = self.product("Twice")
        yard = self.shelf("Yard", self.warehouse.view_location_id)
        self.move(self.place(product), 5, location_id=yard.id)
        self.warehouse.buy_pull_id.copy({"location_dest_id": yard.id})
        rules = self.rule(product, 900, 2000)
        rules |= self.rule(product, 90, 200, location_id=yard.id)
        rules.action_replenish()
        self.advise()
        self.create_all()
        for rule in rules:
            [buffer] = product.buffer_ids.filtered_domain(
                [("location_id", "=", rule.location_id.id)]
            )
            self.assertEqual(buffer.purchase_line_ids.orderpoint_id, rule)

    def test_what_the_rule_has_just_ordered_is_not_ordered_again(self):
        for name, days_to_purchase in (("Prompt", 0), ("Slow", 3)):
            with self.subTest(name):
                self.company.days_to_purchase = days_to_purchase
                product = self.product(name)
                self.rule(product, 900, 2000)._procure_orderpoint_confirm()
                product.purchase_order_line_ids.order_id.button_confirm()
                self.advise()
                self.create_all()
                product.buffer_ids.refresh_buffer()
                self.assertEqual(len(product.purchase_order_line_ids), 1)
                self.assertFalse(product.buffer_ids.planned_orders(30))

    def test_a_new_buffer_takes_its_minimum_from_the_vendor_that_odoo_buys_from(self):
        product = self.product("Switched")
        gone = product.seller_ids
        other = self.env["res.partner"].create({"name": "Other"})
        gone.copy({"partner_id": other.id, "sequence": 9, "min_qty": 40})
        gone.min_qty = 500
        self.vendor.active = False
        self.advise()
        self.create_all()
        self.assertEqual(product.buffer_ids.procure_min_qty, 40)

    def test_a_buffer_for_demand_that_is_still_to_come_is_kept(self):
        coming, booked, idle = (
            self.make_buffer(self.make_product(name, categ_id=self.category.id))
            for name in ("Coming", "Booked", "Idle")
        )
        coming.demand_launch_date = self.days_ago(-20)
        self.env["stock.move"].create(self.move_values(booked, 5))._action_confirm()
        advice = {line.buffer_id: line.advice for line in self.advise().values()}
        self.assertEqual(advice, {coming: "keep", booked: "keep", idle: "remove"})

    def test_no_advice_rests_on_a_missing_vendor_or_on_a_product_that_has_ended(self):
        self.rule(self.product("Sourceless", seller_ids=False), 100, 300)
        ended = self.product("Ended", [10] * 300 + [0] * 150)
        self.env["stock.quant"].search([("product_id", "=", ended.id)]).unlink()
        lines = self.advise(wait_days=3)
        with self.subTest("no vendor"):
            self.assertEqual(lines["Sourceless"].advice, "unknown")
            self.assertIn("vendor", lines["Sourceless"].reason)
        self.assertEqual(lines["Ended"].findings["outcomes"]["actual"]["fill_rate"], 1)

    def test_a_line_names_only_products_that_its_reader_may_see(self):
        other = self.env["res.company"].create({"name": "Other"})
        foreign = self.make_product("Secret", company_id=other.id, seller_ids=False)
        self.product("Mine")
        line = self.advise()["Mine"]
        line.position = {"shortens": [[foreign.id, 9, 1]], "stock_change": 1}
        self.assertNotIn("Secret", line.reason)

    def test_an_interrupted_chunk_is_split_and_a_line_that_is_given_up_says_so(self):
        for name in ("First", "Second", "Third"):
            self.product(name, [5] * 20)
        with patch.object(ddmrp_forecast_placement, "CHUNK", 2):
            self.advise()
        pair, single = self.wizard._runs().chunk_ids
        pair.attempts, single.attempts = 1, single.MAX_ATTEMPTS
        [given_up] = self.wizard.line_ids.browse(single.line_ids)
        self.run_in_background()
        run = self.wizard._runs()
        self.assertEqual((run.chunk_ids.mapped("size"), run.failed_count), ([1] * 3, 1))
        self.assertIn("interrupted", given_up.reason)
        self.assertTrue(all((self.wizard.line_ids - given_up).mapped("advice")))


@tagged("post_install", "-at_install", "apps")
class TestSubcontractedPlacement(PlacementCase):
    def test_what_goes_to_a_subcontractor_is_a_component(self):
        part = self.component("Part")
        part.stock_move_ids.location_dest_id = self.company.subcontracting_location_id
        self.assertFalse(self.advise()["Part"].is_sold)
