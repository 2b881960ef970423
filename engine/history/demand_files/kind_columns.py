"""Find the columns that tell what kind of row each one is."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.arrays import latest
from . import kind_words as words
from .choices import Choices
from .grid import Ids, Mask
from .headings import is_called, names_returns
from .kind_words import Meaning
from .table import Table
from .words import squash

# A column with more different values than this does not name kinds of row.
_MOST_VALUES = 60
# A value of up to this many characters is a code and not a word.
_LONGEST_CODE = 3
_UNINFORMATIVE = {Meaning.SILENT, Meaning.UNKNOWN}
_NOT_SALES = {Meaning.RETURN, Meaning.OTHER, Meaning.VOID}
_SALES = {Meaning.DEMAND, *words.STAGES}

Describe = Callable[[str], tuple[str, Meaning]]


@dataclass(frozen=True, eq=False)
class KindColumn:
    """A column's say about each row. `values` gives a label and a meaning for each id.

    A status only tells whether a row happened. Other columns tell what happened.
    """

    index: int
    heading: str
    ids: Ids
    values: dict[int, tuple[str, Meaning]]
    is_status: bool = False

    @property
    def meanings(self) -> set[Meaning]:
        return {meaning for _label, meaning in self.values.values()}

    @property
    def informs(self) -> bool:
        """Whether any of its values is a known kind of row."""
        return bool(self.meanings - _UNINFORMATIVE)


class KindColumns:
    """The search for such columns, among the `rows` of the table that are in use."""

    def __init__(self, table: Table, rows: Mask) -> None:
        self.table, self.body, self.rows = table, table.body, rows

    def find(self, unused: list[int], choices: Choices) -> list[KindColumn]:
        """Return the chosen columns, or else those that headings and values point to."""
        chosen = choices.columns("kind_columns", self.table.texts)
        if chosen is not None:
            return [self._read(c) or self._as_chosen(c) for c in chosen]
        read = [found for c in unused if (found := self._read(c))]
        statuses = [c for c in read if c.is_status and c.meanings & _NOT_SALES]
        return [*self._types([c for c in read if not c.is_status]), *statuses]

    def _types(self, columns: list[KindColumn]) -> list[KindColumn]:
        """Keep the columns with the best evidence. Weaker ones would only repeat it."""

        def called(*patterns: re.Pattern[str]) -> list[KindColumn]:
            return [
                c for c in columns if any(is_called(p, c.heading) for p in patterns)
            ]

        places = called(words.FROM_HEADING, words.TO_HEADING)
        if any(column.informs for column in places):
            return places
        # One unknown type on every row tells nothing, so the signs must decide.
        named = [
            c for c in called(words.TYPE_HEADING) if len(c.values) > 1 or c.informs
        ]
        if named:
            # A second type adds something only if it tells of rows that are no sales.
            named.sort(key=lambda column: Meaning.DEMAND not in column.meanings)
            named.sort(key=lambda column: Meaning.UNKNOWN in column.meanings)
            return named[:1] + [c for c in named[1:] if c.meanings & _NOT_SALES]
        possible = called(words.POSSIBLE_HEADING)
        possible = [c for c in possible if c.informs or self._holds_type_codes(c)]
        return (possible or [c for c in columns if self._speaks_for_itself(c)])[:1]

    def _holds_type_codes(self, column: KindColumn) -> bool:
        """Under "Type", codes such as "I" and "R" may well be issues and receipts."""
        labels = {label for label, _meaning in column.values.values() if label}
        short = all(len(label) <= _LONGEST_CODE for label in labels)
        return len(labels) > 1 and short and is_called(words.BARE_TYPE, column.heading)

    def _speaks_for_itself(self, column: KindColumn) -> bool:
        """Tell whether most values are known kinds of row, both sales and others."""
        if words.UNRELATED_HEADING.search(squash(column.heading)):
            return False
        meanings = [meaning for _label, meaning in set(column.values.values())]
        known = sum(meaning not in _UNINFORMATIVE for meaning in meanings)
        both = _SALES & column.meanings and _NOT_SALES & column.meanings
        return bool(both) and 2 * known > len(meanings)

    def _read(self, index: int) -> KindColumn | None:
        """Interpret a column as its heading suggests. None if it cannot hold kinds."""
        heading = self.table.texts[index]
        if is_called(words.VOID_HEADING, heading):
            void, valid = (heading, Meaning.VOID), ("", Meaning.SILENT)
            return self._describe(
                index, lambda text: void if words.is_ticked(text) else valid, True
            )
        if names_returns(heading) and all(
            map(words.is_flag, self.table.samples[index])
        ):
            # A sale that came back is void. With the opposite sign, the row is its return.
            back, kept = (heading, Meaning.VOID), ("", Meaning.SILENT)
            return self._describe(
                index, lambda text: back if words.is_ticked(text) else kept, True
            )
        is_destination = is_called(words.TO_HEADING, heading)
        if is_destination or is_called(words.FROM_HEADING, heading):

            def place(text: str) -> tuple[str, Meaning]:
                # All the bins of a warehouse are one place.
                meaning = words.place_meaning(text, is_destination)
                name = text.split("/")[0 if meaning in _UNINFORMATIVE else -1]
                return f"{heading}: {name}", meaning

            return self._describe(index, place)
        cells = self.table.samples[index]
        series = {words.document_series(c) for c in cells if isinstance(c, str)}
        if any(meaning not in _UNINFORMATIVE for _name, meaning in series):
            return self._describe(index, words.document_series)
        if len(set(cells)) > _MOST_VALUES:
            return None
        if is_called(words.STATUS_HEADING, heading):
            done = "done" in map(squash, set(cells))
            return self._describe(
                index, lambda text: (text, words.status_meaning(text, done)), True
            )
        typed = is_called(words.TYPE_HEADING, heading)
        meaning_of = words.movement_meaning if typed else words.type_meaning
        return self._describe(index, lambda text: (text, meaning_of(text)))

    def _as_chosen(self, index: int) -> KindColumn:
        return self._describe(index, lambda text: (text, words.type_meaning(text)))

    def _describe(
        self, index: int, describe: Describe, is_status: bool = False
    ) -> KindColumn:
        ids = self._carried_down(index)
        present = np.flatnonzero(np.bincount(ids[self.rows])).tolist()
        values = {i: describe(self.table.grid.text(i)) for i in present}
        return KindColumn(index, self.table.texts[index], ids, values, is_status)

    def _carried_down(self, index: int) -> Ids:
        """Give the later lines of a document the value that only its first line has.

        Such lines repeat the document's number in the first column, or leave it blank.
        """
        ids, first = self.body[:, index], self.body[:, 0]
        if ids.all():
            return ids
        starts = np.append(True, (first[1:] != first[:-1]) & (first[1:] != 0))
        if self.table.continued is not None:
            starts = ~self.table.continued
        elif (ids[~starts & self.rows] != 0).any() or not self._lists_documents:
            return ids
        return np.where(ids != 0, ids, ids[latest(starts)])

    @cached_property
    def _lists_documents(self) -> bool:
        """Whether some column is filled on every first line, and on no other."""
        first = self.body[self.rows, 0]
        later = np.append(False, (first[1:] == first[:-1]) | (first[1:] == 0))
        filled = self.body[self.rows] != 0
        return bool((filled == ~later[:, None]).all(axis=0).any())
