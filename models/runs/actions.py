"""What people can do with a run: open its outcome, cancel it, and retry its failures."""

from typing import Any

from odoo import models
from odoo.exceptions import UserError


class ForecastRun(models.Model):
    _inherit = "ddmrp.forecast.run"

    def _check_maintainer(self) -> None:
        self.check_access("read")
        self.env["stock.buffer"].check_access("write")

    def _own_wizard(self) -> models.Model:
        if self.create_uid != self.env.user:
            raise UserError(
                self.env._("Only the person who started this run can open or retry it.")
            )
        if not (wizard := self._wizard()):
            raise UserError(self.env._("The outcome of this run is no longer kept."))
        return wizard.with_env(self.env)

    def action_open_wizard(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        return dict(self._own_wizard()._reopen())

    def action_cancel(self) -> None:
        """The chunks that are done stay. One that is in progress is undone."""
        self._check_maintainer()
        for run in self.sudo()._running():
            run._cancel()
            run._release_wizard()

    def action_retry(self) -> dict[str, Any]:
        """Start a new run for the buffers that failed in this one."""
        self.ensure_one()
        self._check_maintainer()
        if self.state == "running":
            raise UserError(self.env._("Wait for this run to end, or cancel it."))
        buffers = self.failed_result_ids.buffer_id.filtered("active")
        if not buffers:
            raise UserError(self.env._("This run has no failed buffer to retry."))
        buffers.check_access("write")
        if self.wizard_model:
            return dict(self._own_wizard()._launch_copy(buffers))
        retries = self.search([("retried_id", "=", self.id), ("state", "=", "running")])
        if not retries:
            retries = self.sudo()._start(buffers.sudo(), retried_id=self.id)
            self._wake_worker()
        return dict(retries._get_records_action())
