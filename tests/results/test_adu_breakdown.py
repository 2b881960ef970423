"""The ADU tab: parts that add up, and why Statistics shows another figure."""

from odoo.tests import tagged

from ...models.results.adu_breakdown import adu_parts
from ..plan_case import PlanCase


@tagged("post_install", "-at_install")
class TestAduBreakdown(PlanCase):
    def parts(self, buffer):
        return {name: round(n, 2) for name, n in adu_parts(buffer).items() if n}

    def test_an_override_comes_within_the_lead_time(self):
        buffer = self.steady()
        self.env["ddmrp.forecast.override"].create(
            {
                "buffer_id": buffer.id,
                "date_from": self.day(8),
                "date_to": self.day(38),
                "percent": 1,
                "reason": "Fair",
            }
        )
        self.assertEqual(self.parts(buffer), {"forecast": 10, "overrides": 2})
        self.assertNotIn("Statistics", buffer.adu_breakdown)
        with self.on(4):
            self.assertEqual(self.parts(buffer)["waiting"], -4)
            buffer._calc_adu()
            self.assertEqual(self.parts(buffer), {"forecast": 10, "overrides": 6})
            self.assertIn("Statistics shows 12.", buffer.adu_breakdown)

    def test_an_adu_from_another_method(self):
        values = {"adu_calculation_method": self.fixed.id, "adu_fixed": 4}
        buffer = self.steady(red_zone_method="expected_cost", **values)
        self.assertEqual(self.parts(buffer), {"method": 4})
        self.assertIn("only sizes the red zone", buffer.adu_breakdown)
