"""The monthly demand review: its figures, typing in it, and its spreadsheet."""

import base64
import io
from datetime import date

from openpyxl import load_workbook

from odoo.exceptions import UserError
from odoo.tests import tagged

from ..common import BufferCase
from ..network.test_network import NetworkFixtures

JUNE, JULY, SEPTEMBER = "2026-06-01", "2026-07-01", "2026-09-01"


class GridCase(NetworkFixtures, BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.env["stock.buffer"].search([]).active = False
        cls.grid = cls.env["ddmrp.forecast.grid"].with_user(cls.maintainer)
        cls.tools = cls.env["product.category"].create({"name": "Tools"})
        saws = cls.tools.create({"name": "Saws", "parent_id": cls.tools.id})
        products = (
            cls.make_product("Rake", default_code="0042", categ_id=cls.tools.id),
            cls.make_product("=Saw", default_code="S-1", categ_id=saws.id, price=50),
        )
        cls.rake = cls.add_demand(cls.make_buffer(products[0]), [10] * 400)
        cls.saw = cls.add_demand(cls.make_buffer(products[1]), [5] * 140)
        (cls.rake | cls.saw).run_forecast()

    def key(self, row):
        if row._name == "stock.buffer":
            return f"p{row.product_id.id}"
        return f"c{row.id}"

    def figures(self, row, measure="units"):
        rows = self.grid.get_grid()["rows"]
        return next(one[measure] for one in rows if one["key"] == self.key(row))

    def agreed(self, month, *buffers):
        return [round(self.figures(one)["agreed"][month], 1) for one in buffers]

    def opened(self, action):
        return self.grid.env[action["res_model"]].browse(action["res_id"])

    def preview(self, *cells, measure="units"):
        typed = [[self.key(row), *rest] for row, *rest in cells]
        return self.opened(self.grid.preview_cells(measure, typed))

    def planned(self, buffer, day):
        """The ADU that the buffer's zones will have on ``day``."""
        return buffer.zones_ahead((day - self.TODAY).days + 1)[-1]["adu"]


@tagged("post_install", "-at_install")
class TestDemandGrid(GridCase):
    def test_last_year_the_forecast_and_overrides_by_month(self):
        self.override(self.rake, 0.5, 28, 58)
        found = self.figures(self.rake, "revenue")
        for line, expected in (
            ("last_year", [7500, 7750]),
            ("forecast", [7500, 7750]),
            ("agreed", [7500, 11625]),
        ):
            self.assertEqual([round(x) for x in found[line][:2]], expected, line)
        self.assertAlmostEqual(found["forecast"][-1], 7750, 0)

    def test_a_categorys_revenue_is_shared_previewed_agreed_and_undone(self):
        wizard = self.preview((self.tools, JUNE, 29000), measure="revenue")
        self.assertFalse(self.rake.override_ids)
        self.assertGreater(wizard.new_stock_value, 1.9 * wizard.stock_value)
        wizard.action_apply()
        # Two days are sold already, and the other 28 double.
        self.assertEqual(self.agreed(0, self.rake, self.saw), [580, 290])
        self.assertEqual((self.rake.adu, self.saw.adu), (20, 10))
        targets = (self.rake | self.saw).mapped("on_hand_target_value")
        self.assertAlmostEqual(wizard.new_stock_value, sum(targets), 2)
        with self.assertRaisesRegex(UserError, "already"):
            wizard.action_apply()
        self.preview((self.rake, JUNE, 20)).action_apply()
        self.assertEqual(self.rake.adu, 0)
        self.assertIn("later total", self.rake.override_ids.sorted("id")[0].note)
        for adu in (20, 10):
            self.grid.undo(self.grid.get_grid()["latest"]["number"])
            self.assertEqual(self.rake.adu, adu)
        self.assertFalse(self.grid.get_grid()["latest"])

    def test_a_products_own_figure_stands_within_its_categorys(self):
        self.preview((self.tools, JULY, 500), (self.saw, JULY, 100)).action_apply()
        self.assertEqual(self.agreed(1, self.rake, self.saw), [400, 100])

    def test_a_figure_shows_while_its_zones_wait_for_review(self):
        self.rake.approval = "review"
        self.preview((self.rake, JUNE, 580)).action_apply()
        self.assertEqual((self.agreed(0, self.rake), self.rake.adu), ([580], 10))

    def test_a_promotion_keeps_its_peak_and_an_end_date_its_effect(self):
        sale = {"date_from": "2026-09-11", "date_to": "2026-09-20", "factor": 3}
        products = self.rake.product_id.ids
        self.env["ddmrp.forecast.event"].create(
            {"name": "Sale", "product_ids": products, **sale}
        )
        self.saw.product_id.demand_end_date = "2026-09-10"
        self.preview((self.tools, SEPTEMBER, 1100)).action_apply()
        totals = self.rake.override_ids.sorted("date_from").mapped("quantity")
        self.assertEqual([round(total) for total in totals], [200, 600, 200])
        self.assertEqual(self.agreed(3, self.rake, self.saw), [1000, 100])
        with self.assertRaisesRegex(UserError, "launch and end"):
            self.preview((self.saw, "2026-10-01", 5))

    def test_a_branchs_sales_count_once_and_reach_its_warehouse(self):
        shop = self.shop(self.saw.product_id, 2)
        sent = self.env["stock.move"].search(
            [("product_id", "=", self.saw.product_id.id), ("product_qty", "=", 5)]
        )
        # Two of every five days' goods went to the shop.
        moved = sent.filtered(lambda move: move.date.toordinal() % 5 < 2)
        self.env.cr.execute(
            "UPDATE stock_move SET location_dest_id = %s WHERE id = ANY(%s)",
            [shop.location_id.id, moved.ids],
        )
        self.env.invalidate_all()
        (shop | self.saw).run_forecast()
        self.assertAlmostEqual(self.agreed(1, self.saw)[0], 155, delta=2)
        self.preview((self.saw, JULY, 310)).action_apply()
        self.assertEqual(self.agreed(1, self.saw), [310])
        self.assertAlmostEqual(self.planned(shop, date(2026, 7, 6)), 4, delta=0.1)
        self.assertAlmostEqual(self.planned(self.saw, date(2026, 7, 6)), 10, delta=0.2)

    def test_what_a_kit_takes_is_not_added_to_the_figure_again(self):
        kit = self.make_product("Garden Set")
        self.bill(kit, [(self.rake.product_id, 1)], type="phantom")
        self.preview((self.rake, JULY, 620)).action_apply()
        self.assertAlmostEqual(self.planned(self.rake, date(2026, 7, 6)), 20, 1)

    def test_figures_that_cannot_be_agreed(self):
        for cell, cause in (
            ((self.rake, JUNE, 19), "under 20"),
            ((self.rake, JULY, -1), "negative"),
            ((self.rake, JULY, "nan"), "negative or too large"),
            ((self.rake, JULY, "many"), "a number"),
            ((self.rake, "2026-05-01", 5), "no longer"),
            ((self.rake, JULY, 310), "No figure differs"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(UserError, cause):
                self.preview(cell)


@tagged("post_install", "-at_install")
class TestDemandSheet(GridCase):
    def upload(self, content, measure="units"):
        encoded = base64.b64encode(content).decode()
        return self.opened(self.grid.preview_sheet(measure, encoded))

    def test_only_the_changes_in_an_export_are_read_back_in_its_own_measure(self):
        exported = base64.b64decode(self.grid.export_sheet("revenue"))
        book, content = load_workbook(io.BytesIO(exported)), io.BytesIO()
        sheet = book.worksheets[0]
        self.assertEqual((sheet["A2"].value, sheet["F2"].value), ("0042", 7750))
        self.preview((self.saw, JULY, 200)).action_apply()
        sheet["F2"] = 10000
        book.save(content)
        self.upload(content.getvalue()).action_apply()
        self.assertEqual(self.agreed(1, self.rake, self.saw), [400, 200])
        self.assertEqual(len(self.rake.override_ids), 1)

    def test_a_name_is_exported_as_text(self):
        self.saw.product_id.default_code = False
        exported = base64.b64decode(self.grid.export_sheet("units"))
        cell = load_workbook(io.BytesIO(exported)).worksheets[0]["A3"]
        self.assertEqual((cell.value, cell.data_type), ("=Saw", "s"))

    def test_a_file_from_sales(self):
        wizard = self.upload(
            b"Rep;SKU;May-26;Jul-26;Aug-26\nAl;42;1;0;\nAl;s-1;1;;99,5\n"
            b"Al;X9;1;2;3\n;Total;3;2;102,5"
        )
        self.assertRegex(wizard.remarks, r"product: “X9” in line 4\.\n.*May 2026")
        wizard.action_apply()
        self.assertEqual(self.agreed(1, self.rake, self.saw), [0, 155])
        self.assertEqual(self.agreed(2, self.rake, self.saw), [310, 99.5])

    def test_files_that_are_refused(self):
        for content, cause in (
            (b"%PDF-1.4", "PDF"),
            (b"Code,Quantity\nS-1,5", "each month"),
            (b"Code,2026-07\nS-1,lots", "“lots” in line 2"),
            (b"Code,2026-07\nS-1,5\nS-1,6", "lines 2 and 3"),
            (b"Code,Unit,2026-07\nS-1,Dozens,5", "in Units or in"),
            (b"Code,2026-07\nX,5", "No column"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(UserError, cause):
                self.upload(content)

    def test_odoos_import_finds_a_buffer_by_its_products_code(self):
        def load(text):
            upload = self.grid.env["base_import.import"].create(
                {
                    "res_model": "ddmrp.forecast.override",
                    "file": text.encode(),
                    "file_type": "text/csv",
                }
            )
            options = {"has_headers": True, "quoting": '"', "separator": ","}
            preview = upload.parse_preview(options)
            names = [
                "/".join(match) for _at, match in sorted(preview["matches"].items())
            ]
            return upload.execute_import(names, preview["headers"], preview["options"])

        for heading, name in (
            ("Product Code", "0042"),
            ("Buffer", "0042"),
            ("Buffer", self.rake.name),
        ):
            [id_] = load(f"{heading},Quantity,Reason\n{name},600,Fair")["ids"]
            self.assertIn(id_, self.rake.override_ids.ids)
        self.assertEqual(self.rake.adu, 20)
        shop = self.shop(self.saw.product_id, 0)
        found = load("Product Code,Quantity,Reason\nS-1,5,Fair\nX,5,Fair")["messages"]
        self.assertRegex(found[0]["message"], "several buffers")
        self.assertRegex(found[1]["message"], "No buffer")
        load("Product Code,Warehouse,Quantity,Reason\nS-1,shp,5,Fair")
        self.assertEqual(shop.override_ids.quantity, 5)
