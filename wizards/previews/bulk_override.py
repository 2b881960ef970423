"""One override for a category, a warehouse or a selection, with a preview of its effect."""

from datetime import date, timedelta
from typing import Any

from odoo import fields, models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ...display import bulk_override as words
from ...models.results.schedule import LONGEST_DAYS
from .override_preview import why_skipped


class BulkOverride(models.TransientModel):
    _name = "ddmrp.forecast.bulk.override"
    _inherit = "ddmrp.forecast.override.preview"
    _description = "Override Many Buffers"
    _transient_max_hours = 72

    selection_ids = fields.Many2many(
        comodel_name="stock.buffer",
        relation="ddmrp_forecast_bulk_override_selection_rel",
        string="Selected Buffers",
        default=lambda self: self._selected_buffers(),
        help="If there are any, only these buffers are meant.",
    )
    categ_id = fields.Many2one(
        comodel_name="product.category",
        string="Category",
        help="Only the products of this category and those below it.",
    )
    warehouse_id = fields.Many2one(
        comodel_name="stock.warehouse", help="Only the buffers of this warehouse."
    )
    date_from = fields.Date(
        string="From",
        required=True,
        default=fields.Date.context_today,
        help="The first day.",
    )
    date_to = fields.Date(
        string="To",
        required=True,
        default=lambda self: fields.Date.context_today(self) + timedelta(days=29),
        help="The last day, which is included.",
    )
    percent = fields.Float(
        string="Change by", help="20% adds a fifth, and -100% stops all demand."
    )

    _figures_range = models.Constraint(
        "CHECK (percent BETWEEN -1 AND 100 AND date_from <= date_to "
        "AND date_to - date_from < 3660)",
        "The percentage must be from -100% to 10,000%, and the last day must be on or after "
        "the first, within ten years.",
    )

    def action_preview(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("write")
        if not (self.percent and self.reason):
            raise UserError(self.env._("Enter a percentage and a reason."))
        # A warehouse's today may be a day before the user's.
        if (self.date_from - fields.Date.context_today(self)).days >= LONGEST_DAYS - 1:
            raise UserError(self.env._("The first day can be at most two years ahead."))
        skipped = self._candidates().grouped(why_skipped)
        self.buffer_ids = skipped.pop(None, False)
        self.notes = words.notes(self.env, skipped)
        if not self.buffer_ids:
            raise UserError(
                self.notes or self.env._("No buffer matches what you have chosen.")
            )
        return self._launch()

    def _candidates(self) -> models.Model:
        """Return the buffers that the planner means, whether they can be overridden or not."""
        domain = Domain.TRUE
        if not (self.selection_ids or self.warehouse_id):
            domain = Domain("company_id", "=", self.env.company.id)
        for name, operator, chosen in (
            ("id", "in", self.selection_ids),
            ("product_id.categ_id", "child_of", self.categ_id),
            ("warehouse_id", "in", self.warehouse_id),
        ):
            if chosen:
                domain &= Domain(name, operator, chosen.ids)
        return self.env["stock.buffer"].search(domain)

    def _first_days(self) -> dict[int, date]:
        return dict.fromkeys(self.buffer_ids.ids, self.date_from)

    def _add_overrides(self, buffers: models.Model) -> models.Model:
        shared = {
            name: self[name] for name in ("date_from", "date_to", "percent", "reason")
        }
        return self.env["ddmrp.forecast.override"].create(
            [{**shared, "buffer_id": id_} for id_ in buffers.ids]
        )

    def action_apply(self) -> dict[str, Any]:
        """Give each buffer the override. Many are resized by the scheduled action."""
        self.ensure_one()
        self.check_access("write")
        if self.state != "done":
            raise UserError(self.env._("Preview the override first."))
        overrides = self._add_overrides(self.buffer_ids)
        self._reset()
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_overrides"
        )
        return {**action, "domain": [("id", "in", overrides.ids)]}
