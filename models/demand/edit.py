"""The base of corrections and overrides: a planner's edit to demand between two dates."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from .lenders import borrowers


def _forecast_again(buffers: models.Model) -> None:
    buffers._forecast_again()
    borrowers(buffers)._forecast_again()


class DatedEdit(models.AbstractModel):
    _name = "ddmrp.forecast.edit"
    _inherit = "ddmrp.forecast.guard"
    _description = "Planner's Edit to a Buffer's Demand"
    _order = "date_from desc, id desc"
    _rec_name = "reason"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        index=True,
        ondelete="cascade",
        help="The buffer whose demand is meant.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id", store=True)
    product_id = fields.Many2one(related="buffer_id.product_id")
    date_from = fields.Date(string="From", required=True, help="The first day.")
    date_to = fields.Date(
        string="To", required=True, help="The last day, which is included."
    )
    reason = fields.Char(required=True, help="Why, for whoever looks at this later.")
    note = fields.Char(
        compute="_compute_note",
        help="Why this does not count in the buffer's ADU and zones now, if it does not.",
    )

    _dates_in_order = models.Constraint(
        "CHECK (date_from <= date_to AND date_to - date_from < 3660)",
        "The last day must be on or after the first, and within ten years of it.",
    )

    @api.depends("buffer_id")
    @api.depends_context("lang", "on_buffer")
    def _compute_note(self) -> None:
        """The buffer's own form has banners for this, and opens faster without it."""
        self.note = False
        for edit in () if self.env.context.get("on_buffer") else self:
            edit.note = bool(edit.buffer_id._origin) and edit._why_not_counted()

    def _why_not_counted(self) -> str:
        return str(self.buffer_id._origin._forecast_edit_note())

    @api.constrains("date_from", "date_to")
    def _check_years(self) -> None:
        for day in filter(None, self.mapped("date_from") + self.mapped("date_to")):
            if not 1900 < day.year < 2200:
                raise ValidationError(
                    self.env._("The dates must be from the years 1901 to 2199.")
                )

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        edits = super().create(vals_list)
        _forecast_again(edits.buffer_id)
        return edits

    def write(self, vals: dict[str, Any]) -> bool:
        buffers = self.buffer_id
        done = super().write(vals)
        _forecast_again(buffers | self.buffer_id)
        return bool(done)

    def unlink(self) -> bool:
        buffers = self.buffer_id
        done = super().unlink()
        _forecast_again(buffers)
        return bool(done)

    def _as_rows(self) -> list[list[Any]]:
        """Return the edits as JSON rows, oldest first: the two dates, then the ``_figures``."""
        if not self:
            return []
        return [
            [str(edit.date_from), str(edit.date_to), *edit._figures()]
            for edit in self._origin.sorted("id")
        ]

    def _figures(self) -> list[Any]:
        raise NotImplementedError
