import io

from dateutil.relativedelta import relativedelta
from openpyxl import Workbook

from odoo import fields
from odoo.tests import HttpCase, tagged

from .common import BufferFixtures


@tagged("post_install", "-at_install")
class TestTours(BufferFixtures, HttpCase):
    def setUp(self):
        super().setUp()
        self.set_up_warehouse()
        buffer = self.sized_buffer(
            "Toured", adu_calculation_method=self.fixed.id, red_zone_method="classic"
        )
        self.set_on_hand(buffer, 20)
        self.buffer = buffer

    def test_run_forecast_and_see_the_zones_change(self):
        buffer = self.buffer
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_run", login="maintainer"
        )
        self.assertEqual(buffer.red_zone_qty, buffer.forecast_result_id.red_zone_qty)
        self.assertEqual(buffer.price_override, 100)

    def test_from_the_list_through_what_if_to_adopted_settings(self):
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_what_if", login="maintainer"
        )
        self.assertEqual(
            self.buffer.forecast_result_id.red_zone_method, "service_level"
        )

    def test_import_a_spreadsheet_correct_an_outlier_and_override(self):
        rake = self.make_product("Rake", default_code="0042")
        buffer = self.make_buffer(rake, forecast_method="moving_average")
        first = fields.Date.today().replace(day=1)
        book = Workbook()
        book.active.append(["Sales by month, generated for this test"])
        book.active.append([])
        book.active.append(
            [
                "Item",
                *(f"{first - relativedelta(months=n):%b-%y}" for n in range(24, 0, -1)),
            ]
        )
        book.active.append(
            ["0042", *(3000 if n == 22 else 290 + 7 * (n % 4) for n in range(24))]
        )
        content = io.BytesIO()
        book.save(content)
        file = self.env["ir.attachment"].create(
            {"name": "sales.xlsx", "raw": content.getvalue(), "public": True}
        )
        self.env["ir.model.data"]._update_xmlids(
            [{"xml_id": "ddmrp_forecast.toured_file", "record": file}]
        )
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_history", login="maintainer"
        )
        self.assertEqual(buffer.correction_ids.action, "accept")
        self.assertAlmostEqual(buffer.adu, 15, delta=1)

    def test_the_planners_morning(self):
        values = {"red_zone_method": "expected_cost", "planner_id": self.maintainer.id}
        costs = {"Cheap": 1, "Dear": 20, "Doubtful": 5, "Costless": 0}
        cheap, dear, doubtful, costless = buffers = self.buffer.browse().union(
            *(
                self.sized_buffer(product=self.make_product(name, cost=cost), **values)
                for name, cost in costs.items()
            )
        )
        buffers.run_forecast()
        self.env["ddmrp.forecast.policy"].create({"approval": "tolerance"})
        buffers[:3].product_id.seller_ids.delay = 40
        buffers._cron_forecast()
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_morning", login="maintainer"
        )
        sized_on = [
            b.forecast_result_id.inputs["sizing"]["lead_time"]
            for b in (cheap, dear, doubtful)
        ]
        self.assertEqual(sized_on, [10, 40, 10])
        self.assertFalse(costless.exception_ids)
