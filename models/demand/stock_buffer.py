"""What a planner can tell a buffer about its demand, and the hooks that others join."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ..base.bulk import BATCH_SIZE
from .history import History, read_move_history
from .imports.joining import add_imported_history
from .life_cycle import life_cycle_rows
from .request import options_owner

MAX_RELATED = 5


class StockBuffer(models.Model):
    _name = "stock.buffer"
    _inherit = ["stock.buffer", "ddmrp.forecast.options"]

    forecast_method = fields.Selection(
        string="Pinned Method",
        help="Always forecast this buffer with this method. If empty, the ADU calculation "
        "method decides.",
    )
    forecast_period = fields.Selection(
        string="Pinned Period",
        help="Add up this buffer's demand by this period before forecasting it. If empty, "
        "the ADU calculation method decides.",
    )
    forecast_methods_in_use = fields.Json(
        compute="_compute_forecast_methods_in_use",
        help="The keys of the method asked for and of those that it combines.",
    )
    forecast_driver_id = fields.Many2one(
        comodel_name="ddmrp.forecast.driver",
        string="Demand Driver",
        domain="[('company_id', '=', company_id)]",
        help="A planned figure that this buffer's demand follows, for the driver ratio method.",
    )
    forecast_related_ids = fields.Many2many(
        comodel_name="stock.buffer",
        relation="ddmrp_forecast_related_buffer_rel",
        column1="buffer_id",
        column2="related_id",
        string="Related Buffers",
        domain="[('company_id', '=', company_id), ('id', '!=', id)]",
        help="Buffers whose demand tends to move just before this one's, for the VAR method.",
    )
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
        help="What you know of coming demand, such as a new customer.",
    )
    history_lender_id = fields.Many2one(
        comodel_name="stock.buffer",
        string="Borrow History From",
        domain="[('company_id', '=', company_id), ('id', '!=', id)]",
        index="btree_not_null",
        help="For a new product: this buffer's demand stands in for the time before its own "
        "began, until it has two years of its own.",
    )
    history_lender_factor = fields.Float(
        string="Times", default=1.0, help="The borrowed demand is multiplied by this."
    )
    to_order_until = fields.Date(
        string="Supplied to Order Until",
        readonly=True,
        copy=False,
        help="What was bought or made to order up to this day counts as demand on the buffer.",
    )

    _lender_factor_range = models.Constraint(
        "CHECK (history_lender_factor > 0 AND history_lender_factor <= 10000)",
        "The factor for a borrowed history must be above 0 and at most 10,000.",
    )

    @api.depends(
        "forecast_method", "forecast_combination_ids", "adu_calculation_method"
    )
    def _compute_forecast_methods_in_use(self) -> None:
        for buffer in self:
            owner = options_owner(buffer)
            combined = owner.forecast_method == "combination"
            members = owner.forecast_combination_ids.mapped("key") if combined else []
            buffer.forecast_methods_in_use = [owner.forecast_method or "auto", *members]

    @api.constrains("company_id", "forecast_driver_id", "forecast_related_ids")
    def _check_forecast_sources(self) -> None:
        for buffer in self.sudo():
            related = buffer.forecast_related_ids
            if (
                related.company_id | buffer.forecast_driver_id.company_id
            ) - buffer.company_id:
                raise ValidationError(
                    self.env._(
                        "A driver or related buffer must belong to the buffer's company."
                    )
                )
            if len(related) > MAX_RELATED or buffer in related:
                raise ValidationError(
                    self.env._(
                        "A buffer can be related to at most %s others.", MAX_RELATED
                    )
                )

    @api.constrains("company_id", "history_lender_id")
    def _check_forecast_lender(self) -> None:
        for buffer in self.sudo().filtered("history_lender_id"):
            lender = buffer.history_lender_id
            if lender == buffer or lender.company_id != buffer.company_id:
                raise ValidationError(
                    self.env._(
                        "History can only be borrowed from another buffer of the company."
                    )
                )

    def _forecast_history(self, days: int | None = None) -> dict[int, History]:
        """Return each buffer's demand by buffer id, from stock moves and imports.

        It covers the last ``days``, or else the company's years of history.
        """
        return dict(add_imported_history(self, read_move_history(self, days), days))

    def _forecast_add_histories(self, histories: dict[int, History]) -> None:
        """Add to ``histories`` those of these buffers that it lacks."""
        if missing := self.filtered(lambda buffer: buffer.id not in histories):
            histories.update(missing._forecast_history())

    def _forecast_overrides(self) -> list[list[Any]]:
        """Return all that is known of coming demand, as arguments of ``engine.Override``."""
        return [*self.override_ids._as_rows(), *life_cycle_rows(self)]

    def _forecast_past_overrides(self) -> list[list[Any]]:
        """Return such rows for days that are over. Like the history, they are no input."""
        return []

    def _forecast_inherited_events(self) -> list[list[Any]]:
        """Return others' events that this buffer learns, as rows of ``engine.Event``."""
        return []

    def _forecast_memory(self) -> Any:
        """Return the backtests that a slow method can take over from the last run, if any."""
        return None

    def _forecast_after_edit(self) -> None:
        """A planner has changed something that the live ADU or zones of these buffers read.

        They are recomputed, for classic buffers too. Then ``_forecast_again`` applies.
        """
        self.check_access("write")

    def _forecast_again(self) -> None:
        """A planner has changed something that only a new forecast takes up.

        A few quick buffers are forecast at once, and the others soon.
        """
        self.check_access("write")

    def _forecast_soon(self) -> None:
        """Have the buffers that are out of date forecast in the background."""

    def _forecast_edit_note(self) -> str:
        """Say why an override or a correction does not count in full now, if it does not."""
        if self.forecast_enabled:
            return ""
        return self.env._(
            "No effect: this buffer does not use the forecast. Run Forecast switches it."
        )

    def action_review_history(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.env["ddmrp.forecast.review"]._open_for(self))

    def _forecast_history_changed(self) -> None:
        """The imported or typed history of these buffers has changed."""
        buffers = self.filtered("forecast_enabled")
        # Recomputing an ADU can mean reading a history, which is too slow for thousands.
        if len(buffers) > BATCH_SIZE:
            buffers._forecast_again()
            buffers._forecast_soon()
        else:
            buffers._forecast_after_edit()
