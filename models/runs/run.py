"""Work on many buffers, done in committed chunks so that it survives an interruption.

A run without a wizard forecasts its buffers and applies the results. A run with one
hands each chunk to it (see ``wizards/runs/background.py``).
"""

import time
from collections import defaultdict
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from odoo import api, fields, models, modules
from odoo.fields import Domain
from odoo.tools import split_every

from ...display.failures import failure
from ..base.failure_text import FailureText
from ..base.transactions import (
    advisory_lock,
    commit,
    isolate,
    skip_on_concurrency_error,
    slice_is_over,
)
from ..demand.request import is_slow

KEEP_DAYS = 30
READ_BATCH = 1000
NIGHTLY = Domain("wizard_model", "=", False) & Domain("retried_id", "=", False)


def chunk_size_of(buffer: models.Model) -> int:
    """Return how many buffers like this one can be forecast in a few seconds."""
    try:
        return 1 if is_slow(buffer) else int(buffer.env["ddmrp.forecast.chunk"].SIZE)
    except KeyError:
        # Its method no longer exists. It fails in a chunk of its own, which records why.
        return 1


class ForecastRun(models.Model):
    _name = "ddmrp.forecast.run"
    _inherit = ["ddmrp.forecast.guard", "mail.thread", "mail.activity.mixin"]
    _mail_post_access = "read"
    _description = "Forecast Run"
    _order = "id desc"

    name = fields.Char(compute="_compute_name", help="What the run is for.")
    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        index=True,
        ondelete="cascade",
        help="The company whose buffers are worked on.",
    )
    state = fields.Selection(
        selection=[
            ("running", "Running"),
            ("done", "Done"),
            ("cancelled", "Cancelled"),
            ("failed", "Failed"),
        ],
        string="Status",
        default="running",
        required=True,
        index=True,
        help="A run that was interrupted goes on where it stopped.",
    )
    wizard_model = fields.Char(help="The kind of wizard that started this run, if any.")
    wizard_id = fields.Many2oneReference(
        model_field="wizard_model",
        index=True,
        help="The wizard that started this run, if any.",
    )
    retried_id = fields.Many2one(
        comodel_name="ddmrp.forecast.run",
        string="Retry Of",
        index="btree_not_null",
        help="The run whose failed buffers this one tries again.",
    )
    previous_call = fields.Datetime(
        default=lambda self: self._last_call(),
        help="When the scheduled action had last finished. It tells one night from the next.",
    )
    note = FailureText(help="Why the run did not come to its normal end.")
    attempts = fields.Integer(
        default=0, help="How often putting the outcome together has begun."
    )
    chunk_ids = fields.One2many(
        comodel_name="ddmrp.forecast.chunk",
        inverse_name="run_id",
        string="Chunks",
        help="The parts of the run. Each is saved on its own.",
    )
    date_done = fields.Datetime(
        string="Finished", help="When the last buffer was done."
    )
    duration = fields.Char(
        compute="_compute_duration",
        help="Hours, minutes and seconds from the start to the end, or until now.",
    )
    buffer_count = fields.Integer(
        string="Buffers", help="How many buffers the run covers."
    )
    done_count = fields.Integer(
        string="Done",
        compute="_compute_progress",
        help="The buffers done so far, failed or not.",
    )
    applied_count = fields.Integer(
        string="Applied",
        compute="_compute_progress",
        help="The buffers whose new result was put in use.",
    )
    held_count = fields.Integer(
        string="Held for Review",
        compute="_compute_progress",
        help="The buffers whose new result was left for a planner to accept.",
    )
    unchanged_count = fields.Integer(
        string="Unchanged",
        compute="_compute_progress",
        help="The buffers that had nothing new, that were archived meanwhile, or whose "
        "result a planner had already rejected.",
    )
    failed_count = fields.Integer(
        string="Failed",
        compute="_compute_progress",
        help="The buffers that could not be done. They keep their values.",
    )
    progress = fields.Float(
        compute="_compute_progress", help="The share of the buffers done."
    )
    failed_result_ids = fields.One2many(
        comodel_name="ddmrp.forecast.result",
        compute="_compute_failed_result_ids",
        string="Failures",
        help="The buffers that could not be done, and why.",
    )

    @api.depends("wizard_model", "retried_id")
    @api.depends_context("lang")
    def _compute_name(self) -> None:
        for run in self:
            if run.wizard_model:
                run.name = self.env["ir.model"]._get(run.wizard_model).name
            elif run.retried_id:
                run.name = self.env._("Retry of Failed Buffers")
            else:
                run.name = self.env._("Scheduled Forecast")

    @api.depends("date_done")
    def _compute_duration(self) -> None:
        now = fields.Datetime.now()
        for run in self:
            elapsed = (run.date_done or now) - (run.create_date or now)
            minutes, seconds = divmod(max(round(elapsed.total_seconds()), 0), 60)
            run.duration = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"

    @api.depends("chunk_ids.state")
    def _compute_progress(self) -> None:
        rows = self.env["ddmrp.forecast.chunk"]._read_group(
            [("run_id", "in", self.ids), ("state", "=", "done")],
            ["run_id"],
            ["size:sum", "applied_count:sum", "held_count:sum", "failed_count:sum"],
        )
        sums = {run: counts for run, *counts in rows}
        for run in self:
            done, applied, held, failed = sums.get(run._origin, (0, 0, 0, 0))
            run.done_count, run.failed_count = done, failed
            run.applied_count, run.held_count = applied, held
            run.unchanged_count = done - applied - held - failed
            run.progress = 100 * done / (run.buffer_count or 1)

    @api.depends("chunk_ids.state")
    def _compute_failed_result_ids(self) -> None:
        failed = self.env["ddmrp.forecast.result"].search(
            [("state", "=", "failed"), ("chunk_id.run_id", "in", self.ids)]
        )
        by_run = failed.grouped("run_id")
        for run in self:
            run.failed_result_ids = by_run.get(run._origin, False)

    @api.model
    def _start(
        self,
        buffers: models.Model,
        chunk_size: Callable[[models.Model], int] | None = None,
        together: str = "product_categ_id",
        **values: Any,
    ) -> models.Model:
        """Open a run for each company among ``buffers``. Quick buffers go first.

        Buffers of one location that agree in the field ``together`` follow each other.
        """
        chunk_size = chunk_size or chunk_size_of
        places: dict[int, dict[int, list[tuple[int, int, int]]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for batch in split_every(READ_BATCH, buffers.ids, buffers.browse):
            for buffer in batch.with_context(prefetch_fields=False):
                # Buffers of one location and category share their history queries.
                place = (
                    buffer.location_id.id,
                    buffer[together].id or 0,
                    buffer.id,
                )
                places[buffer.company_id.id][chunk_size(buffer)].append(place)
            if len(buffers) > READ_BATCH:
                self.env.invalidate_all()
        runs = [
            {
                "company_id": company_id,
                "buffer_count": sum(map(len, by_size.values())),
                "chunk_ids": [
                    fields.Command.create(
                        {"buffer_ids": [place[-1] for place in part], "size": len(part)}
                    )
                    for size in sorted(by_size, reverse=True)
                    for part in split_every(size, sorted(by_size[size]))
                ],
                **values,
            }
            for company_id, by_size in places.items()
        ]
        return self.with_context(tracking_disable=True).create(runs).with_env(self.env)

    @api.model
    def _start_on_lines(
        self, wizard: models.Model, lines: models.Model, size: int
    ) -> models.Model:
        """Open a run that hands ``lines`` to the ``_work_on_lines`` of ``wizard``, in order."""
        return self.create(
            {
                "company_id": wizard.company_id.id,
                "buffer_count": len(lines),
                "wizard_model": wizard._name,
                "wizard_id": wizard.id,
                "chunk_ids": [
                    fields.Command.create({"line_ids": list(part), "size": len(part)})
                    for part in split_every(size, lines.ids)
                ],
            }
        )

    @api.model
    def _open(self, *, scheduled: bool) -> models.Model:
        return self.search(
            Domain("state", "=", "running") & (NIGHTLY if scheduled else ~NIGHTLY)
        )

    @api.model
    def _wake_worker(self) -> None:
        self.env.ref("ddmrp_forecast.ir_cron_runs").sudo()._trigger()

    @api.model
    def _cron_work(self) -> None:
        """Work on the runs that users started. If there are none, resume a scheduled run."""
        runs = self._open(scheduled=False)
        if not runs and not self.env["ir.cron"]._forecast_is_due():
            runs = self._open(scheduled=True)
        runs._work()

    def _unfinished(self) -> Domain:
        """The chunks that these runs still wait for."""
        running = [("id", "in", self.ids), ("state", "=", "running")]
        return Domain("run_id", "any", running) & Domain("state", "!=", "done")

    def _work(self) -> None:
        """Work on these runs here, or give their chunks to the job queue."""
        if self._uses_jobs():
            self._enqueue_chunks()
        else:
            self._process_chunks()

    def _process_chunks(self) -> None:
        """Process chunks until none is left or the scheduled action's time is up."""
        chunks = self.env["ddmrp.forecast.chunk"]
        taken: list[int] = []
        while True:
            commit(self.env, remaining=1)
            self.env.invalidate_all()
            if slice_is_over(self.env):
                return
            if not self._close_finished():
                break
            ready = ~Domain("not_before", ">", fields.Datetime.now())
            if chunk := chunks.search(
                self._unfinished() & ready & Domain("id", "not in", taken),
                order="attempts, delays, id",
                limit=1,
            ):
                if not chunk._process():
                    taken.append(chunk.id)
            elif modules.module.current_test:
                return
            else:
                taken.clear()
                time.sleep(1)
        commit(self.env, remaining=0)

    def _work_inline(self) -> None:
        """Do a small run at once, in the caller's transaction."""
        for chunk in self.chunk_ids:
            chunk._hand_to_wizard()
        for run in self:
            run._end("done")
            run._wizard()._run_ended(notify=False)

    def _running(self) -> models.Model:
        return self.search([("id", "in", self.ids), ("state", "=", "running")])

    def _close_finished(self) -> models.Model:
        """End the runs that have no work left, and return those that still run."""
        chunks = self.env["ddmrp.forecast.chunk"]
        for run in self._running():
            orphan = run.wizard_model and not run._wizard()
            if not orphan and chunks.search_count(run._unfinished(), limit=1):
                continue
            # End a wizard's runs one at a time, so that the last one sees the others ended.
            with advisory_lock(self.env, self._name, run.wizard_id or 0, wait=True):
                commit(self.env)
                with skip_on_concurrency_error(self.env):
                    if run._running():
                        run._close()
                commit(self.env)
        return self._running()

    def _close(self) -> None:
        """End this run. If its last step fails, the run ends as failed."""
        if self.wizard_model and not self._wizard():
            note = failure(self.env, "starter_gone")
        elif self.attempts >= self.chunk_ids.MAX_ATTEMPTS:
            note = failure(self.env, "outcome_interrupted")
        else:
            self.attempts += 1
            commit(self.env, processed=1)
            failures = isolate(self, lambda run: run._conclude())
            if not failures:
                return
            note = failure(self.env, "outcome_failed", cause=failures[self.id])
        self._end("failed", note)
        self._release_wizard()

    def _conclude(self) -> None:
        self._end("done")
        if wizard := self._wizard():
            wizard._run_ended(notify=True)

    def _end(self, state: str, note: str | bool = False) -> None:
        self.write({"state": state, "note": note, "date_done": fields.Datetime.now()})

    def _cancel(self) -> None:
        """Cancel these runs. Only the run's row is written, so this never waits for a chunk."""
        note = failure(self.env, "cancelled", user=self.env.user.name)
        self._running()._end("cancelled", note)
        self.flush_recordset()

    def _release_wizard(self) -> None:
        """After a failed or cancelled run, let its wizard start again if nothing else runs."""
        if self.wizard_model in self.env:
            wizard = self.env[self.wizard_model].sudo().browse(self.wizard_id).exists()
            if wizard and not wizard._runs()._running():
                wizard.state = "choose"

    def _wizard(self) -> Any:
        """The wizard that waits for this run, with the rights of whoever started it."""
        user = self.create_uid
        if self.wizard_model not in self.env or not (
            user.active or user.id == api.SUPERUSER_ID
        ):
            return None
        wizards = self.env[self.wizard_model].with_user(user)
        context = {"allowed_company_ids": user.company_ids.ids, "lang": user.lang}
        return wizards.with_context(**context).browse(self.wizard_id).exists()

    @api.autovacuum
    def _gc_finished_runs(self) -> None:
        limit = fields.Datetime.now() - timedelta(days=KEEP_DAYS)
        self.search([("state", "!=", "running"), ("create_date", "<", limit)]).unlink()
