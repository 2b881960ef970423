"""Demand beside Sales, Point of Sale, expiry dates, subcontracting and dropshipping."""

from odoo import Command
from odoo.tests import Form, tagged

from ..demand_case import DemandCase


@tagged("post_install", "-at_install", "apps")
class TestSales(DemandCase):
    def sell(self, quantity, wanted=9, partner=None, **line):
        line = {"product_id": self.product.id, "product_uom_qty": quantity, **line}
        order = self.env["sale.order"].create(
            {
                "partner_id": (partner or self.vendor).id,
                "warehouse_id": self.warehouse.id,
                "commitment_date": self.days_ago(wanted),
                "order_line": [Command.create(line)],
            }
        )
        order.action_confirm()
        return order

    def test_a_sister_companys_return(self):
        transit = self.env.ref("stock.stock_location_inter_company")
        transit.active = True
        sister = self.vendor.create(
            {"name": "Sister", "property_stock_customer": transit.id}
        )
        self.set_on_hand(self.buffer, 500)
        for days_ago, steps in ((9, "ship_only"), (8, "pick_ship")):
            self.warehouse.delivery_steps = steps
            self.sell(100, partner=sister)
            last = self.finish_all(days_ago)
            self.assertEqual(last.location_dest_id, transit)
            self.send_back(last, 80)
        self.assert_demand({9: 20, 8: 20})

    def test_an_order_that_is_reduced_after_picking(self):
        self.warehouse.delivery_steps = "pick_ship"
        self.set_on_hand(self.buffer, 100)
        order = self.sell(10)
        self.finish(self.open_moves(), self.days_ago(9))
        order.order_line.product_uom_qty = 6
        self.finish_all(8)
        self.assertEqual(self.on_hand(1), [94])
        self.assert_demand({9: 6})

    def test_dropshipped_goods_are_not_demand_even_if_they_come_back_to_stock(self):
        route = self.env.ref("stock_dropshipping.route_drop_shipping")
        self.sell(10, route_ids=route.ids)._get_purchase_orders().button_confirm()
        self.send_back(self.finish_all(5), 4, to=self.stock)
        self.assert_demand({}, {"other_return": 4})

    def test_demand_by_the_day_that_the_customer_wanted_it(self):
        self.warehouse.delivery_steps = "pick_ship"
        self.set_on_hand(self.buffer, 100)
        for quantity, wanted in ((10, 9), (20, 7), (40, -3)):
            self.sell(quantity, wanted)
        self.finish_all(4)
        self.sell(5, 2)
        self.sell(7, -2)
        self.assert_demand({4: 70})
        self.buffer.run_forecast()
        with Form(self.buffer) as form:
            form.demand_date = "wanted"
        self.assertFalse(self.buffer.forecast_result_id.inputs["demand"]["lost_sales"])
        self.assert_demand({9: 10, 7: 20, 4: 40, 2: 5}, {"overdue": 5})
        self.assertEqual(self.on_hand(5, 4), [100, 30])

    def test_only_what_was_cancelled_for_lack_of_stock_is_a_lost_sale(self):
        self.transfer(self.vendors, self.stock, 6, 20)
        self.sell(2, 12).action_cancel()
        self.sell(10, 9)
        short = self.open_moves()
        short.write({"quantity": 6, "picked": True})
        short.picking_id.with_context(cancel_backorder=True)._action_done()
        short.date = self.days_ago(9)
        self.sell(8, 7).action_cancel()
        again = self.sell(3, 6)
        again.action_cancel()
        again.action_draft()
        again.action_confirm()
        self.transfer(self.vendors, self.stock, 50, 4)
        self.finish_all(3)
        self.assert_demand({9: 6, 3: 3})
        self.buffer.count_lost_sales = True
        self.assert_demand({9: 10, 7: 8, 3: 3}, {"lost": 12, "cancelled": 2})


