from odoo import fields, models

from ...models.runs.jobs import PARAMETER


class ResConfigSettings(models.TransientModel):
    _inherit = "res.config.settings"

    ddmrp_use_queue_job = fields.Boolean(
        string="Run Forecasts as Jobs",
        config_parameter=PARAMETER,
        help="Background runs go to the job queue, on the channel root.ddmrp_forecast. "
        "The queue's job runner must be running.",
    )
    ddmrp_has_queue_job = fields.Boolean(
        string="Job Queue Is Installed",
        default=lambda self: "queue.job" in self.env,
        readonly=True,
        help="Whether OCA's queue_job add-on is installed.",
    )
