"""Run Forecast: choose methods, preview current against proposed, apply or discard."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ...display import labels
from ...models.results.profile import ensure_profiles
from ...models.runs.run import chunk_size_of

CHOICES = ("adu_calculation_method", "forecast_method", "red_zone_method")
NAMES_SHOWN = 10


def _suggested_methods(buffers: models.Model) -> dict[str, Any]:
    """Return the ADU method and the red zone method that switch classic buffers over."""
    automatic = buffers.env.ref(
        "ddmrp_forecast.adu_method_auto", raise_if_not_found=False
    )
    method = {"adu_calculation_method": automatic.id if automatic else False}
    # Find the red zone method that their policies would give them after opting in.
    drafts = buffers._forecast_drafts(method)
    rules = {draft._forecast_settings()["red_zone_method"] for draft in drafts}
    if rules <= {"classic"}:
        rules = {"expected_cost"}
    return {**method, "red_zone_method": len(rules) == 1 and rules.pop()}


class RunForecast(models.TransientModel):
    _name = "ddmrp.forecast.wizard"
    _inherit = "ddmrp.forecast.background"
    _description = "Run Forecast"
    _transient_max_hours = 72

    adu_calculation_method = fields.Many2one(
        comodel_name="product.adu.calculation.method",
        string="ADU Method",
        help="Where the average daily usage comes from. If empty, each buffer keeps its own.",
    )
    forecast_method = fields.Selection(
        selection=labels.forecast_methods,
        string="Pin a Method",
        help="Forecast with this method from now on. If empty, each buffer keeps its own.",
    )
    red_zone_method = fields.Selection(
        selection=labels.RED_ZONE_METHODS,
        help="How the safety stock is sized. If empty, each buffer keeps its own or that of "
        "its policy.",
    )
    line_ids = fields.One2many(
        comodel_name="ddmrp.forecast.wizard.line",
        inverse_name="wizard_id",
        string="Preview",
        help="Each buffer as it is, and as it would be.",
    )
    classic_methods = fields.Json(
        compute="_compute_classic_methods",
        store=True,
        help="Where only some of the buffers use the forecast, the methods that the others "
        "get unless you choose some.",
    )
    missing_figures = fields.Text(
        compute="_compute_missing_figures",
        help="The buffers that keep the classic red zone for want of a cost or price.",
    )
    currency_id = fields.Many2one(
        comodel_name="res.currency",
        compute="_compute_stock_value_change",
        help="The currency of the total.",
    )
    stock_value_change = fields.Monetary(
        string="Total of the Ticked Rows",
        compute="_compute_stock_value_change",
        help="How much applying changes the cost of the average stock.",
    )

    @api.model
    def default_get(self, fields: list[str]) -> dict[str, Any]:
        """Suggest our methods if no buffer uses the forecast. Otherwise show the current ones."""
        values: dict[str, Any] = super().default_get(fields)
        buffers = self._selected_buffers()
        if not any(buffers.mapped("forecast_enabled")):
            return {**_suggested_methods(buffers), **values}
        for name in CHOICES:
            if len({buffer[name] for buffer in buffers}) == 1:
                shared = buffers._fields[name].convert_to_write(buffers[0][name], self)
                values.setdefault(name, shared)
        return values

    @api.depends("buffer_ids")
    def _compute_classic_methods(self) -> None:
        for wizard in self:
            buffers = wizard.buffer_ids._origin
            classic = buffers.filtered(lambda buffer: not buffer.forecast_enabled)
            mixed = 0 < len(classic) < len(buffers)
            wizard.classic_methods = mixed and _suggested_methods(classic)

    @api.depends("line_ids.selected")
    @api.depends_context("company")
    def _compute_stock_value_change(self) -> None:
        for wizard in self:
            used = wizard.line_ids.currency_id
            total = wizard.currency_id = (
                used if len(used) == 1 else self.env.company.currency_id
            )
            wizard.stock_value_change = sum(
                line.currency_id._convert(line.stock_value_change, total)
                for line in wizard.line_ids.filtered("selected")
            )

    @api.depends("line_ids")
    def _compute_missing_figures(self) -> None:
        for wizard in self:
            products = wizard.line_ids.filtered("needs_figures").product_id
            names = products[:NAMES_SHOWN].mapped("display_name")
            wizard.missing_figures = bool(products) and self.env._(
                "These keep the classic red zone until they have a cost, and a price above it: %s",
                ", ".join([*names, "…"] if len(products) > NAMES_SHOWN else names),
            )

    def _prepare_settings(self, *, classic: bool) -> dict[str, Any]:
        """Return the values to write on a buffer that is ``classic``, or on one that is not."""
        suggested = (classic and self.classic_methods) or {}
        values = {
            name: self._fields[name].convert_to_write(self[name], self)
            or suggested.get(name)
            for name in CHOICES
        }
        return {name: value for name, value in values.items() if value}

    def _reset(self) -> None:
        super()._reset()
        self.line_ids._discard()

    def _chunk_size(self, buffer: models.Model) -> int:
        settings = self._prepare_settings(classic=not buffer.forecast_enabled)
        return int(chunk_size_of(buffer._forecast_drafts(settings)))

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        ensure_profiles(buffers.sudo())
        results = self.env["ddmrp.forecast.result"].sudo()
        failures: dict[int, str] = {}
        for enabled, alike in buffers.sudo().grouped("forecast_enabled").items():
            settings = self._prepare_settings(classic=not enabled)
            proposed, failed = alike._forecast_propose(settings)
            results |= proposed
            failures |= failed
        lines, more_failures = self.line_ids._prepare_previews(results)
        self.line_ids.create([{**line, "wizard_id": self.id} for line in lines])
        return [], failures | more_failures

    def action_preview(self) -> dict[str, Any]:
        self.adu_calculation_method.check_access("read")
        return self._launch()

    def action_apply(self) -> dict[str, Any]:
        self.ensure_one()
        results = self.line_ids.filtered("selected").result_id
        if not results:
            raise UserError(
                self.env._("Tick at least one buffer to apply the forecast to.")
            )
        self.line_ids.filtered(lambda line: not line.selected)._discard()
        self.line_ids.unlink()
        self._reset()
        return dict(
            self.env["ddmrp.forecast.apply"]._start(
                results.buffer_id, result_ids=results.ids
            )
        )

    def action_discard(self) -> dict[str, Any]:
        self._reset()
        return {"type": "ir.actions.act_window_close"}
