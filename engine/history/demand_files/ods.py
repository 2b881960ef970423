"""Read ODS workbooks with odfpy, as Odoo's own import does.

odfpy normally builds the whole document in memory, which takes kilobytes for each cell.
Here each row is converted and dropped as soon as it has been parsed.
"""

import zipfile
from typing import Any
from xml.sax.handler import feature_namespaces

from . import limits
from .findings import DemandFileError, FileCode
from .grid import Cell
from .workbooks import Row, Workbook

OFFICENS, STYLENS, TABLENS, TEXTNS = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"
    for name in ("office", "style", "table", "text")
)
_CELLS = ((TABLENS, "table-cell"), (TABLENS, "covered-table-cell"))


def read_ods(archive: zipfile.ZipFile) -> Workbook:
    try:
        from defusedxml.sax import make_parser
        from odf.load import LoadParser
        from odf.opendocument import OpenDocumentSpreadsheet
    except ImportError as error:
        missing = DemandFileError(FileCode.NOT_INSTALLED, kind="ODS", package="odfpy")
        raise missing from error

    class Loader(LoadParser):
        def endElementNS(self, tag: tuple[str, str], qname: str) -> None:
            element = self.curr if self.parse else None
            super().endElementNS(tag, qname)
            if element is not None:
                sheets.take(tag, element)

    sheets, document, parser = _Sheets(), OpenDocumentSpreadsheet(), make_parser()
    document._parsing = "content.xml"
    parser.setFeature(feature_namespaces, True)
    parser.setContentHandler(Loader(document))
    with archive.open("content.xml") as content:
        parser.parse(content)
    return Workbook(tuple(sheets.tables), sheets.tables.__getitem__, sheets.hidden)


class _Sheets:
    def __init__(self) -> None:
        self.tables: dict[str, list[Row]] = {}
        self.hidden: list[str] = []
        self._hidden_styles: set[str] = set()
        self._rows: list[Row] = []
        self._line, self._cell_count = 1, 0

    def take(self, tag: tuple[str, str], element: Any) -> None:
        """Take what is needed from an element that has just been parsed."""
        if tag == (TABLENS, "table-row"):
            self._add_row(element)
            element.parentNode.removeChild(element)
        elif tag == (TABLENS, "table"):
            name = element.getAttrNS(TABLENS, "name") or str(len(self.tables) + 1)
            self.tables[name], self._rows, self._line = self._rows, [], 1
            if element.getAttrNS(TABLENS, "style-name") in self._hidden_styles:
                self.hidden.append(name)
        elif element.getAttrNS(TABLENS, "display") == "false":
            self._hidden_styles.add(element.parentNode.getAttrNS(STYLENS, "name"))

    def _add_row(self, row: Any) -> None:
        """Equal cells and rows are stored once, with a count. Blank ones fill the sheet."""
        cells: list[Cell] = []
        blanks = 0
        for cell in _children(row, *_CELLS):
            value, count = _value(cell), _repeats(cell, "number-columns-repeated")
            if value == "":
                blanks += count
                continue
            limits.check_table(0, self._cell_count + len(cells) + blanks + count)
            cells += [""] * blanks + [value] * count
            blanks = 0
        first, count = self._line, _repeats(row, "number-rows-repeated")
        self._line += count
        if cells:
            self._cell_count += count * len(cells)
            limits.check_table(self._line - 1, self._cell_count)
            self._rows += [(line, cells) for line in range(first, self._line)]


def _children(element: Any, *tags: tuple[str, str]) -> list[Any]:
    return [node for node in element.childNodes if getattr(node, "qname", None) in tags]


def _repeats(element: Any, attribute: str) -> int:
    return int(element.getAttrNS(TABLENS, attribute) or 1)


def _value(cell: Any) -> Cell:
    """Return the stored value. The text that is shown may be rounded or localised."""
    from odf import teletype

    kind = cell.getAttrNS(OFFICENS, "value-type")
    if kind == "date":
        return str(cell.getAttrNS(OFFICENS, "date-value"))[:10]
    shown = " ".join(map(teletype.extractText, _children(cell, (TEXTNS, "p"))))
    if kind in ("float", "currency", "percentage"):
        number = float(cell.getAttrNS(OFFICENS, "value"))
        padded_code = shown.isdecimal() and shown[0] == "0" and float(shown) == number
        failed = shown.startswith(("#", "Err:")) and shown.strip("#")
        return shown if (padded_code and len(shown) > 1) or failed else number
    # A formula without a stored result must not be taken for a blank cell.
    formula = cell.getAttrNS(TABLENS, "formula") if kind is None else None
    return shown or cell.getAttrNS(OFFICENS, "string-value") or formula or ""
