"""The dialog that renews the purchase plan, in the background if there are many buffers."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

# A seasonal buffer is sized a dozen times for its year.
CHUNK = 60


class Plan(models.TransientModel):
    _name = "ddmrp.forecast.plan"
    _inherit = "ddmrp.forecast.background"
    _description = "Purchase Plan"
    _transient_max_hours = 24
    _worked_together = "main_supplier_id"

    buffer_ids: models.Model

    planned_on = fields.Date(
        string="Last Planned",
        compute="_compute_planned_on",
        help="The day of the oldest part of the stored plan.",
    )

    @api.depends("state")
    def _compute_planned_on(self) -> None:
        [[self.planned_on]] = self.env["ddmrp.forecast.plan.line"]._read_group(
            [("buffer_id.active", "=", True)], aggregates=["planned_on:min"]
        )

    def _chunk_size(self, buffer: models.Model) -> int:
        return min(int(self.env["ddmrp.forecast.chunk"].SIZE), CHUNK)

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        self.env["ddmrp.forecast.plan.line"].sudo()._replace(buffers.sudo())
        return [], {}

    def action_plan(self) -> dict[str, Any]:
        """Plan the selected buffers, or else all those of the selected companies."""
        self.ensure_one()
        self.check_access("write")
        if not self.buffer_ids:
            mine = [("company_id", "in", self.env.companies.ids)]
            self.buffer_ids = self.buffer_ids.search(mine)
        if not self.buffer_ids:
            raise UserError(
                self.env._("There are no buffers to plan yet. Begin with Get Started.")
            )
        action: dict[str, Any] = self._launch()
        return (
            self.action_open() if self.state == "done" and not self.failures else action
        )

    def action_open(self) -> dict[str, Any]:
        self.check_access("read")
        actions = self.env["ir.actions.actions"]
        return dict(actions._for_xml_id("ddmrp_forecast.action_plan_lines"))
