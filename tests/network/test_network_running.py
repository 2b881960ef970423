"""A parent's override that has begun reaches its components once."""

from odoo.tests import tagged

from ..common import BufferCase
from .test_network import NetworkFixtures


@tagged("post_install", "-at_install")
class TestRunningOverride(NetworkFixtures, BufferCase):
    def chain(self):
        """Three levels, whose demand doubled 58 days ago."""
        buffers = self.env["stock.buffer"]
        for name, usual in (("Table", 5), ("Leg", 20), ("Screw", 40)):
            buffer = self.make_buffer(self.make_product(name))
            buffers |= self.add_demand(buffer, [usual] * 140 + [2 * usual] * 58)
        for parent, part, quantity in zip(buffers, buffers[1:], (4, 2), strict=False):
            self.bill(parent.product_id, [(part.product_id, quantity)])
        return buffers

    def check(self, buffers, factor):
        for buffer, usual in zip(buffers, (5, 20, 40), strict=True):
            buffer.with_user(self.maintainer).run_forecast()
            self.assertAlmostEqual(buffer.adu, factor * usual, delta=0.02 * usual)
        self.assertFalse(buffers.filtered("forecast_outdated"))

    def test_components_do_not_learn_what_they_are_told(self):
        buffers = self.chain()
        self.override(buffers[0], 1, first=-58)
        self.check(buffers, 2)

    def test_components_are_back_to_usual_when_it_has_ended(self):
        buffers = self.chain()
        self.override(buffers[0], 1, first=-58, last=-1)
        self.check(buffers, 1)

    def test_the_same_override_on_each_level_is_taken_out_once(self):
        buffers = self.chain()
        for buffer in buffers:
            self.override(buffer, 1, first=-58)
        self.check(buffers, 2)
        action = buffers[1].with_user(self.maintainer).action_review_history()
        latest = self.env[action["res_model"]].browse(action["res_id"]).period_ids[0]
        self.assertRecordValues(
            latest, [{"recorded": 280, "used": 140, "reason": "override"}]
        )


@tagged("post_install", "-at_install")
class TestUsageByParent(NetworkFixtures, BufferCase):
    def test_the_margin_is_weighted_by_the_usage_that_the_forecast_shows(self):
        board = self.steady("Board", 70, shortage_basis="parents")
        bench, chair = self.steady("Bench", 10), self.make_product("Chair")
        bills = [
            self.bill(parent, [(board.product_id, quantity)])
            for parent, quantity in ((bench.product_id, 6), (chair, 2))
        ]
        self.steady("Chair", 5, chair).active = False
        # The manufacturing orders on record tell another story than the demand does.
        self.produce(bills[0], 1, days_ago=200)
        self.produce(bills[1], 500, days_ago=200)
        bench.run_forecast()
        board.run_forecast()
        self.assertRegex(board.demand_sources, "^Bench .* 5,460 .*\nChair .* 910 ")
        self.assertIn("Bench takes the most: 86%", board.parents_margin_reason)
