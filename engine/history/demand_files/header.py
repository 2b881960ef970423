"""Find the header of a table, and whether the dates run down or across."""

import re
from enum import IntEnum
from itertools import pairwise

import numpy as np

from .choices import Choices
from .dates import is_plain_date, lacks_year, parse_date, with_year
from .grid import HEAD_ROWS, Cell, Grid, filled_right, text_of
from .headings import is_quantity, rank, roles
from .quantities import is_number
from .table import Table

# The numbers of days that can lie between one period and the next.
_CALENDAR_STEPS = (1, 3, 7, 28, 29, 30, 31, 90, 91, 92, 365, 366)


class _Sign(IntEnum):
    """What marks a row as the header, from the weakest sign to the strongest."""

    NONE = 0
    BLANK_CORNER = 1
    ABOVE_DATA = 2
    ONE_PERIOD = 3
    PERIODS = 4
    WORD_FOR_DATE = 5


def holds_dates(cells: list[Cell], named: bool = False) -> bool:
    """Tell whether most cells are dates. If the column is `named` so, 45292 is one too."""
    test = parse_date if named else is_plain_date
    return bool(cells) and 2 * sum(bool(test(cell)) for cell in cells) >= len(cells)


def holds_numbers(cells: list[Cell]) -> bool:
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def find_header(grid: Grid, choices: Choices) -> Table:
    """Return the table under the chosen header, or else under the likeliest one."""
    headless = Table(grid, -1, [""] * grid.ids.shape[1])
    if choices.header_row == 0:
        return headless
    rows = list(range(min(len(grid.ids), HEAD_ROWS)))
    if choices.header_row is not None:
        rows = np.flatnonzero(grid.lines == choices.header_row).tolist()
        if not rows:
            raise choices.refusal("header_row", grid.lines[:10].tolist())
        upper = rows[0] - 1
        if upper >= 0 and _names_dates(grid, upper):
            joined = _with_second_row(grid, upper)
            if joined.header_row > upper:
                return joined
    may_run_across = choices.layout in (None, "periods_across")
    periods = {row: _periods(grid, row) if may_run_across else [] for row in rows}
    counts = {row: _count_periods(grid, row, periods[row]) for row in rows}
    most = max(rows, key=counts.__getitem__)
    first_data = _first_dated_row(grid)

    def score(row: int) -> tuple[_Sign, int, int]:
        texts = grid.texts(row)
        filled, width = sum(map(bool, texts)), np.count_nonzero(grid.ids[row])
        if counts[row] > 1 or choices.layout == "periods_across":
            return _Sign.PERIODS, counts[row], 0
        # A pivot table says "date" above its periods.
        caption = (
            counts[most] > 1 and row < most and width < np.count_nonzero(grid.ids[most])
        )
        if not caption and _names_dates(grid, row):
            return _Sign.WORD_FOR_DATE, roles(texts), filled
        if counts[row] and first_data is None:
            return _Sign.ONE_PERIOD, 0, 0
        if (
            first_data is None
            or choices.header_row
            or (row < first_data and filled > 1)
        ):
            return _Sign.ABOVE_DATA, roles(texts), filled
        corner = row < first_data and not texts[0]
        return _Sign.BLANK_CORNER if corner else _Sign.NONE, roles(texts), filled

    row = max(rows, key=score)
    sign = score(row)[0]
    if sign is _Sign.WORD_FOR_DATE:
        return _with_second_row(grid, row)
    across = periods[row] if sign in (_Sign.PERIODS, _Sign.ONE_PERIOD) else None
    return Table(grid, row, grid.texts(row), across) if sign else headless


def _with_second_row(grid: Grid, row: int) -> Table:
    """Join a header such as "Outwards" with a row such as "Quantity, Value" below it."""
    below = grid.texts(row + 1) if row + 1 < len(grid.ids) else []
    if not any(map(is_quantity, below)) or any(map(is_number, below)):
        return Table(grid, row, grid.texts(row))
    above = [grid.text(i) for i in filled_right(grid.ids[row])]
    texts = [
        f"{upper} {lower}".strip() if lower else own
        for own, upper, lower in zip(grid.texts(row), above, below, strict=True)
    ]
    return Table(grid, row + 1, texts)


def _names_dates(grid: Grid, row: int) -> bool:
    """Whether the row has a word for "date" with dates below it."""
    texts = grid.texts(row)
    if sum(map(bool, texts)) < 2 or any(map(is_plain_date, texts)):
        return False
    return roles(texts) == 3 or any(
        rank("date", text) and holds_dates(grid.sample(row + 1, column), named=True)
        for column, text in enumerate(texts)
    )


def _first_dated_row(grid: Grid) -> int | None:
    for row, ids in enumerate(grid.ids[: HEAD_ROWS + 1]):
        cells = [grid.values[i] for i in ids]
        if any(map(is_number, cells)) and any(
            is_plain_date(cell) and holds_dates(grid.sample(row, column))
            for column, cell in enumerate(cells)
        ):
            return row
    return None


def _periods(grid: Grid, row: int) -> list[str]:
    """Return the row's texts, adding to each period the year that stands above it."""
    texts = grid.texts(row)
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 3]
    counted = len(numbers) > 5 and all(b == a % 12 + 1 for a, b in pairwise(numbers))
    parts = [lacks_year(text) or (counted and text.isdecimal()) for text in texts]
    for above in range(row - 1, max(row - 4, -1), -1) if any(parts) else ():
        if counted and any(map(lacks_year, grid.texts(above))):
            break
        years = [_year_in(grid.values[i]) for i in filled_right(grid.ids[above])]
        whole = [
            with_year(year, text) if part else text
            for year, text, part in zip(years, texts, parts, strict=True)
        ]
        stamps = [parse_date(w) for w, t in zip(whole, texts, strict=True) if w != t]
        found = [stamp for stamp in stamps if stamp]
        # Among months, quarters are totals.
        days = [
            s.days[""] for s in [s for s in found if s.period != "quarter"] or found
        ]
        # If July to June stand under one year, it is unclear which half is in it.
        wraps = any(a.year == b.year and a > b for a, b in pairwise(days))
        # The numbers 1, 2, 3, each under its own year, are quantities and not months.
        yearly = counted and len(days) == len({day.year for day in days})
        if days and not wraps and not yearly:
            return whole
    return texts


def _year_in(cell: Cell) -> str:
    match = re.fullmatch(r"\D*((?:19|20)\d\d)\D*", text_of(cell))
    return match[1] if match else ""


def _count_periods(grid: Grid, row: int, texts: list[str]) -> int:
    """How many distinct periods the row names, above columns that are not of dates."""
    below = grid.ids[row + 1 : row + 6]
    if not below.size:
        return 0
    plain, numeric = set(), []
    for column, text in enumerate(texts):
        stamp = parse_date(text)
        if stamp and stamp.numeric:
            numeric.append(stamp)
        elif stamp or lacks_year(text):
            cells = [grid.values[i] for i in below[:, column] if i]
            if holds_dates(cells):
                return 0
            plain.add(text)
    # Numbers count as periods only if they follow a calendar, as quantities rarely do.
    days = [stamp.days[""] for stamp in numeric]
    steps = [abs((b - a).days) for a, b in pairwise(days)]
    regular = sum(step in _CALENDAR_STEPS for step in steps)
    numbers = sum(map(is_number, texts))
    fitting = 2 * regular > len(steps) or (bool(plain) and not steps)
    if fitting and numbers <= len(days) + 1:
        return len(plain) + len(set(days))
    if numbers > len(days) + 1 or (numbers > len(days) and len(plain) < 3):
        return 0
    return len(plain)
