"""The calls behind the Demand Review's screen, and the preview of what is to be agreed."""

import base64
import binascii
from datetime import date
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError

from ...display import demand_review as words
from ...engine.common.checks import MAX_QUANTITY
from ...models.previews.monthly_demand import MonthlyDemand
from .demand_sheet import SheetReading, write_sheet
from .demand_table import CENT, MEASURES, Cell, DemandTable, worth

# No override can hold more than this.
MOST = min(MAX_QUANTITY, 1e12)


class DemandGrid(models.AbstractModel):
    _name = "ddmrp.forecast.grid"
    _description = "Demand Review"

    def _open_table(self, measure: str = "units") -> DemandTable:
        self.env["stock.buffer"].check_access("read")
        if measure not in MEASURES:
            raise UserError(self.env._("The measure must be “revenue” or “units”."))
        return DemandTable(self.env)

    @api.model
    @api.readonly
    def get_grid(self) -> dict[str, Any]:
        """Return the current company's next twelve months, by category and product."""
        table, latest = self._open_table(), self._latest()
        return {
            "months": list(map(str, table.months)),
            "rows": table.rows(),
            "currency": self.env.company.currency_id.name,
            "left_out": table.left_out,
            "can_edit": self.env["ddmrp.forecast.agreement"].has_access("create"),
            "latest": bool(latest)
            and {"number": latest.agreement_number, "reason": latest.reason},
        }

    @api.model
    @api.readonly
    def export_sheet(self, measure: str) -> str:
        """Return an XLSX file, in Base64."""
        return base64.b64encode(
            write_sheet(self._open_table(measure), measure)
        ).decode()

    @api.model
    def preview_cells(self, measure: str, cells: list[list[Any]]) -> dict[str, Any]:
        """Open the preview. A cell is a row's key, a month's first day and a figure."""
        self.env["ddmrp.forecast.agreement"].check_access("create")
        table = self._open_table(measure)
        try:
            found = [
                (str(row), table.month_of(date.fromisoformat(day)), float(figure))
                for row, day, figure in cells
            ]
        except (TypeError, ValueError) as error:
            raise UserError(
                self.env._("Each cell needs a row, a month and a number.")
            ) from error
        under = table.under({row for row, _month, _figure in found})
        typed = {
            (row, month): Cell(row, month, figure, measure)
            for row, month, figure in found
            if row in under and month is not None
        }
        if any((row, month) not in typed for row, month, _figure in found):
            raise UserError(
                self.env._(
                    "A row or a month is no longer in the review. Open it again."
                )
            )
        return self._preview(table, list(typed.values()), under, {})

    @api.model
    def preview_sheet(self, measure: str, content: str) -> dict[str, Any]:
        """Open the preview of the changes in a file, which is given in Base64."""
        self.env["ddmrp.forecast.agreement"].check_access("create")
        table = self._open_table(measure)
        try:
            reading = SheetReading(table, base64.b64decode(content or ""), measure)
        except binascii.Error as error:
            raise UserError(self.env._("The file must be given in Base64.")) from error
        under = {f"p{product.id}": found for product, found in table.products.items()}
        return self._preview(table, reading.cells, under, reading.left_out)

    def _preview(
        self,
        table: DemandTable,
        cells: list[Cell],
        under: dict[str, list[MonthlyDemand]],
        left_out: dict[str, list[str]],
    ) -> dict[str, Any]:
        for cell in cells:
            if not 0 <= cell.figure <= MOST:
                place = table.name(cell.row), table.months[cell.month]
                raise UserError(words.out_of_range(self.env, *place))
        remarks = words.left_out(self.env, left_out)
        measure = "revenue" if any(c.measure == "revenue" for c in cells) else "units"
        overrides, changes = [], []
        for one, rests in table.share(cells, under).items():
            months = [
                month
                for month, rest in sorted(rests.items())
                if abs(one.sold[month] + rest - one.agreed[month]) > CENT / 2
            ]
            new = [
                values
                for month in months
                for values in one.overrides_for(month, rests[month], table.digits)
            ]
            overrides += new
            both = np.array([one.agreed, one.agreed_with(new)]) * worth(one, measure)
            changes += [
                words.Change(one.buffer, table.months[month], *both[:, month].tolist())
                for month in months
            ]
        if not overrides:
            same = self.env._("No figure differs from the one that is agreed now.")
            raise UserError("\n".join([same, *remarks]))
        agreement = self.env["ddmrp.forecast.agreement"].create(
            {
                "reason": self.env._(
                    "Demand review of %s", words.month(self.env, table.months[0])
                ),
                "overrides": overrides,
                "buffer_ids": sorted({values["buffer_id"] for values in overrides}),
                "summary": words.summary(self.env, changes, measure),
                "remarks": "\n".join(remarks),
            }
        )
        return dict(agreement.action_preview())

    def _undoable(self) -> list[Any]:
        return [
            ("agreement_number", ">", 0),
            ("company_id", "=", self.env.company.id),
            ("date_to", ">=", fields.Date.context_today(self)),
        ]

    def _latest(self) -> models.Model:
        mine = [*self._undoable(), ("create_uid", "=", self.env.uid)]
        overrides = self.env["ddmrp.forecast.override"]
        return overrides.search(mine, order="id desc", limit=1)

    @api.model
    def undo(self, number: int) -> None:
        """Delete the overrides of one agreement, except those whose days are over."""
        overrides = self.env["ddmrp.forecast.override"]
        overrides.check_access("unlink")
        overrides.search(
            [*self._undoable(), ("agreement_number", "=", number)]
        ).unlink()


