"""One override for a category, a warehouse or a selection, with a preview of its effect."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ...display import bulk_override as words
from ...models.base.bulk import MOST_AT_ONCE
from ...models.base.transactions import dry_run
from ...models.results.schedule import LONGEST_DAYS
from ...models.runs.run import chunk_size_of


def _why_skipped(buffer: models.Model) -> str | None:
    """Return why an override would not reach the buffer, as a key of ``words.NOTES``."""
    if buffer.company_id != buffer.env.company:
        return "other_company"
    if not (buffer.forecast_enabled and buffer.adu_uses_forecast):
        return "classic"
    return None if buffer.forecast_result_id else "no_forecast"


def _stock_value(buffer: models.Model, day: date) -> float:
    """Return the cost of the buffer's stock target on ``day``, or today if that is later."""
    target = buffer.on_hand_target_position
    if (ahead := (day - buffer.warehouse_id._forecast_today()).days) > 0:
        zones = buffer.zones_ahead(ahead + 1)[-1]
        target = zones["red"] + zones["green"] / 2
    return float(target * buffer.sizing_cost)


class BulkOverride(models.TransientModel):
    _name = "ddmrp.forecast.bulk.override"
    _inherit = "ddmrp.forecast.background"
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
    reason = fields.Char(help="Why, for whoever looks at this later.")
    currency_id = fields.Many2one(
        comodel_name="res.currency",
        default=lambda self: self.env.company.currency_id,
        help="The company's currency.",
    )
    stock_value = fields.Monetary(
        string="Stock Value Without It",
        readonly=True,
        help="The cost of these buffers' average stock (red zone and half the green) on the "
        "first day of the override.",
    )
    new_stock_value = fields.Monetary(
        string="Stock Value With It", readonly=True, help="The same with the override."
    )
    notes = fields.Text(
        readonly=True,
        help="The buffers that are left out, do not change, or will wait for review.",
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
        skipped = self._candidates().grouped(_why_skipped)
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

    @api.model
    def _chunk_size(self, buffer: models.Model) -> int:
        size = chunk_size_of(buffer)
        return size if size == 1 else MOST_AT_ONCE

    def _add_overrides(self, buffers: models.Model) -> models.Model:
        shared = {
            name: self[name] for name in ("date_from", "date_to", "percent", "reason")
        }
        return self.env["ddmrp.forecast.override"].create(
            [{**shared, "buffer_id": id_} for id_ in buffers.ids]
        )

    def _with_parents(self, buffers: models.Model) -> models.Model:
        """Add the overridden buffers that pass demand on to these, from whichever chunk."""
        found = new = buffers
        while new:
            products = [
                source["product_id"]
                for buffer in new
                for source in (buffer.inherited_demand or {}).get("sources", ())
            ]
            above = [
                ("product_id", "in", products),
                ("company_id", "=", buffers.company_id.id),
            ]
            new = buffers.search(above) - found
            found |= new
        # A slow parent could take a chunk past its time limit.
        parents = (found & self.buffer_ids).filtered(lambda b: chunk_size_of(b) > 1)
        return buffers | parents

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        """Add the override, accept what is held for review, and roll all of it back."""
        buffers = buffers.sudo().with_company(buffers.company_id)
        before = {buffer: _stock_value(buffer, self.date_from) for buffer in buffers}
        changed = self._with_parents(buffers)
        with dry_run(self.env):
            old = changed.forecast_result_id | changed.held_result_id
            self._add_overrides(changed)
            # The scheduled action does this for those that were not forecast at once.
            changed.invalidate_recordset(["held_result_id"])
            if waiting := changed.filtered(
                lambda b: (b.forecast_result_id | b.held_result_id) <= old
            ):
                waiting.run_forecast()
                changed.invalidate_recordset(["held_result_id"])
            held = changed.filtered("held_result_id")
            held.held_result_id._apply()
            rows = [
                [b.id, before[b], _stock_value(b, self.date_from), b in held]
                for b in buffers
            ]
            failures = {b.id: b.forecast_failure for b in buffers if b.forecast_failure}
        return rows, failures

    def _finish(self) -> None:
        rows, noted = self._outputs(), defaultdict(list)
        for id_, old, new, held in rows:
            if held or not self.currency_id.compare_amounts(old, new):
                noted["held" if held else "same"].append(id_)
        found = {key: self.buffer_ids.browse(ids) for key, ids in noted.items()}
        self.write(
            {
                "stock_value": sum(row[1] for row in rows),
                "new_stock_value": sum(row[2] for row in rows),
                "notes": "\n".join(
                    filter(None, (self.notes, words.notes(self.env, found)))
                ),
            }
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
