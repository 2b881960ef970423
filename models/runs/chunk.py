"""One part of a run: computed in one transaction and applied in the next.

Computing is slow and locks no buffer. Applying is quick, starts from a fresh view of
the database, and writes a buffer's ADU and red zone together or not at all.

After a concurrency error, a chunk is tried again later. If a chunk kills its worker or
fails as a whole, it is split into single buffers. A buffer that keeps failing is then
recorded as failed.
"""

from collections.abc import Collection
from datetime import timedelta
from typing import Any

import psycopg2

from odoo import fields, models
from odoo.service.model import PG_CONCURRENCY_EXCEPTIONS_TO_RETRY
from odoo.tools import get_lang

from ...display.failures import failure
from ..base.bulk import BATCH_SIZE
from ..base.failure_text import FailureText
from ..base.transactions import (
    advisory_lock,
    commit,
    explain,
    isolate,
    set_lock_timeout,
    skip_on_concurrency_error,
)
from ..results.input_changes import PAUSE_DAYS
from .due import due_buffers
from .edit_stamps import read_edit_stamps

LONGEST_DELAY = 60  # seconds


class ForecastChunk(models.Model):
    _name = "ddmrp.forecast.chunk"
    _inherit = "ddmrp.forecast.guard"
    _description = "Part of a Forecast Run"

    SIZE = BATCH_SIZE
    MAX_ATTEMPTS = 3
    MAX_DELAYS = 15

    run_id = fields.Many2one(
        comodel_name="ddmrp.forecast.run",
        required=True,
        index=True,
        ondelete="cascade",
        help="The run that this is a part of.",
    )
    company_id = fields.Many2one(related="run_id.company_id")
    buffer_ids = fields.Many2many(
        comodel_name="stock.buffer", string="Buffers", help="The buffers in this part."
    )
    line_ids = fields.Json(
        string="Lines",
        help="The ids of a wizard's lines in this part, for work on products without a buffer.",
    )
    result_ids = fields.One2many(
        comodel_name="ddmrp.forecast.result",
        inverse_name="chunk_id",
        string="Results",
        help="One result for each buffer, failures included.",
    )
    state = fields.Selection(
        selection=[("pending", "Waiting"), ("computed", "Computed"), ("done", "Done")],
        string="Status",
        default="pending",
        required=True,
        help="How far this part has come.",
    )
    attempts = fields.Integer(
        default=0, help="How often work on this part has begun and not come to an end."
    )
    error = FailureText(help="What ended the last attempt, if that is known.")
    delays = fields.Integer(
        default=0, help="How often this part has given way to other work."
    )
    not_before = fields.Datetime(help="When this part is tried again.")
    size = fields.Integer(help="How many buffers this part stands for.")
    applied_count = fields.Integer(help="How many results were put in use.")
    held_count = fields.Integer(help="How many results were held for review.")
    failed_count = fields.Integer(help="How many buffers failed.")
    output = fields.Json(
        prefetch=False,
        groups=fields.NO_ACCESS,
        help="What a wizard keeps of this part.",
    )

    def _process(self) -> bool:
        """Work on this chunk. Return False if another worker has locked it."""
        self.ensure_one()
        with advisory_lock(self.env, self._name, self.id, wait=False) as locked:
            if locked:
                commit(self.env)  # From here on, we see what the last worker did.
                if self._is_wanted():
                    # The errors of Odoo and of other add-ons stay in the language in which
                    # they are raised, so use the one that most readers will have.
                    language = get_lang(self.env, self.company_id.partner_id.lang)
                    self.with_context(lang=language.code)._take_turn()
                    commit(self.env, processed=1)
        return bool(locked)

    def _is_wanted(self) -> bool:
        return bool(
            self.exists() and self.state != "done" and self.run_id.state == "running"
        )

    def _take_turn(self) -> None:
        if self.attempts >= self.MAX_ATTEMPTS:
            text = failure(self.env, "interrupted", count=self.attempts)
            if self.error or self.run_id.wizard_model:
                self._give_up(self.error or text)
            else:
                text = failure(self.env, "paused", count=self.attempts, days=PAUSE_DAYS)
                self._give_up(text, interrupted=True)
        elif self.delays >= self.MAX_DELAYS:
            self._give_up(failure(self.env, "kept_busy"))
        elif self.attempts and len(self.buffer_ids) > 1:
            self.result_ids.unlink()
            self.state = "pending"
            for buffer in self.buffer_ids[1:]:
                self._split_off(buffer, attempts=self.attempts)
        else:
            self._attempt()

    def _attempt(self) -> None:
        # Commit the count first, so that work that kills its worker is not tried for ever.
        # Report it as progress: Odoo drops an action after three time-outs without progress.
        self.attempts += 1
        commit(self.env, processed=1)
        try:
            set_lock_timeout(self.env)
            if self.run_id.wizard_model:
                self._hand_to_wizard()
            else:
                self._compute_and_apply()
            self.env.flush_all()
            # If the run was cancelled meanwhile, this raises a concurrency error and
            # the chunk is rolled back.
            self.env.cr.execute(
                "SELECT FROM ddmrp_forecast_run WHERE id = %s FOR SHARE",
                [self.run_id.id],
                log_exceptions=False,
            )
        except PG_CONCURRENCY_EXCEPTIONS_TO_RETRY:
            self.env.cr.rollback()
            if self._is_wanted():
                self._retry_later()
        except (psycopg2.OperationalError, psycopg2.InterfaceError):
            raise
        except Exception as error:
            self.env.cr.rollback()
            self.write({"error": explain(error, self)})

    def _retry_later(self) -> None:
        """Handle a concurrency error, which does not count as an attempt.

        Halve the chunk, which makes another error less likely. Delay a single buffer.
        """
        self.attempts -= 1
        buffers = self.buffer_ids
        if len(buffers) > 1:
            self._split_off(buffers[len(buffers) // 2 :])
        else:
            self.write(self._delayed())

    def _delayed(self) -> dict[str, Any]:
        delay = timedelta(seconds=min(2**self.delays - 1, LONGEST_DELAY))
        return {"delays": self.delays + 1, "not_before": fields.Datetime.now() + delay}

    def _split_off(self, buffers: models.Model, **values: Any) -> None:
        """Move ``buffers``, with their results so far, to a new chunk."""
        if not buffers:
            return
        results = self.result_ids.filtered(lambda result: result.buffer_id in buffers)
        results.chunk_id = self.create(
            {
                "run_id": self.run_id.id,
                "buffer_ids": buffers.ids,
                "size": len(buffers),
                "state": self.state,
                "delays": self.delays,
                **values,
            }
        )
        unlinks = [fields.Command.unlink(id_) for id_ in buffers.ids]
        self.write({"buffer_ids": unlinks, "size": self.size - len(buffers)})

    def _hand_to_wizard(self) -> None:
        output: list[Any] = []
        wizard: Any = self.run_id._wizard()

        def work(buffers: models.Model) -> None:
            buffers = buffers.with_env(wizard.env)
            buffers.check_access("write")
            rows, failures = wizard._work_on(buffers)
            self._fail(failures)
            output.extend(rows)

        if wizard and self.line_ids:
            self._end(failed_count=wizard._work_on_lines(self.line_ids))
            return
        if wizard:
            self._fail(isolate(self.buffer_ids, work))
        self._end(output=output)

    def _compute_and_apply(self) -> None:
        stamps = {}
        if self.state == "pending":
            stamps = read_edit_stamps(self.buffer_ids)
            self._propose()
        buffers = self.result_ids.buffer_id
        commit(self.env)
        set_lock_timeout(self.env)
        # Lock in the transaction's first query, so that it reads nothing older than its locks.
        locked = buffers.try_lock_for_update(allow_referencing=True)
        now = read_edit_stamps(locked)
        unedited = {id_ for id_, stamp in now.items() if stamp == stamps.get(id_)}
        self._apply(locked, unedited)

    def _propose(self) -> None:
        buffers = self.buffer_ids.filtered("active")
        if not self.run_id.retried_id:
            due: list[int] = []
            unsure = isolate(buffers, lambda some: due.extend(due_buffers(some).ids))
            self._fail(unsure)
            buffers = buffers.browse(due)
        self._fail(buffers._forecast_propose(chunk_id=self.id)[1])
        self.state = "computed"

    def _apply(self, locked: models.Model, unedited: Collection[int] = ()) -> None:
        """Settle the results of the ``locked`` buffers, and follow them up.

        Buffers that others have locked or edited move to new chunks, so that we never
        wait or forecast while we hold locks. The ids ``unedited`` need no check for edits.
        """
        self._split_off(self.result_ids.buffer_id - locked, **self._delayed())
        proposed = self.result_ids.filtered(lambda result: result.state == "proposed")
        doubtful = proposed.filtered(lambda result: result.buffer_id.id not in unedited)
        results = proposed - (doubtful - doubtful._filter_applicable())
        edited = (proposed - results).buffer_id.filtered("active")
        (proposed - results).unlink()
        self._split_off(edited, state="pending", **self._delayed())
        results._settle()
        failed = self.result_ids.filtered(lambda result: result.state == "failed")
        failures = {result.buffer_id.id: result.failure for result in failed}
        self.buffer_ids._forecast_record_failures(failures)
        self.buffer_ids._forecast_follow_up(results)
        self._end()

    def _end(self, **values: Any) -> None:
        states = self.result_ids.mapped("state")
        counts = {f"{s}_count": states.count(s) for s in ("applied", "held", "failed")}
        self.write({"state": "done", **counts, **values})

    def _fail(self, failures: dict[int, str]) -> None:
        self.env["ddmrp.forecast.result"].create(
            [
                {
                    "buffer_id": buffer_id,
                    "chunk_id": self.id,
                    "state": "failed",
                    "failure": text,
                }
                for buffer_id, text in failures.items()
            ]
        )

    def _give_up(self, text: str, *, interrupted: bool = False) -> None:
        self.result_ids.unlink()
        self._fail(dict.fromkeys(self.buffer_ids.ids, text))
        self._end()
        # Commit first, because the buffer's problem may also make the next steps fail.
        commit(self.env, processed=1)

        def tell(buffers: models.Model) -> None:
            buffers._forecast_record_failures(dict.fromkeys(buffers.ids, text))
            for result in self.result_ids if interrupted else ():
                if result.buffer_id in buffers:
                    result._note_interruption()
            buffers._forecast_follow_up(self.result_ids.browse())

        if not self.run_id.wizard_model:
            with skip_on_concurrency_error(self.env):
                isolate(
                    self.buffer_ids.try_lock_for_update(allow_referencing=True), tell
                )
