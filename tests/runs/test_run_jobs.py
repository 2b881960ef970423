from importlib import import_module

from odoo.tests import tagged

from .test_runs import RunCase


@tagged("post_install", "-at_install", "companions")
class TestRunJobs(RunCase):
    def setUp(self):
        super().setUp()
        settings = self.env["res.config.settings"].create({"ddmrp_use_queue_job": True})
        self.assertTrue(settings.ddmrp_has_queue_job)
        settings.set_values()

    def waiting(self):
        mine = [("channel", "=", "root.ddmrp_forecast"), ("state", "=", "pending")]
        return self.env["queue.job"].search(mine, order="id")

    def perform(self, records):
        jobs = import_module("odoo.addons.queue_job.job").Job
        for record in records:
            record.state = "started"
            self.env.flush_all()
            with self.enter_registry_test_mode():
                jobs.load(self.env, record.uuid).perform()
            self.env.invalidate_all()
            record.state = "done"

    def test_each_chunk_is_one_job_and_is_done_once(self):
        run = self.scheduled()
        self.assertEqual(self.scheduled(), run)
        jobs = self.waiting()
        self.assertEqual((len(jobs), run.done_count), (2, 0))
        self.perform(jobs + jobs)
        self.assertEqual((run.state, run.applied_count), ("done", 3))
        self.assertEqual(len(run.chunk_ids.result_ids), 3)

    def test_a_lost_job_is_made_again(self):
        run = self.scheduled()
        self.waiting()[0].state = "failed"
        self.scheduled()
        self.perform(self.waiting())
        self.assertEqual(run.state, "done")

    def test_the_parts_of_an_interrupted_chunk_become_jobs(self):
        run = self.scheduled()
        run.chunk_ids[0].attempts = 1
        self.perform(self.waiting())
        self.assertEqual(len(self.waiting()), 2)
        self.perform(self.waiting())
        self.assertEqual((run.state, run.applied_count), ("done", 3))

    def test_a_wizard_finishes_through_jobs(self):
        wizard, _run = self.preview()
        self.run_in_background()
        self.perform(self.waiting())
        self.assertEqual((wizard.state, len(wizard.line_ids)), ("done", 3))
