"""Run Forecast: choose methods, preview current against proposed, apply or discard."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ..display import labels

CHOICES = ("adu_calculation_method", "forecast_method", "red_zone_method")


class RunForecast(models.TransientModel):
    _name = "ddmrp.forecast.wizard"
    _description = "Run Forecast"

    state = fields.Selection(
        selection=[("choose", "Choose"), ("preview", "Preview")],
        default="choose",
        required=True,
        help="Nothing changes until the preview is applied.",
    )
    buffer_ids = fields.Many2many(
        comodel_name="stock.buffer",
        string="Buffers",
        help="The buffers to forecast and size.",
    )
    buffer_count = fields.Integer(
        compute="_compute_buffer_count", help="How many are selected."
    )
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
        help="How the safety stock is sized. If empty, each buffer keeps its own.",
    )
    line_ids = fields.One2many(
        comodel_name="ddmrp.forecast.wizard.line",
        inverse_name="wizard_id",
        string="Preview",
        help="Each buffer as it is, and as it would be.",
    )
    failures = fields.Text(
        readonly=True, help="The buffers that could not be forecast, and why."
    )
    missing_figures = fields.Text(
        compute="_compute_missing_figures",
        help="The buffers that keep the classic red zone for want of a cost or price.",
    )

    @api.model
    def default_get(self, fields: list[str]) -> dict[str, Any]:
        """Recommend our methods for buffers that are new to them; keep those of the others."""
        values: dict[str, Any] = super().default_get(fields)
        if self.env.context.get("active_model") != "stock.buffer":
            return values
        buffers = self.env["stock.buffer"].browse(self.env.context.get("active_ids"))
        values["buffer_ids"] = [(6, 0, buffers.ids)]
        if not any(buffers.mapped("forecast_enabled")):
            automatic = self.env.ref(
                "ddmrp_forecast.adu_method_auto", raise_if_not_found=False
            )
            values.setdefault("adu_calculation_method", automatic and automatic.id)
            values.setdefault("red_zone_method", "expected_cost")
            return values
        for name in CHOICES:
            if len({buffer[name] for buffer in buffers}) == 1:
                values.setdefault(
                    name, buffers._fields[name].convert_to_write(buffers[0][name], self)
                )
        return values

    @api.depends("buffer_ids")
    def _compute_buffer_count(self) -> None:
        for wizard in self:
            wizard.buffer_count = len(wizard.buffer_ids)

    @api.depends("line_ids")
    def _compute_missing_figures(self) -> None:
        for wizard in self:
            products = wizard.line_ids.filtered("needs_figures").product_id
            wizard.missing_figures = bool(products) and self.env._(
                "These keep the classic red zone until they have a cost, and a price above it: %s",
                ", ".join(products.mapped("display_name")),
            )

    def _prepare_settings(self) -> dict[str, Any]:
        return {
            name: self._fields[name].convert_to_write(self[name], self)
            for name in CHOICES
            if self[name]
        }

    def _reopen(self) -> dict[str, Any]:
        size = "extra-large" if self.state == "preview" else "large"
        action = self.with_context(dialog_size=size)._get_records_action(target="new")
        return {**action, "name": self.env._("Run Forecast")}

    def action_preview(self) -> dict[str, Any]:
        self.ensure_one()
        buffers = self.buffer_ids
        if not buffers:
            raise UserError(self.env._("Select at least one buffer."))
        buffers.check_access("write")
        self.adu_calculation_method.check_access("read")
        self.line_ids._discard()
        results, failures = buffers.sudo()._forecast_propose(self._prepare_settings())
        lines, more_failures = self.line_ids._prepare_previews(results)
        failures |= more_failures
        self.write(
            {
                "state": "preview",
                "line_ids": [fields.Command.create(line) for line in lines],
                "failures": "\n".join(
                    f"{buffer.product_id.display_name}: {failures[buffer.id]}"
                    for buffer in buffers.browse(failures)
                ),
            }
        )
        return self._reopen()

    def action_back(self) -> dict[str, Any]:
        self.ensure_one()
        self.line_ids._discard()
        self.write({"state": "choose", "failures": False})
        return self._reopen()

    def action_apply(self) -> dict[str, Any]:
        self.ensure_one()
        results = self.line_ids.filtered("selected").result_id
        if not results:
            raise UserError(
                self.env._("Tick at least one buffer to apply the forecast to.")
            )
        results.buffer_id.check_access("write")
        results.sudo()._check_applicable()
        results.sudo()._apply()
        return self.action_discard()

    def action_discard(self) -> dict[str, Any]:
        self.ensure_one()
        self.line_ids._discard()
        return {"type": "ir.actions.act_window_close"}
