"""The arguments that settle what a file leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass

from .findings import DemandFileError, FileCode

_OPTIONS = {
    "layout": ("long", "periods_across", "items_across"),
    "period": ("day", "week", "month", "quarter", "year"),
    "date_order": ("ymd", "dmy", "mdy"),
    "decimal": (".", ","),
}


@dataclass(frozen=True)
class Choices:
    """How to read a file. None lets the content decide.

    docs/importing.md describes the files that can be read.

    Args:
        layout: "long", "periods_across" or "items_across". A file with one series and
            no item column is "items_across".
        period: The time that one quantity covers, from "day" to "year". With a longer
            period than the file's, its rows are added up.
        date_order: "dmy", "mdy" or "ymd".
        decimal: The decimal mark, "." or ",".
        encoding: The character set of a text file.
        sheet: The name of the sheet to read.
        header_row: The line of the headings, or 0 if there are none.
        item_column: A heading, or the number of a column counted from 1.
        date_column: The same, for the dates.
        quantity_column: The same, for the quantities.
        skip_unusable: Whether to leave out rows that cannot be read, and not to raise.
        kind_columns: The columns that tell the kind of each row. It may be empty.
        demand_kinds: The kinds of row that are demand, or single values of a kind
            column, such as SAP's 261. If it is given, only the listed kinds count.
        return_kinds: The kinds of row that are taken off demand.
        returned_column: The column of returned quantities, which are taken off, or 0
            if there is none.
        keep_subtotals: Whether an item stays although it is the sum of its neighbours.
        keep_units: Whether to add a column `unit`, and leave each row in its own unit.
            Otherwise an item's rows are converted to the smallest of its units.
    """

    layout: str | None = None
    period: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    item_column: str | int | None = None
    date_column: str | int | None = None
    quantity_column: str | int | None = None
    skip_unusable: bool = False
    kind_columns: Sequence[str | int] | None = None
    demand_kinds: Sequence[str | int] | None = None
    return_kinds: Sequence[str | int] | None = None
    returned_column: str | int | None = None
    keep_subtotals: bool = False
    keep_units: bool = False

    def __post_init__(self) -> None:
        for name, options in _OPTIONS.items():
            if getattr(self, name) not in (None, *options):
                raise self.refusal(name, options)
        for name in ("kind_columns", "demand_kinds", "return_kinds"):
            if isinstance(value := getattr(self, name), str | int):
                object.__setattr__(self, name, (value,))

    def refusal(self, name: str, options: Sequence[object]) -> DemandFileError:
        return DemandFileError(
            FileCode.BAD_CHOICE,
            choice=name,
            value=getattr(self, name),
            options=", ".join(map(repr, options[:20])),
        )

    def column(self, name: str, headers: Sequence[str]) -> int | None:
        """Return the index of a column that was chosen by its heading or its number."""
        chosen = getattr(self, name)
        return None if chosen is None else self._index(name, chosen, headers)

    def columns(self, name: str, headers: Sequence[str]) -> list[int] | None:
        """Return the indexes of the columns in a choice that takes several."""
        chosen = getattr(self, name)
        return (
            None if chosen is None else [self._index(name, c, headers) for c in chosen]
        )

    def _index(self, name: str, chosen: str | int, headers: Sequence[str]) -> int:
        texts = [header.casefold() for header in headers]
        if isinstance(chosen, str) and chosen.strip().casefold() in texts:
            return texts.index(chosen.strip().casefold())
        if str(chosen).isdecimal() and 1 <= int(chosen) <= len(headers):
            return int(chosen) - 1
        raise self.refusal(name, [text or i for i, text in enumerate(headers, 1)])
