"""What happens to buffers when the add-on is removed."""

from odoo import api


def uninstall_hook(env: api.Environment) -> None:
    """Leave every buffer with a working ADU method and classic zones."""
    env["stock.buffer"].with_context(active_test=False).search([])._forecast_opt_out()
    # The user's own forecast methods outlive us: they become past-looking.
    methods = env["product.adu.calculation.method"].search([])
    methods.filtered("uses_forecast")._convert_to_past()
    methods.filtered(
        lambda method: method.source_future == "forecast"
    ).source_future = False
