"""Choose among the columns that could hold the items, the dates or the quantities.

The heading counts first. The cells then rule out columns whose heading misleads, and
show when two columns say the same, so that there is nothing to ask.
"""

import re

import numpy as np

from .dates import parse_date
from .headings import (
    ITEM_WORD_RANK,
    NAME_RANK,
    hints_at_count,
    is_called,
    is_item_key,
    mentions_item,
    names_count,
    names_currency,
    names_key,
    names_money,
    names_shipment,
    rank,
    rules_out,
)
from .quantities import amounts, parse_number
from .scoring import leaders
from .table import Table

# Columns are compared on about this many rows, taken from all over the table.
_COMPARED_ROWS = 2000
# It takes this many rows to tell from repetition what a column is.
_LEAST_ROWS = 6
_LINE_NUMBER = re.compile(r"0*\d{1,3}0?|")


class Candidates:
    """The columns of a table, under their `names`."""

    def __init__(self, table: Table, names: list[str]) -> None:
        self.grid, self.filled, self.names = table.grid, table.filled, names
        self.rows = table.body[:: len(table.body) // _COMPARED_ROWS + 1]

    def named(self, role: str, among: list[int]) -> list[int]:
        """Return the columns whose headings fit a role, best first."""
        ranks = {column: rank(role, self.names[column]) for column in among}
        fitting = [column for column in among if ranks[column]]
        fitting = [column for column in fitting if column in self.filled] or fitting
        return sorted(fitting, key=lambda column: -ranks[column])

    def best(
        self, role: str, among: list[int], likely: list[int], date: int | None = None
    ) -> tuple[int | None, bool]:
        """Return the likeliest column for a role, and whether the content settles it.

        `likely` are the columns to fall back on if no heading fits.
        """
        names, named = self.names, self.named(role, among)

        def score(column: int) -> tuple[bool, int]:
            name = names[column]
            misleads = role == "item" and self._misleads(column, named, date)
            return not (misleads or rules_out(role, name)), rank(role, name)

        tied = leaders(named or likely, score)
        if not tied:
            return None, False
        best = max(tied, key=lambda column: self._tiebreak(role, column, date))
        if role == "item" and (code := self._code_before(best)) is not None:
            return code, True
        if named or role == "date":
            sure = all(self._agree(role, best, c) for c in tied if c != best)
        elif role == "item":
            sure = len(tied) == 1
        else:
            doubtful = rules_out(role, names[best]) or names_key(names[best])
            sure = len(likely) == 1 and not (doubtful or self._is_money(best))
        if role == "quantity" and not sure and rank(role, names[best]) <= 1:
            best = max([best, *likely], key=self._looks_like_quantity)
        return best, sure

    def counts_goods(self, column: int, quantity: int) -> bool:
        """Tell whether a column such as "Returns" is in units, and not in money."""
        if names_count(self.names[column]):
            return True
        own, sold = np.abs(amounts(self.grid, self.rows[:, [column, quantity]])).T
        if any(map(names_money, self.names)) and own.sum() > sold.sum():
            return False
        whole = not (sold % 1).any()
        cents = self._holds_cents(column) and not self._holds_cents(quantity)
        return not (cents or (whole and (own % 1).any()))

    def _looks_like_quantity(self, column: int) -> tuple[bool, ...]:
        """Score a column of figures, where no heading is plain enough to go by."""
        name = self.names[column]
        other = rules_out("quantity", name) or names_key(name) or names_currency(name)
        whole = not (amounts(self.grid, self.rows[:, column]) % 1).any()
        hinted = bool(rank("quantity", name)) or hints_at_count(name)
        return (
            not other,
            hinted,
            whole and hints_at_count(name),
            not self._holds_cents(column),
        )

    def _tiebreak(self, role: str, column: int, date: int | None) -> tuple[int, ...]:
        """Score the weak evidence, which orders equal candidates but settles nothing."""
        name = self.names[column]
        if role == "date" or rules_out(role, name):
            return ()
        if role == "quantity":
            # Odoo's German for its count of records is "Anzahl".
            return names_shipment(name), not is_called("anzahl", name)
        if rank(role, name):
            return not self._numbers_documents(column, date), self._distinct(column)
        # Items repeat, unlike the numbers of documents, but less than categories do.
        rows = max(len(self.rows), _LEAST_ROWS)
        return mentions_item(name) or is_item_key(name), self._distinct(column) % rows

    def _misleads(self, column: int, named: list[int], date: int | None) -> bool:
        """Tell whether a column numbers lines or documents, which may be called "Item" too."""
        worded = [c for c in named if rank("item", self.names[c]) >= ITEM_WORD_RANK]
        if column not in worded:
            return len(named) > 1 and self._numbers_documents(column, date)
        return any(self._numbers_lines(column, c) for c in worded if c != column)

    def _numbers_documents(self, column: int, date: int | None) -> bool:
        """Tell whether each value has one date only. An item would recur on other dates."""
        if date is None or len(self.rows) < _LEAST_ROWS or self._distinct(date) < 2:
            return False
        once = self._distinct(column, date) == self._distinct(column)
        recurring = (
            self._distinct(other, date) > self._distinct(other)
            for other in range(len(self.names))
            if rank("item", self.names[other])
        )
        return once and any(recurring)

    def _numbers_lines(self, column: int, item: int) -> bool:
        """Tell whether a column counts lines, judging by another that names the item."""
        if self._is_small_number(item):
            # In SAP, "Item" is the line and "Material" is the item.
            sap = is_called("item", self.names[column]) and is_called(
                "material", self.names[item]
            )
            return sap and self._is_small_number(column)
        own, least = self._distinct(column), max(_LEAST_ROWS, 2 * self._distinct(item))
        is_number = all(map(str.isdecimal, self._texts(column)))
        if is_number and own == len(self.rows) >= least:
            return True
        same_rank = rank("item", self.names[column]) == rank("item", self.names[item])
        crossed = self._distinct(column, item) > own
        return self._is_small_number(column) and (same_rank or crossed)

    def _code_before(self, column: int) -> int | None:
        """Dynamics calls the item's code just "No.", and puts it before the description."""
        code = column - 1
        if code < 0 or rank("item", self.names[column]) != NAME_RANK:
            return None
        if not is_called("no|nr|n", self.names[code]):
            return None
        repeats = self._distinct(code) < len(self.rows)
        return code if repeats and self._agree("item", code, column) else None

    def _agree(self, role: str, one: int, other: int) -> bool:
        """Tell whether two columns would give the same result."""
        if role == "item":
            pairs = self._distinct(one, other)
            return pairs == self._distinct(one) == self._distinct(other)
        parse = parse_date if role == "date" else parse_number
        values = self.grid.values
        pairs_of_ids = np.unique(self.rows[:, [one, other]], axis=0)
        return all(parse(values[a]) == parse(values[b]) for a, b in pairs_of_ids)

    def _distinct(self, *columns: int) -> int:
        rows = self.rows[self.rows[:, columns[0]] != 0]
        return len(np.unique(rows[:, columns], axis=0))

    def _texts(self, column: int) -> list[str]:
        return [self.grid.text(i) for i in np.unique(self.rows[:, column]) if i]

    def _is_small_number(self, column: int) -> bool:
        return all(map(_LINE_NUMBER.fullmatch, self._texts(column)))

    def _holds_cents(self, column: int) -> bool:
        texts = self._texts(column)
        return 2 * sum(bool(re.search(r"[.,]\d\d$", t)) for t in texts) > len(texts)

    def _is_money(self, column: int) -> bool:
        """Some people call a quantity "Amount", so that heading needs cents as well."""
        vague = is_called(".*amount|total", self.names[column])
        return vague and self._holds_cents(column)
