"""With OCA's ``queue_job`` installed and switched on, each chunk is a job.

The scheduled actions then only create jobs for the chunks that have none. A duplicate job
does no harm, because a worker takes an advisory lock on a chunk before it starts.
"""

from odoo import api, models
from odoo.fields import Domain
from odoo.tools import split_every

from ..base.transactions import commit, slice_is_over

PARAMETER = "ddmrp_forecast.use_queue_job"
CHANNEL = "root.ddmrp_forecast"
JOBS_A_COMMIT = 100
# Job priorities. The lower goes first, because a user waits for a wizard or a retry.
ASKED_FOR, SCHEDULED = 10, 20


class ForecastRun(models.Model):
    _inherit = "ddmrp.forecast.run"

    @api.model
    def _uses_jobs(self) -> bool:
        return "queue.job" in self.env and bool(
            self.env["ir.config_parameter"].sudo().get_param(PARAMETER)
        )

    def _enqueue_chunks(self) -> None:
        """Create a job for each unfinished chunk that has none."""
        commit(self.env, remaining=1)
        chunks = self._close_finished()._without_job()
        for batch in split_every(JOBS_A_COMMIT, chunks.ids, chunks.browse):
            if slice_is_over(self.env):
                return
            batch._enqueue()
            commit(self.env, processed=len(batch), remaining=1)
        commit(self.env, remaining=0)

    def _without_job(self, among: Domain = Domain.TRUE) -> models.Model:
        chunks = self.env["ddmrp.forecast.chunk"].search(self._unfinished() & among)
        live = self.env["queue.job"].search_fetch(
            [
                ("identity_key", "in", [chunk._job_key() for chunk in chunks]),
                ("state", "in", ("pending", "enqueued", "started")),
            ],
            ["identity_key"],
        )
        keys = set(live.mapped("identity_key"))
        return chunks.filtered(lambda chunk: chunk._job_key() not in keys)


class ForecastChunk(models.Model):
    _inherit = "ddmrp.forecast.chunk"

    def _job_key(self) -> str:
        return f"{self._name},{self.id}"

    def _enqueue(self) -> None:
        for chunk in self:
            run = chunk.run_id
            chunk.with_delay(
                channel=CHANNEL,
                priority=ASKED_FOR if run.wizard_model or run.retried_id else SCHEDULED,
                eta=chunk.not_before or None,
                identity_key=chunk._job_key(),
                description=f"{run.name}: {run.id}/{chunk.id}",
            )._run_as_job()

    def _run_as_job(self) -> None:
        """Process the chunk in a new cursor, because a chunk must commit and a job may not."""
        with self.env.registry.cursor() as cr:
            chunk = self.with_env(self.env(cr=cr)).exists()
            newest = chunk.search([], order="id desc", limit=1).id
            if not chunk or not chunk._process():
                return
            run = chunk.run_id
            split_off = run._without_job(Domain("id", ">", newest))
            (split_off | chunk.filtered(lambda chunk: chunk._is_wanted()))._enqueue()
            commit(chunk.env)
            if run._close_finished() and not chunk.search(run._unfinished(), limit=1):
                run._wake_worker()  # Ending the run hit a concurrency error.
