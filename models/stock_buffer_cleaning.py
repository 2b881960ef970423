"""What goes into a forecast besides recorded demand: stock levels, edits, a borrowed past."""

from datetime import date
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from .. import engine
from .stock_buffer_demand import shows_season
from .stock_buffer_history import History

# After an edit, up to this many quick buffers are forecast again at once.
MOST_AT_ONCE = 20


def _dated(kind: type, rows: list[list[Any]]) -> tuple[Any, ...]:
    return tuple(
        kind(date.fromisoformat(a), date.fromisoformat(b), *rest)
        for a, b, *rest in rows
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    correction_ids = fields.One2many(
        comodel_name="ddmrp.forecast.correction",
        inverse_name="buffer_id",
        string="Corrections",
        help="Your decisions about past demand.",
    )
    override_ids = fields.One2many(
        comodel_name="ddmrp.forecast.override",
        inverse_name="buffer_id",
        string="Overrides",
        help="What you know of coming demand, such as a promotion.",
    )
    history_lender_id = fields.Many2one(
        comodel_name="stock.buffer",
        string="Borrow History From",
        domain="[('company_id', '=', company_id), ('id', '!=', id)]",
        help="For a new product: this buffer's demand stands in for the time before its own "
        "began, until it has two years of its own.",
    )
    history_lender_factor = fields.Float(
        string="Times", default=1.0, help="The borrowed demand is multiplied by this."
    )
    double_count_warning = fields.Boolean(
        compute="_compute_double_count_warning",
        help="A demand adjustment factor multiplies a forecast that has a season or an override.",
    )

    _lender_factor_range = models.Constraint(
        "CHECK (history_lender_factor > 0 AND history_lender_factor <= 10000)",
        "The factor for a borrowed history must be above 0 and at most 10,000.",
    )

    @api.constrains("company_id", "history_lender_id")
    def _check_history_lender(self) -> None:
        for buffer in self.sudo().filtered("history_lender_id"):
            lender = buffer.history_lender_id
            if lender == buffer or lender.company_id != buffer.company_id:
                raise ValidationError(
                    self.env._(
                        "History can only be borrowed from another buffer of the company."
                    )
                )

    @api.depends("forecast_result_id", "override_ids", "adu_uses_forecast")
    def _compute_double_count_warning(self) -> None:
        self.double_count_warning = False
        if "ddmrp.adjustment" not in self.env:
            return
        for buffer in self.filtered(lambda b: b.adu_uses_forecast and b._origin):
            stored = buffer._origin.sudo()
            domain = stored._adjustment_to_apply_domain("DAF", current=False)
            factors = stored.env["ddmrp.adjustment"].search(domain)
            buffer.double_count_warning = any(
                stored.forecast_result_id._is_seasonal()
                or any(
                    override.date_from <= factor.date_end
                    and factor.date_start <= override.date_to
                    for override in stored.override_ids
                )
                for factor in factors
            )

    def _forecast_after_edit(self) -> None:
        """Show an edit's effect now where that is quick. The others are flagged as outdated."""
        self.check_access("write")
        buffers = self.exists().sudo().filtered("forecast_result_id")
        buffers._forecast_invalidate()
        quick = buffers.filtered(
            lambda b: b.forecast_outdated and b._forecast_chunk_size() > 1
        )
        if len(quick) <= MOST_AT_ONCE:
            quick.run_forecast()

    def _forecast_demand_inputs(self) -> dict[str, Any]:
        settings, lender = self._settings(), self.history_lender_id
        return {
            **super()._forecast_demand_inputs(),
            "cleaning": [
                settings[n]
                for n in ("outlier_action", "outlier_detector", "stockouts_unknown")
            ],
            "corrections": self.correction_ids._as_rows(),
            "overrides": self.override_ids._as_rows(),
            "lender": [lender.id, self.history_lender_factor] if lender else False,
        }

    def _forecast_sources(self) -> models.Model:
        return super()._forecast_sources() | self.history_lender_id

    def _prepare_demand_values(
        self, inputs: dict[str, Any], histories: dict[int, History]
    ) -> dict[str, Any]:
        history = histories[self._origin.id]
        if self.history_lender_id and not shows_season(history):
            history = history.borrowing(
                histories[self.history_lender_id.id], self.history_lender_factor
            )
        return {
            **super()._prepare_demand_values(
                inputs, {**histories, self._origin.id: history}
            ),
            "on_hand": history.on_hand,
            "cleaning": engine.Cleaning(*inputs["cleaning"]),
            "corrections": _dated(engine.Correction, inputs["corrections"]),
            "overrides": _dated(engine.Override, inputs["overrides"]),
        }

    def action_review_history(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.review"]._open_for(self))
