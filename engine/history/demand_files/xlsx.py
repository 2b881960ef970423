"""Read XLSX workbooks with openpyxl, as Odoo's own import does."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import repeat
from typing import Any

from . import limits
from .grid import Cell, text_of
from .workbooks import Row, Workbook, number_cell

_NEVER_CALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def read_xlsx(content: bytes, archive: zipfile.ZipFile) -> Workbook:
    from openpyxl import load_workbook

    uncalculated = _scan(archive)
    options = {"read_only": True, "keep_links": False}
    values = load_workbook(io.BytesIO(content), data_only=True, **options)
    formulas = load_workbook(io.BytesIO(content), **options) if uncalculated else None
    names = tuple(sheet.title for sheet in values.worksheets)
    hidden = [s.title for s in values.worksheets if s.sheet_state != "visible"]
    return Workbook(names, partial(_rows, values, formulas), hidden)


def _rows(values: Any, formulas: Any, name: str) -> Iterator[Row]:
    written = _cells(formulas[name]) if formulas else repeat(())
    rows = zip(_cells(values[name]), written, strict=False)
    for line, (cells, sources) in enumerate(rows, 1):
        row = [_value(cell) for cell in cells]
        styled = row and row[0] != "" and cells[0].has_style
        if styled and (indent := int(cells[0].alignment.indent)):
            row[0] = " " * indent + text_of(row[0])
        for i, source in enumerate(sources):
            # A formula without a stored result must not be taken for a blank cell.
            if source.data_type == "f" and row[i] == "" and cells[i].data_type == "n":
                row[i] = source.value if isinstance(source.value, str) else "="
        yield line, row


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs state a size that is too small.
    return sheet.iter_rows()


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat()[:10]
    if type(value) not in (int, float):
        return str(value)
    return number_cell(value, cell.number_format or "")


def _scan(archive: zipfile.ZipFile) -> bool:
    """Refuse sheets that are too large. Return whether a formula has no stored result."""
    uncalculated = False
    for name in archive.namelist():
        if name.startswith("xl/worksheets/"):
            rows, cells, tail = 0, 0, b""
            with archive.open(name) as member:
                while chunk := member.read(limits.MEGABYTE):
                    rows += chunk.count(b"</row>")
                    cells += chunk.count(b"</c>")
                    limits.check_table(rows, cells)
                    uncalculated |= bool(_NEVER_CALCULATED.search(tail + chunk))
                    tail = chunk[-20:]
    return uncalculated
