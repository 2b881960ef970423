"""The cells of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice, repeat
from typing import Any

from . import limits
from .findings import DemandFileError, FileCode
from .grid import Cell, Grid, build_grid

_NEVER_CALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


@contextmanager
def _reading() -> Iterator[None]:
    """Report whatever the ZIP and XML parsers raise as damage to the file."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (DemandFileError, MemoryError, ImportError):
        raise
    except Exception as error:
        raise DemandFileError(FileCode.DAMAGED, detail=str(error)[:200]) from error


class Workbook:
    """`sheets` are all the names, and `visible` those that are not hidden."""

    def __init__(self, content: bytes) -> None:
        from openpyxl import load_workbook

        with _reading():
            uncalculated = _scan(zipfile.ZipFile(io.BytesIO(content)))
            options = {"read_only": True, "keep_links": False}
            self._values = load_workbook(io.BytesIO(content), data_only=True, **options)
            self._formulas = (
                load_workbook(io.BytesIO(content), **options) if uncalculated else None
            )
        sheets = self._values.worksheets
        self.sheets = tuple(sheet.title for sheet in sheets)
        self.visible = [s.title for s in sheets if s.sheet_state == "visible"]

    def grid(self, name: str, most_rows: int | None = None) -> Grid:
        with _reading():
            return build_grid(islice(self._rows(name), most_rows))

    def _rows(self, name: str) -> Iterator[tuple[int, list[Cell]]]:
        formulas = _cells(self._formulas[name]) if self._formulas else repeat(())
        total = 0
        rows = zip(_cells(self._values[name]), formulas, strict=False)
        for line, (cells, sources) in enumerate(rows, 1):
            row = [_value(cell) for cell in cells]
            for i, source in enumerate(sources):
                # A formula without a stored result must not pass for a blank.
                if (
                    source.data_type == "f"
                    and row[i] == ""
                    and cells[i].data_type == "n"
                ):
                    row[i] = source.value if isinstance(source.value, str) else "="
            total += len(row)
            limits.check_table(line, total)
            while row and row[-1] == "":
                row.pop()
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
    shown = cell.number_format or ""
    if shown.startswith("00") and not shown.strip("0") and value == int(value):
        return f"{int(value):0{len(shown)}}"  # A code, shown with leading zeros.
    return float(value)


def _scan(archive: zipfile.ZipFile) -> bool:
    """Refuse other formats and sheets past the limits. True if results are missing."""
    names = archive.namelist()
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
        kind = "XLSB" if "xl/workbook.bin" in names else "ZIP"
        kind = "ODS" if "content.xml" in names else kind
        raise DemandFileError(FileCode.WRONG_FORMAT, kind=kind)
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_bytes(unpacked, limits.MAX_UNPACKED_MEGABYTES)
    uncalculated = False
    for name in names:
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
