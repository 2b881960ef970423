from datetime import timedelta
from unittest.mock import patch

from odoo.exceptions import AccessError, UserError
from odoo.tests import new_test_user, tagged

from ...models.results.profile import refresh_profiles
from ..common import MAINTAINER, BufferCase

FORECAST = "ddmrp_forecast.ir_cron_forecast"


class RunCase(BufferCase):
    """Three buffers, in chunks of two."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffers = cls.env["stock.buffer"].union(
            *(cls.sized_buffer() for _ in range(3))
        )
        refresh_profiles(cls.buffers)
        cls.runs = cls.env["ddmrp.forecast.run"]
        cls.startClassPatcher(
            patch.object(cls.registry["ddmrp.forecast.chunk"], "SIZE", 2)
        )

    def scheduled(self):
        self.run_in_background(FORECAST)
        return self.runs.search([], limit=1)

    def preview(self):
        wizard = self.open_wizard("ddmrp.forecast.wizard", self.buffers)
        wizard.action_preview()
        return wizard, wizard._runs()

    def counts(self, run):
        names = ("applied", "held", "unchanged", "failed")
        return [run[f"{name}_count"] for name in names]


@tagged("post_install", "-at_install")
class TestRuns(RunCase):
    def test_run_forecast_takes_more_buffers_than_a_chunk(self):
        self.buffers.run_forecast()
        self.assertEqual(
            self.buffers.forecast_result_id.mapped("state"), ["applied"] * 3
        )

    def test_a_failure_is_told_in_the_readers_language(self):
        self.env["res.lang"]._activate_lang("es_ES")
        self.company.partner_id.lang = "es_ES"
        self.buffers[1].extra_lead_time = 1e6
        self.scheduled()
        for lang, words in (("es_ES", "3650 días"), ("en_US", "3650 days")):
            self.assertIn(
                words, self.buffers[1].with_context(lang=lang).forecast_failure
            )

    def test_counts_and_duration(self):
        self.buffers[0].run_forecast()
        self.buffers[1].extra_lead_time = 1e6
        run = self.scheduled()
        self.assertEqual(self.counts(run), [1, 0, 1, 1])
        self.assertEqual((run.state, run.progress), ("done", 100))
        self.assertEqual(run.failed_result_ids.buffer_id, self.buffers[1])
        run.date_done = run.create_date + timedelta(seconds=3725)
        self.assertEqual(run.duration, "1:02:05")

    def test_held_results_are_counted(self):
        self.buffers[0].approval = "review"
        self.assertEqual(self.counts(self.scheduled()), [2, 1, 0, 0])

    def test_retry_takes_the_failed_buffers_alone(self):
        broken = self.buffers[1]
        broken.extra_lead_time = 1e6
        run = self.scheduled().with_user(self.maintainer)
        broken.extra_lead_time = 0
        retry = self.runs.browse(run.action_retry()["res_id"])
        self.assertEqual(run.action_retry()["res_id"], retry.id)
        self.run_in_background()
        self.assertEqual(broken.forecast_result_id.run_id, retry)
        self.assertEqual(self.counts(retry), [1, 0, 0, 0])
        self.assertFalse(broken.forecast_failure)
        with self.assertRaisesRegex(UserError, "no failed buffer"):
            retry.action_retry()

    def test_a_wizards_failures_are_retried_in_a_copy(self):
        broken = self.buffers[1]
        broken.extra_lead_time = 1e6
        wizard, run = self.preview()
        self.run_in_background()
        broken.extra_lead_time = 0
        again = wizard.browse(run.with_env(wizard.env).action_retry()["res_id"])
        self.assertEqual(again.line_ids.result_id.buffer_id, broken)
        self.assertEqual(len(wizard.line_ids), 2)

    def test_cancel_keeps_what_is_done(self):
        run = self.runs._start(self.buffers)
        first, second = run.chunk_ids
        first._process()
        run.with_user(self.maintainer).action_cancel()
        second._process()
        run._work()
        self.assertEqual((run.state, run.done_count), ("cancelled", 2))
        self.assertEqual(self.buffers.forecast_result_id.buffer_id, first.buffer_ids)

    def test_only_the_companys_maintainers_cancel_and_retry(self):
        run = self.runs._start(self.buffers)
        other = self.company.create({"name": "Other"})
        for user in (
            new_test_user(self.env, "clerk", groups="stock.group_stock_user"),
            new_test_user(self.env, "foreign", groups=MAINTAINER, company_id=other.id),
        ):
            for action in ("action_cancel", "action_retry"):
                with self.assertRaises(AccessError):
                    getattr(run.with_user(user), action)()
        self.assertEqual(run.state, "running")

    def test_stop_lets_go_of_the_run_and_a_new_one_starts_clean(self):
        wizard, run = self.preview()
        run.chunk_ids[0]._process()
        wizard.action_back()
        self.assertEqual((run.state, len(run.chunk_ids)), ("cancelled", 2))
        wizard.action_preview()
        self.run_in_background()
        self.assertEqual((wizard.state, len(wizard.line_ids)), ("done", 3))

    def test_cancelling_a_wizards_run_frees_the_wizard(self):
        wizard, run = self.preview()
        run.with_env(wizard.env).action_cancel()
        self.assertEqual(wizard.state, "choose")
        self.assertIn("Cancelled by", wizard.run_note)

    def test_ddmrps_jobs_wait_for_an_hour_at_most(self):
        ours, now = self.env.ref(FORECAST), self.env.cr.now()
        theirs = ours.mutually_exclusive_cron_ids[0]

        def waits(minutes, cron=theirs):
            self.env.flush_all()
            job = {"id": cron.id, "nextcall": now - timedelta(minutes=minutes)}
            return ours._waits_for_forecast(job)

        ours.nextcall = now + timedelta(days=1)
        self.assertFalse(waits(5))
        run = self.runs._start(self.buffers)
        self.assertEqual([waits(5), waits(61), waits(5, ours)], [True, False, False])
        run._cancel()
        ours.nextcall = now
        self.assertTrue(waits(5))

    def test_the_job_setting_needs_queue_job(self):
        settings = self.env["res.config.settings"].create({"ddmrp_use_queue_job": True})
        settings.set_values()
        installed = "queue.job" in self.env
        self.assertEqual(settings.ddmrp_has_queue_job, installed)
        self.assertEqual(self.scheduled().applied_count, 0 if installed else 3)
