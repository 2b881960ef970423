"""A product's launch date and end date."""

from datetime import timedelta

from odoo import Command
from odoo.tests import Form, tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestLifeCycle(BufferCase):
    def test_stock_runs_out_with_demand_under_every_rule(self):
        for rule in ("classic", "expected_cost", "service_level"):
            with self.subTest(rule=rule):
                buffer = self.sized_buffer(red_zone_method=rule)
                buffer.run_forecast()
                self.set_on_hand(buffer, 50)
                usual, adu = buffer.top_of_green, buffer.adu
                buffer.demand_end_date = self.TODAY + timedelta(200)
                self.assertAlmostEqual(buffer.top_of_green, usual, delta=0.15 * usual)
                buffer.demand_end_date = self.TODAY + timedelta(14)
                self.assertTrue(5 * adu < buffer.top_of_green <= 15.2 * adu)
                self.assertIn(
                    "the last of them by 06/07/2026", buffer.last_order_advice
                )
                buffer.demand_end_date = self.TODAY + timedelta(8)
                buffer.refresh_buffer()
                self.assertEqual(
                    (buffer.top_of_green, buffer.procure_recommended_qty), (0, 0)
                )
                self.assertIn("too late", buffer.last_order_advice)

    def test_a_launch_is_stocked_one_lead_time_ahead(self):
        buffer = self.make_buffer(history_lender_id=self.sized_buffer().id)
        buffer.demand_launch_date = self.TODAY + timedelta(30)
        buffer.run_forecast()
        self.assertEqual(buffer.adu, 0)
        buffer.demand_launch_date = self.TODAY + timedelta(5)
        self.assertAlmostEqual(buffer.adu, 5, delta=1)

    def test_the_ordinary_product_form_has_both_dates(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        template = buffer.product_id.product_tmpl_id
        for launch, end in ((-400, -300), (30, 90)):
            with Form(template) as form:
                form.demand_launch_date = self.TODAY + timedelta(launch)
                form.demand_end_date = self.TODAY + timedelta(end)
            self.assertEqual(buffer.demand_end_date, self.TODAY + timedelta(end))
        self.assertEqual(buffer.adu, 0)
        self.assertFalse(template.copy().demand_launch_date)

    def test_a_date_on_a_product_with_variants_is_set_on_all(self):
        sizes = [Command.create({"name": name}) for name in "SL"]
        size = self.env["product.attribute"].create(
            {"name": "Size", "value_ids": sizes}
        )
        line = {"attribute_id": size.id, "value_ids": size.value_ids.ids}
        template = self.env["product.template"].create(
            {
                "name": "Shirt",
                "attribute_line_ids": [Command.create(line)],
                "demand_launch_date": self.TODAY,
            }
        )
        small, large = variants = template.product_variant_ids
        self.assertEqual(template.demand_launch_date, self.TODAY)
        large.demand_launch_date = later = self.TODAY + timedelta(9)
        self.assertFalse(template.demand_launch_date)
        template.demand_end_date = later
        self.assertEqual(variants.mapped("demand_end_date"), [later, later])
        self.assertEqual(small.demand_launch_date, self.TODAY)
