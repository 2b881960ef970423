"""What can be wrong with a file, as codes with values that a caller can translate."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice

from ...common.errors import EngineError

# Only this many problems, and this many skipped rows, are listed. All are counted.
MAX_FINDINGS = 100


class FileCode(StrEnum):
    """Why a file or a row is not used. `MESSAGES` shows the values that each code has.

    >>> FileCode.BAD_DATE == "bad_date"
    True
    """

    # The file cannot be read at all.
    EMPTY = "empty"
    WRONG_FORMAT = "wrong_format"
    DAMAGED = "damaged"
    TOO_LARGE = "too_large"
    TOO_MANY_ROWS = "too_many_rows"
    TOO_MANY_CELLS = "too_many_cells"
    BAD_CHOICE = "bad_choice"
    NOT_INSTALLED = "not_installed"
    # A choice must be made.
    QUESTION = "question"
    # A row or cell cannot be used.
    NO_ITEM = "no_item"
    BAD_DATE = "bad_date"
    BAD_QUANTITY = "bad_quantity"
    OTHER_PERIOD = "other_period"
    EXTRA_CELLS = "extra_cells"
    OTHER_UNIT = "other_unit"
    # Left out on purpose.
    TITLE = "title"
    TOTAL = "total"
    BLANK = "blank"
    NOTE = "note"
    OTHER_COLUMN = "other_column"
    OTHER_KIND = "other_kind"


_ON_PURPOSE = {
    FileCode.TITLE,
    FileCode.TOTAL,
    FileCode.BLANK,
    FileCode.NOTE,
    FileCode.OTHER_COLUMN,
    FileCode.OTHER_KIND,
}
_SKIP = " Correct it, or pass skip_unusable=True to leave it out."
MESSAGES = {
    FileCode.EMPTY: "The file has no rows of demand.",
    FileCode.WRONG_FORMAT: "This kind of file ({kind}) cannot be read. Save the table "
    "as XLSX or CSV, without a password.",
    FileCode.DAMAGED: "The file is damaged ({detail}). Save it again as XLSX or CSV.",
    FileCode.TOO_LARGE: "The file holds more than {limit:,} MB. Split it.",
    FileCode.TOO_MANY_ROWS: "The file has more than {limit:,} rows. Split it.",
    FileCode.TOO_MANY_CELLS: "The file has more than {limit:,} cells. Split it, or "
    "remove the columns that are not needed.",
    FileCode.BAD_CHOICE: "{choice}={value!r} does not fit this file. Use {options}.",
    FileCode.NOT_INSTALLED: "Reading {kind} needs the Python package {package}. Install "
    "it, or save the table as XLSX or CSV.",
    FileCode.QUESTION: "Line {line}: {value!r} does not tell the {subject}. Pass "
    "{choice}: {options}.",
    FileCode.NO_ITEM: "Line {line}: {value!r} has no item." + _SKIP,
    FileCode.BAD_DATE: "Line {line}: {value!r} is not a date like 2024-01-31." + _SKIP,
    FileCode.BAD_QUANTITY: "Line {line}: {value!r} is not a quantity." + _SKIP,
    FileCode.OTHER_PERIOD: "Line {line}: {value!r} does not fit the periods of "
    "the rest of the table." + _SKIP,
    FileCode.EXTRA_CELLS: "Line {line}: {value!r} stands beyond the last column, as "
    "when a cell holds the separator without quotes." + _SKIP,
    FileCode.OTHER_UNIT: "Line {line}: {value!r} is not in the unit that the other rows "
    "of this item have." + _SKIP,
    FileCode.OTHER_KIND: "Line {line}: {value!r} is a kind of row that does not count.",
    FileCode.TITLE: "Line {line}: {value!r} is a title or a header.",
    FileCode.TOTAL: "Line {line}: {value!r} is a total.",
    FileCode.BLANK: "Line {line} is blank.",
    FileCode.NOTE: "Line {line}: {value!r} has no quantity.",
    FileCode.OTHER_COLUMN: "Line {line}: the column {value!r} is not used.",
}


@dataclass(frozen=True)
class Finding:
    """A row, a column or a cell that is not used.

    Args:
        line: Its line in the file, counted from 1.
        code: The reason.
        value: What the file has there.
        column: Its column, counted from 1. None for a whole row.

    >>> Finding(7, FileCode.BAD_QUANTITY, "many", column=3).value
    'many'
    """

    line: int
    code: FileCode
    value: str
    column: int | None = None


class DemandFileError(EngineError):
    """A file was refused. `code` says why, and `values` holds the parts of the message.

    >>> str(DemandFileError(FileCode.TOO_LARGE, limit=50))
    'The file holds more than 50 MB. Split it.'
    """

    def __init__(self, code: FileCode, **values: object) -> None:
        super().__init__(MESSAGES[code].format(**values))
        self.code = code
        self.values = values


@dataclass
class Findings:
    """The first findings of each sort, and how many there are in all."""

    kept: list[Finding] = field(default_factory=list)
    count: int = 0

    def add(self, findings: Iterable[Finding], count: int = 1) -> None:
        self.kept += islice(findings, MAX_FINDINGS)
        self.count += count

    def first(self) -> tuple[Finding, ...]:
        ordered = sorted(self.kept, key=lambda found: (found.line, found.column or 0))
        return tuple(ordered[:MAX_FINDINGS])


_COLUMN = "its header or its number"
_QUESTIONS = {
    "sheet": ("sheet to read", "one of these names"),
    "encoding": ("code page", "a name such as 'cp1252', or save the file as UTF-8"),
    "layout": ("layout", "'long', 'periods_across' or 'items_across'"),
    "item_column": ("column of items", _COLUMN),
    "date_column": ("column of dates", _COLUMN),
    "quantity_column": ("column of quantities", _COLUMN),
    "period": ("length of the periods", "'month' or 'quarter'"),
    "date_order": ("order of day and month", "'dmy', 'mdy' or 'ymd'"),
    "demand_kinds": (
        "kinds of row that are demand",
        "a list of these kinds, and return_kinds for those that are returns",
    ),
    "decimal": ("decimal mark", "'.' or ','"),
}


@dataclass
class Log:
    """What one reading could not use, left out, and has to ask."""

    problems: Findings = field(default_factory=Findings)
    skipped: Findings = field(default_factory=Findings)
    questions: dict[str, DemandFileError] = field(default_factory=dict)

    def of(self, code: FileCode) -> Findings:
        """Return the list that findings with this code belong in."""
        return self.skipped if code in _ON_PURPOSE else self.problems

    def ask(self, choice: str, line: int, value: str) -> None:
        subject, options = _QUESTIONS[choice]
        self.questions[choice] = DemandFileError(
            FileCode.QUESTION,
            choice=choice,
            line=int(line),
            value=value,
            subject=subject,
            options=options,
        )
