"""The red zone in figures, on the buffer, the result and the calculator."""

import doctest
from unittest.mock import patch

from lxml import html

from odoo.tests import Form, tagged

from ...display import red_zone
from ...engine.analysis import red_zone_parts
from ..common import BufferCase

LATE = {"lead_time_source": "typed", "typed_lateness": 3, "typed_spread": 1}


def figures(text):
    """The first table's quantities by label, without the remarks in brackets."""
    rows = html.fromstring(text).xpath("(//table[thead])[1]/tbody/tr")
    return {
        row[0].text_content().split(" (")[0]: float(row[1].text_content())
        for row in rows
    }


class BreakdownCase(BufferCase):
    def forecast(self, **values):
        buffer = self.sized_buffer(**values)
        buffer.run_forecast()
        return buffer

    def parts(self, record):
        """The figures shown, after checking that they add up to the red zone."""
        record.invalidate_recordset(["red_zone_breakdown"])
        parts = figures(record.with_user(self.maintainer).red_zone_breakdown)
        self.assertAlmostEqual(parts.pop("Red zone"), record.red_zone_qty, 2)
        self.assertAlmostEqual(sum(parts.values()), record.red_zone_qty, 2)
        return parts


@tagged("post_install", "-at_install")
class TestRedZoneBreakdown(BreakdownCase):
    def test_one_sentence_then_what_each_part_adds(self):
        plain, late = self.forecast(), self.forecast(**LATE)
        buffer = self.forecast(**LATE, review_days=7)
        expected = {
            "For uncertain demand": plain.red_zone_qty,
            "For late supply": late.red_zone_qty - plain.red_zone_qty,
            "For the review period": buffer.red_zone_qty - late.red_zone_qty,
        }
        self.assertGreater(min(expected.values()), 0)
        self.assertEqual(self.parts(buffer), expected)
        self.assertEqual(self.parts(buffer.forecast_result_id), expected)
        page = html.fromstring(buffer.red_zone_breakdown)
        [lead] = page.xpath("//p/text()")
        self.assertRegex(
            lead, r"^This red zone costs least, [^.]*15\.00[^.]*2\.50 a year\.$"
        )
        for words in ("3 days late on average", "every 7 days", "Classic (7", "a year"):
            self.assertIn(words, page.text_content())

    def test_every_rule_and_a_min_max_profile(self):
        min_max = self.make_profile("min_max").id
        buffer = self.sized_buffer(**LATE, buffer_profile_id=min_max, whole_units="no")
        for rule in buffer._fields["red_zone_method"].get_values(self.env):
            with self.subTest(rule):
                buffer.red_zone_method = rule
                buffer.run_forecast()
                self.parts(buffer.forecast_result_id)
                held = self.parts(buffer).get("For demand during the lead time", 0)
                by_level = rule in ("expected_cost", "service_level", "rahman")
                self.assertAlmostEqual(held, 10 * buffer.adu * by_level, delta=3)

    def test_a_limit_leads_and_a_warning_is_not_folded_away(self):
        buffer = self.forecast(max_red_qty=5, order_cost=500)
        self.assertLess(self.parts(buffer)["Changed by your floor or cap"], 0)
        page = html.fromstring(buffer.red_zone_breakdown)
        self.assertIn("is capped at 5", page.findtext(".//p"))
        self.assertIn("would cost least", page.find_class("alert")[0].text)
        self.assertIn("Each unit short", page.find(".//details").text_content())

    def test_a_missing_cost_stays_visible_beside_the_classic_figures(self):
        buffer = self.forecast(product=self.make_product(cost=0))
        [base, safety] = self.parts(buffer).values()
        self.assertAlmostEqual(safety, base / 2, 1)
        [warning] = html.fromstring(buffer.red_zone_breakdown).find_class("alert")
        self.assertIn("enter a cost", warning.text)

    def test_the_dead_band_and_later_changes_have_their_own_lines(self):
        buffer = self.make_buffer(
            forecast_method="moving_average", red_zone_method="days_of_cover"
        )
        self.add_demand(buffer, [100] * 200).run_forecast()
        self.move(buffer, 91 * 2, self.days_ago(20))
        buffer.run_forecast()
        self.assertEqual(self.parts(buffer)["Small change not applied"], -14)
        sized = self.forecast()
        sized.buffer_profile_id = self.make_profile("min_max")
        self.assertGreater(
            self.parts(sized)["For a lead time, ADU or profile that has changed since"],
            50,
        )

    def test_a_stored_forecast_that_cannot_be_read_still_shows_its_total(self):
        result = self.forecast(**LATE).forecast_result_id
        result.outlook = {**result.outlook, "version": 99}
        self.assertEqual(list(self.parts(result)), ["For demand and supply together"])

    def test_the_calculator_splits_the_figures_that_are_tried(self):
        buffer = self.forecast(**LATE).with_user(self.maintainer)
        action = buffer.action_red_zone_calculator()
        form = Form(buffer.env[action["res_model"]].browse(action["res_id"]))
        form.unit_profit = 200
        parts = figures(form.red_zone_breakdown)
        self.assertEqual(parts.pop("Red zone"), form.red_zone_qty)
        self.assertEqual(sum(parts.values()), form.red_zone_qty)
        self.assertGreater(form.red_zone_qty, buffer.red_zone_qty)
        self.assertGreater(parts["For late supply"], 20)

    def test_a_run_does_not_split(self):
        with patch.object(
            red_zone_parts, "size_red_zones", wraps=red_zone_parts.size_red_zones
        ) as size:
            buffer = self.forecast(**LATE)
            self.env.flush_all()
            size.assert_not_called()
            self.parts(buffer)
            size.assert_called_once()

    def test_rounded_parts_add_up(self):
        self.assertEqual(doctest.testmod(red_zone), (0, 1))


@tagged("post_install", "-at_install", "companions")
class TestAdjustedBreakdown(BreakdownCase):
    def test_an_adjustment_factor_and_its_rounding(self):
        buffer = self.forecast()
        usual = buffer.red_zone_qty
        self.env["ddmrp.adjustment"].create(
            {
                "buffer_id": buffer.id,
                "adjustment_type": "RZAF",
                "value": 2 + 0.25 / usual,
                "manual_date_start": self.TODAY,
                "manual_date_end": self.TODAY,
            }
        )
        buffer.refresh_buffer()
        parts = self.parts(buffer)
        self.assertAlmostEqual(parts["From an adjustment factor"], usual + 0.25, 1)
        self.assertAlmostEqual(parts["From rounding"], 0.75, 1)
