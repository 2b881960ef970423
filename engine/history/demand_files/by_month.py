"""Read a plan: a row for each item, and a column for each month.

Unlike a history, a plan is read cell by cell. A blank says nothing and a 0 is a figure, no
rows are added up, and whatever is in doubt is refused.
"""

from dataclasses import dataclass
from datetime import date, timedelta

from .choices import Choices
from .dates import is_mistyped_date, is_plain_date, parse_date
from .delimited import read_text
from .findings import DemandFileError, FileCode
from .formats import open_file
from .grid import HEAD_ROWS, Cell, Grid, text_of
from .quantities import find_decimal, parse_number
from .workbooks import Workbook

# The hidden sheet in which an export keeps the figures that it had.
AS_EXPORTED = "as_exported"


@dataclass(frozen=True)
class PlanRow:
    """A line of the file. `labels` are its cells outside the columns of the months."""

    line: int
    labels: tuple[str, ...]
    figures: dict[date, float]


def read_plan(content: bytes) -> tuple[list[PlanRow], list[PlanRow]]:
    """Return the rows of the first sheet that has months, and those of `AS_EXPORTED`.

    >>> [row], _ = read_plan(b"Code;Jan 2027;Feb 2027;Mar 2027\\n007;1.250,5;;0")
    >>> row.labels, [(month.month, figure) for month, figure in row.figures.items()]
    (('007',), [(1, 1250.5), (3, 0.0)])
    """
    opened = open_file(content, Choices())
    if not isinstance(opened, Workbook):
        return _rows(read_text(opened.text)), []
    for name in opened.sheets:
        if name not in opened.hidden and _header(grid := opened.grid(name))[1]:
            kept = AS_EXPORTED in opened.sheets
            return _rows(grid), _rows(opened.grid(AS_EXPORTED)) if kept else []
    raise DemandFileError(FileCode.EMPTY)


def _month(cell: Cell) -> date | None:
    """Return the month that a heading names, be it by its first or its last day."""
    stamp = parse_date(cell)
    if not stamp or stamp.period not in ("day", "month"):
        return None
    for ahead in (0, 1):
        for day in stamp.days.values():
            if (day + timedelta(ahead)).day == 1:
                return day.replace(day=1)
    return None


def _header(grid: Grid) -> tuple[int, dict[int, date]]:
    """Return the first of the rows with the most months, and its months by column."""
    found: list[tuple[int, dict[int, date]]] = [(0, {})]
    for row, ids in enumerate(grid.ids[:HEAD_ROWS]):
        months = {
            at: m for at, id_ in enumerate(ids) if (m := _month(grid.values[id_]))
        }
        # A title may name a month too, but it stands alone.
        if (ids != 0).sum() > 1:
            found.append((row, months))
    return max(found, key=lambda one: len(one[1]))


def _check_headings(grid: Grid, top: int, months: dict[int, date]) -> None:
    """Refuse a month that comes twice, and a column that is meant for another period."""
    for column, text in enumerate(grid.texts(top)):
        stamp = parse_date(text)
        if column in months:
            wrong = list(months.values()).count(months[column]) > 1
        elif stamp:
            wrong = stamp.period in ("day", "week")
        else:
            wrong = min(months) - 1 <= column <= max(months) + 1
            wrong = wrong and is_mistyped_date(text)
        if wrong:
            line = int(grid.lines[top])
            raise DemandFileError(FileCode.OTHER_PERIOD, line=line, value=text)


def _rows(grid: Grid) -> list[PlanRow]:
    top, months = _header(grid)
    body = [
        row
        for row in range(top + 1, len(grid.ids))
        if (grid.ids[row] != grid.ids[top]).any()
    ]
    cells = [
        (row, column, grid.values[grid.ids[row, column]])
        for row in body
        for column in months
        if grid.ids[row, column]
    ]
    numbers = {cell: parse_number(cell) for _row, _column, cell in cells}
    # A table with a row for each month has dates where the figures should be.
    if not cells or (not numbers[cells[0][2]] and is_plain_date(cells[0][2])):
        raise DemandFileError(FileCode.EMPTY)
    _check_headings(grid, top, months)
    mark, doubt = find_decimal(numbers, (), grid.separator)
    figures: dict[int, dict[date, float]] = {}
    for row, column, cell in cells:
        place = {"line": int(grid.lines[row]), "value": text_of(cell)}
        if grid.separator and grid.ids[row, grid.widths[top] :].any():
            place["value"] = grid.summary(row)
            raise DemandFileError(FileCode.EXTRA_CELLS, **place)
        if cell == doubt:
            asked = {
                "subject": "decimal mark",
                "choice": "decimal",
                "options": ". or ,",
            }
            raise DemandFileError(FileCode.QUESTION, **place, **asked)
        if (figure := numbers[cell].get(mark or ".")) is None:
            raise DemandFileError(FileCode.BAD_QUANTITY, **place)
        figures.setdefault(row, {})[months[column]] = figure
    return [
        PlanRow(
            int(grid.lines[row]),
            tuple(text for at, text in enumerate(grid.texts(row)) if at not in months),
            found,
        )
        for row, found in figures.items()
    ]
