"""Which stock moves are demand, and on which day."""

from datetime import date, datetime

from odoo import Command
from odoo.tests import Form, tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestHistory(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.make_buffer()
        cls.product = cls.buffer.product_id
        cls.bin = cls.env["stock.location"].create(
            {"name": "Bin", "location_id": cls.stock.id}
        )

    def deliver(self, quantity, days_ago=5):
        """Deliver through the warehouse's own route; return the moves, first to last."""
        self.set_on_hand(self.buffer, 100)
        rules = self.env["stock.rule"]
        values = {"warehouse_id": self.warehouse}
        need = (
            self.product,
            quantity,
            self.product.uom_id,
            self.customers,
            "Order",
            "Order",
        )
        rules.run([rules.Procurement(*need, self.company, values)])
        done = self.env["stock.move"]
        waiting = [("product_id", "=", self.product.id), ("state", "!=", "done")]
        while move := done.search(waiting, limit=1):
            done |= self.finish(move, self.days_ago(days_ago))
        return done

    def send_back(self, move, quantity):
        context = {"active_id": move.picking_id.id, "active_model": "stock.picking"}
        wizard = Form(self.env["stock.return.picking"].with_context(**context)).save()
        wizard.product_return_moves.quantity = quantity
        return self.finish(wizard._create_return().move_ids, self.days_ago(1))

    def test_dozens_count_in_the_products_unit(self):
        self.move(self.buffer, 5, product_uom=self.env.ref("uom.product_uom_dozen").id)
        self.assertEqual(self.history(self.buffer), {date(2026, 6, 2): 60})

    def test_today_and_open_moves_are_left_out(self):
        self.move(self.buffer, 5, self.days_ago(0))
        values = self.move_values(self.buffer, 7, date=self.days_ago(2))
        self.env["stock.move"].create(values)._action_confirm()
        self.assertEqual(self.history(self.buffer), {})

    def test_archived_bin_still_counts(self):
        self.move(self.buffer, 4, location_dest_id=self.bin.id)
        self.move(self.buffer, 4, location_id=self.bin.id)
        self.bin.active = False
        self.assertEqual(self.total(self.buffer), 4)

    def test_count_correction_is_not_demand(self):
        self.set_on_hand(self.buffer, 150)
        quant = self.product.stock_quant_ids.with_context(inventory_mode=True)
        quant.inventory_quantity = 50
        quant.action_apply_inventory()
        correction = self.product.stock_move_ids
        self.assertEqual(correction.quantity, 100)
        correction.date = self.days_ago(1)
        self.company.ddmrp_adu_calc_include_scrap = True
        self.assertEqual(self.total(self.buffer), 0)

    def test_scrap_follows_the_buffers_company(self):
        self.set_on_hand(self.buffer, 10)
        scrap = self.env["stock.scrap"].create(
            {"product_id": self.product.id, "scrap_qty": 3}
        )
        scrap.do_scrap()
        scrap.move_ids.date = self.days_ago(1)
        other = self.env["res.company"].create({"name": "Other"})
        seen_from_other = self.buffer.with_company(other)
        other.ddmrp_adu_calc_include_scrap = True
        self.assertEqual(self.total(seen_from_other), 0)
        other.ddmrp_adu_calc_include_scrap = False
        self.company.ddmrp_adu_calc_include_scrap = True
        self.assertEqual(self.total(seen_from_other), 3)

    def test_delivery_in_steps_counts_once_and_so_does_its_return(self):
        for steps, count in (("ship_only", 1), ("pick_ship", 2), ("pick_pack_ship", 3)):
            with self.subTest(steps), self.env.cr.savepoint() as savepoint:
                self.warehouse.delivery_steps = steps
                moves = self.deliver(10)
                self.assertEqual(len(moves), count)
                self.assertEqual(self.history(self.buffer), {date(2026, 5, 29): 10})
                for move in moves[::-1]:
                    self.send_back(move, 4)
                    self.assertEqual(self.history(self.buffer), {date(2026, 5, 29): 6})
                savepoint.rollback()

    def test_transfer_between_bins_is_not_demand(self):
        self.move(self.buffer, 4, location_dest_id=self.bin.id)
        self.assertEqual(self.total(self.buffer), 0)

    def test_consumption_by_manufacturing_counts(self):
        made = self.make_product("Assembly")
        line = Command.create({"product_id": self.product.id, "product_qty": 3})
        self.env["mrp.bom"].create(
            {"product_tmpl_id": made.product_tmpl_id.id, "bom_line_ids": [line]}
        )
        self.set_on_hand(self.buffer, 10)
        order = self.env["mrp.production"].create(
            {"product_id": made.id, "product_qty": 2}
        )
        order.action_confirm()
        order.button_mark_done()
        order.move_raw_ids.date = self.days_ago(1)
        self.assertEqual(self.total(self.buffer), 6)

    def test_resupply_of_another_warehouse_counts(self):
        self.move(
            self.buffer,
            8,
            location_dest_id=self.company.internal_transit_location_id.id,
        )
        self.assertEqual(self.total(self.buffer), 8)

    def test_netting_returns_is_a_setting(self):
        self.send_back(self.deliver(10), 4)
        self.company.ddmrp_net_returns = False
        self.assertEqual(self.total(self.buffer), 10)

    def test_goods_shipped_again_after_a_return_count_once(self):
        self.send_back(self.send_back(self.deliver(10), 4), 4)
        self.assertEqual(self.total(self.buffer), 10)

    def test_return_without_a_delivery_counts_on_its_own_day(self):
        self.move(
            self.buffer,
            2,
            location_id=self.customers.id,
            location_dest_id=self.stock.id,
        )
        self.assertEqual(self.history(self.buffer), {date(2026, 6, 2): -2})

    def test_return_to_a_vendor_is_not_demand(self):
        self.move(self.buffer, 9, location_dest_id=self.vendors.id)
        self.assertEqual(self.total(self.buffer), 0)

    def test_days_are_the_warehouses_whoever_asks(self):
        self.move(self.buffer, 1, datetime(2026, 1, 31, 23, 30))
        self.warehouse.partner_id.tz = "Europe/Brussels"
        for tz in ("America/Los_Angeles", "UTC", "Asia/Tokyo"):
            self.assertEqual(
                self.history(self.buffer.with_context(tz=tz)), {date(2026, 2, 1): 1}
            )
        self.warehouse.forecast_tz = "America/New_York"
        self.assertEqual(self.history(self.buffer), {date(2026, 1, 31): 1})

    def test_queries_do_not_grow_with_the_buffers(self):
        def queries(buffers):
            self.env.invalidate_all()
            before = self.env.cr.sql_log_count
            histories = buffers.browse(buffers.ids)._forecast_history()
            self.assertEqual(
                [histories[b.id].daily.sum() for b in buffers],
                [*range(1, len(buffers) + 1)],
            )
            return self.env.cr.sql_log_count - before

        buffers = self.env["stock.buffer"].union(
            *(self.make_buffer() for _ in range(8))
        )
        for quantity, buffer in enumerate(buffers, 1):
            self.move(buffer, quantity)
        queries(buffers[:2])
        self.assertEqual(
            queries(buffers), queries(buffers[:2]) + 6 * self.domain_queries
        )
