"""One part of a run: computed in one transaction and applied in the next.

Computing is slow and locks no buffer. Applying is quick, starts from a fresh view of
the database, and writes a buffer's ADU and red zone together or not at all.
"""

from typing import Any

from odoo import fields, models

from .transactions import commit, isolate, skip_on_clash


class ForecastChunk(models.Model):
    _name = "ddmrp.forecast.chunk"
    _description = "Part of a Forecast Run"

    SIZE = 100
    MAX_ATTEMPTS = 3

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
    attempts = fields.Integer(default=0, help="How often work on this part has begun.")
    size = fields.Integer(help="How many buffers this part began with.")
    output = fields.Json(prefetch=False, help="What a wizard keeps of this part.")

    def _process(self) -> None:
        """Take this chunk as far as it goes. After a clash it is left for another try."""
        self.ensure_one()
        if self.attempts >= self.MAX_ATTEMPTS:
            self._give_up()
            return
        # Counted first, so that work that kills its worker is not tried for ever.
        self.attempts += 1
        commit(self.env)
        with skip_on_clash(self.env):
            if self.run_id.wizard_model:
                self._hand_to_wizard()
                return
            if self.state == "pending":
                self._propose(self.buffer_ids)
                self.state = "computed"
                commit(self.env)
                self.env.invalidate_all()
            self._apply()

    def _hand_to_wizard(self) -> None:
        output: list[Any] = []
        wizard: Any = self.run_id._wizard()

        def work(buffers: models.Model) -> None:
            buffers = buffers.with_env(wizard.env)
            buffers.check_access("write")
            rows, failures = wizard._work_on(buffers)
            self._fail(failures)
            output.extend(rows)

        if wizard:
            self._fail(isolate(self.buffer_ids, work))
        self.write({"state": "done", "output": output})

    def _propose(self, buffers: models.Model) -> models.Model:
        results, failures = buffers.filtered("active")._forecast_propose()
        results.chunk_id = self
        self._fail(failures)
        return results

    def _apply(self) -> None:
        proposed = self.result_ids.filtered(lambda result: result.state == "proposed")
        results = proposed._filter_applicable()
        if edited := proposed - results:
            buffers = edited.buffer_id
            edited.unlink()
            results |= self._propose(buffers)
        results._settle()
        failed = self.result_ids.filtered(lambda result: result.state == "failed")
        failures = {result.buffer_id.id: result.failure for result in failed}
        self.buffer_ids._forecast_record_failures(failures)
        self.buffer_ids._forecast_follow_up(results)
        self.state = "done"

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

    def _give_up(self) -> None:
        """Halve a chunk that never finishes, until the buffer at fault is alone."""
        self.result_ids.unlink()
        buffers = self.buffer_ids
        if len(buffers) > 1:
            half = len(buffers) // 2
            rest = {"buffer_ids": buffers[half:].ids, "size": self.size - half}
            self.create({"run_id": self.run_id.id, **rest})
            self.write(
                {
                    "buffer_ids": buffers[:half].ids,
                    "size": half,
                    "state": "pending",
                    "attempts": 0,
                }
            )
            return
        text = self.env._("The forecast was interrupted %s times.", self.MAX_ATTEMPTS)
        self._fail(dict.fromkeys(buffers.ids, text))
        if not self.run_id.wizard_model:
            free = buffers.try_lock_for_update(allow_referencing=True)
            free._forecast_record_failures(dict.fromkeys(free.ids, text))
        self.state = "done"
