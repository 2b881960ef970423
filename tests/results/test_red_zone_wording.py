from datetime import date

from odoo.tests import TransactionCase, tagged

from ... import engine
from ...display import charts, sentences, tables

CASES = [
    ("service_level", {"service_target": 0.995}, "99.5% of order cycles"),
    ("service_level", {"service_measure": "fill_rate"}, "95% of demand from stock"),
    ("service_level", {"service_basis": "error"}, "a forecast that is off by"),
    ("service_level", {"service_basis": "demand"}, "demand that varies by"),
    ("service_level", {"lead_time_delay": 2, "lead_time_spread": 1}, "2 days late"),
    ("service_level", {"lead_time_delay": -2}, "2 days early"),
    ("days_of_cover", {"min_days": 9, "max_quantity": 80}, "90, but is capped at 80"),
    ("days_of_cover", {"min_quantity": 99, "max_days": 8}, "capped at 8 days"),
    ("days_of_cover", {"cover_days": 0, "min_service": 0.9}, "at least 90%"),
    ("days_of_cover", {"max_service": 0.9, "order_cost": 50}, "would cost least"),
    ("expected_cost", {"review_days": 7}, "reviewed every 7 days"),
    ("expected_cost", {"unit_price": 0}, "the margin of the products it goes into"),
    (
        "expected_cost",
        {"shortage_basis": "emergency", "emergency_factor": 2},
        "at 2 times",
    ),
]


@tagged("post_install", "-at_install")
class TestRedZoneWording(TransactionCase):
    def test_each_setting_is_explained_and_drawn(self):
        writer = sentences.Writer(self.env, "week", self.env.company.currency_id)
        daily = [day * day % 23 for day in range(400)]
        request = engine.DemandRequest(
            date(2024, 1, 1), daily, reach_days=7, lead_time=7
        )
        outlooks = engine.forecast_demand([request])
        for method, settings, words in CASES:
            with self.subTest(method=method, settings=settings):
                inputs = {
                    "method": method,
                    "lead_time": 7,
                    "unit_cost": 7,
                    "unit_price": 10,
                    **settings,
                }
                sizing = engine.Sizing(adu=10, **inputs)
                stored = engine.size_red_zones(outlooks, [sizing])[0].to_dict()
                self.assertIn(words, writer.red_zone(stored))
                table = tables.sizing(writer, inputs, stored)
                self.assertEqual("Service target" in table, method == "service_level")
                self.assertEqual("Cap (days)" in table, "max_days" in settings)
                chart = charts.cost_curve(self.env, stored, "Units", "USD")
                self.assertEqual(bool(chart), bool(sizing.unit_shortage_cost))
