"""Read the demand from a grid whose layout is known, and account for each row left out."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats
from .choices import Choices
from .code_pages import Decoded
from .dates import has_dots, is_mistyped_date, parse_date
from .findings import FileCode, Finding, Log
from .grid import Cell, Grid, Ids, Mask, text_of
from .headings import is_quantity, roles
from .kind_columns import KindColumns
from .kinds import RowKind, sort_rows
from .layouts import Layout
from .limits import check_table
from .quantities import find_decimal, is_number, parse_number
from .subtotals import find_subtotals, profiles
from .table import Table
from .timeline import read_timeline
from .units import row_units, to_one_unit
from .words import fold, is_total, mentions_total, squash

if TYPE_CHECKING:
    import pandas as pd

_WEEK_END = re.compile(r"\bweek.?end|\bw/e\b")
# The heading of a column with goods that came in, beside one with those that went out.
_INWARD = re.compile(
    "^in$|^in(?:qty|quantity)|(?:qty|quantity)in$|inward|"
    "recei|zugang|eingang|entr[ae][de]|приход"
)


@dataclass(frozen=True, eq=False)
class Reading:
    """How a file was understood. `inspect_demand` has an example.

    The fields from `layout` to `quantity_column`, `kind_columns` and `returned_column`
    are the `Choices` that were used.
    Lines and columns are counted from 1. The other fields are:

    Args:
        rows: The demand, as `read_demand` returns it.
        sheets: The names of all sheets.
        columns: The heading of each column.
        problems: The first rows and cells that cannot be read.
        problem_count: How many there are in all.
        skipped: The first rows and columns that are left out on purpose.
        skipped_count: How many there are in all.
        questions: The choices that the file leaves open. Until they are made, the
            reading uses the likeliest answers.
        kinds: The kinds of row in the file, and how each one counts.
        subtotals: The items that were left out as the sums of their neighbours.
    """

    rows: pd.DataFrame
    layout: str = "long"
    period: str = "day"
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    header_row: int = 1
    columns: tuple[str, ...] = ()
    item_column: int | None = None
    date_column: int | None = None
    quantity_column: int | None = None
    problems: tuple[Finding, ...] = ()
    problem_count: int = 0
    skipped: tuple[Finding, ...] = ()
    skipped_count: int = 0
    questions: tuple[str, ...] = ()
    kind_columns: tuple[int, ...] = ()
    kinds: tuple[RowKind, ...] = ()
    returned_column: int | None = None
    subtotals: tuple[str, ...] = ()


def _is_figure(cell: Cell) -> bool:
    """Whether a cell is a number, and not the dash that a row of units may have."""
    return is_number(cell) and text_of(cell) not in "-–—"


def _has_count(cell: Cell) -> bool:
    return bool(re.search("[1-9]", text_of(cell)))


class DemandReader:
    """The cells of quantities, with the item and the date that each belongs to."""

    def __init__(
        self, table: Table, layout: Layout, choices: Choices, log: Log
    ) -> None:
        assert layout.dates is not None
        self.table, self.layout, self.choices, self.log = table, layout, choices, log
        self.grid, self.top, self.body = table.grid, table.top, table.body
        self.cells = self.body[:, layout.quantities]
        # A cell such as "0" or "n/a" says that nothing came back.
        back = self.body[:, layout.returned]
        self.returned = (
            back * self.grid.test(_has_count, back) if layout.returned else back
        )
        self.dates = layout.dates
        if layout.item is None:
            self.items = self.grid.ids[None, table.header_row, layout.quantities]
        else:
            self.items = self.body[:, layout.item, None]
        if layout.item_name is not None and not layout.name_is_vague:
            self._name_blank_items()
        self.wide = layout.name != "long"
        self.live = np.ones(self.cells.shape, bool)
        used = {layout.item, *layout.quantities, *layout.returned, *layout.date_parts}
        self.unused = sorted(set(table.filled) - used)

    def read(self, decoded: Decoded | None) -> Reading:
        """Return the rows, with what the cells show of their period, format and kinds."""
        self._leave_out_rows()
        self._refuse_other_measures()
        if self.wide:
            self.live &= self._filled()
        check_table(int(self.live.sum()))
        quantities, decimal = self._quantities()
        self._leave_out_totals(quantities)
        # Rows that do not count still show the order and the period of the dates.
        dates = self._distinct(self.dates)
        kind_columns, kinds = self._apply_kinds(quantities)
        self._take_off_returns(quantities, decimal)
        self._leave_out_rows_without_goods(quantities)
        if self.layout.name_is_vague:
            self._name_blank_items()
        days, period, order = self._days(dates)
        for column in sorted(set(self.unused) - set(kind_columns)):
            name = self.table.texts[column]
            code = FileCode.TOTAL if mentions_total(name) else FileCode.OTHER_COLUMN
            self.log.skipped.add([Finding(self.table.line, code, name, column + 1)])
        if self.layout.item is None:
            self._drop(FileCode.NO_ITEM, self.items == 0, self.items)
        else:
            self._drop_rows(FileCode.NO_ITEM, self.items[:, 0] == 0)
        self._drop(FileCode.BAD_QUANTITY, np.isnan(quantities), self.cells)
        subtotals = self._leave_out_subtotals(days, quantities)
        units = self._apply_units(quantities)
        items, days, quantities = map(self._kept, (self.items, days, quantities))
        if decoded and decoded.rivals:
            names = map(self.grid.text, np.unique(items))
            if doubt := next(filter(decoded.in_doubt, names), None):
                self.log.ask("encoding", *self._place(self.items, doubt))
        return Reading(
            summed_rows(self.grid, items, days, quantities, units),
            period=period,
            date_order=order,
            decimal=decimal,
            kind_columns=tuple(column + 1 for column in kind_columns),
            kinds=kinds,
            subtotals=subtotals,
        )

    def _filled(self) -> Mask:
        """The cells that have a quantity, or returns beside them."""
        return (self.cells | self.returned if self.layout.returned else self.cells) != 0

    def _place(self, ids: Ids, cell: Cell) -> tuple[int, str]:
        """The first line that has this value among `ids`, and the value as text."""
        found = self.grid.test(lambda value: value == cell, ids)
        row, column = np.argwhere(found)[0]
        return self._position(ids, row, column)[0], text_of(cell)

    def _position(self, ids: Ids, row: int, column: int) -> tuple[int, int]:
        """The line and column number in the file of a cell of items, dates or figures."""
        line, at = int(self.grid.lines[self.top + row]), self.layout.quantities[column]
        if ids is self.returned:
            return line, self.layout.returned[column] + 1
        if ids is self.cells:
            return line, at + 1
        own = self.layout.item if ids is self.items else self.layout.date
        return (self.table.line, at + 1) if own is None else (line, own + 1)

    def _kept(self, values: NDArray) -> NDArray:
        return np.broadcast_to(values, self.live.shape)[self.live]

    def _distinct(self, ids: Ids) -> list[Cell]:
        """The values still in use, in the order in which the file first has them."""
        counts = np.bincount(self._kept(ids))
        return list(dict.fromkeys(self.grid.values[i] for i in np.flatnonzero(counts)))

    def _drop_rows(self, code: FileCode, rows: Mask) -> None:
        """Report these rows and stop using them."""
        found = np.flatnonzero(rows & self.live.any(axis=1))
        self.grid.report(self.log, code, self.top + found)
        self.live[rows] = False

    def _drop(self, code: FileCode, bad: Mask, ids: Ids) -> None:
        """Report the `bad` cells among `ids`, and drop the quantities they belong to."""
        shared = tuple(axis for axis in (0, 1) if ids.shape[axis] == 1)
        found = np.argwhere((bad & self.live).any(axis=shared, keepdims=True))

        def finding(row: int, column: int) -> Finding:
            line, number = self._position(ids, row, column)
            return Finding(line, code, self.grid.text(ids[row, column]), number)

        self.log.of(code).add((finding(*at) for at in found), len(found))
        self.live &= ~bad

    def _in_rows(self, test: Callable[[Cell], Any], rows: Mask) -> Mask:
        """Those of `rows` with a cell that passes the test."""
        found = np.zeros(len(rows), bool)
        found[rows] = self.grid.test(test, self.body[rows]).any(axis=1)
        return found

    def _names_item(self, row: int) -> bool:
        """Whether a row without figures is an item's, and not more of the header."""
        if self.layout.item is None or roles(self.grid.texts(self.top + row)):
            return False
        return self.grid.text(self.items[row, 0])[:1].isalnum()

    def _refuse_other_measures(self) -> None:
        """If a column marks some rows as "Quantity", report the rest, such as "Value"."""
        for column in self.unused:
            labels = self.body[:, column]
            few = set(self.table.samples[column])
            if len(few) < 10 and any(map(is_quantity, few)):
                other = (labels != 0) & ~self.grid.test(is_quantity, labels)
                self._drop_rows(FileCode.BAD_QUANTITY, other)

    def _leave_out_rows(self) -> None:
        """Skip titles, totals and notes, and report rows that do not fit the table."""
        grid, body = self.grid, self.body
        dated = np.zeros(len(body), bool)
        if self.layout.date is not None:
            dated = grid.test(parse_date, self.dates[:, 0])
        titles = np.zeros(len(body), bool)
        for row, cells in enumerate(self.cells):
            if dated[row] or any(_is_figure(grid.values[i]) for i in cells):
                break
            titles[row] = not self._names_item(row)
        titles |= self.table.repeats_header()
        self._drop_rows(FileCode.TITLE, titles)
        unlabelled = np.zeros(len(body), bool)
        if self.layout.date is not None:
            unlabelled = ~dated & ~grid.test(is_mistyped_date, self.dates[:, 0])
        if self.layout.item is not None:
            unlabelled |= self.items[:, 0] == 0
            self._drop_rows(FileCode.TOTAL, grid.test(is_total, self.items[:, 0]))
        self._drop_rows(FileCode.TOTAL, self._in_rows(mentions_total, unlabelled))
        self._drop_rows(FileCode.NOTE, ~self._filled().any(axis=1) & ~dated)
        if grid.separator and self.table.header_row >= 0:
            last = np.flatnonzero(grid.ids[self.table.header_row])[-1]
            longer = grid.widths[self.top :] > grid.widths[self.table.header_row]
            spilled = longer & body[:, last + 1 :].any(axis=1)
            self._drop_rows(FileCode.EXTRA_CELLS, spilled)
        if self.layout.name == "periods_across":
            # Below another header, the rows no longer belong to these periods.
            corner = grid.ids[self.table.header_row, self.layout.item]
            again = (self.items[:, 0] == corner) & (corner != 0) & ~titles
            below = np.logical_or.accumulate(again)
            self._drop_rows(FileCode.OTHER_PERIOD, below)

    def _leave_out_totals(self, quantities: Floats) -> None:
        """Skip items that are named like a total. "Total tools" must also be the right sum."""
        if not self.wide:
            return
        names = self.items.ravel()
        totals = self.grid.test(is_total, names)
        axis = 0 if self.layout.item is None else 1
        sums = np.where(self.live, np.nan_to_num(quantities), 0).sum(axis=axis)
        maybe = self.grid.test(mentions_total, names)
        running = np.concatenate([[0], np.cumsum(np.where(maybe, 0, sums))])
        marks = np.flatnonzero(maybe)
        bounds = np.concatenate([[0], marks, [len(names)]])
        for before, at, after in zip(bounds, marks, bounds[2:], strict=False):
            groups = np.abs(running[[0, before, after, -1]] - running[at])
            totals[at] |= sums[at] != 0 and np.isclose(groups, abs(sums[at])).any()
        bad = totals.reshape(self.items.shape)
        self._drop(FileCode.TOTAL, bad, self.items)

    def _name_blank_items(self) -> None:
        names = self.body[:, self.layout.item_name, None]
        self.items = np.where(self.items != 0, self.items, names)

    def _apply_kinds(
        self, quantities: Floats
    ) -> tuple[tuple[int, ...], tuple[RowKind, ...]]:
        """Drop the kinds of row that do not count, and give the others their sign."""
        columns = []
        if self.layout.item is not None:
            search = KindColumns(self.table, self.live.sum(axis=1) > 0)
            columns = search.find(self.unused, self.choices)
        sorting = sort_rows(
            columns, quantities, self.live, self.items != 0, self.choices
        )
        if sorting.in_doubt:
            names = ", ".join(kind.name for kind in sorting.kinds)
            self.log.ask("demand_kinds", self.table.line, names)
        dropped = sorting.factors == 0
        if self.wide:
            self._drop(FileCode.OTHER_KIND, dropped, self.cells)
        else:
            self._drop_rows(FileCode.OTHER_KIND, dropped[:, 0])
        quantities *= sorting.factors
        quantities += 0.0  # This turns -0.0 into 0.0.
        return tuple(column.index for column in columns), sorting.kinds

    def _leave_out_rows_without_goods(self, quantities: Floats) -> None:
        """Skip fees, freight and payments, and receipts that have a column of their own."""
        if self.wide:
            return
        items, blank = self.items[:, 0], ~self._filled()[:, 0]
        skipped = (items == 0) & (blank | (quantities[:, 0] == 0))
        if blank.any():
            figures = self.grid.test(_is_figure, self.body[blank][:, self.unused])
            texts = [self.table.texts[column] for column in self.unused]
            inward = np.array([bool(_INWARD.search(squash(t))) for t in texts], bool)
            service = ~np.isin(items[blank], items[~blank]) & figures.any(axis=1)
            skipped[blank] |= service | figures[:, inward].any(axis=1)
        self._drop_rows(FileCode.NOTE, skipped)

    def _take_off_returns(self, quantities: Floats, decimal: str | None) -> None:
        """Subtract the column of returns, whichever sign the file gives them."""
        if not self.layout.returned:
            return
        numbers = {cell: parse_number(cell) for cell in self._distinct(self.returned)}
        if decimal is None:
            others = self._other_texts()
            decimal, doubt = find_decimal(numbers, others, self.grid.separator)
            if doubt is not None:
                self.log.ask("decimal", *self._place(self.returned, doubt))
        back = self.grid.apply(
            lambda cell: numbers.get(cell, {}).get(decimal or ".", np.nan),
            self.returned,
            float,
        )
        back[self.returned == 0] = 0
        self._drop(FileCode.BAD_QUANTITY, np.isnan(back), self.returned)
        quantities[(self.cells == 0) & (self.returned != 0)] = 0
        # A row that is a return itself has been taken off already.
        quantities -= np.where(quantities >= 0, np.abs(back), 0)

    def _leave_out_subtotals(self, days: Ids, quantities: Floats) -> tuple[str, ...]:
        """Skip the items that are the sums of their neighbours, and return their names."""
        if self.choices.keep_subtotals or not self.live.any():
            return ()
        items = self._kept(self.items)
        details = np.count_nonzero(self.body[:, self.unused], axis=1, keepdims=True)
        days, quantities, details = map(self._kept, (days, quantities, details))
        names = [self.grid.text(i) for i in np.unique(items)]
        rows = profiles(items, days, quantities, details, names)
        if self.layout.item is None:  # A column may begin with blank cells.
            order = {key: at for at, key in enumerate(self.items[0].tolist())}
            rows.sort(key=lambda row: order[row.key])
        found = find_subtotals(rows)
        totals = np.isin(self.items, [row.key for row in found])
        self._drop(FileCode.TOTAL, totals, self.items)
        return tuple(row.name for row in found)

    def _apply_units(self, quantities: Floats) -> NDArray | None:
        """Bring each item's rows to one unit, or else return the unit of each quantity."""
        names, units = row_units(self.table, self.layout, self.unused)
        if self.choices.keep_units:
            return np.array(names, object)[self._kept(units[:, None])]
        if len(names) > 2:
            rows, factors = self.live.any(axis=1), np.ones(len(units))
            factors[rows] = to_one_unit(self.items[rows, 0], units[rows], names)
            self._drop_rows(FileCode.OTHER_UNIT, np.isnan(factors))
            quantities *= factors[:, None]
        return None

    def _other_texts(self) -> list[Cell]:
        """Return a sample of the text in the columns that are not used."""
        cells = (self.table.samples[column] for column in self.unused)
        return [cell for column in cells for cell in column if isinstance(cell, str)]

    def _quantities(self) -> tuple[Floats, str | None]:
        numbers = {cell: parse_number(cell) for cell in self._distinct(self.cells)}
        decimal = self.choices.decimal
        if decimal is None:
            dotted = any(map(has_dots, self._distinct(self.dates)[:3]))
            decimal, doubt = find_decimal(
                numbers, self._other_texts(), self.grid.separator, dotted
            )
            if doubt is not None:
                self.log.ask("decimal", *self._place(self.cells, doubt))

        def value(cell: Cell) -> float:
            return numbers.get(cell, {}).get(decimal or ".", np.nan)

        return self.grid.apply(value, self.cells, float), decimal

    def _days(self, cells: list[Cell]) -> tuple[Ids, str, str | None]:
        grid, dates, log = self.grid, self.dates, self.log
        head = " ".join(grid.summary(row) for row in range(self.top))
        # Periods without figures still show the order of the dates and their step.
        if self.layout.name == "periods_across" and not self.layout.date_parts:
            empty = [text for text in self.table.periods or () if parse_date(text)]
            cells = list(dict.fromkeys(cells + empty))
        week_ends = bool(_WEEK_END.search(fold(head)))
        timeline = read_timeline(
            cells, self._other_texts(), self.choices, self.wide, week_ends
        )
        for choice, cell in timeline.doubts.items():
            log.ask(choice, *self._date_place(cell))
        starts = timeline.starts
        for code in (FileCode.TOTAL, FileCode.BAD_DATE, FileCode.OTHER_PERIOD):
            if bad := {cell for cell, start in starts.items() if start is code}:
                self._drop(code, grid.test(bad.__contains__, dates), dates)
        epoch = date(1970, 1, 1)
        offsets = {
            c: (s - epoch).days for c, s in starts.items() if isinstance(s, date)
        }
        days = grid.apply(lambda cell: offsets.get(cell, 0), dates, np.int64)
        return days, timeline.period, timeline.order

    def _date_place(self, cell: Cell) -> tuple[int, str]:
        if self.layout.date is None:
            return self.table.line, text_of(cell)
        return self._place(self.dates, cell)


def summed_rows(
    grid: Grid, items: Ids, days: Ids, quantities: Floats, units: NDArray | None = None
) -> pd.DataFrame:
    """Sum the rows, and give each item its most frequent spelling. Days count from 1970."""
    import pandas as pd

    ids, inverse, counts = np.unique(items, return_inverse=True, return_counts=True)
    spellings: dict[str, str] = {}
    names = np.empty(len(ids), object)
    for at in np.argsort(-counts, kind="stable"):
        text = grid.text(ids[at])
        # A space between digits stays: "1 12" and "11 2" are different items.
        key = re.sub(r"(?<!\d) | (?!\d)", "", text.casefold())
        names[at] = spellings.setdefault(key, text)
    rows = pd.DataFrame(
        {
            "item": pd.Series(names[inverse], dtype=str),
            "date": pd.to_datetime(days.astype("datetime64[D]")).astype(
                "datetime64[ns]"
            ),
            "quantity": quantities,
        }
    )
    if units is not None:
        rows.insert(2, "unit", pd.Series(units, dtype=str))
    return rows.groupby(list(rows)[:-1], as_index=False)["quantity"].sum()
