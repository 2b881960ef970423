import csv
import io
import json
from unittest.mock import patch

from openpyxl import load_workbook

from odoo import http
from odoo.tests import HttpCase, new_test_user, tagged

from ...wizards.monitoring import figure as ddmrp_forecast_figure
from ..common import BufferFixtures
from ..released import odoo_names

MODEL = "ddmrp.forecast.figure"
NAMES = ["=1+1", "@SUM(A1)", "{=1+1}", "mailto:x"]


@tagged("post_install", "-at_install")
class TestFigures(BufferFixtures, HttpCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.set_up_warehouse()
        cls.buffers = cls.env["stock.buffer"].union(*map(cls.sized_buffer, NAMES))
        cls.buffers[1].cost_override = 12
        cls.buffers.run_forecast()
        groups = "stock.group_stock_user,base.group_allow_export"
        cls.user = new_test_user(cls.env, "stock_reader", groups=groups)

    def figures(self, buffers):
        action = self.env.ref("ddmrp_forecast.action_open_figures").with_user(self.user)
        self.action = action.with_context(
            active_model="stock.buffer", active_ids=buffers.ids
        ).run()
        return self.env[MODEL].with_user(self.user).search(self.action["domain"])

    def download(self, url, **data):
        self.figures(self.buffers)
        self.authenticate("stock_reader", "stock_reader")
        form = {"data": json.dumps(data), "csrf_token": http.Request.csrf_token(self)}
        response = self.url_open(url, data=form)
        response.raise_for_status()
        return response.content

    def export(self, kind, **options):
        fields = [{"name": "product_id", "label": "Product", "type": "many2one"}]
        data = {"model": MODEL, "fields": fields, "ids": False, "domain": []}
        return self.download(
            f"/web/export/{kind}", import_compat=False, **data | options
        )

    def assert_text(self, content):
        cells = [c for row in load_workbook(io.BytesIO(content)).active for c in row]
        self.assertFalse([cell.value for cell in cells if cell.data_type == "f"])
        self.assertFalse([cell.value for cell in cells if cell.hyperlink])
        self.assertLessEqual(set(NAMES), {str(cell.value).strip() for cell in cells})

    def test_rows_are_the_result_in_use_however_often_it_is_opened(self):
        buffer = self.buffers[0]
        self.figures(buffer)
        rows = self.figures(buffer).grouped("kind")
        chart = buffer.forecast_result_id._outlook().chart()
        self.assertAlmostEqual(
            sum(rows["past"].mapped("recorded")), sum(filter(None, chart.history)), 2
        )
        first = rows["future"].filtered(lambda row: row.date < chart.forecast_dates[1])
        self.assertEqual(first[0].date, chart.forecast_dates[0])
        self.assertAlmostEqual(sum(first.mapped("value")), 10 * chart.forecast[0], 1)
        self.assertFalse(self.env[MODEL].with_user(self.maintainer).search([]))

    def test_the_cap_keeps_the_largest_and_says_so(self):
        with patch.object(ddmrp_forecast_figure, "MOST_BUFFERS", 1):
            self.assertEqual(self.figures(self.buffers).buffer_id, self.buffers[1])
        self.assertIn("1 largest of 4", self.action["name"])

    def test_names_stay_text_in_xlsx(self):
        self.assert_text(self.export("xlsx"))
        self.assert_text(self.export("xlsx", groupby=["product_id"]))

    def test_names_stay_text_in_csv(self):
        rows = list(csv.reader(io.StringIO(self.export("csv").decode())))
        self.assertEqual(
            {row[0] for row in rows[1:]}, {"'=1+1", "'@SUM(A1)", *NAMES[2:]}
        )

    def pivot_titles(self, model, domain):
        """Read the groups as a pivot does in the browser."""
        self.authenticate("stock_reader", "stock_reader")
        call = {"model": model, "method": "formatted_read_grouping_sets", "args": []}
        call["kwargs"] = {
            "domain": domain,
            "grouping_sets": [[], ["product_id"]],
            "aggregates": ["__count"],
        }
        _total, groups = self.make_jsonrpc_request("/web/dataset/call_kw", call)
        return [group["product_id"][1] for group in groups]

    def test_other_add_ons_exports_are_left_alone(self):
        self.assertEqual(odoo_names.routes(), {})
        domain = [("id", "in", self.buffers.ids)]
        self.assertCountEqual(self.pivot_titles("stock.buffer", domain), NAMES)
        content = self.export("csv", model="stock.buffer", domain=domain)
        self.assertIn(["@SUM(A1)"], csv.reader(io.StringIO(content.decode())))

    def test_a_script_gets_names_as_they_are(self):
        rows = self.figures(self.buffers).export_data(["product_id"])["datas"]
        self.assertEqual({name for [name] in rows}, set(NAMES))

    def test_names_stay_text_in_a_pivot(self):
        self.figures(self.buffers)
        titles = self.pivot_titles(MODEL, [])
        self.assert_text(
            self.download(
                "/web/pivot/export_xlsx",
                model=MODEL,
                title="Forecasts",
                col_group_headers=[
                    [{"title": n, "width": 1, "height": 1} for n in titles]
                ],
                measure_headers=[],
                measure_count=1,
                rows=[{"title": name, "indent": 1, "values": []} for name in titles],
            )
        )