@tagged("post_install", "-at_install", "apps")
class TestTills(DemandCase):
    def open_session(self, update):
        self.company.point_of_sale_update_stock_quantities = update
        self.set_on_hand(self.buffer, 100)
        till = self.env["pos.config"].create(
            {"name": "Till", "payment_method_ids": False}
        )
        self.session = self.env["pos.session"].create({"config_id": till.id})

    def ring_up(self, quantity, days_ago, product=None):
        free = {"price_subtotal": 0, "price_subtotal_incl": 0, "price_unit": 0}
        line = {"product_id": (product or self.product).id, "qty": quantity, **free}
        amounts = ("amount_tax", "amount_total", "amount_paid", "amount_return")
        order = self.env["pos.order"].create(
            {
                "session_id": self.session.id,
                "date_order": self.days_ago(days_ago),
                "lines": [Command.create(line)],
                **dict.fromkeys(amounts, 0),
            }
        )
        order.action_pos_order_paid()
        order._create_order_picking()

    def test_a_session_counts_by_its_orders_before_and_after_it_closes(self):
        self.open_session("closing")
        kit = self.make_product("Kit")
        line = Command.create({"product_id": self.product.id, "product_qty": 3})
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": kit.product_tmpl_id.id,
                "type": "phantom",
                "bom_line_ids": [line],
            }
        )
        for sale in ((10, 9), (4, 7), (2, 6, kit), (-1, 5)):
            self.ring_up(*sale)
        expected = {9: 10, 7: 4, 6: 6, 5: -1}
        self.assert_demand(expected, {"till_open": 21})
        self.assertEqual(self.on_hand(10, 8, 1), [100, 90, 81])
        self.session.action_pos_session_closing_control()
        self.assertEqual(self.session.state, "closed")
        self.assert_demand(expected, {"till": 20, "till_open": 0})
        self.session.picking_ids.date_done = self.days_ago(2)
        self.assert_demand(expected)
        self.assertEqual(self.on_hand(10, 8, 1), [100, 90, 81])

    def test_a_till_that_was_offline(self):
        self.open_session("real")
        self.ring_up(10, 9)
        self.ring_up(4, 7)
        self.assert_demand({9: 10, 7: 4}, {"till": 14, "till_open": 0})


@tagged("post_install", "-at_install", "apps")
class TestExpiryAndSubcontracting(DemandCase):
    def test_expired_stock_does_not_hide_a_stock_out(self):
        self.transfer(self.vendors, self.stock, 2100, 260)
        self.add_demand(self.buffer, [10] * 210 + [0] * 49)
        self.set_on_hand(self.buffer, 0)
        self.product.write({"tracking": "lot", "use_expiration_date": True})
        lot = self.env["stock.lot"].create(
            {"name": "Old", "product_id": self.product.id}
        )
        values = self.move_values(self.buffer, 3, location_id=self.vendors.id)
        receipt = self.env["stock.move"].create(
            {**values, "location_dest_id": self.stock.id}
        )
        receipt._action_confirm()
        receipt.move_line_ids.write({"lot_id": lot.id, "quantity": 3, "picked": True})
        receipt._action_done().date = self.days_ago(251)
        lot.write(
            {"expiration_date": self.days_ago(40), "removal_date": self.days_ago(60)}
        )
        scrap = self.env["stock.scrap"].create(
            {"product_id": self.product.id, "lot_id": lot.id, "scrap_qty": 2}
        )
        scrap.do_scrap()
        scrap.move_ids.date = self.days_ago(20)
        self.assertEqual(self.on_hand(61, 60, 30, 1), [113, 100, 0, 0])
        self.buffer.run_forecast()
        self.assertAlmostEqual(self.buffer.adu, 10, delta=0.2)

    def test_a_subcontractor_uses_components_and_supplies_the_product(self):
        made = self.make_buffer()
        line = Command.create({"product_id": self.product.id, "product_qty": 3})
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": made.product_id.product_tmpl_id.id,
                "type": "subcontract",
                "subcontractor_ids": self.vendor.ids,
                "bom_line_ids": [line],
            }
        )
        route = self.env.ref("mrp_subcontracting.route_resupply_subcontractor_mto")
        if route.product_selectable:
            self.product.route_ids |= route
        self.set_on_hand(self.buffer, 100)
        line = Command.create({"product_id": made.product_id.id, "product_qty": 4})
        order = self.env["purchase.order"].create(
            {"partner_id": self.vendor.id, "order_line": [line]}
        )
        order.button_confirm()
        sent = self.open_moves().filtered(lambda move: move.location_id == self.stock)
        self.finish(sent, self.days_ago(9))
        self.send_back(self.finish(order.order_line.move_ids, self.days_ago(5)), 1)
        self.transfer(sent.location_dest_id, self.stock, 2, 4)
        self.assert_demand({9: 10})
        self.assert_demand({}, {"supply": 4}, made)
