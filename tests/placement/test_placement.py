"""Where to Put Buffers, on products with reordering rules, routes and bills of materials."""

from itertools import chain, combinations
from types import SimpleNamespace
from unittest.mock import patch

from odoo import Command
from odoo.exceptions import UserError
from odoo.tests import tagged

from ...engine.analysis import positioning
from ...models.placement import bills, new_buffers
from ...wizards.placement import placement as ddmrp_forecast_placement
from ..network.test_network import NetworkFixtures
from ..supply_flows import SupplyCase


class PlacementCase(NetworkFixtures, SupplyCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.category = cls.env["product.category"].create({"name": "Advised"})
        cls.maintainer.group_ids |= cls.env.ref("stock.group_stock_manager")
        cls.production = cls.env["stock.location"].search(
            [("usage", "=", "production"), ("company_id", "=", cls.company.id)]
        )

    def place(self, product):
        return SimpleNamespace(
            product_id=product, company_id=self.company, location_id=self.stock
        )

    def product(self, name, daily=None, **values):
        product = self.make_product(name, categ_id=self.category.id, **values)
        self.add_demand(
            self.place(product), self.noisy(200) if daily is None else daily
        )
        # The books then show no stock on any day, as for goods that are bought to order.
        self.env.invalidate_all()
        sold = sum(product.stock_move_ids.mapped("quantity"))
        self.env["stock.quant"]._update_available_quantity(product, self.stock, -sold)
        return product

    def component(self, name, **values):
        product = self.product(name, price=0, sale_ok=False, **values)
        product.stock_move_ids.location_dest_id = self.production
        return product

    def rule(self, product, least, most, **values):
        limits = {"product_min_qty": least, "product_max_qty": most}
        rules = self.env["stock.warehouse.orderpoint"]
        return rules.create({"product_id": product.id, **limits, **values})

    def advise(self, **values):
        model = self.env["ddmrp.forecast.placement"].with_user(self.maintainer)
        self.wizard = model.create({"category_ids": self.category.ids, **values})
        self.wizard.action_advise()
        return self.lines()

    def lines(self):
        return {line.product_id.name: line for line in self.wizard.line_ids}


@tagged("post_install", "-at_install")
class TestPlacement(PlacementCase):
    def test_each_way_of_supply_gets_its_advice_and_nothing_changes(self):
        self.rule(self.product("Fat"), 900, 2000)
        self.rule(self.product("Thin"), 0, 40)
        self.rule(self.product("Quick", lead_time=2), 200, 400)
        self.product("Late")
        self.product("New", [5] * 20)
        self.product("Costless", cost=0)
        self.make_product("Idle", categ_id=self.category.id)
        rare = self.product("Rare", ([1] + [0] * 99) * 4, cost=1000, price=1020)
        self.make_buffer(rare, red_zone_method="service_level")
        before = self.env["stock.buffer"].with_context(active_test=False).search([])
        lines = self.advise(wait_days=3)
        self.assertEqual(
            {name: (line.today, line.advice) for name, line in lines.items()},
            {
                "Fat": ("rule", "buffer"),
                "Thin": ("rule", "buffer"),
                "Quick": ("rule", "to_order"),
                "Late": ("to_order", "buffer"),
                "New": ("to_order", "unknown"),
                "Costless": ("to_order", "unknown"),
                "Rare": ("buffer", "remove"),
            },
        )
        fat = lines["Fat"]
        # The rule holds about 1,400 units at 2.50 a year, and a buffer under 300.
        self.assertAlmostEqual(fat.cost_now, 3500, delta=500)
        self.assertTrue(2300 < fat.saving < fat.cost_now and fat.stock_change < -10000)
        self.assertAlmostEqual(lines["Quick"].saving, lines["Quick"].cost_now, delta=1)
        self.assertIn("rule of 900 to 2,000", fat.reason)
        self.assertIn("too short", lines["New"].reason)
        self.assertIn("should get a buffer: 3", self.wizard.summary)
        self.assertEqual(before.search([]), before)

    def test_a_buffer_takes_over_from_its_rule_and_gives_it_back(self):
        product = self.product("Fat", lead_time=30)
        dozen = self.env.ref("uom.product_uom_dozen")
        product.seller_ids.write({"product_uom_id": dozen.id, "min_qty": 5})
        product.seller_ids.copy({"min_qty": 100})
        rule = self.rule(product, 900, 2000)
        rule.action_replenish()
        request = self.env["purchase.order.line"].search(
            [("product_id", "=", product.id)]
        )
        self.advise()
        self.wizard.action_create()
        self.assertFalse(self.wizard.line_ids.failure)
        buffer = product.buffer_ids
        profile = "ddmrp.stock_buffer_profile_replenish_purchased_long_low"
        self.assertRecordValues(
            buffer,
            [
                {
                    "buffer_profile_id": self.env.ref(profile).id,
                    "minimum_order_quantity": 60,
                    "qty_multiple": 12,
                    "auto_procure": True,
                    "purchase_line_ids": request.ids,
                    "procure_recommended_qty": 0,
                    "forecast_outdated": False,
                }
            ],
        )
        self.assertEqual(buffer.forecast_result_id.red_zone_method, "expected_cost")
        self.assertNotEqual(buffer.name, "/")
        self.assertFalse(rule.active)
        self.wizard.action_undo()
        self.assertEqual((rule.active, buffer.active), (True, False))
        self.wizard.action_create()
        self.assertEqual((rule.active, buffer.active), (False, True))
        self.open_wizard("ddmrp.forecast.stop", buffer).action_stop()
        self.assertEqual((rule.active, buffer.active), (True, False))
        buffer.active = True
        self.assertFalse(rule.active)
        buffer.unlink()
        self.assertTrue(rule.active)

    def test_only_an_inventory_administrator_archives_rules(self):
        rule = self.rule(self.product("Fat"), 900, 2000)
        self.maintainer.group_ids -= self.env.ref("stock.group_stock_manager")
        self.advise()
        with self.assertRaisesRegex(UserError, "Inventory Administrator"):
            self.wizard.action_create()
        self.assertTrue(rule.active)

    def test_a_product_that_was_bought_to_order_keeps_its_demand(self):
        route = self.warehouse.mto_pull_id.route_id
        route.active = True
        self.maintainer.group_ids |= self.env.ref("product.group_product_manager")
        product = self.make_product(
            "Pegged", categ_id=self.category.id, route_ids=[Command.link(route.id)]
        )
        for days_ago in range(130, 9, -20):
            with self.on(days_ago + 5):
                values = self.move_values(self.place(product), 20)
                move = self.env["stock.move"].create(
                    {
                        **values,
                        "procure_method": "make_to_order",
                        "warehouse_id": self.warehouse.id,
                        "picking_type_id": self.warehouse.out_type_id.id,
                    }
                )
                move._action_confirm()
                order = move.created_purchase_line_ids.order_id
                order.button_confirm()
            self.validate(order.order_line.move_ids, days_ago)
            self.validate(move, days_ago)
        self.assertEqual(self.advise()["Pegged"].advice, "buffer")
        self.wizard.action_create()
        self.assertEqual(self.total(product.buffer_ids), 140)
        self.assertNotIn(route, product.route_ids)
        self.wizard.action_undo()
        self.assertIn(route, product.route_ids)

    def test_in_the_background_one_failure_stops_no_other(self):
        changed = self.rule(self.product("Changed"), 900, 2000)
        replaced = self.rule(self.product("Fat"), 900, 2000)
        with patch.object(ddmrp_forecast_placement, "CHUNK", 1):
            self.advise()
            self.assertEqual(self.wizard.state, "running")
            self.run_in_background()
            self.make_buffer(changed.product_id)
            self.wizard.action_create()
            self.run_in_background()
        self.assertEqual((changed.active, replaced.active), (True, False))
        self.assertIn("changed since the advice", self.lines()["Changed"].reason)
        self.assertIn("stay as they were: 1", self.wizard.summary)

    def stool(self):
        stool = self.product("Stool", cost=200, price=400, seller_ids=False)
        frame = self.component("Frame", cost=150, seller_ids=False)
        tube = self.component("Tube", cost=2, lead_time=30)
        seat = self.component("Seat", cost=40, lead_time=3)
        self.bill(frame, [(tube, 1)], produce_delay=2)
        self.bill(stool, [(frame, 1), (seat, 1)], produce_delay=1)
        return stool, frame, tube, seat

    def test_a_cheap_slow_component_lets_the_product_be_made_to_order(self):
        self.stool()
        lines = self.advise(wait_days=5)
        self.assertEqual([name for name in lines if lines[name].ticked], ["Tube"])
        self.assertIn("made in 4 days", lines["Stool"].reason)
        self.assertIn("Frame from 32 to 2 days", lines["Tube"].reason)

    def test_customers_wait_through_the_weekend_too(self):
        self.warehouse.calendar_id = self.env.ref("resource.resource_calendar_std")
        self.stool()
        # Four working days take up to six days.
        self.assertLess(self.advise(wait_days=5)["Stool"].position["lead_time"], 4)

    def test_if_nobody_waits_the_component_makes_the_products_buffer_smaller(self):
        stool = self.stool()[0]
        lines = self.advise()
        self.assertTrue(lines["Stool"].ticked and lines["Tube"].ticked)
        self.assertLess(lines["Tube"].stock_change, 0)
        self.wizard.action_create()
        buffer = stool.buffer_ids
        self.assertEqual(buffer.item_type, "manufactured")
        self.assertEqual(buffer.dlt, lines["Stool"].position["lead_time"])
        self.assertEqual(
            buffer.forecast_result_id.inputs["sizing"]["lead_time"], buffer.dlt
        )

    def test_lead_times_are_those_of_ddmrp_for_every_choice_of_buffers(self):
        stool, *below = self.stool()
        buffers = {part.id: self.make_buffer(part) for part in below}
        parts = bills.parts_below(stool, self.stock)
        for chosen in chain(*(combinations(buffers, size) for size in range(4))):
            for id_, buffer in buffers.items():
                buffer.active = id_ in chosen
            new_buffers.forget_lead_times(self.env)
            self.assertEqual(
                positioning.lead_times(parts, chosen)[stool.id],
                stool.bom_ids.with_context(location_id=self.stock.id).dlt,
            )
