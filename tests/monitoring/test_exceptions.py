from datetime import timedelta

import numpy as np
from freezegun import freeze_time

from odoo.tests import new_test_user, tagged

from ...display import attention
from ..common import MAINTAINER, BufferCase


@tagged("post_install", "-at_install")
class TestExceptions(BufferCase):
    def kinds(self, buffer):
        buffer.run_forecast()
        return set(buffer.exception_ids.mapped("kind"))

    def test_each_kind_is_found_and_says_what_to_do(self):
        dormant = self.add_demand(self.make_buffer(), [10] * 200 + [0] * 400)
        self.set_on_hand(dormant, 30)
        shifted = np.append(self.noisy(365), self.noisy(58, mean=40))
        for kinds, text, buffer in (
            (set(), "", self.sized_buffer()),
            (
                {"missing_figures"},
                "enter a cost",
                self.sized_buffer(product=self.make_product(cost=0)),
            ),
            ({"fallback"}, "driver", self.sized_buffer(forecast_method="driver_ratio")),
            ({"worse"}, "larger than", self.sized_buffer(forecast_method="naive")),
            ({"failed"}, "lead time can be", self.sized_buffer(extra_lead_time=1e6)),
            ({"dormant"}, "300.00", dormant),
            ({"level_shift"}, "level", self.add_demand(self.make_buffer(), shifted)),
            (set(), "", self.make_buffer(red_zone_method="expected_cost")),
        ):
            with self.subTest(kinds):
                self.assertEqual(self.kinds(buffer), kinds)
                self.assertIn(text, buffer.exception_ids.finding or "")
        known = (
            self.env["ddmrp.forecast.exception"]._fields["kind"].get_values(self.env)
        )
        self.assertEqual(set(attention.ADVICE), set(known))

    def test_issued_forecasts_that_keep_falling_short(self):
        buffer = self.make_buffer(
            forecast_method="moving_average", outlier_action="off"
        )
        with freeze_time(self.days_ago(-98)):
            self.add_demand(buffer, np.linspace(10, 60, 400) + self.noisy(400, mean=3))
        for week in range(13):
            with freeze_time(self.days_ago(-7 * week)):
                kinds = self.kinds(buffer)
        self.assertIn("bias", kinds)
        self.assertIn(
            "above the forecast", buffer.exception_ids.grouped("kind")["bias"].finding
        )

    def test_snooze_then_reopen_then_clear(self):
        buffer = self.sized_buffer(product=self.make_product(cost=0))
        buffer.run_forecast()
        exception = buffer.exception_ids
        exception.with_user(self.maintainer).action_snooze_week()
        buffer.run_forecast()
        self.assertEqual(exception.state, "snoozed")
        with freeze_time(self.TODAY + timedelta(7)):
            buffer.run_forecast()
            self.assertEqual(exception.state, "open")
            buffer.cost_override = 4
            buffer.run_forecast()
        self.assertEqual(exception.state, "cleared")

    def test_a_stale_forecast_is_found_even_if_no_run_comes(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        exceptions = self.env["ddmrp.forecast.exception"]
        with freeze_time(self.TODAY + timedelta(20)):
            exceptions._gc_sweep()
            stale = exceptions.search([])
            self.assertIn("20 days old", stale.finding)
            buffer.active = False
            exceptions._gc_sweep()
        self.assertEqual(stale.state, "cleared")

    def test_one_activity_for_each_planner_however_many_buffers_and_runs(self):
        other = new_test_user(self.env, "other", groups=MAINTAINER)
        self.env["ddmrp.forecast.policy"].create({"planner_id": self.maintainer.id})
        for _ in range(3):
            self.sized_buffer(product=self.make_product(cost=0))
        buffer = self.sized_buffer(planner_id=other.id, approval="review")
        buffer._cron_forecast()
        buffer._cron_forecast()
        activities = self.env["mail.activity"].search(
            [("res_model", "=", "ddmrp.forecast.run")]
        )
        self.assertCountEqual(
            [(activity.user_id, activity.summary) for activity in activities],
            [
                (self.maintainer, "Results to review: 0, open exceptions: 3"),
                (other, "Results to review: 1, open exceptions: 0"),
            ],
        )
        mine = activities.filtered(lambda activity: activity.user_id == other)
        mine.with_user(other).action_done()
        self.assertFalse(mine.active)
