"""Work on many buffers, done in committed chunks so that it survives an interruption.

A run without a wizard forecasts its buffers and applies the results. A run with one
hands each chunk to it (see ``wizards/background.py``).
"""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import split_every

from .transactions import commit

KEEP_DAYS = 30


class ForecastRun(models.Model):
    _name = "ddmrp.forecast.run"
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
        selection=[("running", "Running"), ("done", "Done")],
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
    chunk_ids = fields.One2many(
        comodel_name="ddmrp.forecast.chunk",
        inverse_name="run_id",
        string="Chunks",
        help="The parts of the run. Each is saved on its own.",
    )
    date_done = fields.Datetime(
        string="Finished", help="When the last buffer was done."
    )
    buffer_count = fields.Integer(
        string="Buffers", help="How many buffers the run covers."
    )
    done_count = fields.Integer(
        string="Done",
        compute="_compute_progress",
        help="The buffers done so far, failed or not.",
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

    @api.depends("wizard_model")
    @api.depends_context("lang")
    def _compute_name(self) -> None:
        for run in self:
            wizard = run.wizard_model and self.env["ir.model"]._get(run.wizard_model)
            run.name = wizard.name if wizard else self.env._("Scheduled Forecast")

    @api.depends("chunk_ids.state")
    def _compute_progress(self) -> None:
        done = dict(
            self.env["ddmrp.forecast.chunk"]._read_group(
                [("run_id", "in", self.ids), ("state", "=", "done")],
                ["run_id"],
                ["size:sum"],
            )
        )
        for run in self:
            run.done_count = done.get(run._origin, 0)
            run.progress = 100 * run.done_count / (run.buffer_count or 1)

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
        **values: Any,
    ) -> models.Model:
        """Open a run for each company among ``buffers``. Quick buffers go first."""
        chunk_size = chunk_size or (lambda buffer: buffer._forecast_chunk_size())
        # Buffers of one location and category share their history queries.
        buffers = buffers.sorted(
            lambda b: (b.location_id.id, b.product_categ_id.id or 0, b.id)
        )
        runs = []
        for company, group in buffers.grouped("company_id").items():
            by_size = sorted(group.grouped(chunk_size).items(), reverse=True)
            chunks = [
                fields.Command.create({"buffer_ids": ids, "size": len(ids)})
                for size, alike in by_size
                for ids in split_every(size, alike.ids, list)
            ]
            runs.append(
                {
                    "company_id": company.id,
                    "buffer_count": len(group),
                    "chunk_ids": chunks,
                    **values,
                }
            )
        return self.with_context(tracking_disable=True).create(runs).with_env(self.env)

    @api.model
    def _open(self, *, scheduled: bool) -> models.Model:
        operator = "=" if scheduled else "!="
        return self.search(
            [("state", "=", "running"), ("wizard_model", operator, False)]
        )

    @api.model
    def _cron_work(self) -> None:
        """The scheduled action that works off what wizards leave to the background."""
        self._open(scheduled=False)._work()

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
            chunk.run_id._close_finished(notify=True)
            commit(self.env, processed=1, remaining=chunks.search_count(unfinished))
            self.env.invalidate_all()
        self._close_finished(notify=True)
        commit(self.env, remaining=0)

    def _work_inline(self) -> None:
        """Do a small run at once, in the caller's transaction."""
        for chunk in self.chunk_ids:
            chunk._hand_to_wizard()
        self._close_finished(notify=False)

    def _close_finished(self, *, notify: bool) -> None:
        chunks = self.env["ddmrp.forecast.chunk"]
        for run in self.filtered(lambda run: run.state == "running"):
            if chunks.search_count(
                [("run_id", "=", run.id), ("state", "!=", "done")], limit=1
            ):
                continue
            run.write({"state": "done", "date_done": fields.Datetime.now()})
            if wizard := run._wizard():
                wizard._run_ended(notify=notify)
            elif not run.wizard_model:
                run._tell_planners()

    def _wizard(self) -> models.Model | None:
        """The wizard that waits for this run, with the rights of whoever started it."""
        if not self.wizard_model:
            return None
        user = self.create_uid
        wizards = self.env[self.wizard_model].with_user(user)
        context = {"allowed_company_ids": user.company_ids.ids, "lang": user.lang}
        return wizards.with_context(**context).browse(self.wizard_id).exists()

    def action_open_wizard(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        if self.create_uid != self.env.user:
            raise UserError(
                self.env._("Only the person who started this run can open it.")
            )
        if not (wizard := self._wizard()):
            raise UserError(self.env._("The outcome of this run is no longer kept."))
        return dict(wizard.with_env(self.env)._reopen())

    @api.autovacuum
    def _gc_finished_runs(self) -> None:
        limit = fields.Datetime.now() - timedelta(days=KEEP_DAYS)
        self.search([("state", "!=", "running"), ("create_date", "<", limit)]).unlink()
