"""Outliers, stock-outs and the planner's corrections, on real buffers."""

from datetime import date, timedelta

from freezegun import freeze_time

from odoo.exceptions import UserError
from odoo.tests import tagged

from ..common import BufferCase

SPIKE_WEEK = date(2026, 5, 18)


@tagged("post_install", "-at_install")
class TestCleaning(BufferCase):
    def spiked(self, **values):
        buffer = self.sized_buffer(
            forecast_method="moving_average", forecast_period="week", **values
        )
        # With this earlier order, the spike is an outlier and not an unusual order.
        self.move(buffer, 200, self.days_ago(300))
        self.move(buffer, 900, self.days_ago(14))
        buffer.run_forecast()
        return buffer

    def review(self, buffer):
        action = buffer.with_user(self.maintainer).action_review_history()
        return self.env(user=self.maintainer)[action["res_model"]].browse(
            action["res_id"]
        )

    def week(self, review, first=SPIKE_WEEK):
        return review.period_ids.filtered(lambda period: period.date_from == first)

    def test_a_flag_changes_nothing_until_it_is_accepted_and_then_lasts(self):
        buffer = self.spiked(outlier_action="flag")
        self.assertAlmostEqual(buffer.adu, 20, delta=2)
        review = self.review(buffer)
        spike = self.week(review)
        self.assertEqual(spike, review.period_ids[0])
        self.assertEqual((spike.reason, spike.correction), ("outlier", 0))
        spike.action_accept()
        self.assertAlmostEqual(buffer.adu, 10, delta=1.5)
        spike = self.week(review)
        self.assertEqual(spike.reason, "accepted")
        self.assertAlmostEqual(spike.correction, -900, delta=40)
        self.assertEqual(self.history(buffer)[date(2026, 5, 20)] // 900, 1)
        with freeze_time(self.TODAY + timedelta(days=1)):
            buffer._cron_forecast()
        self.assertLess(buffer.adu, 12)
        spike.action_undo()
        self.assertGreater(buffer.adu, 18)

    def test_a_rejected_outlier_is_kept_under_automatic_correction(self):
        for detector in ("robust", "chen_liu"):
            with self.subTest(detector):
                buffer = self.spiked(
                    outlier_action="correct", outlier_detector=detector
                )
                self.assertLess(buffer.adu, 12)
                self.week(self.review(buffer)).action_reject()
                self.assertGreater(buffer.adu, 18)

    def test_a_corrected_spike_is_a_risk_unless_it_was_a_one_off(self):
        buffer = self.spiked(outlier_action="correct")
        risky = buffer.red_zone_qty
        spike = self.week(self.review(buffer))
        with self.assertRaisesRegex(UserError, "and why"):
            spike.action_save()
        spike.write({"action": "one_off", "comment": "Stocked a new shop"})
        spike.action_save()
        self.assertLess(buffer.red_zone_qty, 0.8 * risky)

    def test_retype_and_exclude(self):
        buffer = self.spiked()
        review = self.review(buffer)
        for action, reason, used in (
            ("retype", "retyped", 200),
            ("exclude", "excluded", 70),
        ):
            self.week(review).write(
                {"action": action, "quantity": 200, "comment": action}
            )
            self.week(review).action_save()
            period = self.week(review)
            self.assertEqual((period.reason, period.comment), (reason, action))
            self.assertAlmostEqual(
                period.used, used, delta=0 if action == "retype" else 35
            )
            self.assertGreater(period.recorded, 900)

    def stocked_out(self, **values):
        """Ten a day until the stock ran out, three weeks of nothing, then ten a day."""
        buffer = self.make_buffer(forecast_method="moving_average", **values)
        receipt = {"location_id": self.vendors.id, "location_dest_id": self.stock.id}
        self.move(buffer, 1500, self.days_ago(193), **receipt)
        self.move(buffer, 1000, self.days_ago(21), **receipt)
        self.add_demand(buffer, [10] * 150 + [0] * 21 + [10] * 21)
        self.set_on_hand(buffer, 790)
        return buffer

    def test_days_out_of_stock_are_unknown_not_zero(self):
        for unknown, adu in ((True, 10), (False, 7.7)):
            buffer = self.stocked_out(stockouts_unknown=unknown)
            buffer.run_forecast()
            self.assertAlmostEqual(buffer.adu, adu, delta=0.3)
            self.assertEqual(
                "stockout" in self.review(buffer).period_ids.mapped("reason"), unknown
            )

    def test_past_stock_allows_for_a_move_dated_in_the_future(self):
        buffer = self.stocked_out()
        before = buffer._forecast_history()[buffer.id].on_hand
        self.assertEqual((before[-22], before[-1]), (0, 790))
        self.move(buffer, 90, self.days_ago(-5))
        after = buffer._forecast_history()[buffer.id].on_hand
        self.assertEqual(after.tolist(), before.tolist())

    def test_a_database_without_receipts_has_no_stock_outs(self):
        buffer = self.make_buffer(
            forecast_method="moving_average", stockouts_unknown=True
        )
        self.add_demand(buffer, ([20] + [0] * 6) * 40)
        self.set_on_hand(buffer, -800)
        buffer.run_forecast()
        self.assertAlmostEqual(buffer.adu, 20 / 7, delta=0.1)

    def test_no_history_to_review(self):
        self.assertFalse(self.review(self.make_buffer()).period_ids)
