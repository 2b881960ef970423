"""The demand review as a workbook, and the figures that somebody has changed in one."""

import io
from collections import Counter, defaultdict
from datetime import date
from typing import Any

from odoo.exceptions import UserError

from ...display import demand_review as words
from ...engine import DemandFileError
from ...engine.history.demand_files.by_month import AS_EXPORTED, PlanRow, read_plan
from ...engine.history.demand_files.units import unit_key
from ...engine.history.demand_files.words import mentions_total
from ..demand.import_item import Catalogue, plain
from .demand_table import CENT, Cell, DemandTable, total_of, worth

WIDTHS = (16, 40, 28, 10)


def _code(product: Any) -> str:
    return str(product.default_code or product.barcode or product.display_name)


def write_sheet(table: DemandTable, measure: str) -> bytes:
    """The first sheet has the agreed figures, and is the one that is read back."""
    from openpyxl import Workbook

    env, book = table.env, Workbook(write_only=True)
    head = [env._("Code"), env._("Product"), env._("Category"), env._("Unit")]
    for title, line in (
        (env._("Agreed"), "agreed"),
        (env._("Forecast"), "forecast"),
        (env._("Last Year"), "last_year"),
        (AS_EXPORTED, "agreed"),
    ):
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == AS_EXPORTED else "visible"
        sheet.freeze_panes = "C2"
        for at, width in enumerate([*WIDTHS, *[12] * len(table.months)]):
            sheet.column_dimensions[chr(ord("A") + at)].width = width
        sheet.append([_cell(sheet, value) for value in (*head, *table.months)])
        for product, demands in table.products.items():
            if any(worth(one, measure) for one in demands):
                unit = (
                    env.company.currency_id if measure == "revenue" else product.uom_id
                )
                category = product.categ_id.complete_name or ""
                labels = (_code(product), product.display_name, category, unit.name)
                figures = total_of(demands, line, measure).round(2).tolist()
                sheet.append([_cell(sheet, value) for value in (*labels, *figures)])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _cell(sheet: Any, value: str | date | float) -> Any:
    """Text stays text, even if it looks like a formula."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
        cell.data_type, cell.number_format = "s", "@"
    else:
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "mmm yyyy" if isinstance(value, date) else "#,##0.00"
    return cell


class SheetReading:
    """The changes in a file. A row that names no unit or currency is in ``measure``.

    A figure that is still as it was exported is no change, so an old file does not undo
    what was agreed or forecast since.

    Attributes:
        cells: The figures that differ from those agreed now.
        left_out: What was not used, by a key of ``words.LEFT_OUT``.
    """

    def __init__(self, table: DemandTable, content: bytes, measure: str) -> None:
        self._table, self._measure, env = table, measure, table.env
        try:
            rows, exported = read_plan(content)
        except DemandFileError as error:
            raise UserError(words.file_refusal(env, error)) from error
        products = table.buffers.product_id.union(*table.products)
        self._catalogue, self._by_code = Catalogue(products), defaultdict(list)
        self._products = {product.id: product for product in table.products}
        for product in table.products:
            self._by_code[plain(_code(product))].append(product.id)
        self._currencies = set(env["res.currency"].search([]).mapped("name"))
        self._units: dict[str, set[int]] = defaultdict(set)
        for lang, _name in env["res.lang"].get_installed():
            for unit in (
                env["uom.uom"].with_context(lang=lang, active_test=False).search([])
            ):
                self._units[unit_key(unit.name)].add(unit.id)
        self._exported = {
            (row.labels[0], *figure)
            for row in exported
            for figure in row.figures.items()
        }
        self.cells: list[Cell] = []
        self.left_out: dict[str, list[str]] = defaultdict(list)
        self._lines: dict[tuple[int, date], int] = {}
        column = self._code_column(rows)
        for row in rows:
            self._read(row, row.labels[column])

    def _find(self, code: str) -> list[int]:
        if not code:
            return []
        return self._by_code.get(plain(code)) or self._catalogue.find(code)[1]

    def _code_column(self, rows: list[PlanRow]) -> int:
        """Return the column with the most codes, or else with the most names of products."""
        codes: Counter[int] = Counter()
        names: Counter[int] = Counter()
        for row in rows:
            for column, label in enumerate(row.labels):
                if self._find(label):
                    codes[column] += plain(label) in self._by_code
                    names[column] += 1
        if not names:
            raise UserError(words.no_codes(self._table.env))
        return max(sorted(names), key=lambda column: (codes[column], names[column]))

    def _read(self, row: PlanRow, code: str) -> None:
        env, ids = self._table.env, self._find(code)
        figures = {
            month: figure
            for month, figure in row.figures.items()
            if (code, month, figure) not in self._exported
        }
        if not figures or (not ids and any(map(mentions_total, row.labels))):
            return
        if len(ids) != 1 or ids[0] not in self._products:
            why = "ambiguous" if len(ids) > 1 else "unknown"
            self.left_out[why].append(words.line(env, row.line, code))
            return
        product = self._products[ids[0]]
        measure = self._measure_of(row, code, product)
        agreed = total_of(self._table.products[product], "agreed", measure)
        for day, figure in figures.items():
            if self._lines.setdefault((product.id, day), row.line) != row.line:
                first = self._lines[product.id, day]
                raise UserError(words.twice(env, code, first, row.line))
            if (month := self._table.month_of(day)) is None:
                if words.month(env, day) not in self.left_out["month"]:
                    self.left_out["month"].append(words.month(env, day))
            elif abs(figure - agreed[month]) > 0.51 * CENT:
                self.cells.append(Cell(f"p{product.id}", month, figure, measure))

    def _measure_of(self, row: PlanRow, code: str, product: Any) -> str:
        env = self._table.env
        names = (code, product.name, product.categ_id.complete_name)
        labels = [label for label in row.labels if label and label not in names]
        for label in labels:
            if label.upper() == env.company.currency_id.name:
                return "revenue"
            if product.uom_id.id in self._units.get(unit_key(label), ()):
                return "units"
        for label in labels:
            if label.upper() in self._currencies or unit_key(label) in self._units:
                raise UserError(words.other_unit(env, row.line, label, product))
        return self._measure
