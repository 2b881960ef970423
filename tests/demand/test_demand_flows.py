"""Demand is what a buffer had to supply from its own stock, net of what came back into it."""

from odoo import Command
from odoo.tests import Form, tagged

from ..demand_case import DemandCase


@tagged("post_install", "-at_install")
class TestSupplyForOneOrder(DemandCase):
    def buy_to_order(self, quantity):
        self.procure(quantity, route_ids=self.mto | self.buy)
        order = self.open_moves().created_purchase_line_ids.order_id
        order.button_confirm()
        return order

    def test_bought_to_order_in_any_number_of_steps(self):
        for steps in (("one_step", "ship_only"), ("three_steps", "pick_pack_ship")):
            with self.subTest(steps), self.env.cr.savepoint() as savepoint:
                self.warehouse.reception_steps, self.warehouse.delivery_steps = steps
                self.deliver(7, 9)
                self.buy_to_order(300)
                self.send_back(self.finish_all(5), 20)
                self.assert_demand({9: 7}, {"to_order": 300})
                savepoint.rollback()

    def test_what_the_shelf_adds_to_a_short_supply_is_demand(self):
        self.set_on_hand(self.buffer, 10)
        receipt = self.buy_to_order(30).order_line.move_ids
        receipt.write({"quantity": 26, "picked": True})
        receipt._action_done(cancel_backorder=True)
        receipt.date = self.days_ago(8)
        self.finish_all(5)
        self.assert_demand({5: 4}, {"to_order": 26})
        # The goods that waited for their customer were not available to others.
        self.assertEqual(self.on_hand(9, 7, 4), [10, 10, 6])

    def test_shipped_from_stock_after_the_purchase_was_cancelled(self):
        self.buy_to_order(30).button_cancel()
        self.finish_all(5)
        self.assert_demand({5: 30})

    def test_made_to_order_is_demand_for_the_components_only(self):
        part = self.make_buffer()
        line = Command.create({"product_id": part.product_id.id, "product_qty": 2})
        self.env["mrp.bom"].create(
            {"product_tmpl_id": self.product.product_tmpl_id.id, "bom_line_ids": [line]}
        )
        self.set_on_hand(part, 50)
        self.procure(
            5, route_ids=self.mto | self.env.ref("mrp.route_warehouse0_manufacture")
        )
        order = self.open_moves().created_production_id
        order.button_mark_done()
        (order.move_raw_ids | order.move_finished_ids).date = self.days_ago(6)
        self.finish_all(5)
        self.assert_demand({}, {"to_order": 5})
        self.assert_demand({6: 10}, buffer=part)

    def test_stock_else_order_is_demand_in_full(self):
        self.set_on_hand(self.buffer, 4)
        self.warehouse.mto_pull_id.procure_method = "mts_else_mto"
        self.procure(10, route_ids=self.mto | self.buy)
        line = self.product.purchase_order_line_ids
        self.assertEqual(line.product_qty, 6)
        line.order_id.button_confirm()
        self.finish_all(5)
        self.assert_demand({5: 10})

    def test_a_receipt_that_is_allocated_to_a_waiting_delivery_is_not_to_order(self):
        self.procure(10)
        delivery = self.open_moves()
        values = self.move_values(self.buffer, 50, location_id=self.vendors.id)
        receipt = delivery.create({**values, "location_dest_id": self.stock.id})
        receipt._action_confirm()
        report = self.env["report.stock.report_reception"]
        report.action_assign(delivery.ids, [10], [receipt.ids])
        self.assertEqual(delivery.procure_method, "make_to_order")
        self.finish_all(5)
        self.assert_demand({5: 10})

    def test_a_buffer_on_the_whole_warehouse_counts_the_last_step(self):
        self.warehouse.delivery_steps = "pick_ship"
        whole = self.make_buffer(
            self.product, location_id=self.warehouse.view_location_id.id
        )
        self.deliver(10, 5)
        self.buy_to_order(300)
        self.finish_all(3)
        self.assert_demand({5: 10}, {"to_order": 300}, whole)

    def test_cross_docked_goods_never_touch_the_buffer(self):
        dock, output = self.location("Dock"), self.warehouse.wh_output_stock_loc_id
        for source, target in (
            (self.vendors, dock),
            (dock, output),
            (output, self.customers),
        ):
            self.transfer(source, target, 40, 5)
        self.assert_demand({})

    def test_resupply_counts_where_the_stock_was_held(self):
        shop = self.warehouse.create(
            {"name": "Shop", "code": "SHP", "resupply_wh_ids": self.warehouse.ids}
        )
        shop.calendar_id = False
        there = self.make_buffer(self.product, shop)
        route = shop.resupply_route_ids
        self.set_on_hand(self.buffer, 100)
        self.procure(20, shop.lot_stock_id, warehouse_id=shop, route_ids=route)
        self.finish_all(9)
        self.product.route_ids = self.mto | route
        self.procure(6, warehouse_id=shop)
        self.finish_all(5)
        self.assert_demand({}, {"to_order": 6, "supply": 26}, there)
        self.assert_demand({9: 20, 5: 6})


