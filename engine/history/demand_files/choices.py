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
    """None lets the file decide. A `header_row` of 0 says that there is no header."""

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

    def __post_init__(self) -> None:
        for name, options in _OPTIONS.items():
            if getattr(self, name) not in (None, *options):
                raise self.refusal(name, options)

    def refusal(self, name: str, options: Sequence[object]) -> DemandFileError:
        return DemandFileError(
            FileCode.BAD_CHOICE,
            choice=name,
            value=getattr(self, name),
            options=", ".join(map(repr, options[:20])),
        )

    def column(self, name: str, headers: Sequence[str]) -> int | None:
        """The index of the column that was chosen by its header or its number."""
        chosen = getattr(self, name)
        if chosen is None:
            return None
        texts = [header.casefold() for header in headers]
        if isinstance(chosen, str) and chosen.strip().casefold() in texts:
            return texts.index(chosen.strip().casefold())
        if str(chosen).isdecimal() and 1 <= int(chosen) <= len(headers):
            return int(chosen) - 1
        raise self.refusal(name, [text or i for i, text in enumerate(headers, 1)])
