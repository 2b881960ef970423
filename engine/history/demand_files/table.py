"""A grid whose row of headings is known."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .grid import Cell, Grid, Ids, Mask


@dataclass(frozen=True, eq=False)
class Table:
    """The headings of a grid, and the rows below them.

    Args:
        grid: All the rows, including any titles above the headings.
        header_row: The row of the headings in the grid, or -1 if there are none.
        texts: The heading of each column.
        periods: The same with complete dates, if the dates run across.
        heading_column: In a grouped report, an added column with each row's group heading.
        headings_are_items: Whether the report says that it is grouped by item.
        continued: Flags for the rows that continue the document of the row before.
    """

    grid: Grid
    header_row: int
    texts: list[str]
    periods: list[str] | None = None
    heading_column: int | None = None
    headings_are_items: bool = False
    continued: Mask | None = None

    @property
    def top(self) -> int:
        """The row of the grid at which the body begins."""
        return self.header_row + 1

    @property
    def line(self) -> int:
        """The line of the headings in the file, or else that of the first row."""
        return int(self.grid.lines[max(self.header_row, 0)])

    @property
    def body(self) -> Ids:
        return self.grid.ids[self.top :]

    @cached_property
    def samples(self) -> list[list[Cell]]:
        """Filled cells from all over each column."""
        return [self.grid.sample(self.top, c) for c in range(len(self.texts))]

    @cached_property
    def filled(self) -> list[int]:
        """The columns that are not empty."""
        return np.flatnonzero(self.body.any(axis=0)).tolist()

    def repeats_header(self) -> Mask:
        """Flag the rows that repeat the headings, as each page of a report may."""
        same = (self.body == self.grid.ids[self.header_row]).all(axis=1)
        return same & (self.header_row >= 0)
