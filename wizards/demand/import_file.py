"""The half of the import wizard that reads the file, once for each set of choices."""

import base64
import hashlib
import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from odoo import Command, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import importing, labels
from .import_item import KIND

PLAIN = ("layout", "period", "date_order", "decimal", "header_row", "encoding")
COLUMNS = ("item_column", "date_column", "quantity_column", "returned_column")
# Changing one of these choices gives a different table, with different columns.
RESHAPING = {"sheet", "layout", "header_row"}
# The choices on the screen before any file has been read.
UNREAD = {
    "header_row": 0,
    "kind_columns": [],
    "kinds": {},
    "returned_column": 0,
    "keep_subtotals": False,
}
KIND_FIELDS = {
    "kind_columns": "kind_column_ids",
    "demand_kinds": "kind_ids",
    "return_kinds": "kind_ids",
}


def option_field(string: str, kind: str, help_text: str) -> fields.Many2one:
    return fields.Many2one(
        comodel_name="ddmrp.demand.wizard.option",
        string=string,
        domain=f"[('wizard_id', '=', id), ('column', '{kind}', 0)]",
        help=help_text,
    )


class ImportHistoryFile(models.AbstractModel):
    _name = "ddmrp.demand.file"
    _description = "Demand File and How to Read It"

    file = fields.Binary(help="A CSV, XLSX, XLS or ODS file of past demand.")
    filename = fields.Char(help="The name of the file.")
    layout = fields.Selection(
        selection=importing.LAYOUTS, help="How the table is arranged."
    )
    period = fields.Selection(
        selection=[*labels.PERIODS, ("quarter", "Quarter"), ("year", "Year")],
        string="Totals Per",
        help="The length of time that one quantity covers.",
    )
    date_order = fields.Selection(
        selection=importing.DATE_ORDERS, help="Whether 03/04 is in April or in March."
    )
    decimal = fields.Selection(
        selection=importing.DECIMALS,
        string="Decimal Mark",
        help="Whether 1,234 is more than a thousand or less than two.",
    )
    header_row = fields.Integer(
        help="The number of the row with the column headings, or 0 if there is none."
    )
    encoding = fields.Char(
        help="The character set of a text file, such as utf-8 or cp1252. Change it if "
        "accented letters look wrong."
    )
    sheet_id = option_field("Sheet", "=", "The sheet of the workbook that is read.")
    item_column_id = option_field(
        "Product Column", ">", "The column that names products."
    )
    date_column_id = option_field("Date Column", ">", "The column with the dates.")
    quantity_column_id = option_field(
        "Quantity Column", ">", "The column with the demand."
    )
    returned_column_id = option_field(
        "Returns Column",
        ">",
        "The column with returned quantities, which are taken off. Empty it if the "
        "quantities are already net.",
    )
    keep_subtotals = fields.Boolean(
        string="Import the subtotals too: they are products",
        help="Import the items that were taken for subtotals.",
    )
    has_subtotals = fields.Boolean(help="Some items are the sums of their neighbours.")
    kind_column_ids = fields.Many2many(
        comodel_name="ddmrp.demand.wizard.option",
        string="Row Kind Columns",
        domain="[('wizard_id', '=', id), ('column', '>', 0)]",
        help="The columns that tell what kind of row each one is, such as a movement "
        "type or a status. You can then choose which kinds count.",
    )
    has_sheets = fields.Boolean(help="The file is a workbook.")
    reading = fields.Json(
        groups=fields.NO_ACCESS, help="What was chosen and found at the last reading."
    )
    parsed = fields.Binary(
        groups=fields.NO_ACCESS, help="The rows of the last reading, as arrays."
    )

    def _choices(self) -> dict[str, Any]:
        """Return the choices on the screen, as arguments of ``engine.inspect_demand``."""
        return {
            **{name: self[name] or None for name in PLAIN},
            **{name: self[f"{name}_id"].column or None for name in COLUMNS},
            "returned_column": self.returned_column_id.column,
            "keep_subtotals": self.keep_subtotals,
            "sheet": self.sheet_id.name or None,
            "header_row": self.header_row,
            "kind_columns": sorted(self.kind_column_ids.mapped("column")),
            "kinds": {kind.name: kind.effect for kind in self.kind_ids},
        }

    def _content(self) -> bytes:
        content = base64.b64decode(self.with_context(bin_size=False).file or b"")
        if not content:
            raise UserError(self.env._("Choose a file that is not empty."))
        return content

    def _last_reading(self) -> dict[str, Any]:
        return dict(self.sudo().reading or {})

    def _read_if_changed(self) -> engine.Reading | None:
        """Read the file, unless it and the choices are those of the last reading."""
        content = self._content()
        digest = hashlib.sha256(content).hexdigest()
        last = self._last_reading()
        shown = last.get("shown", UNREAD)
        changed = {k: v for k, v in self._choices().items() if v != shown.get(k)}
        same_file = last.get("digest") == digest
        if same_file and not changed:
            return None
        kept = last["chosen"] if same_file else {}
        if RESHAPING & changed.keys():
            stale = {
                *COLUMNS,
                "kind_columns",
                *(RESHAPING if "sheet" in changed else ()),
            }
            kept = {name: value for name, value in kept.items() if name not in stale}
        # Pass on only what the planner chose. The reader detects the rest again.
        chosen = {k: v for k, v in (kept | changed).items() if v is not None}
        if changed.keys() & {*RESHAPING, "kind_columns"}:
            chosen.pop("kinds", None)
        try:
            reading = self._inspect(content, chosen)
        except engine.DemandFileError as error:
            raise UserError(importing.refusal(self, error)) from error
        self._show_reading(reading, chosen.get("keep_subtotals", False))
        self.sudo().reading = {
            "digest": digest,
            "chosen": chosen,
            "shown": self._choices(),
            "questions": list(reading.questions),
            "subtotals": list(reading.subtotals),
            "problem_count": reading.problem_count,
            "problems": [[f.line, f.code, f.value] for f in reading.problems],
            "skipped_count": reading.skipped_count,
            "skipped": [[f.line, f.code, f.value] for f in reading.skipped],
        }
        return reading

    def _inspect(self, content: bytes, chosen: dict[str, Any]) -> engine.Reading:
        """Read the file. Remove from `chosen` the kinds of row that it no longer has."""
        arguments = {**chosen, "keep_units": True}
        if kinds := arguments.pop("kinds", None):
            for effect in ("demand", "return"):
                names = [name for name, own in kinds.items() if own == effect]
                arguments[f"{effect}_kinds"] = names
        try:
            reading = engine.inspect_demand(content, self.filename or "", **arguments)
            if not kinds or {kind.name for kind in reading.kinds} <= kinds.keys():
                return reading
        except engine.DemandFileError as error:
            if error.values.get("choice") not in ("demand_kinds", "return_kinds"):
                raise
        del chosen["kinds"]
        return self._inspect(content, chosen)

    def _show_reading(self, reading: engine.Reading, keep_subtotals: bool) -> None:
        """Fill in what was understood. An open question gets its likeliest answer."""
        options = self.env["ddmrp.demand.wizard.option"]
        self._forget_reading()
        named = [(0, sheet) for sheet in reading.sheets] + [
            (number, f"{number}: {heading}")
            for number, heading in enumerate(reading.columns, 1)
        ]
        created = options.create(
            [{"wizard_id": self.id, "column": n, "name": name} for n, name in named]
        )
        options.create(
            [
                {
                    "wizard_id": self.id,
                    "column": KIND,
                    "name": kind.name,
                    "effect": kind.effect,
                    "row_count": kind.rows,
                    "quantity": kind.total,
                }
                for kind in reading.kinds
            ]
        )
        option_ids = {option.column or option.name: option.id for option in created}
        values: dict[str, Any] = {
            "has_sheets": bool(reading.sheets),
            "has_subtotals": bool(reading.subtotals) or keep_subtotals,
            "keep_subtotals": keep_subtotals,
            "kind_column_ids": [
                Command.set([option_ids[n] for n in reading.kind_columns])
            ],
        }
        for name in (*PLAIN, *COLUMNS, "sheet"):
            value = getattr(reading, name)
            if name in PLAIN:
                values[name] = value or False
            else:
                values[f"{name}_id"] = option_ids.get(value, False)
        self.write(values)

    def _forget_reading(self) -> None:
        self.env["ddmrp.demand.wizard.option"].search(
            [("wizard_id", "=", self.id)]
        ).unlink()
        self.sudo().write(dict.fromkeys((*PLAIN, "keep_subtotals", "reading"), False))

    def _choice_field(self, choice: str) -> dict[str, Any]:
        """The description of the field for one of the reader's choices."""
        name = choice if choice in PLAIN else KIND_FIELDS.get(choice, f"{choice}_id")
        return dict(self.fields_get([name], ["string", "help"])[name])

    def _keep_rows(self, **columns: Any) -> None:
        packed = io.BytesIO()
        np.savez(packed, **columns)
        self.sudo().parsed = base64.b64encode(packed.getvalue())

    def _kept_rows(self) -> dict[str, NDArray[Any]]:
        packed = base64.b64decode(self.sudo().with_context(bin_size=False).parsed)
        return dict(np.load(io.BytesIO(packed), allow_pickle=False))
