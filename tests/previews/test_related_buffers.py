"""The button that suggests related buffers. All demand is generated."""

from unittest.mock import patch

import numpy as np

from odoo.exceptions import UserError

from ...models.previews import related as stock_buffer_related
from ..common import BufferCase


class TestRelatedBuffers(BufferCase):
    @classmethod
    def setUpClass(cls):
        """The follower sells what the leader sold a week before."""
        super().setUpClass()
        cls.env["stock.buffer"].search([]).active = False
        weeks = np.random.default_rng(3).integers(10, 30, (2, 100))
        other, cls.daily = np.c_[weeks.repeat(7, axis=1), np.full((2, 2), 20)]
        cls.unrelated = cls.add_demand(cls.make_buffer(), other)
        cls.leader = cls.add_demand(cls.make_buffer(), cls.daily)
        cls.follower = cls.add_demand(cls.make_buffer(), cls.daily[:-7])

    def suggest(self, buffer):
        action = buffer.with_user(self.maintainer).action_suggest_related()
        dialogs = self.env[action["res_model"]].with_user(self.maintainer)
        return dialogs.browse(action["res_id"])

    def test_the_leader_is_suggested_and_used_once_accepted(self):
        self.follower.run_forecast()
        before = self.follower.forecast_result_id
        dialog = self.suggest(self.follower)
        self.assertEqual(dialog.related_ids, self.leader)
        self.assertRegex(dialog.summary, r"\d+% smaller over the last 33 weeks")
        self.assertFalse(self.follower.forecast_related_ids)
        dialog.action_accept()
        after = self.follower.forecast_result_id
        self.assertEqual(self.follower.forecast_related_ids, self.leader)
        self.assertEqual(after.method, "var")
        self.assertGreater(after.gain, before.gain + 0.05)

    def test_nothing_is_suggested_without_a_lead_or_a_history(self):
        for buffer, text in (
            (self.unrelated, "No other buffer would improve"),
            (self.make_buffer(), "The search needs 36"),
        ):
            dialog = self.suggest(buffer)
            self.assertIn(text, dialog.summary)
            with self.assertRaisesRegex(UserError, "No related buffer"):
                dialog.action_accept()

    def test_only_visible_buffers_of_the_same_company_are_examined(self):
        company = self.env["res.company"].create({"name": "Other"})
        self.maintainer.company_ids |= company
        warehouse = self.env["stock.warehouse"].search(
            [("company_id", "=", company.id)]
        )
        self.add_demand(self.make_buffer(warehouse=warehouse), self.daily)
        self.env["ir.rule"].create(
            {
                "name": "Hide the leader",
                "model_id": self.env["ir.model"]._get_id("stock.buffer"),
                "domain_force": f"[('id', '!=', {self.leader.id})]",
            }
        )
        dialog = self.suggest(self.follower)
        self.assertFalse(dialog.related_ids)
        self.assertIn("Buffers examined: 1.", dialog.summary)

    def test_a_large_company_is_searched_from_the_same_category_outwards(self):
        category = self.env["product.category"].create({"name": "Printers"})
        (self.leader | self.follower).product_id.categ_id = category
        with patch.object(stock_buffer_related, "MOST_CANDIDATES", 1):
            dialog = self.suggest(self.follower)
        self.assertEqual(dialog.related_ids, self.leader)
        self.assertIn("Of 2 other buffers, the 1 closest", dialog.summary)
