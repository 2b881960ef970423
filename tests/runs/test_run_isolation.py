"""Nothing restarts a cancelled run, and nothing of one buffer stops the run for the others."""

from unittest.mock import patch

from freezegun import freeze_time

from odoo.tests import tagged
from odoo.tools import mute_logger

from ...models.base import transactions
from ...models.runs import nightly
from ...models.runs.due import due_buffers
from .test_runs import RunCase


@tagged("post_install", "-at_install")
class TestRunIsolation(RunCase):
    def test_a_run_cancelled_between_two_slices_stays_cancelled_until_the_next_night(
        self,
    ):
        run = self.runs._start(self.buffers)
        run.chunk_ids[0]._process()
        run.with_user(self.maintainer).action_cancel()
        self.assertEqual(self.scheduled(), run)
        self.assertEqual(len(self.buffers.forecast_result_id), 2)
        self.assertEqual(self.counts(self.scheduled()), [1, 0, 2, 0])

    def test_a_run_cancelled_long_ago_stops_no_other(self):
        self.runs._start(self.buffers).action_cancel()
        with freeze_time(self.days_ago(-1)):
            self.assertEqual(self.scheduled().applied_count, 3)

    def unreadable(self, bad):
        """Make PostgreSQL refuse the history of ``bad``, as it refuses an unknown time zone."""
        model = self.registry["stock.buffer"]
        original = model._forecast_history

        def history(buffers, *args, **kwargs):
            if bad & buffers:
                buffers.env.cr.execute(
                    "SELECT timezone('Nowhere', now())", log_exceptions=False
                )
            return original(buffers, *args, **kwargs)

        return patch.object(model, "_forecast_history", history)

    @mute_logger(transactions.__name__, nightly.__name__)
    def test_a_buffer_that_cannot_be_classified_stops_no_run(self):
        house = self.warehouse.create({"name": "Pune", "code": "PUN"})
        bad = self.make_buffer(warehouse=house, adu_calculation_method=self.fixed.id)
        with self.unreadable(bad):
            self.assertEqual(self.counts(self.scheduled()), [3, 0, 0, 0])

    @mute_logger(nightly.__name__)
    def test_nor_does_an_error_in_ranking(self):
        with patch.object(nightly, "rank_abc", side_effect=KeyError("broken")):
            self.assertEqual(self.counts(self.scheduled()), [3, 0, 0, 0])

    @mute_logger(transactions.__name__)
    def test_a_buffer_that_cannot_be_checked_fails_alone(self):
        self.scheduled()
        for buffer in self.buffers[:2]:
            self.move(buffer, 9, self.days_ago(30))
        with self.unreadable(self.buffers[0]):
            run = self.scheduled()
        self.assertEqual((self.counts(run), len(run.chunk_ids)), ([1, 0, 1, 1], 2))
        self.assertIn("Nowhere", self.buffers[0].forecast_failure)

    @mute_logger(transactions.__name__)
    def test_a_method_that_no_longer_exists_fails_its_buffer_alone(self):
        self.env.flush_all()
        self.cr.execute(
            "UPDATE stock_buffer SET forecast_method = 'gone' WHERE id = %s",
            self.buffers[0].ids,
        )
        self.env.invalidate_all()
        self.assertEqual(self.counts(self.scheduled()), [2, 0, 0, 1])

    def hang(self):
        """Leave a run as three time-outs on the last buffer leave it, and finish it."""
        run = self.runs._start(self.buffers)
        run.chunk_ids[1].attempts = 3
        self.scheduled()
        return run, self.buffers[2]

    def test_a_forecast_that_never_ends_is_not_tried_every_night(self):
        _run, hung = self.hang()
        hung.product_id.standard_price = 11
        self.assertEqual(self.counts(self.scheduled()), [0, 0, 3, 0])
        self.assertIn("skip it for 28 days", hung.forecast_failure)
        for days, due in ((27, False), (28, True)):
            with freeze_time(self.days_ago(-days)):
                self.assertEqual(bool(due_buffers(hung)), due)
        hung.forecast_method = "moving_average"
        self.assertEqual(self.counts(self.scheduled()), [1, 0, 2, 0])

    def test_but_it_can_be_retried(self):
        run, hung = self.hang()
        run.action_retry()
        self.run_in_background()
        self.assertTrue(hung.forecast_result_id)

    def test_mrp_sees_typed_estimates_and_none_that_we_published(self):
        buffer = self.buffers[0]
        buffer.publish_estimates = True
        buffer.run_forecast()
        estimates = self.env["stock.demand.estimate"]
        domain = [("product_id", "=", buffer.product_id.id)]
        typed = estimates.search(domain)[0]
        typed.product_uom_qty += 1
        # ddmrp keeps a product out of MRP only if its buffer is at the area's own location.
        area = self.env["mrp.area"].create(
            {
                "name": "Main",
                "warehouse_id": self.warehouse.id,
                "location_id": self.warehouse.view_location_id.id,
            }
        )
        self.env["product.mrp.area"].create(
            {"product_id": buffer.product_id.id, "mrp_area_id": area.id}
        )
        seen = []

        def read_estimates(planner, _product_area):
            """Search as ``mrp_multi_level_estimate`` does in this hook."""
            seen.extend(planner.env[estimates._name].search(domain).ids)

        planner = self.env["mrp.multi.level"]
        with patch.object(
            type(planner), "_init_mrp_move_from_forecast", read_estimates
        ):
            planner._calculate_mrp_applicable(area)
            planner._mrp_initialisation(area)
        self.assertEqual((seen, estimates.search_count(domain)), (typed.ids, 12))
