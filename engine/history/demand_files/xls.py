"""Read XLS workbooks (Excel 97 to 2003) with xlrd, as Odoo's own import does."""

import io
from collections.abc import Iterator
from typing import Any

from .grid import Cell
from .workbooks import Row, Workbook, number_cell, reporting_damage


class XlsWorkbook(Workbook):
    def __init__(self, content: bytes) -> None:
        import xlrd

        with reporting_damage():
            self._book = xlrd.open_workbook(
                file_contents=content,
                formatting_info=True,
                ragged_rows=True,
                logfile=io.StringIO(),
            )
        self.sheets = tuple(self._book.sheet_names())
        self.visible = [s.name for s in self._book.sheets() if not s.visibility]

    def rows(self, name: str) -> Iterator[Row]:
        for line, cells in enumerate(self._book.sheet_by_name(name).get_rows(), 1):
            yield line, [self._value(cell) for cell in cells]

    def _value(self, cell: Any) -> Cell:
        import xlrd

        book = self._book
        if cell.ctype == xlrd.XL_CELL_DATE:
            if 1 <= cell.value < 1e6:
                day = xlrd.xldate_as_datetime(cell.value, book.datemode)
                return str(day.date())
            return f"{cell.value * 24:.2f} h"  # A time of day must not read as a date.
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.value == "":
            return ""
        style = book.xf_list[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            shown = book.format_map.get(style.format_key)
            return number_cell(cell.value, (shown and shown.format_str) or "")
        return str(" " * style.alignment.indent_level + cell.value)
