from datetime import date, datetime, time, timedelta

from freezegun import freeze_time

from ..common import BufferCase

MONDAY = date(2026, 4, 6)


def on(day):
    """Travel to so many days after a Monday eight weeks back."""
    return freeze_time(datetime.combine(MONDAY + timedelta(day), time(9)))


class TestAccuracy(BufferCase):
    @classmethod
    def setUpClass(cls):
        """Demand is 10 a day until the Monday, and 20 from then on."""
        super().setUpClass()
        cls.buffer = cls.make_buffer(
            forecast_period="week", forecast_method="moving_average"
        )
        cls.add_demand(cls.buffer, [10] * 210 + [20] * (cls.TODAY - MONDAY).days)

    def run_on(self, *days):
        for day in days:
            with on(day):
                self.buffer.with_user(self.maintainer).run_forecast()

    def scores(self):
        scores = self.env["ddmrp.forecast.score"].with_user(self.maintainer)
        return scores.search([("buffer_id", "=", self.buffer.id)], order="date")

    def test_a_closed_period_is_scored_once(self):
        self.run_on(0, 3)
        self.assertFalse(self.scores())
        self.run_on(7, 7, 8)
        expected = {"date": MONDAY, "actual": 140, "forecast": 70, "baseline": 70}
        self.assertRecordValues(self.scores(), [expected | {"error_value": 700}])
        self.assertRecordValues(
            self.buffer,
            [{"live_periods": 1, "live_tracking_signal": 1, "live_gain": 0}],
        )

    def test_missed_runs_are_made_up_for_and_show_the_drift(self):
        self.run_on(0, 28)
        self.assertEqual(self.scores().mapped("forecast"), [70] * 4)
        self.assertEqual(
            self.scores().mapped("out_of_control"), [False, True, True, True]
        )
        self.assertTrue(self.buffer.live_out_of_control)
        self.assertLess(self.buffer.live_gain, 0)
        self.buffer._forecast_opt_out()
        self.assertFalse(self.buffer.live_out_of_control)
        self.assertEqual(len(self.scores()), 4)

    def test_an_override_counts_from_the_day_it_was_made(self):
        self.run_on(0)
        week = {"date_from": MONDAY, "date_to": MONDAY + timedelta(6)}
        with on(4):
            override = self.env["ddmrp.forecast.override"].create(
                {"buffer_id": self.buffer.id, "percent": 1, "reason": "Fair", **week}
            )
        self.run_on(7)
        self.assertRecordValues(
            self.scores(),
            [{"forecast": 100, "statistical": 70, "override_gain_value": 300}],
        )
        self.assertEqual(override.effect, "Helped: off by 40 instead of 70")
        self.assertEqual(self.buffer.override_effect, override.effect)

    def test_a_held_forecast_was_not_issued(self):
        self.run_on(0)
        self.buffer.approval = "review"
        self.run_on(7, 14)
        self.assertEqual(self.scores().mapped("forecast"), [70, 70])
        held = self.buffer.held_result_id
        with on(20):
            held._apply()
        self.run_on(21)
        self.assertGreater(held.adu, 11)
        self.assertAlmostEqual(self.scores()[-1].forecast, 60 + held.adu, places=1)

    def test_no_day_is_scored_twice_when_the_period_changes(self):
        self.run_on(0, 28)
        self.buffer.forecast_period = "day"
        self.run_on(31)
        self.assertEqual(self.scores().mapped("period"), ["week"] * 4 + ["day"] * 3)
        self.assertEqual(sum(self.scores().mapped("actual")), 31 * 20)

    def test_scores_outlive_results_and_are_printed(self):
        self.run_on(0, 28)
        results = self.env["ddmrp.forecast.result"]
        results.search([("state", "=", "replaced")]).unlink()
        self.assertEqual(len(self.scores()), 4)
        other, unscored = self.sized_buffer("Other"), self.make_buffer()
        for day in (0, 28):
            with on(day):
                other.run_forecast()
        reports = self.env["ir.actions.report"].with_user(self.maintainer)
        ids = (other | unscored | self.buffer).ids
        page = reports._render_qweb_html("ddmrp_forecast.report_accuracy", ids)[
            0
        ].decode()
        for text in (
            "demand was 560 against a forecast of 280",
            "falling short",
            "scored yet",
        ):
            self.assertIn(text, page)
