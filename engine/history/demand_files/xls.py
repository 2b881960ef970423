"""Read XLS workbooks (Excel 97 to 2003) with xlrd, as Odoo's own import does."""

import io
from collections.abc import Iterator
from typing import Any

from .grid import Cell
from .workbooks import Row, Workbook, number_cell, reporting_damage


def read_xls(content: bytes) -> Workbook:
    import xlrd

    with reporting_damage():
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )

    def rows(name: str) -> Iterator[Row]:
        for line, cells in enumerate(book.sheet_by_name(name).get_rows(), 1):
            yield line, [_value(book, cell) for cell in cells]

    hidden = [sheet.name for sheet in book.sheets() if sheet.visibility]
    return Workbook(tuple(book.sheet_names()), rows, hidden)


def _value(book: Any, cell: Any) -> Cell:
    import xlrd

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
