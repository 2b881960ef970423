# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""What the demo writes to the database."""

import tempfile
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np

from odoo import fields
from odoo.tests import TransactionCase, tagged
from odoo.tools import SQL

from ..demo import branches, bulk, fill, history, issued, untidy
from ..demo.catalogue import create_buffers
from ..demo.generated import generated_items
from ..demo.stages import GENERATED, load
from ..demo.supply import plan_flows


@tagged("post_install", "-at_install")
class TestDemoFill(TransactionCase):
    def setUp(self):
        super().setUp()
        self.before = self.env["stock.buffer"].search([])
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def buffers(self):
        return self.env["stock.buffer"].search([]) - self.before

    def sales_file(self, quantities):
        """Daily sales that end 100 weeks before yesterday."""
        last = fields.Date.today() - timedelta(days=1, weeks=100)
        path = self.folder / "sales.csv"
        path.write_text(
            "item,date,quantity\n"
            + "".join(
                f"{code},{last - timedelta(days=age)},{quantity}\n"
                for code, series in quantities.items()
                for age, quantity in enumerate(series[::-1])
            )
        )
        return path

    def assert_stock_adds_up(self, buffer):
        moves = self.env["stock.move"].search(
            [("product_id", "=", buffer.product_id.id), ("state", "=", "done")],
            order="date, id",
        )
        levels = np.cumsum(
            [
                move.quantity * (-1 if move.location_id == buffer.location_id else 1)
                for move in moves
            ]
        )
        self.assertGreaterEqual(levels.min(), -1e-6)
        self.assertAlmostEqual(levels[-1], buffer.product_id.qty_available)
        self.assertLessEqual(moves[-1].date, fields.Datetime.now())

    def test_file_becomes_demand_that_ddmrp_agrees_with(self):
        random = np.random.default_rng(1)
        sales = {"A'); --%s": random.poisson(9, 200), "B": random.poisson(1, 150) / 4}
        fill(self.env, self.sales_file(sales))
        buffers = self.buffers()
        self.assertCountEqual(buffers.product_id.mapped("name"), sales)
        for buffer in buffers:
            self.assertGreater(buffer.adu, 0)
            self.assertGreater(buffer.top_of_green, 0)
            self.assert_stock_adds_up(buffer)
            buffer.adu_calculation_method = self.env.ref(
                "ddmrp.adu_calculation_method_past_120"
            )
            self.assertAlmostEqual(
                buffer._calc_adu_past_demand(),
                sales[buffer.product_id.name][-120:].mean(),
            )

    def test_resumes_after_an_interruption_and_then_does_nothing(self):
        path = self.sales_file({"A": [5] * 60})

        def interrupt(message):
            if message.startswith("Forecasting"):
                raise InterruptedError

        # Odoo's assertRaises would roll back what the first stage committed.
        with suppress(InterruptedError):
            fill(self.env, path, None, interrupt)
        self.assertEqual(self.buffers().adu, 0)
        fill(self.env, path)
        self.assertAlmostEqual(self.buffers().adu, 5)
        messages = []
        fill(self.env, path, None, messages.append)
        fill(self.env, None, None, messages.append)
        self.assertEqual(messages, [])

    def test_another_file_takes_the_place_of_the_first(self):
        shown = []
        for code in "ABA":
            fill(self.env, self.sales_file({code: [5] * 30}))
            self.assertEqual(self.buffers().product_id.mapped("name"), [code])
            shown.append(self.buffers())
        self.assertEqual(shown[0], shown[2])

    def test_use_new_works_after_a_first_login_from_another_time_zone(self):
        fill(self.env, self.sales_file({"A": [5] * 60}))
        buffer, admin = self.buffers(), self.env.ref("base.user_admin")
        buffer.write(
            {"approval": "review", "red_zone_method": "days_of_cover", "cover_days": 40}
        )
        buffer.run_forecast()
        held = buffer.held_result_id
        self.assertTrue(held)
        # At the first login, Odoo gives the browser's zone to the working schedule too.
        admin.log_ids.unlink()
        admin.with_user(admin).sudo().tz = "America/Chicago"
        self.assertEqual(self.env.company.resource_calendar_id.tz, "America/Chicago")
        self.assertEqual(buffer.warehouse_id.forecast_tz_in_use, "UTC")
        held.with_user(admin).action_accept()
        self.assertEqual(buffer.forecast_result_id, held)

    def test_bad_file_writes_nothing(self):
        path = self.sales_file({"A": [1, "many"]})
        queries = self.env.cr.sql_log_count
        with self.assertRaisesRegex(ValueError, "'many' is not a quantity"):
            fill(self.env, path)
        self.assertEqual(self.env.cr.sql_log_count, queries)

    def test_generated_warehouse(self):
        codes = ("FUR-602", "COM-701", "COM-704", "WOR-301", "WOR-305")
        items = [
            replace(
                item, start=item.start + timedelta(days=1300), demand=item.demand[1300:]
            )
            for item in generated_items(fields.Date.today())
            if item.code in codes
        ]
        with patch.object(history, "PURCHASE_ORDERS", 4):
            load(self.env, items, GENERATED, lambda _message: None)
        buffers = self.buffers()
        self.assertEqual(
            set(buffers.mapped("planning_priority_level")),
            {"1_red", "2_yellow", "3_green"},
        )
        for buffer in buffers:
            self.assertGreater(buffer.adu, 0)
            self.assert_stock_adds_up(buffer)
        self.assertEqual(buffers.forecast_driver_id.mapped("period"), ["month"])
        receipts = buffers.purchase_line_ids.move_ids.filtered(
            lambda move: move.state == "done"
        )
        by_product = receipts.grouped("product_id")
        self.assertEqual(len(by_product), 4)
        self.assertEqual(max(map(len, by_product.values())), 4)
        lateness = set()
        for move in receipts:
            line = move.purchase_line_id
            self.assertEqual(line.qty_received, line.product_qty)
            self.assertEqual(line.order_id.effective_date, move.date)
            self.assertLess(line.order_id.date_approve, move.date)
            lateness.add(move.date - line.date_planned)
        self.assertGreater(len(lateness), 1)
        made = buffers.mrp_production_ids.filtered(lambda order: order.state == "done")
        self.assertEqual(len(made), 4)
        for order in made:
            self.assertIn((order.date_finished - order.date_start).days, range(3, 10))
            self.assertEqual(
                set(order.move_raw_ids.mapped("date")), {order.date_finished}
            )

    def test_branches_have_a_shortage_and_an_excess(self):
        items = [
            replace(
                item, start=item.start + timedelta(days=1300), demand=item.demand[1300:]
            )
            for item in generated_items(fields.Date.today())
            if item.code in branches.NOTES
        ]
        with (
            patch.object(history, "PURCHASE_ORDERS", 0),
            patch.object(issued, "WEEKS", 1),
        ):
            load(self.env, items, GENERATED, lambda _message: None)
        by_code = self.buffers().grouped(lambda b: b.product_id.default_code)
        centre, *shops = by_code[branches.SHORT].sorted("id")
        asked = [shop.procure_recommended_qty for shop in shops]
        self.assertGreater(min(asked), 0)
        self.assertLess(0, centre.product_location_qty_available_not_res)
        self.assertLess(centre.product_location_qty_available_not_res, sum(asked))
        self.assertAlmostEqual(centre.adu, 14, delta=4)
        for shop in shops:
            self.assertEqual(shop.distributed_source_location_id, centre.location_id)
        centre, full, empty = by_code[branches.MISPLACED].sorted("id")
        self.assertGreater(full.net_flow_position, 5 * full.top_of_green)
        self.assertEqual(empty.net_flow_position, 0)
        self.assertGreater(centre.procure_recommended_qty, 0)

    def test_untidy_moves_leave_the_generated_demand_readable(self):
        today = fields.Date.today()
        items = [
            replace(
                item, start=item.start + timedelta(days=1300), demand=item.demand[1300:]
            )
            for item in generated_items(today)
            if item.code in (*untidy.NOTES, "SPA-504")
        ]
        flows = plan_flows(items, today)
        buffers = create_buffers(self.env, items)
        with patch.object(history, "PURCHASE_ORDERS", 2):
            history.write_history(buffers, flows, with_orders=True)
        by_code = buffers.grouped(lambda buffer: buffer.product_id.default_code)
        histories = buffers._forecast_history()
        for item, buffer in zip(items, buffers, strict=True):
            released = 2 * untidy.RETURNS * (item.code == untidy.RETURNED)
            read = histories[buffer.id]
            self.assertEqual(read.daily.sum(), item.demand.sum() - released, item.code)
            self.assertGreaterEqual(read.on_hand.min(), 0, item.code)
        by_code[untidy.LUMPED].run_forecast()
        self.assertIn(
            "late_booking", by_code[untidy.LUMPED].exception_ids.mapped("kind")
        )
        late = by_code["SPA-504"]
        self.assertEqual(len(late.purchase_line_ids), 2)
        for line in late.purchase_line_ids:
            self.assertEqual(line.date_planned, line.move_ids.date)
            self.assertGreater(
                (line.date_planned - line.order_id.date_approve).days, late.dlt + 8
            )

    def test_bulk_moves_are_what_the_orm_would_compute(self):
        dozen = self.env.ref("uom.product_uom_dozen")
        products = self.env["product.product"].create(
            [
                {"name": "Single", "is_storable": True, "standard_price": 2},
                {"name": "Boxed", "is_storable": True, "uom_id": dozen.id},
            ]
        )
        stock = self.env.ref("stock.stock_location_stock")
        keys = "SELECT conname FROM pg_constraint WHERE contype = 'f' ORDER BY 1"
        before = self.env.execute_query(SQL(keys))
        with patch.object(bulk, "ROWS_A_STATEMENT", 2):
            bulk.write_moves(
                stock,
                self.env.ref("stock.stock_location_customers"),
                np.repeat(products.ids, [2, 1]),
                np.array(["2024-01-31T23:30"] * 3, "datetime64[m]"),
                np.array([3, 4.5, 7]),
                "Test",
            )
        self.assertEqual(self.env.execute_query(SQL(keys)), before)
        self.assertEqual(products.mapped("qty_available"), [-7.5, -7])
        moves = products.stock_move_ids.sorted("id")
        self.assertEqual(moves.mapped("value"), [6, 9, 0])
        self.assertEqual(str(moves[0].date), "2024-01-31 23:30:00")
        set_on_purpose = ("reference", "location_dest_id")
        for records in (moves, moves.move_line_ids):
            computed = [
                field
                for field in records._fields.values()
                if field.store and field.compute and field.name not in set_on_purpose
            ]
            names = [field.name for field in computed]
            written = records.read(names)
            for field in computed:
                self.env.add_to_compute(field, records)
            self.assertEqual(records.read(names), written)