@tagged("post_install", "-at_install")
class TestWhatComesBack(DemandCase):
    def test_a_return_to_quarantine_counts_only_when_it_is_released(self):
        quarantine = self.location("Quarantine")
        self.send_back(self.deliver(10, 9), 3, 7, to=quarantine)
        self.assert_demand({9: 10}, {"returned_elsewhere": 3})
        self.transfer(quarantine, self.stock, 2, 4)
        self.assert_demand({9: 8}, {"returned_elsewhere": 1, "return": 2})
        self.company.ddmrp_net_returns = False
        self.assert_demand({9: 10}, {"return_left_out": 2})

    def test_a_return_through_the_receiving_steps(self):
        self.warehouse.reception_steps = "three_steps"
        dock = self.warehouse.wh_input_stock_loc_id
        self.transfer(self.vendors, dock, 500, 20, warehouse_id=self.warehouse.id)
        self.finish_all(20)
        self.send_back(self.deliver(10, 9), 3, 7, to=dock)
        self.assert_demand({9: 10})
        self.finish_all(6)
        self.assert_demand({9: 7}, {"supply": 500})

    def test_a_return_of_a_return_counts_only_if_it_leaves_the_buffer(self):
        delivery = self.deliver(10, 9)
        self.send_back(
            self.send_back(delivery, 3, 8, to=self.location("Repairs")), 3, 7
        )
        self.assert_demand({9: 10})
        again = self.send_back(self.send_back(delivery, 4, 6), 4, 5)
        self.assert_demand({9: 6, 5: 4}, {"shipped_again": 4})
        self.send_back(again, 1, 2)
        self.assert_demand({9: 6, 5: 3})

    def test_an_exchange_counts_once(self):
        self.return_wizard(self.deliver(10, 9), 4).action_create_exchanges()
        self.finish_all(5)
        self.assert_demand({9: 6, 5: 4})

    def test_what_goes_back_and_forth_with_a_supplier_is_not_demand(self):
        transit = self.env.ref("stock.stock_location_inter_company")
        transit.active = True
        receipts = {"picking_type_id": self.warehouse.in_type_id.id}
        for source in (self.vendors, transit):
            move = self.transfer(source, self.stock, 100, 20, **receipts)
            for days_ago in (15, 10, 5):
                move = self.send_back(move, 80, days_ago)
        self.assert_demand({}, {"to_vendor": 160, "sent_back": 160})

    def test_a_return_of_another_warehouses_delivery_is_supply(self):
        other = self.warehouse.create({"name": "Other", "code": "OTH"})
        out = {"picking_type_id": other.out_type_id.id}
        delivery = self.transfer(other.lot_stock_id, self.customers, 10, 9, **out)
        self.send_back(delivery, 4, to=self.stock)
        self.assert_demand({}, {"other_return": 4})

    def test_picked_goods_that_are_put_back_before_and_after_shipping(self):
        self.warehouse.delivery_steps = "pick_ship"
        self.set_on_hand(self.buffer, 100)
        self.procure(10)
        pick = self.finish(self.open_moves(), self.days_ago(9))
        ship = self.open_moves()
        self.send_back(pick, 4, 8)
        ship.product_uom_qty = 6
        self.send_back(self.finish(ship, self.days_ago(7)), 1)
        self.assert_demand({9: 5})

    def test_leftovers_come_off_the_day_that_they_went_out(self):
        self.warehouse.manufacture_steps = "pbm"
        line = self.warehouse.pbm_loc_id
        self.transfer(self.stock, line, 500, 14)
        self.transfer(self.location("Station", line), self.stock, 430, 13)
        self.transfer(self.stock, line, 500, 7)
        self.transfer(line, self.stock, 420, 6)
        self.company.ddmrp_net_returns = False
        self.assert_demand({14: 70, 7: 80}, {"leftover": 850})

    def test_no_more_comes_back_than_went_out(self):
        customer_site = self.location("Consignment")
        self.transfer(self.stock, customer_site, 10, 9)
        self.transfer(customer_site, self.stock, 12, 5)
        self.transfer(self.stock, customer_site, 8, 3)
        self.assert_demand({3: 8}, {"leftover": 10, "supply": 2})

    def test_what_a_source_sends_is_supply(self):
        bulk, transit = self.location("Bulk"), self.company.internal_transit_location_id
        self.transfer(self.vendors, bulk, 1000, 30)
        for place in (bulk, transit):
            self.transfer(self.stock, place, 10, 9)
            self.transfer(place, self.stock, 8, 5)
        self.assert_demand({9: 20}, {"supply": 16})


