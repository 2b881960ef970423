from unittest.mock import patch

from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestScheduledAction(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffers = cls.env["stock.buffer"].union(
            *(cls.sized_buffer() for _ in range(3))
        )
        cls.cron = cls.env.ref("ddmrp_forecast.ir_cron_forecast")
        cls.runs = cls.env["ddmrp.forecast.run"]
        cls.startClassPatcher(
            patch.object(cls.registry["ddmrp.forecast.chunk"], "SIZE", 2)
        )

    def trigger(self):
        self.run_in_background("ddmrp_forecast.ir_cron_forecast")

    def test_sizes_every_opted_in_buffer_in_chunks(self):
        self.trigger()
        run = self.buffers.forecast_result_id.run_id
        self.assertEqual(run.state, "done")
        self.assertEqual([len(chunk.result_ids) for chunk in run.chunk_ids], [2, 1])
        self.assertEqual(
            self.buffers.forecast_result_id.mapped("state"), ["applied"] * 3
        )
        first = self.buffers.forecast_result_id
        self.buffers[0].extra_lead_time = 1
        self.trigger()
        self.assertEqual(first.mapped("state"), ["replaced", "applied", "applied"])

    def test_runs_ahead_of_ddmrps_jobs(self):
        theirs = self.cron.mutually_exclusive_cron_ids
        self.assertEqual(len(theirs), 2)
        self.assertLess(self.cron.priority, min(theirs.mapped("priority")))

    def test_a_failure_stays_with_its_buffer(self):
        self.trigger()
        broken = self.buffers[0]
        result = broken.forecast_result_id
        broken.extra_lead_time = 1e6
        self.buffers[1].extra_lead_time = 1
        self.trigger()
        self.assertEqual(broken.forecast_result_id, result)
        self.assertEqual(broken.red_zone_qty, result.red_zone_qty)
        self.assertTrue(broken.forecast_failure)
        self.assertGreater(
            self.buffers[1].forecast_result_id.run_id.id, result.run_id.id
        )
        broken.extra_lead_time = 0
        broken.run_forecast()
        self.assertFalse(broken.forecast_failure)

    def test_an_interrupted_run_goes_on_where_it_stopped(self):
        run = self.runs._start(self.buffers)
        run.chunk_ids[0]._process()
        done = self.buffers.forecast_result_id
        self.assertEqual(len(done), 2)
        self.trigger()
        self.assertEqual(self.buffers.forecast_result_id.run_id, run)
        self.assertEqual(self.buffers[:2].forecast_result_id, done)

    def test_an_edit_between_computing_and_applying_is_honoured(self):
        chunk = self.runs._start(self.buffers).chunk_ids[0]
        chunk._propose()
        edited, archived = chunk.buffer_ids
        edited.extra_lead_time = 5
        archived.active = False
        self.trigger()
        self.assertEqual(edited.forecast_result_id.inputs["sizing"]["lead_time"], 15)
        self.assertFalse(archived.forecast_result_id)
