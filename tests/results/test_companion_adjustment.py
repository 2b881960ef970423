from datetime import timedelta

import numpy as np

from odoo import Command
from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install", "companions")
class TestAdjustmentFactors(BufferCase):
    def test_each_factor_applies_once(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        adu, red_zone = buffer.adu, buffer.red_zone_qty
        dates = {
            "manual_date_start": self.TODAY - timedelta(days=1),
            "manual_date_end": self.TODAY + timedelta(days=30),
        }
        factors = self.env["ddmrp.adjustment"].create(
            [
                {
                    "buffer_id": buffer.id,
                    "adjustment_type": kind,
                    "value": value,
                    **dates,
                }
                for kind, value in (("DAF", 1.5), ("RZAF", 2))
            ]
        )
        for _ in range(3):
            for recompute in (
                buffer.run_forecast,
                buffer._calc_adu,
                buffer.refresh_buffer,
            ):
                recompute()
                self.assertAlmostEqual(buffer.adu, 1.5 * adu, 2)
                self.assertAlmostEqual(buffer.red_zone_qty, 2 * red_zone, 1)
        factors[1].value = 1.5 + 0.1 / red_zone
        buffer.refresh_buffer()
        self.assertEqual(buffer.red_zone_qty, int(1.5 * red_zone) + 1)
        factors.unlink()
        buffer.run_forecast()
        self.assertEqual([buffer.adu, buffer.red_zone_qty], [adu, red_zone])

    def test_a_component_keeps_its_share_of_a_parents_factor(self):
        parent = self.make_buffer(adu_calculation_method=self.fixed.id, adu_fixed=4)
        part = self.add_demand(self.make_buffer(), [10] * 200)
        line = Command.create({"product_id": part.product_id.id})
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": parent.product_id.product_tmpl_id.id,
                "bom_line_ids": [line],
            }
        )
        factor = self.env["ddmrp.adjustment"].create(
            {
                "buffer_id": parent.id,
                "adjustment_type": "DAF",
                "manual_date_start": self.TODAY,
                "manual_date_end": self.TODAY + timedelta(30),
            }
        )
        for factor.value in (2, 0.25):
            with self.subTest(factor.value):
                part.with_context(queue_job__no_delay=True).cron_ddmrp_adu()
                adu = part.adu
                self.assertGreater((adu - 10) * (factor.value - 1), 0)
                part.run_forecast()
                self.assertEqual((part.adu, part.forecast_result_id.old_adu), (adu, 10))

    def test_a_parents_override_and_its_factor_each_reach_a_component_once(self):
        parent = self.add_demand(self.make_buffer(), [10] * 200)
        part = self.add_demand(self.make_buffer(), [10] * 200)
        line = Command.create({"product_id": part.product_id.id})
        template = parent.product_id.product_tmpl_id
        self.env["mrp.bom"].create(
            {"product_tmpl_id": template.id, "bom_line_ids": [line]}
        )
        (parent | part).run_forecast()
        last = self.TODAY + timedelta(200)
        self.env["ddmrp.forecast.override"].create(
            {
                "buffer_id": parent.id,
                "date_from": self.TODAY,
                "date_to": last,
                "percent": 1,
                "reason": "Known",
            }
        )
        self.assertAlmostEqual(part.adu, 20, delta=0.1)
        self.env["ddmrp.adjustment"].create(
            {
                "buffer_id": parent.id,
                "adjustment_type": "DAF",
                "value": 1.5,
                "manual_date_start": self.TODAY,
                "manual_date_end": last,
            }
        )
        for _ in range(2):
            part.with_context(queue_job__no_delay=True).cron_ddmrp_adu()
            (parent | part).run_forecast()
            self.assertAlmostEqual(parent.adu, 30, delta=0.1)
            self.assertAlmostEqual(part.forecast_result_id.adu, 20, delta=0.1)
            self.assertAlmostEqual(part.adu, 20 + part.extra_demand_ids.extra_demand)

    def test_warns_where_a_season_may_count_twice(self):
        season = 30 + 25 * np.sin(np.arange(3 * 365) * 2 * np.pi / 365)
        flat, seasonal = (
            self.sized_buffer(),
            self.add_demand(self.make_buffer(), season),
        )
        (flat | seasonal).run_forecast()
        self.assertFalse(seasonal.double_count_warning)
        dates = {
            "manual_date_start": self.TODAY,
            "manual_date_end": self.TODAY + timedelta(30),
        }
        for buffer in flat | seasonal:
            values = {"buffer_id": buffer.id, "adjustment_type": "DAF", "value": 1.5}
            self.env["ddmrp.adjustment"].create({**values, **dates})
        self.env.invalidate_all()
        self.assertEqual(
            (flat | seasonal).mapped("double_count_warning"), [False, True]
        )
