from datetime import date, datetime, time, timedelta

from freezegun import freeze_time

from .common import BufferCase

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
