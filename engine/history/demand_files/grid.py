"""A table of cells in which each distinct value is kept, and so parsed, only once."""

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

from .limits import check_table

Cell = str | float  # A float is a workbook's number, which has no decimal mark.
Ids = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\ufeff]")
_FORCED_TEXT = re.compile(r"""="(.*)"|'(\d+)""")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"


def clean(cell: Cell) -> Cell:
    """Text without stray spaces, invisible marks or a spreadsheet's text markers."""
    if not isinstance(cell, str):
        return cell
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", cell)).split())
    forced = _FORCED_TEXT.fullmatch(text)
    return (forced[1] or forced[2] or "").strip() if forced else text


@dataclass(eq=False)
class Grid:
    """The rows that are not blank. `ids` index `values`, and 0 is the blank cell.

    `lines` are the rows' numbers in the file, and `widths` their counts of fields.
    """

    ids: Ids
    values: list[Cell]
    lines: Ids
    widths: Ids
    blank_lines: Sequence[int]
    separator: str | None

    def text(self, cell_id: Any) -> str:
        return text_of(self.values[cell_id])

    def texts(self, row: int) -> list[str]:
        return [self.text(cell_id) for cell_id in self.ids[row]]

    def summary(self, row: int) -> str:
        return ", ".join(filter(None, self.texts(row)))[:200]

    def apply(self, function: Callable[[Cell], Any], ids: Ids, dtype: Any) -> NDArray:
        """`function` of each cell, called once for each distinct value."""
        results = np.zeros(len(self.values), dtype)
        present = np.zeros(len(self.values), bool)
        present[ids] = True
        results[present] = [function(self.values[i]) for i in np.flatnonzero(present)]
        return results[ids]

    def test(self, function: Callable[[Cell], Any], ids: Ids) -> Mask:
        return self.apply(lambda cell: bool(function(cell)), ids, bool)

    def add(self, texts: Sequence[str]) -> Ids:
        """The ids of new values."""
        self.values += texts
        return np.arange(len(self.values) - len(texts), len(self.values))

    def join(self, function: Callable[[str, str], str], left: Ids, right: Ids) -> Ids:
        """New cells, each made of the texts of two."""
        size = len(self.values)
        keys = left.astype(np.int64) * size + right
        pairs, inverse = np.unique(keys, return_inverse=True)
        texts = [function(*map(self.text, divmod(pair, size))) for pair in pairs]
        return self.add(texts)[inverse].reshape(keys.shape)


def build_grid(
    rows: Iterable[tuple[int, Sequence[Cell]]], separator: str | None = None
) -> Grid:
    """The grid of rows that come with their line numbers."""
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
    ids[np.arange(width) < widths[:, None]] = cleaned[np.array(flat)]
    filled = ids.any(axis=1)
    if not filled.any():
        return Grid(ids[:0], [""], lines[:0], widths[:0], [], separator)
    last = lines[filled][-1]
    blank = sorted(line for line in blank + lines[~filled].tolist() if line < last)
    ids = ids[filled, : np.flatnonzero(ids.any(axis=0))[-1] + 1]
    return Grid(ids, list(index), lines[filled], widths[filled], blank, separator)
