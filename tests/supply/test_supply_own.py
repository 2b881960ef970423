"""The real lead time of what a company makes or moves itself."""

from odoo import Command
from odoo.tests import Form, tagged

from ..supply_flows import SupplyCase, measured_delays


@tagged("post_install", "-at_install")
class TestProductionLeadTime(SupplyCase):
    def setUp(self):
        super().setUp()
        route = self.warehouse.manufacture_pull_id.route_id
        self.product = self.make_product(seller_ids=[], route_ids=route.ids)
        self.part = self.env["product.product"].create({"name": "Glue"})
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": self.product.product_tmpl_id.id,
                "produce_delay": 15,
                "bom_line_ids": [Command.create({"product_id": self.part.id})],
            }
        )
        profile = self.make_profile("replenish", "manufactured")
        self.buffer = self.make_buffer(self.product, buffer_profile_id=profile.id)

    def open_order(self):
        order = self.env["mrp.production"].search(
            [("product_id", "=", self.product.id), ("state", "!=", "done")]
        )
        order.filtered(lambda one: one.state == "draft").action_confirm()
        return order

    def produce(self, days_ago, quantity=None):
        with self.on(days_ago):
            order = self.open_order()
            order.qty_producing = quantity or order.product_qty
            order._set_qty_producing()
            action = order.button_mark_done()
            if quantity:
                Form.from_action(self.env, action).save().action_backorder()
        return order

    def test_orders_finished_as_planned_are_on_time_in_working_days(self):
        self.warehouse.calendar_id = self.company.resource_calendar_id
        for placed in (280, 239, 198, 155):
            with self.on(placed, hour=9):
                planned = self.buffer._get_date_planned()
                self.replenish(self.buffer)
            self.produce((self.TODAY - planned.date()).days)
        self.assertEqual(self.measured(self.buffer), [15] * 4)
        # Orders that were brought over from another system have a later creation date.
        self.env.cr.execute("UPDATE mrp_production SET create_date = %s", [self.TODAY])
        self.assertEqual(self.lateness(self.buffer), (0, 0))
        self.assertEqual(self.buffer.supply_delays, [0] * 4)

    def test_a_replanned_order_and_its_backorder_are_one_late_order(self):
        with self.on(100):
            self.replenish(self.buffer)
        late = {"date_start": self.days_ago(60), "date_deadline": self.days_ago(45)}
        self.open_order().write(late)
        self.produce(50, quantity=6)
        self.produce(40)
        self.assertEqual(self.measured(self.buffer), [54])

    def test_goods_are_available_once_they_are_stored(self):
        self.warehouse.manufacture_steps = "pbm_sam"
        with self.on(100):
            self.replenish(self.buffer)
        order = self.produce(85)
        self.assertEqual(self.measured(self.buffer), [])
        self.validate(order.move_finished_ids.move_dest_ids, 82)
        self.assertEqual(self.measured(self.buffer), [18])

    def test_an_order_planned_far_ahead_is_left_out(self):
        with self.on(100):
            values = {"product_id": self.product.id, "date_start": self.days_ago(-60)}
            self.env["mrp.production"].create(values)
        self.produce(25)
        self.assertEqual(self.measured(self.buffer), ["ahead"])

    def test_waiting_for_a_part_without_a_buffer_is_in_the_decoupled_lead_time(self):
        self.part.seller_ids = [
            Command.create({"partner_id": self.vendor.id, "delay": 9})
        ]
        self.env.invalidate_all()
        with self.on(100):
            self.replenish(self.buffer)
        self.produce(75)
        self.assertEqual(measured_delays(self.buffer), {self.buffer.id: [1]})


@tagged("post_install", "-at_install")
class TestTransferLeadTime(SupplyCase):
    def setUp(self):
        super().setUp()
        self.product = self.make_product()
        self.distributed = {
            "buffer_profile_id": self.make_profile("replenish", "distributed").id,
            "lead_days": 3,
        }

    def transfer(self, source, target, days_ago):
        with self.on(days_ago):
            ends = {"location_id": source.id, "location_dest_id": target.id}
            move = {"product_id": self.product.id, "product_uom_qty": 10, **ends}
            house = source.warehouse_id or target.warehouse_id
            picking = (
                self.env["stock.picking"]
                .with_company(house.company_id)
                .create(
                    {
                        "picking_type_id": house.int_type_id.id,
                        "move_ids": [Command.create(move)],
                        **ends,
                    }
                )
            )
            picking.action_confirm()
        return picking.move_ids

    def test_a_transfer_through_transit_runs_from_the_order_to_the_shelf(self):
        shop = self.warehouse.create(
            {"name": "Shop", "code": "SHP", "resupply_wh_ids": self.warehouse.ids}
        )
        shop.calendar_id = False
        self.product.write(
            {"route_ids": shop.resupply_route_ids.ids, "seller_ids": False}
        )
        buffer = self.make_buffer(self.product, shop, **self.distributed)
        with self.on(100):
            self.replenish(buffer)

        def leaving(location):
            return self.env["stock.move"].search(
                [
                    ("product_id", "=", self.product.id),
                    ("location_id", "=", location.id),
                ]
            )

        transit = self.company.internal_transit_location_id
        self.validate(leaving(self.stock), 98, quantity=6)
        self.validate(leaving(transit), 95, quantity=6)
        self.validate(leaving(self.stock), 92)
        self.validate(leaving(transit), 90)
        self.assertEqual(self.measured(buffer), [7])

    def test_a_line_side_buffer_has_its_transfers_and_not_the_vendors_lateness(self):
        side, scrap = self.stock.create(
            [
                {"name": name, "location_id": self.warehouse.view_location_id.id}
                for name in ("Line side", "Rework")
            ]
        )
        main = self.make_buffer(self.product)
        line = self.make_buffer(self.product, location_id=side.id, **self.distributed)
        self.buy(self.product, [20] * 4)
        for day in (100, 80):
            self.validate(self.transfer(self.stock, side, day), day - 4)
        self.validate(self.transfer(scrap, side, 60), 30)
        self.assertEqual(self.measured(line), [4, 4, "other_source"])
        self.assertEqual(
            measured_delays(main | line), {main.id: [10] * 4, line.id: [1, 1]}
        )

    def test_a_transfer_from_another_company_starts_there(self):
        other = self.company.create({"name": "Sister"})
        house = self.warehouse.search([("company_id", "=", other.id)])
        house = house or self.warehouse.create(
            {"name": "Sister", "code": "SIS", "company_id": other.id}
        )
        transit = self.env.ref("stock.stock_location_inter_company")
        transit.active = True
        buffer = self.make_buffer(self.product, **self.distributed)
        shipment = self.transfer(house.lot_stock_id, transit, 100)
        self.validate(shipment, 97)
        receipt = self.transfer(transit, self.stock, 97)
        receipt.move_orig_ids = shipment
        self.validate(receipt, 92)
        action = buffer.with_user(self.maintainer).action_view_supply_orders()
        line = self.env[action["res_model"]].search(action["domain"])
        self.assertEqual((line.days, line.name), (8, receipt.picking_id.name))
