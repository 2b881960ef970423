"""What happens to buffers when the add-on is removed."""

from odoo import api

from .models.runs.jobs import PARAMETER

ADU_METHOD = "product.adu.calculation.method"


def uninstall_hook(env: api.Environment) -> None:
    """Do for every buffer what Stop Using the Forecast does, and remove what is ours."""
    env = env(context={**env.context, "active_test": False})
    env["ddmrp.forecast.stop"].new()._stop(env["stock.buffer"].search([]))
    # Delete our remaining estimates, which would otherwise look as if a user had typed them.
    env["stock.demand.estimate"].search([("forecast_buffer_id", "!=", False)]).unlink()
    _remove_our_methods(env)
    # The user's own forecast methods outlive us: they become past-looking.
    methods = env[ADU_METHOD].search([])
    methods.filtered("uses_forecast")._forecast_convert_to_past()
    methods.filtered(
        lambda method: method.source_future == "forecast"
    ).source_future = False
    env["ir.config_parameter"].set_param(PARAMETER, False)
    if "queue.job" in env:
        env["queue.job"].search([("model_name", "=", "ddmrp.forecast.chunk")]).unlink()


def _remove_our_methods(env: api.Environment) -> None:
    """Delete our ADU methods now. Odoo would try after our fields are gone, and fail.

    If a buffer still uses one, the user has changed it not to forecast. That one is kept.
    """
    names = env["ir.model.data"].search(
        [("module", "=", "ddmrp_forecast"), ("model", "=", ADU_METHOD)]
    )
    ours = env[ADU_METHOD].browse(names.mapped("res_id")).exists()
    buffers = env["stock.buffer"].search([("adu_calculation_method", "in", ours.ids)])
    names.unlink()
    (ours - buffers.adu_calculation_method).unlink()
