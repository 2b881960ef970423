"""The settings that decide whether a run's result waits for a planner."""

from odoo import fields, models

from .inherited_settings import setting


class ApprovalSettings(models.AbstractModel):
    _inherit = "ddmrp.forecast.settings"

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
