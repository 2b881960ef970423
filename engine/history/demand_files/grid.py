"""A table of cells in which each distinct value is stored once, and so parsed once."""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import latest
from .findings import FileCode, Finding, Log
from .limits import check_table

Cell = str | float  # A float is a workbook's number, which has no decimal mark.
Ids = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

# A header, or the first group of a pivot table, lies within this many rows of the top.
HEAD_ROWS = 50
# A column is judged by about this many of its cells.
_SAMPLE_ROWS = 200
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\ufeff]")
_FORCED_TEXT = re.compile(r"""="(.*)"|'(\d+)""")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"


def clean(cell: Cell) -> Cell:
    """Remove stray spaces, invisible characters and a spreadsheet's markers for text."""
    if not isinstance(cell, str):
        return cell
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", cell)).split())
    forced = _FORCED_TEXT.fullmatch(text)
    return (forced[1] or forced[2] or "").strip() if forced else text


@dataclass(eq=False)
class Grid:
    """The rows of a table that are not blank.

    Args:
        ids: For each cell, its index in `values`. A blank cell is 0.
        values: The distinct values.
        lines: The number of each row in the file.
        widths: The number of fields in each row.
        indents: The number of spaces in front of each row's first cell.
        blank_lines: The numbers of the blank rows.
        separator: What separates the cells of a text file. None for a workbook.
    """

    ids: Ids
    values: list[Cell]
    lines: Ids
    widths: Ids
    indents: Ids
    blank_lines: Sequence[int]
    separator: str | None

    def text(self, cell_id: Any) -> str:
        return text_of(self.values[cell_id])

    def texts(self, row: int) -> list[str]:
        return [self.text(cell_id) for cell_id in self.ids[row]]

    def summary(self, row: int) -> str:
        return ", ".join(filter(None, self.texts(row)))[:200]

    def sample(self, top: int, column: int) -> list[Cell]:
        """Return filled cells from all over a column, from the row `top` down."""
        ids = self.ids[top:, column]
        filled = ids[ids != 0]
        return [self.values[i] for i in filled[:: len(filled) // _SAMPLE_ROWS + 1]]

    def report(self, log: Log, code: FileCode, rows: Ids) -> None:
        """Note that these whole rows are not used."""
        each = (Finding(int(self.lines[row]), code, self.summary(row)) for row in rows)
        log.of(code).add(each, len(rows))

    def apply(self, function: Callable[[Cell], Any], ids: Ids, dtype: Any) -> NDArray:
        """Return `function` of each cell. It is called once for each distinct value."""
        results = np.zeros(len(self.values), dtype)
        present = np.zeros(len(self.values), bool)
        present[ids] = True
        results[present] = [function(self.values[i]) for i in np.flatnonzero(present)]
        return results[ids]

    def test(self, function: Callable[[Cell], Any], ids: Ids) -> Mask:
        return self.apply(lambda cell: bool(function(cell)), ids, bool)

    def add(self, texts: Sequence[str]) -> Ids:
        """Store new values, and return their ids."""
        self.values += texts
        return np.arange(len(self.values) - len(texts), len(self.values))

    def add_distinct(self, texts: Sequence[str]) -> Ids:
        """Like `add`, but equal texts share one id, and an empty text gets 0."""
        distinct = list(dict.fromkeys(filter(None, texts)))
        ids = dict(zip(distinct, self.add(distinct).tolist(), strict=True))
        return np.array([ids.get(text, 0) for text in texts], int)

    def join(self, function: Callable[[str, str], str], left: Ids, right: Ids) -> Ids:
        """Make new cells, each from the texts of a left and a right cell."""
        size = len(self.values)
        keys = left.astype(np.int64) * size + right
        pairs, inverse = np.unique(keys, return_inverse=True)
        texts = [function(*map(self.text, divmod(pair, size))) for pair in pairs]
        return self.add(texts)[inverse].reshape(keys.shape)


def filled_right(ids: Ids) -> Ids:
    """Give each blank the cell to its left, as if the cells were merged."""
    return np.take_along_axis(ids, latest(ids != 0), axis=-1)


def _indent(cell: Cell) -> int:
    return len(cell) - len(cell.lstrip()) if isinstance(cell, str) else 0


def build_grid(
    rows: Iterable[tuple[int, Sequence[Cell]]], separator: str | None = None
) -> Grid:
    """Build a grid from rows, each given as its line number and its cells."""
    raw: dict[Cell, int] = defaultdict(count().__next__)
    flat, numbers, lengths, blank = array("i"), array("i"), array("i"), []
    for line, cells in rows:
        if cells:
            flat.extend(map(raw.__getitem__, cells))
            numbers.append(line)
            lengths.append(len(cells))
        else:
            blank.append(line)
    index: dict[Cell, int] = {"": 0}
    cleaned = np.array([index.setdefault(clean(c), len(index)) for c in raw], np.int32)
    lines, widths = np.array(numbers), np.array(lengths)
    width = int(widths.max(initial=0))
    check_table(len(lines), len(lines) * width)
    ids = np.zeros((len(lines), width), np.int32)
    raw_ids = np.array(flat)
    ids[np.arange(width) < widths[:, None]] = cleaned[raw_ids]
    filled = ids.any(axis=1)
    if not filled.any():
        return Grid(ids[:0], [""], lines[:0], widths[:0], lines[:0], [], separator)
    last = lines[filled][-1]
    blank = sorted(line for line in blank + lines[~filled].tolist() if line < last)
    ids = ids[filled, : np.flatnonzero(ids.any(axis=0))[-1] + 1]
    firsts = raw_ids[(widths.cumsum() - widths)[filled]]
    indents = np.array([_indent(cell) for cell in raw])[firsts] * (ids[:, 0] != 0)
    return Grid(
        ids, list(index), lines[filled], widths[filled], indents, blank, separator
    )
