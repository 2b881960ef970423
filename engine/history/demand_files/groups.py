"""Complete the rows of a grouped report, so that each has its own item and date.

Reports avoid repeating themselves, in these ways:

- A subtotal stands below its rows, or above them, often without the word "total".
- The item is a heading above its rows, as in QuickBooks, NetSuite, Sage and SAP.
- A label stands on the first row of its group only, as in a pivot table. The date of a
  document stands on its first line only, as in Odoo and Tally.

A blank cell may also be a mistake. Each rule here therefore needs evidence from the whole
table, and a cell that stays blank is reported later as unusable.
"""

import re
from dataclasses import replace

import numpy as np

from ...common.arrays import latest
from .dates import is_mistyped_date, parse_date
from .findings import FileCode, Log
from .grid import Cell, Ids, Mask, text_of
from .headings import ITEM_WORD_RANK, NAME_RANK, mentions_item, rank
from .layouts import Layout
from .quantities import amounts, is_number
from .table import Table
from .words import CODED, COUNTED, is_total, mentions_total

# The heading of a column that Odoo takes from the lines of a document.
_OF_LINES = re.compile(r"(?i)(?:lines?|lignes?|zeilen|positionen|líneas|moves)\b.*/")
# Labels are left out on purpose only if at least this share of rows lacks one.
_LEAST_BLANK_SHARE = 0.25


def complete_rows(table: Table, layout: Layout, log: Log) -> Table | None:
    """Return the completed table without its subtotals, or None if nothing changes."""
    if layout.name != "long" or layout.date is None or layout.quantity is None:
        return None
    keys = [*layout.date_parts, *([] if layout.item is None else [layout.item])]
    if table.body[:, keys].all() and _names_items(table, layout):
        return None
    report = _Report(table, layout)
    if not report.dated.any():
        return None
    report.find_subtotals()
    if not report.take_items_from_headings():
        report.fill_labels()
    return report.result(log)


def _names_items(table: Table, layout: Layout) -> bool:
    item = layout.item
    return item is not None and rank("item", table.texts[item]) > NAME_RANK


