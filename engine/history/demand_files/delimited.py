"""Read the cells of a CSV file, whatever separates them."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from .dates import parse_date
from .findings import DemandFileError, FileCode
from .grid import Grid, build_grid, clean
from .headings import roles
from .limits import check_table
from .quantities import is_number

_SEPARATORS = "\t;|,"
# The separator is chosen from this many characters at the start.
_HEAD = 50_000


def read_text(text: str) -> Grid:
    head = text[:_HEAD]
    if re.match(r'\s*(\{\s*["\\]|\[\s*\{)', head):
        raise DemandFileError(FileCode.WRONG_FORMAT, kind="JSON")
    if len(re.findall("[\x00-\x08\x0e-\x19]", head)) > 2 + len(head) / 20:
        raise DemandFileError(FileCode.WRONG_FORMAT, kind="binary")
    declared = re.match(r'"?sep=(.)"?[\r\n]', head, re.IGNORECASE)
    separator = (
        declared[1] if declared else max(_SEPARATORS, key=lambda s: _fit(head, s))
    )
    lines = max(text.count("\n"), text.count("\r"))
    check_table(lines - 1, lines + text.count(separator))
    return build_grid(_rows(text, separator), separator)


def _fit(head: str, separator: str) -> int:
    """Count the cells that make sense when the first lines are split at `separator`."""
    score = 0
    lines = io.StringIO(head, newline="")
    with suppress(csv.Error):
        for row in islice(csv.reader(lines, delimiter=separator), 100):
            if len(row) > 1:
                cells = [str(clean(cell)) for cell in row[:50]]
                score += roles(cells)
                score += sum(bool(is_number(c) or parse_date(c)) for c in cells)
    return score


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line, start = 1, 0
    try:
        for row in reader:
            end = lines.tell()
            if reader.line_num > line:
                # A stray quote would silently swallow the rows after it.
                record = io.StringIO(text[start:end], newline="")
                list(csv.reader(record, reader.dialect, strict=True))
            if row and text[start] == " ":
                # The reader drops leading spaces, but they may show a level of a pivot.
                raw = text[start:end]
                row[0] = " " * (len(raw) - len(raw.lstrip(" "))) + row[0]
            yield line, row
            line, start = reader.line_num + 1, end
    except csv.Error as error:
        detail = f"a quote in line {line} is not closed"
        raise DemandFileError(FileCode.DAMAGED, detail=detail) from error
