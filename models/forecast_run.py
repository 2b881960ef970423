"""A forecast of many buffers, worked off in the background in committed chunks."""

import time
from datetime import timedelta

from odoo import api, fields, models
from odoo.tools import split_every

from .transactions import commit

KEEP_DAYS = 30


class ForecastRun(models.Model):
    _name = "ddmrp.forecast.run"
    _description = "Forecast Run"
    _order = "id desc"

    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        index=True,
        ondelete="cascade",
        help="The company whose buffers are forecast.",
    )
    state = fields.Selection(
        selection=[("running", "Running"), ("done", "Done")],
        string="Status",
        default="running",
        required=True,
        help="A run that was interrupted goes on where it stopped.",
    )
    chunk_ids = fields.One2many(
        comodel_name="ddmrp.forecast.chunk",
        inverse_name="run_id",
        string="Chunks",
        help="The parts of the run. Each is saved on its own.",
    )

    @api.model
    def _start(self, buffers: models.Model) -> models.Model:
        """Open one run for each company among ``buffers``."""
        size = self.env["ddmrp.forecast.chunk"].SIZE
        # Buffers of one location share their history query.
        ordered = buffers.sorted(lambda buffer: (buffer.location_id.id, buffer.id))
        return self.create(
            [
                {
                    "company_id": company.id,
                    "chunk_ids": [
                        fields.Command.create({"buffer_ids": [fields.Command.set(ids)]})
                        for ids in split_every(size, group.ids, list)
                    ],
                }
                for company, group in ordered.grouped("company_id").items()
            ]
        )

    @api.model
    def _run_scheduled(self, buffers: models.Model) -> None:
        """Go on with the open runs, or start on ``buffers`` if there is none."""
        runs = self.search([("state", "=", "running")]) or self._start(buffers)
        runs._work()

    def _work(self) -> None:
        """Process chunks until none is left or the scheduled action's time is up."""
        chunks = self.env["ddmrp.forecast.chunk"]
        unfinished = [("run_id", "in", self.ids), ("state", "!=", "done")]
        deadline = self.env.context.get("cron_end_time", float("inf"))
        commit(self.env, remaining=chunks.search_count(unfinished))
        while chunk := chunks.search(unfinished, order="attempts, id", limit=1):
            if time.monotonic() >= deadline:
                return
            chunk._process()
            commit(self.env, processed=1, remaining=chunks.search_count(unfinished))
            self.env.invalidate_all()
        self.state = "done"
        commit(self.env, remaining=0)

    @api.autovacuum
    def _gc_finished_runs(self) -> None:
        limit = fields.Datetime.now() - timedelta(days=KEEP_DAYS)
        self.search([("state", "!=", "running"), ("create_date", "<", limit)]).unlink()
