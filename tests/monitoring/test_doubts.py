from unittest.mock import patch

from odoo.tests import tagged

from ...engine.inventory.buffer import Choice
from ...engine.inventory.registry import RULES
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestDoubts(BufferCase):
    def with_tender(self, **values):
        """Return a buffer with a tender, its red zone without that, and the question."""
        buffer = self.sized_buffer(**values)
        buffer.run_forecast()
        usual = buffer.red_zone_qty
        customer = self.env["res.partner"].create({"name": "City <Works>"})
        self.move(
            buffer, 3000, self.days_ago(30), origin="S00042", partner_id=customer.id
        )
        buffer.run_forecast()
        return buffer, usual, buffer.exception_ids.with_user(self.maintainer)

    def test_a_one_off_is_never_stocked_for_and_the_answer_can_be_undone(self):
        buffer, usual, asked = self.with_tender()
        self.assertEqual(asked.kind, "unusual_order")
        self.assertIn("S00042, City <Works> took 3,000", asked.finding)
        self.assertAlmostEqual(buffer.red_zone_qty, usual, delta=usual / 5)
        asked.action_one_off()
        self.assertEqual(asked.state, "cleared")
        self.assertAlmostEqual(buffer.red_zone_qty, usual, delta=usual / 5)
        buffer.correction_ids.unlink()
        self.assertEqual(buffer.exception_ids.kind, "unusual_order")
        opened = buffer.action_review_history()
        periods = self.env[opened["res_model"]].browse(opened["res_id"]).period_ids
        max(periods, key=lambda period: period.recorded).action_accept()
        self.assertAlmostEqual(buffer.red_zone_qty, usual, delta=usual / 5)
        self.assertFalse(buffer.exception_ids)

    def test_an_order_that_will_recur_gives_the_zone_that_was_shown(self):
        buffer, usual, asked = self.with_tender()
        shown = asked.detail["values"]["recurring"]
        asked.action_will_recur()
        self.assertGreater(shown, 10 * usual)
        self.assertAlmostEqual(buffer.red_zone_qty, shown, delta=shown / 10)
        self.assertEqual(asked.state, "cleared")

    def test_an_answer_that_waits_for_review_says_so(self):
        buffer, _usual, asked = self.with_tender()
        buffer.approval = "review"
        told = asked.action_will_recur()
        self.assertIn("To Review", told["params"]["message"])
        self.assertEqual(asked.state, "cleared")

    def test_a_level_that_the_history_does_not_explain_is_held_and_reported(self):
        buffer = self.sized_buffer()
        with patch.dict(RULES, expected_cost=lambda _buffer: Choice(30_000)):
            buffer.run_forecast()
        self.assertLess(buffer.red_zone_qty, 600)
        self.assertEqual(buffer.exception_ids.kind, "unexplained_level")
        self.assertIn("a red zone of 30,000", buffer.exception_ids.finding)
        buffer.run_forecast()
        self.assertFalse(buffer.exception_ids)
