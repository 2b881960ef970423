"""What all kinds of workbook have in common."""

import warnings
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from . import limits
from .findings import DemandFileError, FileCode
from .grid import Cell, Grid, build_grid

# The number of a row in its sheet, and its cells.
Row = tuple[int, list[Cell]]


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Report whatever a parser raises as damage to the file."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (DemandFileError, MemoryError, ImportError):
        raise
    except Exception as error:
        raise DemandFileError(FileCode.DAMAGED, detail=str(error)[:200]) from error


@dataclass(frozen=True)
class Workbook:
    """A file with named sheets, some of which may be hidden.

    `rows` reads a sheet. It gives dates as ISO text, and an indented label with spaces
    in front.
    """

    sheets: tuple[str, ...]
    rows: Callable[[str], Iterable[Row]]
    hidden: Container[str] = ()

    def grid(self, name: str, most_rows: int | None = None) -> Grid:
        with reporting_damage():
            return build_grid(islice(_within_limits(self.rows(name)), most_rows))


def _within_limits(rows: Iterable[Row]) -> Iterator[Row]:
    total = 0
    for line, cells in rows:
        total += len(cells)
        limits.check_table(line, total)
        while cells and cells[-1] == "":
            cells.pop()
        yield line, cells


def number_cell(value: float, number_format: str) -> Cell:
    """Return a number, or a code as text if its format gives it leading zeros.

    >>> number_cell(7, "000"), number_cell(7, "0.00")
    ('007', 7.0)
    """
    padded = number_format.startswith("00") and not number_format.strip("0")
    if padded and value == int(value):
        return f"{int(value):0{len(number_format)}}"
    return float(value)
