"""Which columns hold the items, the dates and the quantities."""

import re
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from .choices import Choices
from .dates import is_plain_date, lacks_year, parse_date, with_year
from .findings import Log
from .grid import Grid, Ids
from .header import Header, filled_right, holds_dates, holds_numbers, sample
from .quantities import is_number
from .words import (
    DAY,
    MONTH,
    QUARTER,
    WEEK,
    YEAR,
    is_total,
    mentions_total,
    rank,
    squash,
)

_NUMBER = "(?:no|nr|number)?"
_CALENDAR = f"(?=..)(?:{YEAR}|{MONTH}|{WEEK}|{DAY}|{QUARTER}|period){_NUMBER}"
_NO_ITEM = f"{_CALENDAR}|weekday|remarks?|notes?|comments?|bemerkung|commentaire"
_MONEY = re.compile("price|cost|revenue|turnover|prix|preis|umsatz|precio|prezzo")


@dataclass
class Layout:
    """Columns are indexes. `dates` has a cell for each row, column, or both.

    It is None, or `quantities` is empty, while a column has not been found.
    """

    name: str
    item: int | None = None
    date: int | None = None
    quantity: int | None = None
    quantities: list[int] = field(default_factory=list)
    dates: Ids | None = None
    date_parts: list[int] = field(default_factory=list)


class Columns:
    """The columns under a header."""

    def __init__(self, grid: Grid, header: Header, choices: Choices, log: Log) -> None:
        self.grid, self.header, self.choices, self.log = grid, header, choices, log
        self.body = grid.ids[header.row + 1 :]
        self.names = list(header.texts)
        self.cells = [sample(grid, header.row, c) for c in range(len(self.names))]
        self.filled = [column for column, cells in enumerate(self.cells) if cells]
        self.numeric = {c for c in self.filled if holds_numbers(self.cells[c])}

    def layout(self) -> Layout:
        if self.header.periods is not None:
            return self._periods_across(self.header.periods)
        return self._dates_down()

    def _ask(self, choice: str) -> None:
        row = max(self.header.row, 0)
        self.log.ask(choice, self.grid.lines[row], self.grid.summary(row))

    def _named(self, role: str, among: list[int]) -> list[int]:
        """The columns whose names fit a role best."""
        ranks = {column: rank(role, self.names[column]) for column in among}
        best = max(ranks.values(), default=0)
        return [column for column in among if best and ranks[column] == best]

    def _pick(self, role: str, among: list[int], likely: list[int]) -> int | None:
        """The chosen column, else the one named so, else the only likely one."""
        chosen = self.choices.column(f"{role}_column", self.header.texts)
        if chosen is not None:
            return chosen
        found = self._named(role, among) or likely
        if len(found) != 1:
            self._ask(f"{role}_column")
        return found[0] if found else None

    def _called(self, pattern: str) -> int | None:
        found = (c for c in self.filled if re.fullmatch(pattern, squash(self.names[c])))
        return next(found, None)

    def _dates_down(self) -> Layout:
        layout = Layout("long")
        self._find_dates(layout)
        rest = [c for c in range(len(self.names)) if c not in layout.date_parts]
        others = [
            column
            for column in rest
            if column in self.filled
            and not re.fullmatch(_NO_ITEM, squash(self.names[column]))
            and not holds_dates(
                self.cells[column], rank("date", self.names[column]) > 0
            )
        ]
        numeric = [column for column in others if column in self.numeric]
        layout.name = self.choices.layout or self._guess(layout, rest, others, numeric)
        if layout.name == "items_across":
            layout.quantities = [
                c for c in others if c in numeric or any(map(is_number, self.cells[c]))
            ]
            return layout
        chosen = self.choices.column("quantity_column", self.header.texts)
        taken = [chosen] if chosen is not None else self._named("quantity", rest)
        free = [column for column in others if column not in taken]
        texts = [column for column in free if column not in numeric]
        layout.item = self._pick("item", rest, texts or free)
        rest = [column for column in rest if column != layout.item]
        likely = [column for column in numeric if column != layout.item]
        layout.quantity = self._pick("quantity", rest, likely)
        if not taken and any(_MONEY.search(squash(self.names[c])) for c in likely):
            self._ask("quantity_column")
        if layout.item is not None and layout.quantity is not None:
            layout.quantities = [layout.quantity]
        return layout

    def _guess(
        self, layout: Layout, rest: list[int], others: list[int], numeric: list[int]
    ) -> str:
        if (
            layout.dates is None
            or self.header.row < 0
            or not numeric
            or self.choices.item_column
            or self.choices.quantity_column
            or self._named("item", rest)
            or self._named("quantity", rest)
        ):
            return "long"
        dates = layout.dates[self.grid.test(parse_date, layout.dates)]
        repeated = 4 * len(np.unique(dates)) <= 3 * len(dates)
        if len(numeric) < len(others):
            if repeated or len(numeric) == 1:
                return "long"
            self._ask("layout")
        elif repeated and len(numeric) == 2:
            self._ask("layout")  # They could be item numbers and quantities.
        return "items_across"

    def _find_dates(self, layout: Layout) -> None:
        """The dates of one column, or of a column of years and others for their parts."""
        names = [rank("date", name) > 0 for name in self.names]
        dated = [c for c in self.filled if holds_dates(self.cells[c], names[c])]
        year, month, day = map(self._called, (YEAR, MONTH, DAY))
        week, quarter = (self._called(f"(?=..){w}{_NUMBER}") for w in (WEEK, QUARTER))
        chosen = self.choices.column("date_column", self.header.texts)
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
        row = self.header.row
        for near in (row + 1, row - 1):  # The other rows of a header.
            if 0 <= near < len(self.grid.ids) and not self._named("item", self.filled):
                texts = self.grid.texts(near)
                if near < row or not any(is_number(texts[c]) for c in dated):
                    self.names = [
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
            above = self.grid.ids[max(self.header.row - 2, 0) : self.header.row, column]
            return column > dated[0] and not self.grid.test(mentions_total, above).any()
        mistyped = re.fullmatch(r"[^\W\d]{0,4}[-/. ]?\d+(?:[-/. ]\w+)*", text)
        named = rank("item", text) or len(re.findall(r"\d", text)) < 2
        return dated[0] < column < dated[-1] or (bool(mistyped) and not named)

    def _one_measure(
        self, layout: Layout, columns: list[int], dated: list[int], ids: Ids
    ) -> list[int]:
        """Of several columns a period, such as quantity and value, only the quantity.

        The periods in `ids` are spread over the blank headers of those columns.
        """
        grid, row = self.grid, self.header.row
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
                first = max(columns, key=lambda c: rank("quantity", labels[c]))
                best = rank("quantity", labels[first])
                if sum(rank("quantity", label) == best for label in found) > 1:
                    self._ask("quantity_column")
            layout.quantity, ids[:] = first, spread
            return [column for column in columns if labels[column] == labels[first]]
        return columns


def _with_part(letter: str, year: str, part: str) -> str:
    """`letter` tells what a bare number counts."""
    return with_year(year, letter + part if part.isdecimal() else part)
