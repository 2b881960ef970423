"""The faults that one transaction can show. `bin/bench faults` tries real processes."""

from unittest.mock import patch

from psycopg2.errors import SerializationFailure

from odoo.tests import tagged
from odoo.tools import mute_logger

from ...models.base import transactions
from .test_runs import RunCase


@tagged("post_install", "-at_install")
class TestRunFaults(RunCase):
    def computed(self):
        run = self.runs._start(self.buffers)
        for chunk in run.chunk_ids:
            chunk._propose()
        return run

    def fail_on(self, buffer, error):
        """Make the last step of applying raise ``error`` in the chunk of ``buffer``."""
        model = self.registry["stock.buffer"]
        original = model._forecast_follow_up

        def follow_up(buffers, results):
            if buffer in results.buffer_id:
                raise error
            original(buffers, results)

        return patch.object(model, "_forecast_follow_up", follow_up)

    def test_a_buffer_deleted_or_given_another_unit_before_applying(self):
        run = self.computed()
        deleted, changed, _kept = self.buffers
        early = run.chunk_ids.result_ids.filtered(lambda r: r.buffer_id == changed)
        deleted.unlink()
        dozen = self.env.ref("uom.product_uom_dozen")
        changed.product_id.uom_id = dozen
        self.scheduled()
        self.assertFalse(early.exists())
        inputs = changed.forecast_result_id.inputs
        self.assertEqual(inputs["demand"]["uom_id"], dozen.id)
        self.assertEqual(self.counts(run), [2, 0, 1, 0])

    def test_a_result_applied_meanwhile_stays_the_only_one(self):
        run = self.computed()
        self.buffers[0].run_forecast()
        newer = self.buffers[0].forecast_result_id
        self.scheduled()
        in_use = newer.search([("state", "=", "applied")])
        self.assertEqual(in_use, self.buffers.forecast_result_id)
        self.assertIn(newer, in_use)
        self.assertEqual(self.counts(run), [2, 0, 1, 0])

    def test_a_locked_buffer_is_put_off_and_the_others_go_on(self):
        run = self.computed()
        chunk = run.chunk_ids[0]
        free, busy = chunk.buffer_ids
        chunk._apply(free)
        self.assertEqual((chunk.state, chunk.applied_count), ("done", 1))
        self.assertFalse(busy.forecast_result_id)
        self.scheduled()
        self.assertEqual(self.counts(run), [3, 0, 0, 0])

    def test_clashes_use_up_no_attempts(self):
        busy = self.buffers[0]
        with self.fail_on(busy, SerializationFailure()):
            run = self.scheduled()
        waiting = run.chunk_ids.filtered(lambda chunk: chunk.state != "done")
        self.assertEqual((waiting.buffer_ids, waiting.attempts), (busy, 0))
        self.assertEqual(self.counts(run), [2, 0, 0, 0])
        waiting.not_before = False
        self.scheduled()
        self.assertEqual((run.state, run.applied_count), ("done", 3))

    def test_an_interrupted_chunk_is_cut_into_single_buffers(self):
        run = self.runs._start(self.buffers)
        run.chunk_ids[0].attempts = 1
        run.chunk_ids[1].attempts = 3
        self.scheduled()
        self.assertEqual(run.chunk_ids.mapped("size"), [1, 1, 1])
        self.assertEqual(self.counts(run), [2, 0, 0, 1])
        self.assertIn("interrupted 3 times", self.buffers[2].forecast_failure)

    @mute_logger(transactions.__name__)
    def test_an_error_while_applying_stays_with_its_buffer(self):
        with self.fail_on(self.buffers[0], KeyError("broken")):
            run = self.scheduled()
        self.assertEqual(self.counts(run), [2, 0, 0, 1])
        self.assertFalse(self.buffers[0].forecast_result_id)
        self.assertIn("broken", self.buffers[0].forecast_failure)

    def test_a_claimed_chunk_is_left_to_its_worker(self):
        run = self.runs._start(self.buffers)
        chunk = run.chunk_ids[0]
        with transactions.advisory_lock(self.env, chunk._name, chunk.id, wait=False):
            self.scheduled()
        self.assertEqual(run.chunk_ids.mapped("state"), ["pending", "done"])

    @mute_logger(transactions.__name__)
    def test_an_error_in_finish_ends_that_run_alone(self):
        wizard, run = self.preview()
        retry = self.runs._start(self.buffers, retried_id=run.id)
        with patch.object(type(wizard), "_finish", side_effect=KeyError("broken")):
            self.run_in_background()
        self.assertEqual((run | retry).mapped("state"), ["failed", "done"])
        self.assertEqual(wizard.state, "choose")
        self.assertIn("broken", wizard.run_note)

    def test_a_vanished_users_run_ends_without_any_work(self):
        _wizard, run = self.preview()
        for vanish in ("action_archive", "unlink"):
            run.state = "running"
            getattr(self.maintainer, vanish)()
            self.run_in_background()
            self.assertEqual((run.state, run.done_count), ("failed", 0))
