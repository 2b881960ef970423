"""Read a demand file, and say how it was understood."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .choices import Choices
from .code_pages import Decoded
from .delimited import read_text
from .demand import DemandReader, Reading, summed_rows
from .findings import DemandFileError, FileCode, Finding, Log
from .formats import open_file
from .grid import Grid
from .groups import complete_rows
from .header import find_header
from .kinds import DEMAND
from .layouts import Columns
from .pivots import flatten_pivot
from .scoring import leaders
from .workbooks import Workbook

if TYPE_CHECKING:
    import pandas as pd

# Whether a sheet holds demand is judged by this many of its rows.
_PROBED_ROWS = 200


def inspect_demand(content: bytes, filename: str, **choices: Any) -> Reading:
    """Read what can be read of a file and report the rest, for a preview.

    It takes the arguments of `read_demand`, but raises only if nothing can be read.

    >>> reading = inspect_demand(b"Item,Date,Qty\\nA,2024-01-31,many", "sales.csv")
    >>> reading.problem_count, reading.problems[0].value
    (1, 'many')
    """
    return _read(content, filename, Choices(**choices), Log())


def read_demand(content: bytes, filename: str, **choices: Any) -> pd.DataFrame:
    """Return a file's demand as rows of `item, date, quantity`, summed and sorted.

    Args:
        content: The bytes of the file.
        filename: Its name. The content decides the format.
        choices: The fields of `Choices`, which settle what the file leaves open.

    Raises:
        DemandFileError: It names the first unusable row, or the choice to make.

    >>> rows = read_demand(b"Item,Date,Qty\\nA,2024-01-31,2\\nA,2024-01-31,3", "sales.csv")
    >>> rows.quantity.tolist()
    [5.0]
    """
    chosen, log = Choices(**choices), Log()
    reading = _read(content, filename, chosen, log)
    if log.questions:
        raise _with_likeliest(next(iter(log.questions.values())), reading)
    if reading.problems and (reading.rows.empty or not chosen.skip_unusable):
        first = reading.problems[0]
        raise DemandFileError(first.code, line=first.line, value=first.value)
    if reading.rows.empty:
        raise DemandFileError(FileCode.EMPTY)
    return reading.rows


def _with_likeliest(question: DemandFileError, reading: Reading) -> DemandFileError:
    """Add to a question the answer that a preview would fill in."""
    choice = str(question.values["choice"])
    answer = getattr(reading, choice, None)
    if choice == "demand_kinds":
        answer = [kind.name for kind in reading.kinds if kind.effect == DEMAND]
    if answer:
        question.values["likeliest"] = answer
        question.args = (f"{question} The likeliest is {choice}={answer!r}.",)
    return question


def _read(content: bytes, filename: str, choices: Choices, log: Log) -> Reading:
    opened = open_file(content, choices)
    if isinstance(opened, Workbook):
        sheet = _sheet(opened, choices, log)
        reading = _interpret(opened.grid(sheet), choices, log)
        return replace(reading, sheet=sheet, sheets=opened.sheets)
    reading = _interpret(read_text(opened.text), choices, log, opened)
    if not reading.item_column and not reading.date_column and len(reading.columns) < 2:
        kind = filename.rpartition(".")[2].upper()
        if kind in ("XLS", "XLSX", "ODS"):
            raise DemandFileError(FileCode.DAMAGED, detail=f"not {kind}")
    return replace(reading, encoding=opened.encoding)


def _sheet(book: Workbook, choices: Choices, log: Log) -> str:
    """Return the chosen sheet, or else the only visible one that holds demand."""
    if choices.sheet is not None:
        if choices.sheet not in book.sheets:
            raise choices.refusal("sheet", book.sheets)
        return choices.sheet
    names = [name for name in book.sheets if name not in book.hidden] or [*book.sheets]
    if not names:
        raise DemandFileError(FileCode.EMPTY)
    if len(names) > 1:
        names = leaders(names, lambda name: _sheet_score(book.grid(name, _PROBED_ROWS)))
    if len(names) > 1:
        log.ask("sheet", 1, ", ".join(names))
    return names[0]


def _sheet_score(grid: Grid) -> int:
    """Return 2 for a sheet with demand, 0 for an empty one, and 1 for any other."""
    try:
        return 1 if _interpret(grid, Choices(), Log()).rows.empty else 2
    except DemandFileError as error:
        return int(error.code is not FileCode.EMPTY)


def _interpret(
    grid: Grid, choices: Choices, log: Log, decoded: Decoded | None = None
) -> Reading:
    if not grid.ids.size:
        raise DemandFileError(FileCode.EMPTY)
    grid = flatten_pivot(grid, log)
    table = find_header(grid, choices)
    if table.header_row == len(grid.ids) - 1 == 0:
        raise DemandFileError(FileCode.EMPTY)
    # The first look at the columns keeps its questions apart. They may not remain.
    first_look, unaided = Log(), choices
    if str(choices.item_column).casefold() in (str(len(table.texts) + 1), "heading"):
        unaided = replace(choices, item_column=None)  # That column may yet be added.
    layout = Columns(table, unaided, first_look).layout()
    if completed := complete_rows(table, layout, log):
        table, grid = completed, completed.grid
    if completed or first_look.questions or choices.item_column:
        layout = Columns(table, choices, log).layout()
    grid.report(log, FileCode.TITLE, np.arange(table.header_row))
    blanks = (Finding(line, FileCode.BLANK, "") for line in grid.blank_lines)
    log.skipped.add(blanks, len(grid.blank_lines))
    if layout.dates is not None and layout.quantities:
        reading = DemandReader(table, layout, choices, log).read(decoded)
    else:
        none = np.zeros(0, int)
        units = np.zeros(0, object) if choices.keep_units else None
        reading = Reading(summed_rows(grid, none, none, np.zeros(0), units))
    item, day, quantity = (
        None if column is None else column + 1
        for column in (layout.item, layout.date, layout.quantity)
    )
    return replace(
        reading,
        layout=layout.name,
        header_row=int(grid.lines[table.header_row]) if table.header_row >= 0 else 0,
        columns=tuple(table.texts),
        item_column=item,
        date_column=day,
        quantity_column=quantity,
        returned_column=layout.returned[0] + 1 if layout.returned else None,
        problems=log.problems.first(),
        problem_count=log.problems.count,
        skipped=log.skipped.first(),
        skipped_count=log.skipped.count,
        questions=tuple(log.questions),
    )
