import base64
import io
import json
from datetime import date

import xlwt
from openpyxl import Workbook

from odoo import Command
from odoo.exceptions import UserError, ValidationError
from odoo.http import Request
from odoo.tests import Form, HttpCase, tagged
from odoo.tools import file_open

from ...display import importing
from ...engine import FileCode, read_demand
from ..common import BufferCase

HEAD = "Item,Date,Quantity\n"
LEDGER = """Material;Plant;Posting Date;Movement Type;Quantity
MUG-1;North;14.01.2025;101;500
MUG-1;North;15.01.2025;261;-40
MUG-1;South;16.01.2025;551;-25
MUG-1;North;17.01.2025;262;5
"""


@tagged("post_install", "-at_install")
class TestImportWizard(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.product = cls.make_product("Blue Mug", default_code="MUG-1", barcode="0042")
        cls.buffer = cls.make_buffer(cls.product)
        cls.rows = cls.env["ddmrp.demand.history"]

    def preview(self, content, name="sales.csv"):
        form = Form(self.env["ddmrp.demand.wizard"].with_user(self.maintainer))
        form.file = base64.b64encode(
            content.encode() if isinstance(content, str) else content
        )
        wizard = form.save()
        wizard.filename = name
        wizard.action_preview()
        return wizard

    def imported(self):
        return [(r.date, r.quantity) for r in self.rows.search([], order="date")]

    def test_nothing_is_written_before_the_import_and_nothing_doubles(self):
        for count in (0, 2):
            wizard = self.preview(HEAD + "MUG-1,2025-01-01,31\nMUG-1,2025-02-01,56\n")
            self.assertEqual(self.rows.search_count([]), count)
            self.assertIn("total of 87", wizard.summary)
            self.assertEqual("earlier import" in wizard.summary, bool(count))
            action = wizard.action_import()
            self.assertEqual(self.history(self.buffer)[date(2025, 2, 3)], 2)
        self.assertRecordValues(
            self.env[action["res_model"]].browse(action["res_id"]),
            [
                {
                    "name": "sales.csv",
                    "create_uid": self.maintainer.id,
                    "row_count": 2,
                    "date_to": date(2025, 2, 28),
                    "buffer_ids": self.buffer.ids,
                }
            ],
        )
        with self.assertRaisesRegex(UserError, "already"):
            wizard.action_import()

    def test_units_are_converted_and_the_page_shows_the_total(self):
        self.make_product("Flour", uom_id=self.env.ref("uom.product_uom_kgm").id)
        wizard = self.preview(
            "Item,Date,Qty,Unit\nMUG-1,2025-01-14,2,Dozen\nMUG-1,2025-01-15,1,Dozen\n"
            "MUG-1,2025-01-15,5,Units\nFlour,2025-01-16,500,g\n"
        )
        self.assertIn("unit: Flour (g), MUG-1 (Dozen).", wizard.summary)
        self.assertNotIn("added up", wizard.summary)
        action = wizard.action_import()
        self.assertEqual([row[1] for row in self.imported()], [24, 17, 0.5])
        record = self.env[action["res_model"]].browse(action["res_id"])
        self.assertEqual(record.total_quantity, 41.5)

    def test_the_planner_says_what_an_unknown_unit_holds(self):
        head = "Item,Date,Qty,Unit\nMUG-1,2025-01-14,2,Tray\nMUG-1,2025-01-15,1,Tray\n"
        self.assertIn("own: MUG-1 (Tray)", self.preview(head).summary)
        wizard = self.preview(head + "MUG-1,2025-01-16,5,pcs\n")
        with self.assertRaisesRegex(UserError, r"unknown size: MUG-1 \(Tray\)"):
            wizard.action_import()
        wizard.item_ids.filtered(lambda item: item.file_unit == "Tray").unit_size = 30
        wizard.overlap, wizard.encoding = "file", "cp1252"
        wizard.action_preview()
        wizard.action_import()
        self.assertEqual([row[1] for row in self.imported()], [60, 30, 5])

    def test_returns_and_subtotals_are_taken_off_unless_the_planner_objects(self):
        wizard = self.preview("Item,Date,Qty,Returned\nMUG-1,2025-01-14,9,2\n")
        self.assertIn("total of 7", wizard.summary)
        wizard.returned_column_id = False
        wizard.action_preview()
        self.assertIn("total of 9", wizard.summary)
        wizard = self.preview("Item,Jan-25,Feb-25\nMUG-1,4,3\nJUG-2,5,2\nKitchen,9,5\n")
        self.assertIn("next to them: Kitchen.", wizard.summary)
        wizard.keep_subtotals = True
        wizard.action_preview()
        self.assertEqual(wizard.open_item_ids.mapped("name"), ["JUG-2", "Kitchen"])

    def test_products_are_found_by_reference_barcode_or_name(self):
        self.make_product("Blue Mug", active=False)
        items = [" mug-1", "0042", "42", "blue  MUG", "[MUG-1] Old name"]
        wizard = self.preview(HEAD + "".join(f"{i},2025-01-15,1\n" for i in items))
        self.assertEqual(
            set(wizard.item_ids.mapped("match")),
            {"reference", "barcode", "zeros", "name"},
        )
        self.assertIn("added up", wizard.summary)
        wizard.action_import()
        self.assertEqual(self.imported(), [(date(2025, 1, 15), 5)])

    def test_a_reference_is_found_between_its_category_and_its_description(self):
        wizard = self.preview(HEAD + "Kitchen:MUG-1 (A blue mug),2025-01-15,1\n")
        self.assertEqual(wizard.item_ids.product_id, self.product)

    def test_the_planner_picks_a_product_or_leaves_the_item_out(self):
        twin = self.make_product("Blue Mug")
        wizard = self.preview(HEAD + "Blue Mug,2025-01-15,3\n<b>Cup</b>,2025-01-16,4\n")
        items = wizard.open_item_ids.grouped("match")
        self.assertIn("[MUG-1] Blue Mug", items["ambiguous"].candidates)
        self.assertIn("&lt;b&gt;Cup", wizard.summary)
        self.assertIn("&lt;b&gt;Cup", wizard.sample)
        items["ambiguous"].product_id = twin
        wizard.action_preview()
        self.assertIn("No buffer", wizard.summary)
        with self.assertRaisesRegex(UserError, "without a product: <b>Cup"):
            wizard.action_import()
        wizard.leave_out = True
        wizard.action_import()
        self.assertRecordValues(
            self.rows.search([]), [{"product_id": twin.id, "quantity": 3}]
        )

    def test_leaving_out_bad_rows_and_the_future_takes_a_tick(self):
        good = HEAD + "MUG-1,2025-01-15,3\nMUG-1,2025-01-17,2\n"
        for row, cause in (
            ("2025-01-16,lots", "cannot be read"),
            ("2027-01-16,1", "future"),
        ):
            wizard = self.preview(f"{good}MUG-1,{row}\n")
            with self.assertRaisesRegex(UserError, cause):
                wizard.action_import()
            wizard.leave_out = True
            record = self.env["ddmrp.demand.import"].browse(
                wizard.action_import()["res_id"]
            )
            self.assertEqual((record.row_count, record.left_out_count), (2, 1))

    def test_an_overlap_with_stock_moves_is_announced(self):
        content = HEAD + "MUG-1,2026-05-20,3\n"
        self.move(self.buffer, 1, self.days_ago(2))
        self.assertNotIn("Stock moves", self.preview(content).summary)
        self.move(self.buffer, 1, self.days_ago(30))
        self.assertIn("Stock moves", self.preview(content).summary)

    def test_history_that_is_too_old_to_count_is_announced(self):
        self.assertIn("look back", self.preview(HEAD + "MUG-1,2022-05-31,3\n").summary)
        self.assertNotIn(
            "look back", self.preview(HEAD + "MUG-1,2022-06-01,3\n").summary
        )

    def test_a_product_of_another_company_is_refused(self):
        other = self.env["res.company"].create({"name": "Other"})
        wizard = self.preview(HEAD + "Cup,2025-01-15,3\n")
        self.maintainer.company_ids |= other
        wizard.open_item_ids.product_id = self.make_product(company_id=other.id)
        with self.assertRaises(UserError):
            wizard.action_import()

    def test_the_template_reads_cleanly(self):
        with file_open(
            "ddmrp_forecast/static/demand_history_template.csv", "rb"
        ) as file:
            wizard = self.preview(file.read())
        self.assertEqual((wizard.period, len(wizard.open_item_ids)), ("month", 2))
        self.assertNotIn("Cannot be read", wizard.unused or "")

    def test_every_finding_has_words(self):
        self.assertEqual(set(importing.REASONS), set(FileCode))

    def season(self, *shares):
        names = ("month_from", "month_to", "share")
        lines = [Command.create(dict(zip(names, s, strict=True))) for s in shares]
        seasons = self.env["ddmrp.demand.season"].with_user(self.maintainer)
        return seasons.create({"name": "Season", "share_ids": lines})

    def test_seasonal_profiles(self):
        shares = self.season(("12", "1", 50))._monthly_shares()
        self.assertEqual(list(shares.round(6)), [0.25, *[0.05] * 10, 0.25])
        for wrong in (
            [("1", "3", 120)],
            [("1", "12", 90)],
            [("1", "3", 9), ("3", False, 9)],
        ):
            with self.assertRaises(ValidationError):
                self.season(*wrong)

    def test_yearly_totals_follow_the_profile_and_keep_their_sum(self):
        wizard = self.preview("Item,2024,2025\nMUG-1,900,1800\n")
        wizard.season_id = self.season(("6", "8", 70))
        wizard.action_import()
        months = dict(self.imported())
        self.assertEqual(len(months), 24)
        self.assertAlmostEqual(sum(months.values()), 2700)
        self.assertAlmostEqual(months[date(2025, 7, 1)], 420)
        self.assertAlmostEqual(months[date(2024, 1, 1)], 30)

    def test_quarters_become_months_and_keep_their_sums(self):
        wizard = self.preview("Item,Q1 2025,Q2 2025\nMUG-1,90,600\n")
        wizard.season_id = self.season(("5", False, 25), ("6", "8", 75))
        wizard.action_import()
        months = [(day.month, round(quantity)) for day, quantity in self.imported()]
        self.assertEqual(months, list(enumerate([30, 30, 30, 0, 300, 300], 1)))

    def test_an_item_that_was_left_out_stays_out_when_the_file_is_read_again(self):
        wizard = self.preview(HEAD + "MUG-1,2025-01-15,3\n")
        wizard.item_ids.product_id = False
        wizard.period = "month"
        wizard.action_preview()
        self.assertRecordValues(wizard.item_ids, [{"product_id": False}])

    def test_an_open_question_blocks_and_its_answer_is_previewed(self):
        wizard = self.preview(HEAD + "MUG-1,03/04/2025,3\nMUG-1,05/07/2025,4\n")
        self.assertEqual(wizard.date_order, "dmy")
        wizard.leave_out = True
        with self.assertRaisesRegex(UserError, "Date Order"):
            wizard.action_import()
        wizard.date_order = "mdy"
        self.assertEqual(wizard.action_import()["res_model"], wizard._name)
        self.assertFalse(self.imported())
        wizard.action_import()
        self.assertEqual(
            self.imported(), [(date(2025, 3, 4), 3), (date(2025, 5, 7), 4)]
        )

    def test_a_workbook_with_another_sheet_and_column(self):
        book = Workbook()
        for row in (["Sales"], ["Item", "Jan-25", "Feb-25"], ["MUG-1", 1, 2]):
            book.active.append(row)
        sheet = book.create_sheet("Orders")
        sheet.append(["Item", "Date", "Quantity", "Ordered"])
        sheet.append(["MUG-1", date(2025, 1, 15), 5, 8])
        book.save(content := io.BytesIO())
        wizard = self.preview(content.getvalue(), "sales.xlsx")
        options = wizard.env["ddmrp.demand.wizard.option"]
        for field, name in (
            ("sheet_id", "Orders"),
            ("quantity_column_id", "4: Ordered"),
        ):
            wizard[field] = options.search([("name", "=", name)]).ensure_one()
            wizard.action_preview()
        wizard.action_import()
        self.assertEqual(self.imported(), [(date(2025, 1, 15), 8)])

    def test_the_likeliest_kinds_of_row_are_filled_in_and_take_a_tick(self):
        wizard = self.preview(LEDGER)
        self.assertEqual(
            {kind.name: kind.effect for kind in wizard.kind_ids},
            {"101": "none", "261": "demand", "262": "return", "551": "none"},
        )
        self.assertIn("total of 35", wizard.summary)
        self.assertIn("left out: 101, 551", wizard.summary)
        with self.assertRaisesRegex(UserError, "Which Rows Count"):
            wizard.action_import()
        wizard.confirmed = True
        wizard.action_import()
        self.assertEqual(
            self.imported(), [(date(2025, 1, 15), 40), (date(2025, 1, 17), -5)]
        )

    def test_the_planner_changes_which_kinds_count(self):
        wizard = self.preview(LEDGER)
        with Form(wizard) as form, form.kind_ids.edit(3) as scrap:
            self.assertEqual(scrap.kind_label, "551")
            scrap.effect = "demand"
        wizard.action_preview()
        self.assertFalse(wizard.has_questions)
        wizard.period = "month"
        wizard.action_preview()
        wizard.action_import()
        self.assertEqual(self.imported(), [(date(2025, 1, 1), 60)])

    def test_the_planner_sorts_the_rows_by_another_column_too(self):
        wizard = self.preview(LEDGER)
        wizard.kind_ids.effect = "demand"
        options = wizard.env["ddmrp.demand.wizard.option"]
        wizard.kind_column_ids |= options.search([("name", "=", "2: Plant")])
        wizard.action_preview()
        kinds = wizard.kind_ids.grouped("name")
        self.assertEqual(kinds["North / 101"].effect, "none")
        kinds["North / 262"].effect = "none"
        wizard.action_preview()
        wizard.action_import()
        self.assertEqual(self.imported(), [(date(2025, 1, 15), 40)])

    def test_a_question_without_any_likely_answer_cannot_be_confirmed(self):
        wizard = self.preview("Item,Date\nMUG-1,2025-01-15\n")
        wizard.confirmed = True
        with self.assertRaisesRegex(UserError, "Quantity Column"):
            wizard.action_import()

    def test_an_xls_file_with_negative_issues(self):
        book = xlwt.Workbook()
        sheet = book.add_sheet("Issues")
        for line, row in enumerate((["Item", "Jan-25", "Feb-25"], ["MUG-1", -1, -2])):
            for column, value in enumerate(row):
                sheet.write(line, column, value)
        book.save(content := io.BytesIO())
        wizard = self.preview(content.getvalue(), "issues.xls")
        self.assertEqual(wizard.kind_ids.kind_label, "Negative quantities")
        wizard.action_import()
        self.assertEqual(
            self.imported(), [(date(2025, 1, 1), 1), (date(2025, 2, 1), 2)]
        )

    def test_a_refused_file_names_the_cause(self):
        with self.assertRaisesRegex(UserError, "XLSX or CSV"):
            self.preview(b"%PDF-1.4\n\x00\x01", "sales.pdf")


@tagged("post_install", "-at_install")
class TestOdooExports(HttpCase, BufferCase):
    """Files from Odoo's own export controllers."""

    def download(self, route, data):
        self.authenticate("admin", "admin")
        form = {"data": json.dumps(data), "csrf_token": Request.csrf_token(self)}
        response = self.url_open(route, data=form)
        response.raise_for_status()
        return response.content

    def test_a_list_of_moves_with_and_without_groups(self):
        product = self.make_product("Blue Mug", default_code="MUG-1")
        buffer = self.make_buffer(product)
        for quantity, days in ((4, 60), (3, 20), (2, 19)):
            self.move(buffer, quantity, self.days_ago(days))
        described = self.env["stock.move"].fields_get()
        names = "date reference product_id location_id location_dest_id quantity state"
        data = {
            "model": "stock.move",
            "fields": [
                {
                    "name": n,
                    "label": described[n]["string"],
                    "type": described[n]["type"],
                }
                for n in names.split()
            ],
            "domain": [("product_id", "=", product.id)],
            "ids": False,
            "import_compat": False,
        }
        for groups in ([], ["date:month"], ["product_id", "date:week"]):
            content = self.download("/web/export/xlsx", data | {"groupby": groups})
            rows = read_demand(content, "moves.xlsx")
            self.assertEqual(set(rows["item"]), {"[MUG-1] Blue Mug"})
            self.assertEqual(rows["quantity"].tolist(), [4, 3, 2])

    def test_a_pivot_table_with_products_under_dates(self):
        def row(indent, title, value):
            return {"indent": indent, "title": title, "values": [{"value": value}]}

        data = {
            "model": "stock.move",
            "title": "Moves",
            "measure_count": 1,
            "col_group_headers": [[{"title": "Total", "width": 1, "height": 1}]],
            "measure_headers": [{"title": "Quantity", "is_bold": False}],
            "rows": [
                row(0, "Total", 12),
                *(row(1, "January 2025", 9), row(2, "[A] Axe", 4), row(2, "Bolt", 5)),
                *(row(1, "February 2025", 3), row(2, "[A] Axe", 3)),
            ],
        }
        rows = read_demand(self.download("/web/pivot/export_xlsx", data), "pivot.xlsx")
        self.assertEqual(
            [(item, day.month, amount) for item, day, amount in rows.values],
            [("Bolt", 1, 5), ("[A] Axe", 1, 4), ("[A] Axe", 2, 3)],
        )
