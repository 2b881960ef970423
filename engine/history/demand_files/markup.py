"""Read tables in HTML, MHTML and Excel 2003 XML.

Many programs export these under the name XLS, because Excel opens them.
"""

import email
from html.parser import HTMLParser

from . import limits
from .findings import DemandFileError, FileCode
from .grid import Cell
from .workbooks import Row, Workbook, reporting_damage


def read_markup(text: str) -> Workbook:
    """Return a workbook with one sheet for each table."""
    parser = _Tables()
    with reporting_damage():
        parser.feed(text)
        parser.close()
    tables = {name: rows for name, rows in parser.tables.items() if rows}
    if not tables:
        raise DemandFileError(FileCode.WRONG_FORMAT, kind="HTML or XML")
    if parser.open_tables:
        raise DemandFileError(FileCode.DAMAGED, detail="a table has no end")
    return Workbook(tuple(tables), tables.__getitem__)


def page_of(mhtml: bytes) -> bytes:
    """Return the HTML inside an MHTML archive."""
    parts = email.message_from_bytes(mhtml).walk()
    pages = (
        p.get_payload(decode=True) for p in parts if "html" in p.get_content_type()
    )
    return b"".join(page for page in pages if isinstance(page, bytes))


class _Tables(HTMLParser):
    """Both dialects have tables, rows and cells. Only their names and attributes differ."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: dict[str, list[Row]] = {}
        self.open_tables = 0
        self._rows: list[Row] = []
        self._sheet = ""
        self._cell_count = 0
        # The cell that is being read: its column, its text so far, and its data type.
        self._column: int | None = None
        self._text, self._type = "", ""
        self._in_comment = False
        # For each column, the last line that a cell from a row above still covers.
        self._covered: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        values = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag == "worksheet":
            self._sheet = values.get("name", "")
        elif tag == "table":
            self.open_tables += 1
            self._rows, self._covered = [], {}
            self.tables[self._sheet or str(len(self.tables) + 1)] = self._rows
            self._sheet = ""
        elif tag in ("tr", "row"):
            following = self._rows[-1][0] + 1 if self._rows else 1
            self._rows.append((int(values.get("index") or following), []))
        elif tag in ("td", "th", "cell") and self._rows:
            self._start_cell(values)
        elif tag == "comment":
            self._in_comment = True
        elif tag == "data" and not self._in_comment:
            self._type = values.get("type", "")
        elif tag == "br":
            self._text += " "

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag == "table":
            self.open_tables = max(self.open_tables - 1, 0)
        elif tag == "comment":
            self._in_comment = False

    def handle_data(self, data: str) -> None:
        if self._column is not None and not self._in_comment:
            self._text += data

    def _start_cell(self, values: dict[str, str]) -> None:
        line, cells = self._rows[-1]
        column = max(int(values.get("index") or 0) - 1, len(cells))
        while "index" not in values and self._covered.get(column, 0) >= line:
            column += 1
        width = int(values.get("colspan") or 1) + int(values.get("mergeacross") or 0)
        below = int(values.get("rowspan") or 1) - 1
        added = column + max(width, 1) - len(cells)
        self._cell_count += added
        limits.check_table(line, self._cell_count)
        cells += [""] * added
        if below:
            self._covered |= dict.fromkeys(range(column, len(cells)), line + below)
        self._column, self._text, self._type = column, "", ""

    def _end_cell(self) -> None:
        if self._column is not None:
            # In HTML, only non-breaking spaces indent a label.
            text = self._text if self._type else self._text.strip(" \t\r\n")
            value: Cell = float(text) if self._type == "Number" and text else text
            self._rows[-1][1][self._column] = value
        self._column = None
