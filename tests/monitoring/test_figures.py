import csv
import io
import json
from unittest.mock import patch

from openpyxl import load_workbook

from odoo import http
from odoo.tests import HttpCase, new_test_user, tagged

from ...wizards.monitoring import figure as ddmrp_forecast_figure
from ..common import BufferFixtures

MODEL = "ddmrp.forecast.figure"
NAMES = ["=1+1", "@SUM(A1)", "{=1+1}"]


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
        return self.download(
            f"/web/export/{kind}",
            model=MODEL,
            fields=fields,
            ids=False,
            domain=[],
            import_compat=False,
            **options,
        )

    def assert_text(self, content):
        cells = [c for row in load_workbook(io.BytesIO(content)).active for c in row]
        self.assertFalse([cell.value for cell in cells if cell.data_type == "f"])
        self.assertLessEqual(set(NAMES), {str(cell.value).strip() for cell in cells})

    def test_rows_are_the_result_in_use_however_often_it_is_opened(self):
        buffer = self.buffers[0]
        self.figures(buffer)
        rows = self.figures(buffer).grouped("kind")
        chart = buffer.forecast_result_id._outlook().chart()
        self.assertEqual(
            sum(rows["past"].mapped("recorded")), sum(filter(None, chart.history))
        )
        first = rows["future"][0]
        self.assertEqual(first.date, chart.forecast_dates[0])
        self.assertAlmostEqual(first.value, 10 * chart.forecast[0], places=1)
        self.assertFalse(self.env[MODEL].with_user(self.maintainer).search([]))

    def test_the_cap_keeps_the_largest_and_says_so(self):
        with patch.object(ddmrp_forecast_figure, "MOST_BUFFERS", 1):
            self.assertEqual(self.figures(self.buffers).buffer_id, self.buffers[1])
        self.assertIn("1 largest of 3", self.action["name"])

    def test_names_stay_text_in_xlsx(self):
        self.assert_text(self.export("xlsx"))
        self.assert_text(self.export("xlsx", groupby=["product_id"]))

    def test_names_stay_text_in_csv(self):
        rows = list(csv.reader(io.StringIO(self.export("csv").decode())))
        self.assertEqual({row[0] for row in rows[1:]}, {"'=1+1", "'@SUM(A1)", "{=1+1}"})

    def test_names_stay_text_in_a_pivot(self):
        self.assert_text(
            self.download(
                "/web/pivot/export_xlsx",
                model=MODEL,
                title="Forecasts",
                col_group_headers=[
                    [{"title": n, "width": 1, "height": 1} for n in NAMES]
                ],
                measure_headers=[],
                measure_count=1,
                rows=[{"title": name, "indent": 1, "values": []} for name in NAMES],
            )
        )