@tagged("post_install", "-at_install")
class TestManufacturing(DemandCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.made = cls.make_buffer(cls.make_product("Assembly"))
        line = Command.create({"product_id": cls.product.id, "product_qty": 3})
        template = cls.made.product_id.product_tmpl_id
        cls.bom = cls.env["mrp.bom"].create(
            {"product_tmpl_id": template.id, "bom_line_ids": [line]}
        )
        cls.set_on_hand(cls.buffer, 100)

    def produce(self, quantity, days_ago):
        order = self.env["mrp.production"].create(
            {"product_id": self.made.product_id.id, "product_qty": quantity}
        )
        order.action_confirm()
        if picks := order.picking_ids.move_ids:
            self.finish(picks, self.days_ago(days_ago))
        order.button_mark_done()
        (order.move_raw_ids | order.move_finished_ids).date = self.days_ago(days_ago)
        return order

    def unbuild(self, **values):
        values = {"product_id": self.made.product_id.id, "product_qty": 1, **values}
        order = self.env["mrp.unbuild"].create({"bom_id": self.bom.id, **values})
        order.action_unbuild()
        order.produce_line_ids.date = self.days_ago(2)

    def test_components_count_once_in_any_number_of_steps(self):
        for days_ago, steps in enumerate(("mrp_one_step", "pbm", "pbm_sam"), 1):
            self.warehouse.manufacture_steps = steps
            self.produce(2, days_ago)
        self.assert_demand({1: 6, 2: 6, 3: 6})
        self.assert_demand({}, buffer=self.made)

    def test_unbuilding_undoes_the_consumption_and_is_no_demand(self):
        self.unbuild(mo_id=self.produce(4, 9).id)
        self.assert_demand({9: 9}, {"leftover": 3})
        self.unbuild()
        self.assert_demand({9: 6}, {"leftover": 6})
        self.assert_demand({}, {"unbuilt": 2}, self.made)

    def test_an_unbuild_that_names_no_order_undoes_the_latest_ones(self):
        self.warehouse.manufacture_steps = "pbm"
        self.produce(2, 12)
        self.produce(2, 9)
        self.transfer(self.stock, self.product.property_stock_production, 5, 4)
        self.unbuild(product_qty=3)
        self.assert_demand({12: 3, 4: 5}, {"leftover": 9})
        self.unbuild(product_qty=2)
        self.assert_demand({4: 5}, {"supply": 3})

    def test_what_is_bought_to_be_taken_apart_is_demand(self):
        with Form(self.env["purchase.order"]) as order:
            order.partner_id = self.vendor
            with order.order_line.new() as line:
                line.product_id = self.made.product_id
        order.record.button_confirm()
        self.finish(order.record.order_line.move_ids, self.days_ago(9))
        self.unbuild()
        self.assert_demand({2: 1}, buffer=self.made)

    def test_a_by_product_is_supply_and_a_leftover_is_not(self):
        offcut = self.make_buffer()
        self.bom.byproduct_ids = [Command.create({"product_id": offcut.product_id.id})]
        workshop = self.product.property_stock_production
        self.move(offcut, 5, self.days_ago(12), location_dest_id=workshop.id)
        self.produce(4, 9)
        self.assert_demand({12: 5}, {"supply": 4}, offcut)
        self.transfer(workshop, self.stock, 2, 8)
        self.assert_demand({9: 10})

    def test_a_kit_is_demand_for_its_components(self):
        kit = self.make_product("Kit")
        self.bom.copy({"product_tmpl_id": kit.product_tmpl_id.id, "type": "phantom"})
        values = self.move_values(self.buffer, 2, product_id=kit.id)
        values["picking_type_id"] = self.warehouse.out_type_id.id
        self.env["stock.move"].create(values)._action_confirm()
        self.finish_all(5)
        self.assert_demand({5: 6})


@tagged("post_install", "-at_install")
class TestUntidyMoves(DemandCase):
    def test_a_backorder_counts_when_it_leaves_and_edits_are_followed(self):
        self.set_on_hand(self.buffer, 100)
        self.procure(10)
        first = self.open_moves()
        first.write({"quantity": 6, "picked": True})
        first.picking_id._action_done()
        first.picking_id.date_done = self.days_ago(9)
        self.finish_all(5)
        self.assert_demand({9: 6, 5: 4})
        first.move_line_ids.quantity = 7
        first.picking_id.date_done = self.days_ago(8)
        self.assert_demand({8: 7, 5: 4})

    def test_a_buffer_on_a_bin_follows_the_move_lines(self):
        shelf = self.location("Shelf", self.stock)
        on_shelf = self.make_buffer(self.product, location_id=shelf.id)
        self.env["stock.putaway.rule"].create(
            {
                "product_id": self.product.id,
                "location_in_id": self.stock.id,
                "location_out_id": shelf.id,
            }
        )
        self.transfer(self.vendors, self.stock, 6, 9)
        self.env["stock.quant"]._update_available_quantity(self.product, self.stock, 4)
        self.procure(10)
        self.finish_all(5)
        self.assert_demand({5: 10})
        self.assert_demand({5: 6}, {"supply": 6}, on_shelf)
        stock = on_shelf._forecast_history()[on_shelf.id].on_hand
        self.assertEqual(stock[[-10, -7, -1]].tolist(), [0, 6, 0])

    def test_a_vendors_consigned_stock_is_the_buffers_to_supply(self):
        self.env["stock.quant"]._update_available_quantity(
            self.product, self.stock, 10, owner_id=self.vendor
        )
        self.procure(4)
        self.assertEqual(self.finish_all(5).move_line_ids.owner_id, self.vendor)
        self.assert_demand({5: 4})

    def test_a_time_zone_with_an_old_name(self):
        self.warehouse.forecast_tz = "Asia/Calcutta"
        self.move(self.buffer, 1, self.days_ago(5).replace(hour=18, minute=29))
        self.move(self.buffer, 2, self.days_ago(5).replace(hour=18, minute=30))
        self.assert_demand({5: 1, 4: 2})
