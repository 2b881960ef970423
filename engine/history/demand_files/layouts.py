"""Find the layout of a table, and its columns of items, dates and quantities."""

import re
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from .candidates import Candidates
from .choices import Choices
from .dates import is_plain_date, lacks_year, parse_date, with_year
from .findings import Log
from .grid import Ids, filled_right
from .header import holds_dates, holds_numbers
from .headings import (
    ITEM_WORD_RANK,
    is_called,
    is_net,
    names_calendar_or_remark,
    names_count,
    names_description,
    names_key,
    names_returns,
    names_unit,
    rank,
)
from .quantities import amounts, is_number
from .scoring import leaders
from .table import Table
from .words import DAY, MONTH, QUARTER, WEEK, YEAR, is_total, mentions_total

_NUMBER = "(?:no|nr|number)?"


@dataclass
class Layout:
    """Where a table keeps what. Columns are given as indexes, and as None if not found.

    Args:
        name: "long", "periods_across" or "items_across".
        item: The column of items.
        date: The column of dates.
        quantity: The column of quantities, if there is only one.
        quantities: All columns of quantities. Empty while a needed column is missing.
        dates: The date cells: one for each row, for each column, or for each cell.
        date_parts: The columns that the dates are made from.
        item_name: The column to use for rows whose item is blank.
        name_is_vague: Whether that column is a "Description", which fees have too.
        returned: For each of `quantities`, the column of its returns. It may be empty.
    """

    name: str
    item: int | None = None
    date: int | None = None
    quantity: int | None = None
    quantities: list[int] = field(default_factory=list)
    dates: Ids | None = None
    date_parts: list[int] = field(default_factory=list)
    item_name: int | None = None
    name_is_vague: bool = False
    returned: list[int] = field(default_factory=list)


