"""The settings that decide whether a run's result waits for a planner."""

from odoo import fields, models

from .inherited import setting


class ApprovalSettings(models.AbstractModel):
    _inherit = "ddmrp.forecast.settings"

    planner_id = fields.Many2one(
        comodel_name="res.users",
        domain=lambda self: [
            (
                "all_group_ids",
                "in",
                self.env.ref("ddmrp.group_stock_buffer_maintainer").id,
            )
        ],
        help="Gets one activity after each nightly run that leaves something to do. If empty, it "
        "is the planner of a policy, else the product's responsible, else a DDMRP manager.",
    )
    approval = setting(
        fields.Selection,
        "auto",
        selection=[
            ("auto", "At once"),
            ("tolerance", "If within a tolerance"),
            ("review", "Only after review"),
        ],
        string="Apply Results",
        help="A result that may not be applied waits under To Review. Meanwhile the buffer "
        "keeps its last forecast. With Only after review, it also keeps its ADU as the "
        "seasons pass.",
    )
    approval_tolerance = setting(
        fields.Float,
        0.25,
        limits=(0, 10),
        string="Tolerance",
        help="A result waits for review if it moves the ADU or the red zone by more than this.",
    )
    dead_band = setting(
        fields.Float,
        0.03,
        limits=(0, 0.5),
        help="The ADU and the red zone stay as they are until they are off by more than this, "
        "so that zones do not twitch from day to day.",
    )
