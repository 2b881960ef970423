"""Which buffers a scheduled run forecasts again."""

from datetime import timedelta

from freezegun import freeze_time

from odoo.tests import tagged

from .common import BufferCase


@tagged("post_install", "-at_install")
class TestDue(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.sized_buffer(forecast_period="week")

    def is_due(self, days_later=0):
        with freeze_time(self.days_ago(-days_later)):
            return bool(self.buffer._forecast_due())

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

    def test_not_while_a_current_result_waits_for_review(self):
        self.buffer.approval = "review"
        self.buffer.run_forecast()
        self.assertTrue(self.buffer.held_result_id)
        self.assertFalse(self.is_due(1))
