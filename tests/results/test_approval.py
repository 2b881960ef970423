"""Results under an approval policy: held, accepted, rejected, reverted and pruned."""

from datetime import timedelta

import numpy as np
from freezegun import freeze_time

from odoo.exceptions import AccessError, UserError
from odoo.tests import new_test_user, tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestApproval(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        values = {
            "forecast_method": "moving_average",
            "red_zone_method": "days_of_cover",
        }
        cls.buffer = cls.add_demand(cls.make_buffer(**values), [100] * 200)
        cls.buffer.run_forecast()
        cls.first = cls.buffer.forecast_result_id
        cls.results = cls.env["ddmrp.forecast.result"].with_user(cls.maintainer)

    def raise_demand(self, percent):
        self.add_demand(self.buffer, [7 * percent] * 13 + [0] * 19)
        self.buffer.run_forecast()
        return self.results.search([("state", "=", "held")])

    def decisions(self):
        logged = self.env["ddmrp.forecast.decision"].search([], order="id")
        return [(one.action, one.create_uid.login, one.new_adu) for one in logged]

    def test_the_dead_band_holds_small_changes_until_they_add_up(self):
        self.raise_demand(2)
        self.assertNotEqual(self.buffer.forecast_result_id, self.first)
        self.assertEqual(self.figures(self.buffer)[:3], [100, 700, 1000])
        self.raise_demand(2)
        self.assertEqual(self.figures(self.buffer)[:3], [104, 728, 1040])

    def test_a_planners_change_is_never_swallowed_by_the_dead_band(self):
        self.buffer.cover_days = 7.1
        self.buffer.run_forecast()
        self.assertEqual(self.buffer.red_zone_qty, 710)

    def test_tolerance_then_accept(self):
        self.buffer.approval = "tolerance"
        self.assertFalse(self.raise_demand(10))
        held = self.raise_demand(55)
        self.assertEqual(self.buffer.adu, 110)
        self.assertEqual((held.old_adu, held.adu, held.red_zone_qty), (110, 165, 1155))
        self.assertEqual(held.stock_value_change, 10 * (385 + 275 / 2))
        self.assertIn("50% higher", held.change_reason)
        with self.assertRaises(AccessError):
            held.with_user(
                new_test_user(self.env, "worker", groups="stock.group_stock_user")
            ).action_accept()
        held.action_accept()
        self.assertEqual(self.buffer.adu, 165)
        self.assertEqual(self.decisions(), [("accepted", "maintainer", 165)])

    def test_a_newer_result_takes_the_place_of_a_held_one(self):
        self.buffer.approval = "review"
        older, newer = self.raise_demand(10), self.raise_demand(10)
        self.assertEqual(
            (older.state, newer.adu, self.buffer.adu), ("discarded", 120, 100)
        )

    def test_a_rejected_change_is_not_offered_again_but_a_new_one_is(self):
        self.buffer.approval = "review"
        self.raise_demand(50).action_reject()
        self.assertFalse(self.raise_demand(1))
        self.assertEqual(self.buffer.adu, 100)
        self.assertTrue(self.raise_demand(100))

    def test_review_also_holds_what_the_seasons_would_change(self):
        season = 100 + 60 * np.sin(np.arange(-3 * 365, 0) * 2 * np.pi / 365)
        buffer = self.add_demand(self.make_buffer(), season)
        buffer.run_forecast()
        buffer.approval, adu = "review", buffer.adu
        with freeze_time(self.TODAY + timedelta(40)):
            buffer._calc_adu()
        self.assertEqual(buffer.adu, adu)

    def test_the_reason_names_a_changed_lead_time(self):
        self.buffer.approval = "review"
        self.buffer.product_id.seller_ids.delay = 30
        self.assertEqual(
            self.raise_demand(20).change_reason,
            "The lead time went from 10 to 30 days.",
        )

    def test_revert_lasts_through_the_next_run(self):
        self.raise_demand(50)
        self.raise_demand(1)  # Within the dead band: not a step to go back over.
        self.buffer.with_user(self.maintainer).action_revert_forecast()
        self.buffer._cron_forecast()
        self.assertEqual(self.buffer.forecast_result_id, self.first)
        self.assertEqual(self.figures(self.buffer)[:3], [100, 700, 1000])
        self.assertEqual(self.decisions(), [("reverted", "maintainer", 100)])
        self.buffer.action_revert_forecast()
        self.assertFalse(self.buffer.forecast_result_id)
        with self.assertRaisesRegex(UserError, "in use can be reverted"):
            self.buffer.action_revert_forecast()

    def test_reverting_the_first_forecast_opts_out_again(self):
        buffer = self.sized_buffer(
            adu_calculation_method=self.fixed.id, red_zone_method="classic"
        )
        before = self.figures(buffer)
        wizard = self.open_wizard("ddmrp.forecast.wizard", buffer)
        wizard.action_preview()
        wizard.action_apply()
        buffer.action_revert_forecast()
        self.assertEqual(
            (self.figures(buffer), buffer.forecast_enabled), (before, False)
        )
        self.assertEqual([one[0] for one in self.decisions()], ["applied", "reverted"])

    def test_pruning_keeps_the_result_in_use_and_the_way_back(self):
        for _ in range(3):
            self.raise_demand(10)
        live = self.buffer.forecast_result_id
        everything = live.search([("buffer_id", "=", self.buffer.id)])
        with freeze_time(live.create_date + timedelta(days=89)):
            self.assertEqual(live._gc_old_results(), (0, False))
        with freeze_time(live.create_date + timedelta(days=91)):
            live._gc_old_results()
        self.assertEqual(everything.exists(), live | live.previous_id)
        self.assertEqual(len(everything.exists()), 2)
