"""Exactly one of a rule and its buffer replenishes a place, and a switch orders nothing twice."""

from datetime import timedelta

from odoo import Command, fields
from odoo.exceptions import UserError, ValidationError
from odoo.tests import tagged

from ...hooks import uninstall_hook
from .test_placement import PlacementCase


class SwitchCase(PlacementCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.maintainer.group_ids |= cls.env.ref("product.group_product_manager")

    def product(self, name, **values):
        """A product that sells 10 a day, with an empty shelf."""
        product = self.make_product(name, categ_id=self.category.id, **values)
        self.sell(product)
        return product

    def sell(self, product):
        self.add_demand(self.place(product), [10] * 60)
        self.env["stock.quant"].search([("product_id", "=", product.id)]).unlink()

    def take_over(self, *products):
        self.advise()
        for line in self.wizard.line_ids:
            line.ticked = line.product_id in products
        self.wizard.action_create()
        self.assertFalse(any(self.wizard.line_ids.mapped("failure")))
        buffers = [one.buffer_ids.with_user(self.maintainer) for one in products]
        return buffers if len(buffers) > 1 else buffers[0]

    def requests(self, product):
        lines = self.env["purchase.order.line"]
        return lines.search([("product_id", "=", product.id)])

    def productions(self, product):
        return self.env["mrp.production"].search([("product_id", "=", product.id)])

    def run_rules(self, rules):
        rules.invalidate_recordset()
        rules._compute_qty_to_order_computed()
        rules._procure_orderpoint_confirm()

    def in_days(self, days):
        return fields.Datetime.now() + timedelta(days)

    def exceptions(self, buffer):
        buffer.run_forecast()
        return buffer.exception_ids.mapped("kind")


@tagged("post_install", "-at_install")
class TestWhatTheRuleDid(SwitchCase):
    def test_the_buffer_is_sized_for_as_many_days_as_its_rule(self):
        self.company.days_to_purchase = 4
        bought, made = self.product("Bought"), self.product("Made", seller_ids=False)
        part = self.make_product("Part", lead_time=1)
        self.bill(made, [(part, 1)], produce_delay=2, days_to_prepare_mo=6)
        sourceless = self.product("Sourceless", seller_ids=False)
        days = [self.rule(one, 100, 300).lead_days for one in (bought, made)]
        self.assertEqual(days, [bought.seller_ids.delay + 4, 8])
        *buffers, other = self.take_over(bought, made, sourceless)
        self.assertEqual([b.dlt + b.extra_lead_time for b in buffers], days)
        self.assertAlmostEqual(buffers[0].yellow_zone_qty, 10 * days[0], delta=1)
        self.assertIn("4 days earlier", self.lines()["Bought"].reason)
        self.assertLess(other.extra_lead_time, 5)

    def test_production_does_not_wait_for_a_component_that_keeps_its_rule(self):
        table = self.product("Table", seller_ids=False)
        top, screw = (
            self.make_product(n, lead_time=d) for n, d in (("T", 40), ("S", 5))
        )
        self.bill(table, [(top, 1), (screw, 4)], produce_delay=2)
        rule = self.rule(top, 50, 90)
        buffer = self.take_over(table)
        self.assertEqual(
            (buffer.dlt, self.lines()["Table"].findings["lead_time"]), (7, 7)
        )
        self.assertEqual(table.bom_ids.with_context(location_id=self.stock.id).dlt, 42)
        self.assertNotIn("component_not_kept", self.exceptions(buffer))
        rule.action_archive()
        self.assertIn("component_not_kept", self.exceptions(buffer))
        buffer.stocked_component_ids = False
        self.assertEqual(buffer.dlt, 42)

    def test_goods_go_on_arriving_on_their_shelf_and_its_rule_sees_them(self):
        product = self.product("Chilled")
        values = {"name": "Fridge", "location_id": self.stock.id}
        fridge = self.env["stock.location"].create(values)
        rule = self.rule(product, 20, 30, location_id=fridge.id)
        buffer = self.take_over(product)
        buffer.sudo().refresh_buffer()
        request = self.requests(product)
        request.order_id.button_confirm()
        self.assertEqual(request.move_ids.location_dest_id, fridge)
        with self.assertRaisesRegex(ValidationError, "shelf of its location"):
            buffer.receiving_location_id = self.production
        buffer.action_archive()
        self.run_rules(rule)
        self.assertEqual(self.requests(product), request)

    def test_the_shelf_of_a_rule_that_odoo_has_deleted_is_kept(self):
        product = self.product("Chilled")
        values = {"name": "Fridge", "location_id": self.stock.id}
        fridge = self.env["stock.location"].create(values)
        rule = self.rule(product, 20, 30, location_id=fridge.id, trigger="manual")
        rule.action_replenish()
        self.assertFalse(rule.exists())
        self.assertEqual(self.take_over(product).receiving_location_id, fridge)


@tagged("post_install", "-at_install")
class TestOpenOrders(SwitchCase):
    def test_late_orders_count_but_not_one_that_is_meant_for_much_later(self):
        products = [self.product(name) for name in ("Ruled", "Typed", "Far")]
        for product, days in zip(products, (70, 25, 200), strict=True):
            self.rule(product, 100, 900).action_replenish()
            line = self.requests(product)
            line.date_planned = self.in_days(days)
            if product.name != "Ruled":
                line.orderpoint_id = False
            line.order_id.button_confirm()
        buffers = self.take_over(*products)
        self.assertEqual([b.net_flow_position for b in buffers], [900, 900, 0])
        self.assertIn("900 are due much later", self.lines()["Far"].reason)

    def test_manufacturing_orders_count_in_both_directions(self):
        late, draft = (self.product(n, seller_ids=False) for n in ("Late", "Draft"))
        self.bill(late, [(self.make_product("Part"), 1)], produce_delay=2)
        step = {
            "name": "Grow",
            "workcenter_id": self.env["mrp.workcenter"].create({"name": "Bed"}).id,
        }
        self.bill(draft, [], produce_delay=2, operation_ids=[Command.create(step)])
        rules = self.rule(late, 100, 900) | self.rule(draft, 10, 20)
        self.run_rules(rules[0])
        self.productions(late).date_start = self.in_days(50)
        for buffer in self.take_over(late, draft):
            buffer.sudo().refresh_buffer()
            buffer.sudo().refresh_buffer()
            buffer.action_archive()
        before = self.productions(late) | self.productions(draft)
        self.assertEqual(before.mapped("state"), ["confirmed", "draft"])
        self.assertEqual(before[0].product_qty, 900)
        quantities = before.mapped("product_qty")
        self.run_rules(rules)
        after = self.productions(late) | self.productions(draft)
        self.assertEqual(after.mapped("product_qty"), quantities)

    def test_a_shop_counts_its_transfer_and_the_delays_of_its_route(self):
        values = {"name": "Shop", "code": "SHP", "resupply_wh_ids": self.warehouse.ids}
        shop = self.env["stock.warehouse"].create(values)
        shop.resupply_route_ids.rule_ids.delay = 3
        product = self.make_product("Sent", categ_id=self.category.id)
        product.route_ids = shop.resupply_route_ids
        place = self.place(product)
        place.location_id = shop.lot_stock_id
        self.add_demand(place, [10] * 60)
        self.env["stock.quant"].search([("product_id", "=", product.id)]).unlink()
        rule = self.rule(product, 100, 900, location_id=shop.lot_stock_id.id)
        self.run_rules(rule)
        sent = product.stock_move_ids.filtered(lambda move: move.state != "done")
        sent.date = self.in_days(50)
        days = rule.lead_days
        buffer = self.take_over(product)
        self.assertEqual(buffer.dlt + buffer.extra_lead_time, days)
        self.assertEqual((buffer.net_flow_position, days), (900, 6))

    def test_a_rule_that_comes_back_sees_what_its_buffer_ordered(self):
        self.company.horizon_days = 0
        above, late = self.product("Above"), self.product("Late")
        view = self.warehouse.view_location_id
        rules = self.rule(above, 20, 30, location_id=view.id) | self.rule(late, 20, 30)
        buffers = self.take_over(above, late)
        for buffer in buffers:
            buffer.sudo().refresh_buffer()
            if buffer.product_id == above:
                self.requests(above).order_id.state = "sent"
        self.requests(late).date_planned = self.in_days(20)
        self.requests(late).order_id.button_confirm()
        self.wizard.action_undo()
        self.assertEqual(rules.mapped("qty_to_order"), [0, 0])
        for rule in rules:
            self.assertEqual(
                rule.qty_forecast, self.requests(rule.product_id).product_qty
            )

    def test_a_buffer_that_comes_back_sees_what_its_rule_ordered(self):
        product = self.product("Twice")
        rule = self.rule(product, 100, 900)
        buffer = self.take_over(product)
        buffer.action_archive()
        buffer.sudo().refresh_buffer()
        self.assertFalse(self.requests(product))
        self.run_rules(rule)
        buffer.action_unarchive()
        self.assertEqual((rule.active, buffer.procure_recommended_qty), (False, 0))
        buffer.sudo().refresh_buffer()
        self.assertEqual(self.requests(product).mapped("product_qty"), [900])


@tagged("post_install", "-at_install")
class TestExactlyOne(SwitchCase):
    def setUp(self):
        super().setUp()
        self.item = self.product("Item")
        self.replaced = self.rule(self.item, 100, 300).with_user(self.maintainer)
        self.buffer = self.take_over(self.item)

    def assert_back_to_the_rule(self):
        self.assertEqual((self.replaced.active, self.buffer.active), (True, False))

    def test_no_rule_starts_beside_the_buffer_but_one_may_refill_a_shelf(self):
        values = {"name": "Shelf", "location_id": self.stock.id}
        shelf = self.env["stock.location"].create(values)
        with self.assertRaisesRegex(UserError, "archive the buffer first"):
            self.replaced.action_unarchive()
        with self.assertRaisesRegex(UserError, "archive the buffer first"):
            self.rule(self.item, 1, 2, location_id=shelf.id)
        refill = {
            "name": "Refill",
            "location_src_id": self.stock.id,
            "location_dest_id": shelf.id,
            "picking_type_id": self.warehouse.int_type_id.id,
        }
        route = {"name": "Refill", "rule_ids": [Command.create(refill)]}
        route = self.env["stock.route"].create(route)
        rule = self.rule(self.item, 1, 2, location_id=shelf.id, route_id=route.id)
        self.assertNotIn("rule_beside", self.exceptions(self.buffer))
        self.buffer.action_archive()
        rule.route_id = False
        self.buffer.action_unarchive()
        self.assertFalse(self.item.orderpoint_ids.filtered("active"))

    def test_a_buffer_that_replaced_nothing_warns_of_a_rule_beside_it(self):
        buffer = self.make_buffer(self.product("Own"))
        self.rule(buffer.product_id, 100, 300)
        self.assertIn("rule_beside", self.exceptions(buffer))

    def test_another_product_gives_the_rule_back_with_its_orders(self):
        other = self.product("Other")
        rule = self.rule(other, 100, 300)
        self.buffer.sudo().refresh_buffer()
        self.buffer.product_id = other
        self.assertEqual((self.replaced.active, rule.active), (True, False))
        self.assertEqual(self.replaced.qty_to_order, 0)
        self.assertFalse(self.buffer.purchase_line_ids)
        self.buffer.action_archive()
        self.assertTrue(rule.active)

    def test_another_warehouse_gives_the_rule_back(self):
        depot = self.env["stock.warehouse"].create({"name": "Depot", "code": "DEP"})
        self.buffer.write(
            {"warehouse_id": depot.id, "location_id": depot.lot_stock_id.id}
        )
        self.assertTrue(self.replaced.active)
        self.assertFalse(self.buffer.replaced_rule_ids)

    def test_a_product_that_comes_back_has_one_of_the_two(self):
        self.item.action_archive()
        self.assertFalse(self.replaced.active or self.buffer.active)
        self.item.action_unarchive()
        self.assert_back_to_the_rule()
        self.item.action_archive()
        self.buffer.action_unarchive()
        self.item.action_unarchive()
        self.assertEqual((self.replaced.active, self.buffer.active), (False, True))

    def test_stop_goes_back_to_the_rule_of_a_buffer_that_is_classic_by_now(self):
        stop = "ddmrp.forecast.stop"
        self.open_wizard(stop, self.buffer, restore_rules=False).action_stop()
        self.assertEqual(
            (self.buffer.active, self.buffer.forecast_enabled), (True, False)
        )
        self.open_wizard(stop, self.buffer).action_stop()
        self.assert_back_to_the_rule()

    def test_uninstalling_goes_back_to_the_rule(self):
        self.addCleanup(self.env.registry.clear_cache)
        self.buffer.sudo().refresh_buffer()
        uninstall_hook(self.env)
        self.assert_back_to_the_rule()
        self.assertEqual(self.replaced.qty_to_order, 0)


@tagged("post_install", "-at_install")
class TestSharedRoute(SwitchCase):
    def setUp(self):
        super().setUp()
        self.route = self.warehouse.mto_pull_id.route_id
        self.route.active = True
        colours = [Command.create({"name": name}) for name in ("Red", "Blue", "Green")]
        colour = self.env["product.attribute"].create(
            {"name": "Colour", "value_ids": colours}
        )
        self.colours = colour.value_ids
        mug = self.make_product("Mug", categ_id=self.category.id)
        self.template = mug.product_tmpl_id.with_env(self.env)
        line = {"attribute_id": colour.id, "value_ids": self.colours[:2].ids}
        self.template.attribute_line_ids = [Command.create(line)]
        self.template.route_ids = self.route
        self.red, self.blue = self.template.product_variant_ids
        for variant in self.red, self.blue:
            variant.standard_price = 10
            self.sell(variant)
        self.take_over(self.red, self.blue)

    def is_bought_to_order(self, product, **values):
        customers = self.env.ref("stock.stock_location_customers")
        values["warehouse_id"] = self.warehouse
        rule = self.env["stock.rule"]._get_rule(product, customers, values)
        return rule.procure_method == "make_to_order"

    def test_a_discontinued_variant_leaves_its_fellow_alone(self):
        self.red.action_archive()
        self.assertFalse(self.template.route_ids)
        self.red.action_unarchive()
        self.assertTrue(self.is_bought_to_order(self.red))
        self.assertFalse(self.is_bought_to_order(self.blue))
        self.assertTrue(self.is_bought_to_order(self.blue, route_ids=self.route))

    def test_only_the_variant_without_a_buffer_is_bought_for_a_production(self):
        self.red.buffer_ids.action_archive()
        gift = self.make_product("Gift", seller_ids=False)
        self.bill(gift, [(self.red, 1), (self.blue, 1)])
        order = self.env["mrp.production"].create({"product_id": gift.id})
        order.action_confirm()
        self.assertEqual(
            order.move_raw_ids.mapped("procure_method"),
            ["make_to_order", "make_to_stock"],
        )

    def test_a_new_variant_is_bought_to_order(self):
        self.template.attribute_line_ids.value_ids = self.colours
        green = self.template.product_variant_ids - self.red - self.blue
        self.assertTrue(self.is_bought_to_order(green))
        self.assertFalse(self.is_bought_to_order(self.blue))