class Agreement(models.TransientModel):
    _name = "ddmrp.forecast.agreement"
    _inherit = "ddmrp.forecast.override.preview"
    _description = "Figures to Agree"
    _transient_max_hours = 72

    overrides = fields.Json(help="The values of the overrides that will be made.")
    summary = fields.Html(
        readonly=True, help="What changes, by month and for each buffer."
    )
    remarks = fields.Text(readonly=True, help="What was left out of the file.")

    def _reopen(self) -> dict[str, Any]:
        """The tables need the same room while the stock value is being worked out."""
        action = dict(super()._reopen())
        return {**action, "context": {**action["context"], "dialog_size": "large"}}

    def _first_days(self) -> dict[int, date]:
        rows = sorted(self.overrides or (), key=lambda row: row["date_from"])
        return dict.fromkeys(self.buffer_ids.ids, date.min) | {
            row["buffer_id"]: date.fromisoformat(row["date_from"]) for row in rows[::-1]
        }

    def _add_overrides(self, buffers: models.Model) -> models.Model:
        ids, shared = (
            set(buffers.ids),
            {"reason": self.reason, "agreement_number": self.id},
        )
        return self.env["ddmrp.forecast.override"].create(
            [row | shared for row in self.overrides or () if row["buffer_id"] in ids]
        )

    def action_preview(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("write")
        self.notes = False
        return self._launch()

    def action_apply(self) -> dict[str, Any]:
        """Make the overrides. The planner need not wait for the stock value."""
        self.ensure_one()
        self.check_access("write")
        if not self.overrides:
            raise UserError(self.env._("These figures have been agreed already."))
        if not self.reason:
            raise UserError(self.env._("Enter a reason."))
        self._reset()
        self._add_overrides(self.buffer_ids)
        self.overrides = False
        return {"type": "ir.actions.act_window_close", "infos": {"agreed": True}}


class ForecastOverride(models.Model):
    _inherit = "ddmrp.forecast.override"

    agreement_number = fields.Integer(
        readonly=True,
        copy=False,
        aggregator=None,
        help="Overrides that were agreed together in the Demand Review share this number, "
        "and are undone together.",
    )
