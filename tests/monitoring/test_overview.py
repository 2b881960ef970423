from odoo.exceptions import AccessError
from odoo.tests import new_test_user, tagged

from ...display import charts
from ..common import BufferCase


def figures_in(data):
    if isinstance(data, dict) and "count" in data:
        yield data
    elif isinstance(data, (dict, list)):
        for part in data.values() if isinstance(data, dict) else data:
            yield from figures_in(part)


@tagged("post_install", "-at_install")
class TestOverview(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.env["stock.buffer"].search([]).active = False
        cls.plain = {"adu_calculation_method": cls.fixed.id, "adu_fixed": 4}
        cls.over, cls.under = (cls.make_buffer(**cls.plain) for _ in range(2))
        cls.under.cost_override = 3
        cls.set_on_hand(cls.over, 500)
        cls.set_on_hand(cls.under, 10)

    def overview(self, user=None, **context):
        model = self.env["ddmrp.forecast.overview"].with_user(user or self.maintainer)
        return model.with_context(**context).get_figures()

    def opened(self, figure):
        action = figure["action"]
        model = self.env[action["res_model"]].with_user(self.maintainer)
        return model.search(action["domain"])

    def test_stock_against_target(self):
        data = self.overview()
        stock = data["stock"]
        self.assertAlmostEqual(stock["value"], 500 * 10 + 10 * 3)
        # Red is 30 and green 20, for a target of 40 units each.
        self.assertAlmostEqual(stock["target"], 40 * (10 + 3))
        self.assertAlmostEqual(stock["coverage"], 5030 / (4 * 13))
        listed = self.opened(stock)
        self.assertAlmostEqual(sum(listed.mapped("on_hand_value")), stock["value"])
        self.assertAlmostEqual(sum(listed.mapped("on_hand_target_value")), 520)
        under, within, over = map(self.opened, data["standings"])
        self.assertEqual((under, len(within), over), (self.under, 0, self.over))

    def test_every_count_is_that_of_the_records_it_opens(self):
        held = self.sized_buffer("Held")
        unpriced = self.sized_buffer(product=self.make_product(cost=0))
        held._cron_forecast()
        held.write({"approval": "review", "price_override": 500})
        held.run_forecast()
        self.make_buffer(**self.plain)
        self.make_buffer(active=False)
        data = self.overview()
        for figure in figures_in(data):
            with self.subTest(figure["action"]["name"]):
                self.assertEqual(len(self.opened(figure)), figure["count"])
        self.assertEqual(self.opened(data["opted_in"]), held | unpriced)
        self.assertEqual(sum(f["count"] for f in figures_in(data["classes"])), 5)
        self.assertEqual(sum(f["count"] for f in figures_in(data["accuracy"][0])), 2)
        waiting = self.opened(data["review"])
        self.assertEqual(waiting.buffer_id, held)
        self.assertAlmostEqual(data["review"]["at_stake"], waiting.at_stake)
        self.assertIn(
            unpriced, [e.buffer_id for f in data["exceptions"] for e in self.opened(f)]
        )
        self.assertEqual(data["run"]["done"], 2)
        self.assertAlmostEqual(
            data["stock"]["turnover"], held.usage_value / data["stock"]["value"]
        )

    def test_the_list_of_exceptions_can_show_the_snoozed_too(self):
        buffers = self.env["stock.buffer"].union(
            *(self.sized_buffer(product=self.make_product(cost=0)) for _ in range(2))
        )
        buffers.run_forecast()
        buffers[0].exception_ids.action_snooze_week()
        figure = {one["key"]: one for one in self.overview()["exceptions"]}[
            "missing_figures"
        ]
        self.assertEqual(figure["count"], 1)
        self.assertEqual(self.opened(figure).buffer_id, buffers)
        self.assertTrue(figure["action"]["context"]["search_default_open"])

    def test_results_by_month_reach_back_before_the_switch(self):
        (self.over | self.under).active = False
        buffer = self.add_demand(self.make_buffer(), [10] * 150 + [0] * 10)
        self.env["stock.quant"].search(
            [("product_id", "=", buffer.product_id.id)]
        ).unlink()
        for _run in range(2):
            buffer.run_forecast()
        stock, days_out = (
            {one["label"]: one for one in trend["chart"]["series"]}
            for trend in self.overview()["trends"]
        )
        # The last sale, on 23 May, emptied the shelf. On 15 April, 380 units were left.
        self.assertEqual(days_out["Days out of stock"]["y"][-3:], [0, 8, 2])
        self.assertEqual(stock["Average stock"]["y"][-3], 10 * 375)
        # Red is 75 and green 50.
        self.assertEqual(stock["Target"]["y"][-3], 10 * 100)
        self.assertEqual(
            stock["Switched over"]["x"][0], (self.TODAY - charts.EPOCH).days
        )

    def test_stock_over_several_months_is_their_average(self):
        months = self.env["ddmrp.forecast.month"].create(
            [
                {"buffer_id": buffer.id, "date": day, "stock_value": value}
                for buffer in (self.over, self.under)
                for day, value in (("2020-01-01", 100), ("2020-02-01", 300))
            ]
        )
        measure = f"stock_value:{months._fields['stock_value'].aggregator}"
        own = [("id", "in", months.ids)]
        self.assertEqual(months._read_group(own, [], [measure]), [(400,)])
        by_month = months._read_group(own, ["date:month"], [measure])
        self.assertEqual([value for _month, value in by_month], [200, 600])

    def test_a_forecast_about_as_good_as_the_average_counts_as_even(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        buffer.forecast_result_id.gain = -0.004
        cells = self.overview()["accuracy"][0]["cells"]
        self.assertEqual([cell["count"] for cell in cells], [0, 1, 0])

    def test_selected_companies_in_the_first_ones_currency(self):
        rate = {"name": "2020-01-01", "rate": 4, "company_id": self.company.id}
        currency = self.env["res.currency"].create(
            {"name": "QTR", "symbol": "q", "rate_ids": [(0, 0, rate)]}
        )
        other = self.env["res.company"].create(
            {"name": "Other", "currency_id": currency.id}
        )
        warehouse = self.env["stock.warehouse"].create(
            {"name": "Far", "code": "FAR", "company_id": other.id}
        )
        product = self.over.product_id
        product.with_company(other).standard_price = 8
        self.set_on_hand(self.make_buffer(product, warehouse, **self.plain), 100)
        self.maintainer.company_ids |= other
        for companies, value in ((self.company, 5030), (self.company | other, 5230)):
            data = self.overview(allowed_company_ids=companies.ids)
            self.assertAlmostEqual(data["stock"]["value"], value)

    def test_stock_users_look_and_others_do_not(self):
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        data = self.overview(worker)
        self.assertEqual((data["buffers"]["count"], data["can_start"]), (2, False))
        with self.assertRaises(AccessError):
            self.overview(new_test_user(self.env, "employee"))
