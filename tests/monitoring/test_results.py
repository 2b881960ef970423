"""Results: service by month, the saving since the switch, and the verdicts on overrides."""

from datetime import datetime, time, timedelta

from freezegun import freeze_time

from odoo.exceptions import UserError
from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestResults(BufferCase):
    def ago(self, days):
        return freeze_time(datetime.combine(self.TODAY - timedelta(days), time(9)))

    def outcome(self, buffers):
        wizard = self.open_wizard("ddmrp.forecast.outcome", buffers)
        wizard.action_compute()
        self.assertEqual((wizard.state, wizard.failures), ("done", ""))
        return wizard

    def switched(self, days):
        """Sell 10 a day and receive 300 every 30 days. The former zones were for 100 a day."""
        buffer = self.make_buffer(adu_calculation_method=self.fixed.id, adu_fixed=100)
        self.add_demand(buffer, [10] * 240)
        inward = {"location_id": self.vendors.id, "location_dest_id": self.stock.id}
        for day in range(240, 0, -30):
            self.move(buffer, 300, self.days_ago(day), **inward)
        self.set_on_hand(buffer, 50)
        with self.ago(days):
            buffer.adu_calculation_method = self.auto
            buffer.run_forecast()
        buffer.run_forecast()
        return buffer

    def test_service_by_month_is_weighted_by_cost_and_filled_in_for_old_months(self):
        short = self.add_demand(self.make_buffer(), [10] * 150 + [0] * 10)
        self.env["stock.quant"].search(
            [("product_id", "=", short.product_id.id)]
        ).unlink()
        dear = self.add_demand(self.make_buffer(self.make_product(cost=30)), [10] * 160)
        self.set_on_hand(dear, 500)
        buffers = short | dear
        buffers.run_forecast()
        months = self.env["ddmrp.forecast.month"]
        may = [("buffer_id", "in", buffers.ids), ("date", "=", "2026-05-01")]
        # The cheap one was out for 8 of May's 31 days, and is a quarter of the demand.
        expected = 100 * (1 - 8 / 31 / 4)
        [[service]] = months._read_group(may, [], ["service:avg"])
        self.assertAlmostEqual(service, expected)
        self.env.cr.execute(
            "UPDATE ddmrp_forecast_month SET demand_value = NULL, missed_value = NULL"
        )
        months._record(buffers, buffers._forecast_history(days=730))
        overview = self.env["ddmrp.forecast.overview"].with_user(self.maintainer)
        shown = overview.get_figures()["service"]["chart"]["series"][0]["y"]
        self.assertAlmostEqual(shown[-2], expected, places=1)

    def test_the_saving_is_against_the_former_method_or_rule(self):
        buffer = self.switched(107)
        found = self.outcome(buffer)
        self.assertIn("has saved about", found.saving_summary)
        saved = found.former_cost - found.real_cost
        self.assertTrue(0 < found.saving_low < saved < found.saving_high)
        # The real stock averages 195 units at 10 each.
        held = 1950 * buffer.holding_rate * found.days / 365
        self.assertAlmostEqual(found.real_cost, held, delta=0.1 * held)
        limits = {"product_min_qty": 120, "product_max_qty": 130, "active": False}
        buffer.replaced_rule_ids = self.env["stock.warehouse.orderpoint"].create(
            {"product_id": buffer.product_id.id, **limits}
        )
        self.assertIn("more than the former", self.outcome(buffer).saving_summary)

    def test_it_is_too_early_at_first(self):
        found = self.outcome(self.switched(30))
        self.assertIn("Too early to tell", found.saving_summary)
        self.assertFalse(found.former_cost or found.saving_high)
        with self.assertRaisesRegex(UserError, "uses the forecast"):
            self.outcome(self.make_buffer(adu_calculation_method=self.fixed.id))

    def test_one_more_point_costs_what_sizing_for_it_does(self):
        buffer = self.sized_buffer(
            red_zone_method="service_level",
            service_measure="fill_rate",
            service_target=0.97,
            product=self.make_product(lead_time=5),
        )
        buffer.run_forecast()
        found, red = self.outcome(buffer), buffer.red_zone_qty
        self.assertIn("more stock", found.point_summary)
        buffer.service_target = 0.98
        buffer.run_forecast()
        added = 10 * (buffer.red_zone_qty - red)
        self.assertGreater(added, 0)
        self.assertAlmostEqual(found.point_stock, added, delta=0.3 * added)

    def test_verdicts_add_up_by_person_and_reason(self):
        buffer = self.make_buffer(
            forecast_period="week", forecast_method="moving_average"
        )
        self.add_demand(buffer, [10] * 210 + [20] * 9)
        week = {
            "buffer_id": buffer.id,
            "date_from": self.TODAY - timedelta(9),
            "date_to": self.TODAY - timedelta(3),
        }
        overrides = self.env["ddmrp.forecast.override"]
        with self.ago(9):
            buffer.run_forecast()
            overrides.create({"percent": 0.25, "reason": "Fair", **week})
            overrides.with_user(self.maintainer).create(
                {"percent": 0.25, "reason": "Tender", **week}
            )
        buffer.run_forecast()
        scores = self.env["ddmrp.forecast.score"].search([("overridden", "=", True)])
        gain = sum(scores.mapped("override_gain_value"))
        self.assertGreater(gain, 0)
        verdicts = self.env["ddmrp.forecast.verdict"].with_user(self.maintainer)
        sums = ["helped:sum", "even:sum", "harmed:sum", "gain_value:sum"]
        rows = verdicts._read_group([], ["reason", "user_id"], sums)
        self.assertEqual(
            [(reason, user.id, *counts) for reason, user, *counts, _gain in rows],
            [("Fair", self.env.uid, 1, 0, 0), ("Tender", self.maintainer.id, 1, 0, 0)],
        )
        self.assertAlmostEqual(sum(row[-1] for row in rows), gain, places=1)
