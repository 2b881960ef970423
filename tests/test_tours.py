import io

from dateutil.relativedelta import relativedelta
from openpyxl import Workbook

from odoo import fields
from odoo.tests import HttpCase, tagged

from .common import BufferFixtures
from .network.test_network import NetworkFixtures


@tagged("post_install", "-at_install")
class TestTours(NetworkFixtures, BufferFixtures, HttpCase):
    def setUp(self):
        super().setUp()
        self.set_up_warehouse()
        buffer = self.sized_buffer(
            "Toured", adu_calculation_method=self.fixed.id, red_zone_method="classic"
        )
        self.set_on_hand(buffer, 20)
        self.buffer = buffer

    def tour(self, name, screen="planning"):
        path, tour = f"/odoo/buffer-{screen}", f"ddmrp_forecast_{name}"
        self.start_tour(path, tour, login="maintainer", timeout=600)

    def test_from_the_overview_to_the_forecast_and_back(self):
        (self.buffer.search([]) - self.buffer).active = False
        plain = {"adu_calculation_method": self.fixed.id, "red_zone_method": "classic"}
        self.make_buffer(self.make_product("Idle"), **plain)
        self.tour("first_use", "overview")
        results = self.env["ddmrp.forecast.result"].search(
            [("buffer_id", "=", self.buffer.id)]
        )
        self.assertEqual(results.state, "replaced")
        self.assertEqual(self.buffer.adu_calculation_method, self.fixed)

    def test_from_reordering_rules_to_sized_buffers_and_a_purchase_plan(self):
        product = self.buffer.product_id
        self.buffer.search([]).unlink()
        self.maintainer.group_ids |= self.env.ref("stock.group_stock_manager")
        rule = self.env["stock.warehouse.orderpoint"].create(
            {"product_id": product.id, "product_min_qty": 900, "product_max_qty": 2000}
        )
        self.tour("placement", "overview")
        self.assertEqual(product.buffer_ids.forecast_result_id.state, "applied")
        self.assertFalse(rule.active)
        self.assertTrue(product.buffer_ids.planned_orders())

    def test_run_forecast_and_see_the_zones_change(self):
        buffer = self.buffer
        self.tour("run")
        self.assertEqual(buffer.red_zone_qty, buffer.forecast_result_id.red_zone_qty)
        self.assertEqual(buffer.price_override, 100)

    def test_from_the_list_through_what_if_to_adopted_settings(self):
        self.tour("what_if")
        self.assertEqual(
            self.buffer.forecast_result_id.red_zone_method, "service_level"
        )
        self.assertEqual(
            self.buffer.own_settings,
            {
                "red_zone_method": "service_level",
                "holding_rate": 0.25,
                "order_cost": 12,
            },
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
        self.tour("history")
        self.assertEqual(buffer.correction_ids.action, "accept")
        self.assertAlmostEqual(buffer.adu, 15, delta=1)

    def test_a_promotion_of_stools_raises_the_zones_of_their_legs(self):
        stool, leg = self.steady("Stool", 5), self.steady("Leg", 20)
        self.bill(stool.product_id, [(leg.product_id, 4)])
        (stool | leg).run_forecast()
        usual = leg.top_of_green
        self.tour("promotion")
        self.assertAlmostEqual(leg.top_of_green, 2 * usual, delta=0.1 * usual)

    def test_a_figure_is_typed_agreed_and_undone_in_the_demand_review(self):
        (self.buffer.search([]) - self.buffer).active = False
        stool = self.steady("Stool", 5)
        stool.run_forecast()
        self.tour("demand_review", "demand-review")
        self.assertEqual(stool.override_ids.quantity, 400)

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
        self.tour("morning")
        sized_on = [
            b.forecast_result_id.inputs["sizing"]["lead_time"]
            for b in (cheap, dear, doubtful)
        ]
        self.assertEqual(sized_on, [10, 40, 10])
        self.assertFalse(costless.exception_ids)