class _Report:
    def __init__(self, table: Table, layout: Layout) -> None:
        assert layout.date is not None and layout.dates is not None
        grid = table.grid
        self.grid, self.table, self.layout = grid, table, layout
        self.top, self.date = table.top, layout.date
        self.body = table.body.copy()
        self.dated = grid.test(parse_date, layout.dates[:, 0])
        self.items = np.zeros(len(self.body), int)
        if layout.item is not None:
            self.items = self.body[:, layout.item]
        quantities = self.body[:, layout.quantity]
        self.values = amounts(grid, quantities)
        self.has_figure = grid.test(is_number, quantities)
        self.repeats_header = table.repeats_header()
        self.totals = np.zeros(len(self.body), bool)
        self.headings = np.zeros(len(self.body), bool)
        self.changed = False

    def find_subtotals(self) -> None:
        """Flag the rows without a date that sum up other rows."""
        grid, body, undated = self.grid, self.body, ~self.dated & ~self.repeats_header
        unlabelled = undated & ~grid.test(is_mistyped_date, body[:, self.date])
        cells = body[unlabelled]
        # "Total Care Shampoo" is no total if it is an item on other rows.
        says_total = grid.test(_says_total, cells)
        says_total &= ~np.isin(cells, self.items[self.dated])
        self.totals[unlabelled] = says_total.any(axis=1)
        self.totals |= grid.test(is_total, self.items)
        # The rows that Odoo puts above each group have nothing else but figures.
        counted = grid.test(lambda cell: COUNTED.fullmatch(text_of(cell)), body[:, 0])
        if counted[0]:
            rest = body[counted, 1:]
            bare = (grid.test(is_number, rest) | (rest == 0)).all(axis=1)
            self.headings[np.flatnonzero(counted)[bare]] = True
            self.dated &= ~self.headings
        plain = undated & self.has_figure & (body[:, self.date] == 0)
        plain &= ~self.totals & ~self.headings
        if plain.any():
            self._find_unnamed_subtotals(np.flatnonzero(plain))

    def _find_unnamed_subtotals(self, rows: Ids) -> None:
        """Accept these rows as subtotals if each is the sum of the rows next to it."""
        detail = self.dated & ~self.totals
        sums = np.append(0, np.cumsum(np.where(detail, self.values, 0)))
        values, before = self.values[rows], sums[rows]
        above = np.isclose(values, np.diff(before, prepend=0))
        below = np.isclose(values, np.diff(before, append=sums[-1]))
        grand = np.isclose(values, sums[-1]) & (self.items[rows] == 0)
        same_item = (self.items[rows] == 0) | (self.items[rows] == self.items[rows - 1])
        # The name of a category stands on no row that has a date.
        same_item |= ~np.isin(self.items[rows], self.items[detail])
        # A single row that equals its neighbour may just have lost its date.
        convincing = np.count_nonzero(detail) > np.count_nonzero(~grand)
        if convincing and (above & same_item | grand).all():
            several = np.diff(np.cumsum(detail)[rows], prepend=0) > 1
            self.totals[rows] = several.any() or (self.items[rows] == 0).all()
        elif convincing and rows[0] < detail.argmax() and (below | grand).all():
            self.headings[rows] = True

    def take_items_from_headings(self) -> bool:
        """Add a column with the heading above each row, if the rows need one."""
        grid, table, detail = self.grid, self.table, self.dated & ~self.totals
        named = _names_items(table, self.layout)
        if not detail.any() or (named and self.items[detail].any()):
            return False
        bare = ~self.dated & ~self.has_figure & ~self.totals & ~self.repeats_header
        first = int(detail.argmax())
        rows = np.flatnonzero(self.headings | bare).tolist()
        labels = {row: self._label(self.top + row) for row in rows}
        # Some reports repeat the header below each heading.
        if (
            table.header_row > 0
            and self.repeats_header.any()
            and min(labels, default=first) >= first
        ):
            labels = {-1: self._label(table.header_row - 1), **labels}
        labels = {row: label for row, label in labels.items() if label[0]}
        if not labels or min(labels) > first:
            return False
        title = " ".join(grid.summary(row) for row in range(table.header_row))
        sure = named or mentions_item(title) or all(s for _name, s in labels.values())
        if not self._headings_are_needed(detail, sure):
            return False
        names = self._heading_of_each_row(labels)
        self.body = np.column_stack((self.body, np.where(detail, names, 0)))
        self.headings[[row for row in labels if row >= 0]] = True
        self.table = replace(
            table,
            texts=[*table.texts, "Heading"],
            heading_column=len(table.texts),
            headings_are_items=sure,
        )
        self.changed = True
        return True

    def _headings_are_needed(self, detail: Mask, sure: bool) -> bool:
        """Headings are mere categories if the rows have a name, and no other text."""
        item = self.layout.item
        if item is None or not self.items[detail].all():
            return True
        if sure and not rank("item", self.table.texts[item]):
            return True
        cells = np.delete(self.body[detail][:200], self.layout.date_parts, axis=1)
        texts = (cells != 0) & ~self.grid.test(is_number, cells)
        return bool(np.count_nonzero(texts.any(axis=0)) > 1)

    def _label(self, row: int) -> tuple[str, bool]:
        """Return the name in a heading row, and whether the row says that it is an item."""
        texts = [text for text in self.grid.texts(row) if re.search(r"\w", text)]
        if not texts:
            return "", False
        caption, _colon, rest = texts[0].partition(":")
        if rank("item", caption) >= ITEM_WORD_RANK and (rest.strip() or texts[1:]):
            return rest.strip() or texts[1], True
        counted = COUNTED.fullmatch(texts[0]) if self.headings.any() else None
        name = counted[1] if counted else texts[0]
        return name, bool(CODED.match(name))

    def _heading_of_each_row(self, labels: dict[int, tuple[str, bool]]) -> Ids:
        """Follow nested headings. "Total for X" closes X, and its parent applies again."""
        open_headings: list[str] = []
        rows = sorted({*labels, *np.flatnonzero(self.totals).tolist()})
        current = []
        for row in rows:
            if row in labels:
                open_headings.append(labels[row][0])
            elif open_headings:
                text = self.grid.summary(self.top + row)
                if open_headings[-1] in text:
                    open_headings.pop()
                else:
                    open_headings.clear()
            current.append(open_headings[-1] if open_headings else "")
        ids = np.append(0, self.grid.add_distinct(current))
        return ids[np.searchsorted(rows, np.arange(len(self.body)), "right")]

    def fill_labels(self) -> None:
        """Copy the date, and in a pivot table the item, down to the rows that lack it."""
        item, parts = self.layout.item, self.layout.date_parts
        rows = np.flatnonzero(~self.totals & ~self.headings & ~self.repeats_header)
        is_data = self.has_figure[rows] | self.dated[rows]
        # Rows above the first date, such as a row of units, belong to the header.
        is_data &= np.logical_or.accumulate(self.dated[rows])
        rows = rows[is_data]
        if item is None or not len(rows):
            return
        cells = self.body[rows]
        blank, keys = cells == 0, sorted([*parts, item])
        for column in reversed(keys):
            missing = blank[:, column]
            if missing[0] or not missing.any():
                continue
            of_document = column != item and self._starts_documents(blank, column)
            if of_document or self._starts_groups(cells, blank, column, keys):
                cells[:, column] = cells[latest(~missing), column]
                self.changed = True
                if column == self.date and of_document:
                    self._note_continued(rows, missing)
        self.body[rows] = cells

    def _starts_documents(self, blank: Mask, column: int) -> bool:
        """Tell whether the blank dates belong to the later lines of documents."""
        missing, texts = blank[:, column], self.table.texts
        assert self.layout.item is not None
        if _OF_LINES.search(texts[self.layout.item]):
            return not _OF_LINES.search(texts[column])
        # The document's other fields, such as its number, are blank on the same rows.
        same = (blank == missing[:, None]).all(axis=0)
        first_used = int(blank.all(axis=0).argmin())
        return bool(same[first_used] and np.count_nonzero(same) > 1)

    def _starts_groups(
        self, cells: Ids, blank: Mask, column: int, keys: list[int]
    ) -> bool:
        """Tell whether each label stands once, on the first row of its group."""
        missing = blank[:, column]
        if (
            column == keys[-1]
            or np.count_nonzero(missing) < max(2, _LEAST_BLANK_SHARE * len(missing))
            or not blank[missing, :column].all()
        ):
            return False
        outer = np.cumsum(~blank[:, :column].all(axis=1))
        labels = np.column_stack((outer, cells[:, column]))[~missing]
        right = [
            c for c in range(column + 1, cells.shape[1]) if c != self.layout.quantity
        ]
        inner = np.column_stack((np.cumsum(~missing), cells[:, right]))
        return all(
            len(np.unique(rows, axis=0)) == len(rows) for rows in (labels, inner)
        )

    def _note_continued(self, rows: Ids, later: Mask) -> None:
        """Remember the later lines. In Tally, a voucher's first line is their total."""
        continued = np.zeros(len(self.body), bool)
        continued[rows[later]] = True
        self.table = replace(self.table, continued=continued)
        values, items = self.values[rows], self.items[rows]
        voucher = np.cumsum(~later) - 1
        sums = np.bincount(voucher, np.where(later, values, 0))
        apart = not np.isin(items[~later], items[later]).any()
        if apart and len(sums) < len(rows) - 1 and np.allclose(sums, values[~later]):
            self.totals[rows[~later]] = True

    def result(self, log: Log) -> Table | None:
        grid, table, top = self.grid, self.table, self.top
        dropped = self.totals | self.headings
        if dropped.all() or not (self.changed or dropped.any()):
            return None
        grid.report(log, FileCode.TOTAL, top + np.flatnonzero(self.totals))
        titles = self.headings & ~self.totals
        grid.report(log, FileCode.TITLE, top + np.flatnonzero(titles))
        if table.continued is not None:
            # A line whose first line is dropped takes over that line's other fields.
            owner = latest(~table.continued)
            orphans = table.continued & dropped[owner]
            own = self.body[orphans]
            fields = np.where(
                self.body[orphans].any(axis=0), 0, self.body[owner[orphans]]
            )
            self.body[orphans] = np.where(own != 0, own, fields)
            table = replace(table, continued=(table.continued & ~orphans)[~dropped])
        head = np.zeros((top, self.body.shape[1]), int)
        head[:, : grid.ids.shape[1]] = grid.ids[:top]
        kept = np.append(np.ones(top, bool), ~dropped)
        grid = replace(
            grid,
            ids=np.vstack((head, self.body))[kept],
            lines=grid.lines[kept],
            widths=grid.widths[kept],
            indents=grid.indents[kept],
        )
        return replace(table, grid=grid)


def _says_total(cell: Cell) -> bool:
    """SAP marks its totals with asterisks."""
    return mentions_total(cell) or cell in ("*", "**", "***")
