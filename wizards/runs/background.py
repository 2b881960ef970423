"""The base of the wizards that may have to work on thousands of buffers."""

from collections.abc import Iterator
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import SQL

from ..base.dialog import reopen

FAILURES_SHOWN = 20


class BackgroundWizard(models.AbstractModel):
    """A wizard that goes from ``choose`` through ``running`` to ``done``.

    ``_launch`` cuts its buffers into the chunks of a run. A small run is done at once,
    and a larger one in the background. Either way ``_work_on`` gets each chunk, and
    ``_finish`` is called after the last, both with the rights of the wizard's user.
    """

    _name = "ddmrp.forecast.background"
    _inherit = "ddmrp.forecast.guard"
    _description = "Wizard That Can Work in the Background"

    state = fields.Selection(
        selection=[("choose", "Choose"), ("running", "Running"), ("done", "Done")],
        default="choose",
        required=True,
        help="Whether the work has started, and whether it has finished.",
    )
    # Buffers that agree in this field share work, and so should share a chunk.
    _worked_together = "product_categ_id"

    buffer_ids = fields.Many2many(
        comodel_name="stock.buffer", string="Buffers", help="The buffers to work on."
    )
    buffer_count = fields.Integer(
        string="Number of Buffers",
        compute="_compute_buffer_count",
        help="How many are selected.",
    )
    progress = fields.Float(
        compute="_compute_progress", help="The share of the buffers done."
    )
    failures = fields.Text(
        compute="_compute_progress", help="The buffers that failed, and why."
    )
    run_note = fields.Text(
        compute="_compute_progress", help="Why the work did not come to its end."
    )

    @api.model
    def default_get(self, fields: list[str]) -> dict[str, Any]:
        values: dict[str, Any] = super().default_get(fields)
        if buffers := self._selected_buffers():
            values["buffer_ids"] = [(6, 0, buffers.ids)]
        return values

    @api.model
    def _selected_buffers(self) -> models.Model:
        context = self.env.context
        selected = context.get("active_model") == "stock.buffer" and context.get(
            "active_ids"
        )
        buffers = self.env["stock.buffer"].browse(selected).exists()
        buffers.check_access("read")
        return buffers

    @api.depends("buffer_ids")
    def _compute_buffer_count(self) -> None:
        for wizard in self:
            wizard.buffer_count = len(wizard.buffer_ids)

    @api.depends("state")
    @api.depends_context("lang")
    def _compute_progress(self) -> None:
        for wizard in self:
            runs = wizard._runs().sudo(False)
            total = sum(runs.mapped("buffer_count")) or 1
            wizard.progress = 100 * sum(runs.mapped("done_count")) / total
            failed = runs.failed_result_ids
            lines = [
                f"{r.product_id.display_name}: {r.failure}"
                for r in failed[:FAILURES_SHOWN]
            ]
            if len(failed) > FAILURES_SHOWN:
                lines.append(self.env._("… and %s more.", len(failed) - FAILURES_SHOWN))
            wizard.failures = "\n".join(lines)
            wizard.run_note = "\n".join(runs.filtered("note").mapped("note"))

    @api.depends_context("lang")
    def _compute_display_name(self) -> None:
        self.display_name = self.env["ir.model"]._get(self._name).name

    def _runs(self) -> models.Model:
        mine = [
            ("wizard_model", "=", self._name),
            ("wizard_id", "in", self._origin.ids),
        ]
        return self.env["ddmrp.forecast.run"].search(mine, order="id").sudo()

    def _outputs(self) -> list[Any]:
        """Return all the rows that ``_work_on`` returned, over all chunks."""
        return list(self._each_output())

    def _each_output(self, key: str | None = None) -> Iterator[Any]:
        """Yield the same rows, or their values of ``key``, reading one chunk at a time."""
        column = SQL("output")
        if key:
            column = SQL("jsonb_path_query_array(output, %s)", f"strict $[*].{key}")
        chunks = self._runs().chunk_ids
        chunks.flush_recordset(["output"])
        for id_ in chunks.ids:
            # The ORM would keep each value in its cache, and copy it on every read.
            query = SQL(
                "SELECT %s FROM ddmrp_forecast_chunk WHERE id = %s", column, id_
            )
            [(rows,)] = self.env.execute_query(query)
            yield from rows or ()

    def _reopen(self) -> dict[str, Any]:
        return reopen(self, wide=self.state == "done")

    def _reset(self) -> None:
        """Drop the outcome so far, and any work that still waits."""
        self.ensure_one()
        runs = self._runs()
        runs._cancel()
        # A worker may still be in one of their chunks, so detach these runs but keep them.
        stopped = runs.filtered(lambda run: run.state != "done")
        stopped.wizard_id = False
        (runs - stopped).unlink()
        self.state = "choose"

    def _launch(self) -> dict[str, Any]:
        self._reset()
        if not self.buffer_ids:
            raise UserError(self.env._("Select at least one buffer."))
        self.buffer_ids.check_access("write")
        self.state = "running"
        runs = (
            self.env["ddmrp.forecast.run"]
            .sudo()
            ._start(
                self.buffer_ids,
                self._chunk_size,
                self._worked_together,
                wizard_model=self._name,
                wizard_id=self.id,
            )
        )
        if self._is_quick():
            runs._work_inline()
        else:
            runs._wake_worker()
        return self._reopen()

    def _is_quick(self) -> bool:
        """Return whether all the buffers fit in one chunk and none of them is slow."""
        least = max(len(self.buffer_ids), 2)
        return all(self._chunk_size(buffer) >= least for buffer in self.buffer_ids)

    def _launch_copy(self, buffers: models.Model) -> dict[str, Any]:
        """Do the same again for ``buffers``, and keep this outcome as it is."""
        # Odoo does not copy JSON fields.
        values = {
            name: self[name]
            for name, field in self._fields.items()
            if field.type == "json" and field.store
        }
        return dict(self.copy({**values, "buffer_ids": buffers.ids})._launch())

    def _run_ended(self, *, notify: bool) -> None:
        if "running" in self._runs().mapped("state"):
            return
        self._finish()
        self.state = "done"
        if notify:
            message = self.env._(
                "%s has finished. Open it under Buffers > Runs.", self.display_name
            )
            self.env.user._bus_send(
                "simple_notification", {"type": "success", "message": message}
            )

    def _chunk_size(self, buffer: models.Model) -> int:
        """How many buffers like this one take a few seconds; 1 for a slow one."""
        raise NotImplementedError

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        """Return JSON rows to keep for ``_finish``, and the failures by buffer id."""
        raise NotImplementedError

    def _finish(self) -> None:
        """Put the outcome together."""

    def action_refresh(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        return self._reopen()

    def action_back(self) -> dict[str, Any]:
        self._reset()
        return self._reopen()
