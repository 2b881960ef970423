"""Short histories of the company that ``bin/bench company`` runs for months."""

from unittest.mock import patch

from odoo.tests import TransactionCase, tagged

from ...benchmarks.company import history, promises
from ...benchmarks.company.actions.register import ACTIONS, Action, has_buffer

EVERY_ACTION = [
    "0:override:plain",
    "0:override:classic",
    "0:correct:tiers",
    "0:review_history:mug",
    "0:undo_import:minimum",
    "0:record_event:red",
    "0:call_off:weekly",
    "0:record_closure:classic",
    "0:launch:chair",
    "0:end:cushion",
    "0:mistype_dates:plain",
    "0:run_forecast:classic_imported",
    "0:override_many:promoted",
    "0:adopt:plain",
    "0:adopt:tiers",
    "0:adopt_budget:mug",
    "0:answer_tender:weekly",
    "0:agree_demand:dozens",
    "0:stop_own_sales:mug",
    "0:three_for_two:plain",
    "0:take_over:ruled",
    "0:take_over:ruled_weekly",
    "0:take_over_and_undo:blue",
    "1:stop:ruled",
    "1:go_back:ruled",
    "1:archive:ruled_weekly",
    "1:procure:dozens",
    "1:postpone_arrival:promoted",
    "1:change_policy:dozens",
    "1:ask_for_review:mug",
    "1:use_new:mug",
    "1:ask_for_review:red",
    "1:use_new_after_a_cent:red",
    "1:ask_for_review:imported",
    "1:keep_old:imported",
    "1:revert:mug",
    "1:change_lead_time:tiers",
    "1:change_cost:tiers",
    "2:set_vendor_terms:plain",
    "2:order_by_vendor:plain",
    "2:change_open_order:plain",
    "2:transfer:shop_mug",
    "2:block_batch:weekly",
    "2:consign:weekly",
    "2:archive_product:glue",
    "2:unarchive:ruled_weekly",
    "2:archive_and_undo:minimum",
    "2:delete_override:promoted",
    "3:unbuild:chair",
    "3:delete_category:plain",
]


@tagged("post_install", "-at_install", "apps")
class TestCompany(TransactionCase):
    def test_every_action_keeps_the_promises(self):
        steps = [history.Step.read(text) for text in EVERY_ACTION]
        self.assertEqual({step.action for step in steps}, set(ACTIONS))
        outcome = history.live(self.env, 2, 4, steps=steps, keep_going=True)
        self.assertEqual(outcome.broken, [])
        self.assertEqual(outcome.steps, EVERY_ACTION)

    def test_a_takeover_on_the_eve_of_a_vendors_weekday_orders_nothing_twice(self):
        step = history.Step.read("2:take_over:blue")
        outcome = history.live(self.env, 8, 4, steps=[step])
        self.assertEqual((outcome.steps, outcome.broken), ([str(step)], []))

    def test_a_calm_company_orders_as_planned(self):
        outcome = history.live(self.env, 1, 7, calm=True)
        self.assertEqual(outcome.broken, [])
        self.assertGreater(outcome.figures["on plan"], 3)

    def test_a_broken_promise_stops_a_drawn_history_and_names_its_steps(self):
        def abandon(company, key, _random):
            company.buffer(key).action_archive()

        only = {"abandon": Action(abandon, has_buffer, wide=False)}
        with patch.dict(ACTIONS, only, clear=True):
            outcome = history.live(self.env, 1, 30)
        [broken] = outcome.broken
        self.assertEqual((outcome.days, broken.promise), (1, promises.ONE_SUPPLIER))
        self.assertEqual(broken.steps, [broken.during])
        self.assertRegex(broken.during, "^0:abandon:")
