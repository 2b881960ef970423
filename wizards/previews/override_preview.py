"""The base of the wizards that show what overrides would do to the stock of many buffers."""

from collections import defaultdict
from datetime import date
from typing import Any

from odoo import api, fields, models

from ...display import bulk_override as words
from ...models.base.bulk import MOST_AT_ONCE
from ...models.base.transactions import dry_run
from ...models.runs.run import chunk_size_of


def why_skipped(buffer: models.Model) -> str | None:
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


class OverridePreview(models.AbstractModel):
    _name = "ddmrp.forecast.override.preview"
    _inherit = "ddmrp.forecast.background"
    _description = "Preview of Overrides"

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

    def _add_overrides(self, buffers: models.Model) -> models.Model:
        """Create the overrides of these buffers."""
        raise NotImplementedError

    def _first_days(self) -> dict[int, date]:
        """Return the day on which each buffer's overrides begin, by its id."""
        raise NotImplementedError

    @api.model
    def _chunk_size(self, buffer: models.Model) -> int:
        size = chunk_size_of(buffer)
        return size if size == 1 else MOST_AT_ONCE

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
        days = self._first_days()
        before = {buffer: _stock_value(buffer, days[buffer.id]) for buffer in buffers}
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
                [b.id, before[b], _stock_value(b, days[b.id]), b in held]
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
