"""Which buffers a scheduled run forecasts again."""

from datetime import timedelta
from unittest.mock import patch

from freezegun import freeze_time

from odoo.tests import tagged

from ...models.runs.due import due_buffers
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestDue(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.sized_buffer(forecast_period="week")

    def is_due(self, days_later=0):
        with freeze_time(self.days_ago(-days_later)):
            return bool(due_buffers(self.buffer))

    def test_only_once_its_period_has_closed(self):
        self.assertTrue(self.is_due())
        self.buffer.run_forecast()
        self.move(self.buffer, 9, self.days_ago(0))
        self.assertEqual([self.is_due(days) for days in range(6)], [False] * 5 + [True])
        self.assertEqual((self.TODAY + timedelta(5)).weekday(), 0)

    def test_after_a_changed_input_or_a_back_dated_move(self):
        for change in (
            lambda: self.buffer.product_id.write({"standard_price": 12}),
            lambda: self.move(self.buffer, 9, self.days_ago(100)),
        ):
            self.buffer.run_forecast()
            change()
            self.assertTrue(self.is_due())

    def test_sized_zones_are_renewed_each_week_under_a_monthly_forecast(self):
        self.buffer.forecast_period = "month"
        for method, due in (("expected_cost", True), ("classic", False)):
            self.buffer.red_zone_method = method
            self.buffer.run_forecast()
            self.assertEqual([self.is_due(4), self.is_due(5)], [False, due])

    def test_after_a_change_in_a_history_that_it_draws_on(self):
        lender = self.sized_buffer()
        self.buffer.history_lender_id = lender
        self.buffer.run_forecast()
        self.assertFalse(self.is_due())
        self.move(lender, 9, self.days_ago(100))
        self.assertTrue(self.is_due())

    def test_after_a_past_move_is_edited_but_not_if_demand_stays_the_same(self):
        move = self.move(self.buffer, 9, self.days_ago(100))
        self.buffer.run_forecast()
        move.origin = "Another order"
        self.assertFalse(self.is_due())
        move.date = self.days_ago(50)
        self.assertTrue(self.is_due())

    def test_no_history_is_read_on_a_night_with_nothing_new(self):
        self.buffer.run_forecast()
        self.move(self.buffer, 9, self.days_ago(0))
        with patch.object(type(self.buffer), "_forecast_history") as read:
            self.assertFalse(self.is_due(1))
        read.assert_not_called()

    def test_not_while_a_current_result_waits_for_review(self):
        self.buffer.approval = "review"
        self.buffer.run_forecast()
        self.assertTrue(self.buffer.held_result_id)
        self.assertFalse(self.is_due(1))