class Columns:
    """The columns under a header."""

    def __init__(self, table: Table, choices: Choices, log: Log) -> None:
        self.table, self.grid, self.choices, self.log = table, table.grid, choices, log
        self.body, self.cells, self.filled = table.body, table.samples, table.filled
        self.names = list(table.texts)
        self.numeric = {c for c in self.filled if holds_numbers(self.cells[c])}
        self.candidates = Candidates(table, self.names)

    def layout(self) -> Layout:
        if self.table.periods is not None:
            return self._periods_across(self.table.periods)
        return self._dates_down()

    def _ask(self, choice: str) -> None:
        summary = self.grid.summary(max(self.table.header_row, 0))
        self.log.ask(choice, self.table.line, summary)

    def _pick(
        self, role: str, among: list[int], likely: list[int], date: int | None = None
    ) -> int | None:
        """Return the chosen column, or else the likeliest. Ask if that is in doubt."""
        chosen = self.choices.column(f"{role}_column", self.table.texts)
        if chosen is not None:
            return chosen
        found: int | None
        if role == "item" and self.table.heading_column is not None:
            found, sure = self.table.heading_column, self.table.headings_are_items
            sure = sure or likely == [found]
        else:
            found, sure = self.candidates.best(role, among, likely, date)
        if not sure:
            self._ask(f"{role}_column")
        return found

    def _called(self, pattern: str) -> int | None:
        return next((c for c in self.filled if is_called(pattern, self.names[c])), None)

    def _dates_down(self) -> Layout:
        layout = Layout("long")
        self._find_dates(layout)
        rest = [c for c in range(len(self.names)) if c not in layout.date_parts]
        others = [
            column
            for column in rest
            if column in self.filled
            and not names_calendar_or_remark(self.names[column])
            and not holds_dates(
                self.cells[column], rank("date", self.names[column]) > 0
            )
        ]
        numeric = [column for column in others if column in self.numeric]
        layout.name = self.choices.layout or self._guess(layout, rest, others, numeric)
        if layout.name == "items_across":
            figures = [c for c in others if any(map(is_number, self.cells[c]))]
            # Columns that are named as totals are checked later, and listed as such.
            totals = [c for c in figures if is_total(self.names[c])]
            parts = self._without_sums([c for c in figures if c not in totals])
            layout.quantities = sorted(parts + totals)
            return layout
        chosen = self.choices.column("quantity_column", self.table.texts)
        taken = [chosen] if chosen is not None else self._named("quantity", rest)[:1]
        free = [column for column in others if column not in taken]
        texts = [c for c in free if c not in numeric and not names_unit(self.names[c])]
        unchosen = [column for column in rest if column != chosen]
        layout.item = self._pick("item", unchosen, texts or free, layout.date)
        rest = [column for column in rest if column != layout.item]
        likely = [column for column in numeric if column != layout.item]
        # A heading such as "Units" or "Sales" may also stand over text.
        figures = (
            [c for c in rest if c in numeric]
            if self._named("quantity", likely)
            else rest
        )
        layout.quantity = self._pick("quantity", figures, likely)
        if layout.item is not None and layout.quantity is not None:
            layout.quantities = [layout.quantity]
            layout.returned = self._returned(layout.quantity, rest)
            layout.item_name = name = self._item_name(layout.item, rest)
            if name is not None:
                layout.name_is_vague = rank("item", self.names[name]) < ITEM_WORD_RANK
        return layout

    def _returned(self, quantity: int, among: list[int]) -> list[int]:
        """Return the column of quantities that came back, if there is one."""
        if self.choices.returned_column in (0, "0"):
            return []
        among = [column for column in among if column != quantity]
        chosen = self.choices.column("returned_column", self.table.texts)
        if chosen is not None:
            if chosen not in among:
                raise self.choices.refusal("returned_column", [c + 1 for c in among])
            return [chosen]
        found = [
            column
            for column in among
            if column in self.numeric
            and names_returns(self.names[column])
            and not is_net(self.names[quantity])
            and self.candidates.counts_goods(column, quantity)
        ]
        return sorted(found, key=lambda c: not names_count(self.names[c]))[:1]

    def _named(self, role: str, among: list[int]) -> list[int]:
        return self.candidates.named(role, among)

    def _item_name(self, item: int, among: list[int]) -> int | None:
        """Return the column that names an item on the rows where its code is blank."""
        own = rank("item", self.names[item])
        names = (
            column
            for column in self._named("item", among)
            if column not in self.numeric
            and (
                ITEM_WORD_RANK <= rank("item", self.names[column]) < own
                or names_description(self.names[column])
            )
        )
        return next(names, None)

    def _without_sums(self, columns: list[int]) -> list[int]:
        """Leave out a column that is the sum of the others, whatever its heading."""
        if len(columns) < 3 or len(self.body) < 3:
            return columns
        values = amounts(self.grid, self.candidates.rows[:, columns])
        # The sum and its parts together are twice the sum. Parts may have been rounded.
        doubled = np.isclose(2 * values, values.sum(axis=1, keepdims=True), rtol=1e-3)
        is_sum = doubled.all(axis=0) & (np.count_nonzero(values.any(axis=0)) > 2)
        return [c for c, found in zip(columns, is_sum, strict=True) if not found]

    def _guess(
        self, layout: Layout, rest: list[int], others: list[int], numeric: list[int]
    ) -> str:
        if (
            layout.dates is None
            or self.table.header_row < 0
            or not numeric
            or self.choices.item_column
            or self.choices.quantity_column
            or self._named("item", rest)
            or self.table.heading_column is not None
            or self._named("quantity", self._without_sums(numeric))
            or self._named("quantity", [c for c in rest if c not in numeric])
        ):
            return "long"
        dates = layout.dates[self.grid.test(parse_date, layout.dates)]
        repeated = 4 * len(np.unique(dates)) <= 3 * len(dates)
        if repeated and any(names_key(self.names[column]) for column in numeric):
            return "long"
        if len(numeric) < len(others):
            if repeated or len(numeric) == 1:
                return "long"
            self._ask("layout")
        elif repeated and len(numeric) == 2:
            self._ask("layout")  # They could be item numbers and quantities.
        return "items_across"

    def _find_dates(self, layout: Layout) -> None:
        """Find the column of dates, or join a column of years with those of its parts."""
        names = [rank("date", name) > 0 for name in self.names]
        dated = [c for c in self.filled if holds_dates(self.cells[c], names[c])]
        year, month, day = map(self._called, (YEAR, MONTH, DAY))
        week, quarter = (self._called(f"(?=..){w}{_NUMBER}") for w in (WEEK, QUARTER))
        chosen = self.choices.column("date_column", self.table.texts)
        options = [[week], [month], [quarter]]
        if day in self.numeric:
            options.insert(0, [month, day])
        parts = next(
            ([c for c in o if c is not None] for o in options if None not in o), []
        )
        whole = [c for c in dated if c != year]
        wanted = (
            not whole if chosen is None else chosen in parts and chosen not in whole
        )
        if year is not None and parts and wanted:
            layout.date, layout.dates = parts[0], self.body[:, year, None]
            for part in parts:
                join = partial(_with_part, {week: "W", quarter: "Q"}.get(part, ""))
                layout.dates = self.grid.join(
                    join, layout.dates, self.body[:, part, None]
                )
            layout.date_parts = [year, *parts]
            return
        named = [column for column, is_named in enumerate(names) if is_named]
        layout.date = self._pick("date", dated or named, dated)
        if layout.date is not None:
            layout.dates, layout.date_parts = self.body[:, [layout.date]], [layout.date]

    def _periods_across(self, periods: list[str]) -> Layout:
        layout = Layout("periods_across")
        dated = [
            c for c, text in enumerate(periods) if parse_date(text) or lacks_year(text)
        ]
        if not dated:
            self._ask("layout")
            return layout
        row = self.table.header_row
        for near in (row + 1, row - 1):  # The other rows of a header.
            if 0 <= near < len(self.grid.ids) and not self._named("item", self.filled):
                texts = self.grid.texts(near)
                if near < row or not any(is_number(texts[c]) for c in dated):
                    self.names[:] = [
                        a or b for a, b in zip(self.names, texts, strict=True)
                    ]
        columns = [
            column
            for column in self.filled
            if column in dated or self._may_be_period(column, periods[column], dated)
        ]
        ids = self.grid.add(periods)
        layout.quantities = self._one_measure(layout, columns, dated, ids) or dated
        layout.dates = ids[None, layout.quantities]
        year = self._called(YEAR)
        if year is not None and any(map(lacks_year, periods)):
            layout.date_parts = [year]
            layout.dates = self.grid.join(
                with_year, self.body[:, year, None], layout.dates
            )
        rest = [c for c in self.filled if c not in (*columns, *layout.date_parts)]
        before = [column for column in rest if column < dated[0]]
        after = [column for column in rest if column not in self.numeric]
        layout.item = self._pick("item", rest, before or after)
        if layout.item is None:
            layout.quantities = []
        return layout

    def _may_be_period(self, column: int, text: str, dated: list[int]) -> bool:
        """Whether leaving out this column might lose demand under a mistyped date."""
        if column not in self.numeric or is_total(text) or mentions_total(text):
            return False
        if not text:
            # A pivot table names its totals in the row of the years.
            above = self.grid.ids[
                max(self.table.header_row - 2, 0) : self.table.header_row, column
            ]
            return column > dated[0] and not self.grid.test(mentions_total, above).any()
        mistyped = re.fullmatch(r"[^\W\d]{0,4}[-/. ]?\d+(?:[-/. ]\w+)*", text)
        named = rank("item", text) or len(re.findall(r"\d", text)) < 2
        return dated[0] < column < dated[-1] or (bool(mistyped) and not named)

    def _one_measure(
        self, layout: Layout, columns: list[int], dated: list[int], ids: Ids
    ) -> list[int]:
        """If each period has several columns, such as quantity and value, keep the quantity.

        A period that stands over its first column only is copied to the others, in `ids`.
        """
        grid, row = self.grid, self.table.header_row
        blank = np.array([not grid.text(i) for i in ids])
        spread = filled_right(np.where(blank, 0, ids))
        if len({grid.text(spread[column]) for column in columns}) == len(columns):
            return columns
        for near in (row + 1, row - 1):
            if not 0 <= near < len(grid.ids):
                continue
            labels = [grid.text(i) for i in filled_right(grid.ids[near])]
            found = {labels[column] for column in columns}
            if len(found) < 2 or any(is_number(t) or is_plain_date(t) for t in found):
                continue
            first = self.choices.column("quantity_column", labels)
            if first is None:
                ranks = [rank("quantity", label) for label in labels]
                first, *rivals = leaders(columns, ranks.__getitem__)
                if any(labels[rival] != labels[first] for rival in rivals):
                    self._ask("quantity_column")
            layout.quantity, ids[:] = first, spread
            kept = [column for column in columns if labels[column] == labels[first]]
            back = [c for c in columns if c not in kept and names_returns(labels[c])]
            if (
                np.array_equal(spread[back], spread[kept])
                and self.choices.returned_column not in (0, "0")
                and not is_net(labels[first])
                and all(map(self.candidates.counts_goods, back, kept))
            ):
                layout.returned = back
            return kept
        return columns


def _with_part(letter: str, year: str, part: str) -> str:
    """Join a year and a part of it. `letter` tells what a bare number counts."""
    return with_year(year, letter + part if part.isdecimal() else part)
