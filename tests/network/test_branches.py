"""A warehouse with branches: its zones, the company's totals, and whose demand is meant."""

from datetime import date, timedelta

from odoo.tests import Form, tagged

from ..common import BufferCase
from .test_network import NetworkFixtures


@tagged("post_install", "-at_install")
class TestBranches(NetworkFixtures, BufferCase):
    """The warehouse sells 3 a day itself, and sends its shop the 8 a day that it sells."""

    def setUp(self):
        super().setUp()
        self.centre = self.steady("Paint", 3)
        self.branch = self.shop(self.centre.product_id, 8)
        self.both = self.centre | self.branch
        self.redirect(self.centre, 8, self.company.internal_transit_location_id)

    def redirect(self, buffer, daily, location):
        """Add a daily quantity that goes to ``location``."""
        moves = self.env["stock.move"]
        before = moves.search([])
        self.add_demand(buffer, [daily] * 140)
        (moves.search([]) - before).location_dest_id = location

    def total(self, **values):
        return self.env["ddmrp.forecast.override"].create(
            {
                "buffer_id": self.centre.id,
                "date_from": self.TODAY,
                "date_to": self.TODAY + timedelta(29),
                "kind": "quantity",
                "quantity": 150,
                "reason": "Known",
                **values,
            }
        )

    def month(self, buffers, first):
        figures = self.env["ddmrp.forecast.figure"]
        rows = figures.search(figures._open_for(buffers)["domain"])
        rows = rows.filtered(lambda row: row.date.replace(day=1) == first)
        return [round(sum(rows.mapped(name))) for name in ("quantity", "value")]

    def test_totals_count_each_unit_once(self):
        pigment = self.steady("Pigment", 1)
        self.bill(self.centre.product_id, [(pigment.product_id, 2)])
        self.redirect(pigment, 22, pigment.product_id.property_stock_production)
        buffers = self.both | pigment
        buffers.forecast_period = "week"
        self.set_on_hand(self.centre, 120)
        buffers.run_forecast()
        stock = self.env["ddmrp.forecast.overview"].get_figures()["stock"]
        self.assertAlmostEqual(stock["coverage"], 120 / 12, delta=0.05)
        self.assertAlmostEqual(stock["turnover"], 140 * 12 / 120, delta=0.05)
        for first, days in ((date(2026, 4, 1), 30), (date(2026, 7, 1), 31)):
            self.assertEqual(self.month(buffers, first), [34 * days, 120 * days])
            self.assertEqual(self.month(self.centre, first), [11 * days, 110 * days])
        self.total(date_from=date(2026, 7, 1), date_to=date(2026, 7, 31))
        quantity, _value = self.month(self.both, date(2026, 7, 1))
        self.assertAlmostEqual(quantity, 150 + 8 * 31, delta=5)

    def test_real_documents_tell_what_is_passed_on(self):
        part, loose = self.steady("Part", 0), self.make_product("Made to order")
        self.produce(self.bill(self.centre.product_id, [(part.product_id, 3)]), 10, 5)
        self.produce(self.bill(loose, [(part.product_id, 1)]), 10, 5)
        part.run_forecast()
        self.assertEqual(part.passed_on_share, 0.75)
        self.both.run_forecast()
        before = self.centre.passed_on_value
        sent = self.move(self.centre, 50, location_dest_id=self.branch.location_id.id)
        back = {
            "location_dest_id": self.stock.id,
            "origin_returned_move_id": sent.id,
        }
        self.move(self.branch, 20, **back)
        self.both.run_forecast()
        self.assertEqual(self.centre.passed_on_value - before, 300)
        self.assertEqual(self.branch.passed_on_value, 0)

    def test_a_total_means_own_customers_unless_told_otherwise(self):
        self.both.run_forecast()
        override = self.total()
        self.assertEqual(override.scope, "own")
        self.assertAlmostEqual(self.centre.adu, 5 + 8, delta=0.1)
        self.assertFalse(override.note)
        self.override(self.branch, 1)
        self.assertAlmostEqual(self.centre.adu, 5 + 16, delta=0.1)
        override.scope = "all"
        self.assertAlmostEqual(self.centre.adu, 5, delta=0.1)
        self.assertIn("need about 480", override.note)
        self.assertIn(override.note, self.centre.demand_sources)

    def test_a_percentage_can_mean_own_customers(self):
        self.both.run_forecast()
        override = self.override(self.centre, 1)
        self.assertAlmostEqual(self.centre.adu, 22, delta=0.1)
        override.scope = "own"
        self.assertAlmostEqual(self.centre.adu, 6 + 8, delta=0.1)
        self.override(self.branch, 1)
        self.assertAlmostEqual(self.centre.adu, 6 + 16, delta=0.1)

    def test_the_list_proposes_the_scope(self):
        overrides = self.env["ddmrp.forecast.override"].with_user(self.maintainer)
        for buffer, scope in ((self.centre, "own"), (self.branch, "all")):
            form = Form(overrides)
            form.buffer_id, form.kind = buffer, "quantity"
            self.assertEqual(form.scope, scope)

    def test_a_warehouse_holds_less_while_its_branch_can_wait(self):
        product, alone = self.make_product("Stain"), self.sized_buffer("Alone")
        centre = self.sized_buffer(product=product)
        branch = self.add_demand(self.shop(product, 0), self.noisy())
        branch.write({"red_zone_method": "days_of_cover", "cover_days": 10})
        (centre | branch | alone).run_forecast()
        self.assertLess(centre.top_of_yellow, alone.top_of_yellow - 3 * centre.adu)
        self.assertFalse(centre.forecast_outdated)
        self.assertIn("Its branches hold", centre.forecast_result_id.red_zone_reason)
        branch.active = False
        centre._forecast_invalidate()
        self.assertTrue(centre.forecast_outdated)
        centre.run_forecast()
        self.assertEqual(centre.top_of_yellow, alone.top_of_yellow)
