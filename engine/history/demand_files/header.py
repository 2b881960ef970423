"""Find the header of a table, and whether the dates run down or across."""

import re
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


def holds_dates(cells: list[Cell], named: bool = False) -> bool:
    """Tell whether most cells are dates. If the column is `named` so, 45292 is one too."""
    test = parse_date if named else is_plain_date
    return bool(cells) and 2 * sum(bool(test(cell)) for cell in cells) >= len(cells)


def holds_numbers(cells: list[Cell]) -> bool:
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def find_header(grid: Grid, choices: Choices) -> Table:
    rows = list(range(min(len(grid.ids), HEAD_ROWS)))
    if choices.header_row == 0:
        return Table(grid, -1, [""] * grid.ids.shape[1])
    if choices.header_row is not None:
        rows = np.flatnonzero(grid.lines == choices.header_row).tolist()
        if not rows:
            raise choices.refusal("header_row", grid.lines[:10].tolist())
        upper = rows[0] - 1
        if upper >= 0 and _names_dates(grid, upper):
            joined = _with_second_row(Table(grid, upper, grid.texts(upper)))
            if joined.header_row > upper:
                return joined
    texts = {row: grid.texts(row) for row in rows}

    def fullest(among: list[int]) -> Table:
        row = max(among, key=lambda r: (roles(texts[r]), sum(map(bool, texts[r])), -r))
        return Table(grid, row, texts[row])

    periods: dict[int, list[str]] = {}
    if choices.layout in (None, "periods_across"):
        periods = {row: _periods(grid, row) for row in rows}
    counts = {row: _count_periods(grid, row, found) for row, found in periods.items()}
    best = max(rows, key=lambda row: counts.get(row, 0))
    across = Table(grid, best, texts[best], periods.get(best))
    if choices.layout == "periods_across":
        return across
    named = [r for r in rows if counts.get(r, 0) < 2 and _names_dates(grid, r)]
    if counts.get(best, 0) > 1:  # A pivot table says "date" above its periods.
        width = np.count_nonzero(grid.ids[best])
        named = [r for r in named if r > best or np.count_nonzero(grid.ids[r]) >= width]
    if named:
        return _with_second_row(fullest(named))
    if counts.get(best, 0) > 1:
        return across
    first = _first_dated_row(grid)
    if first is None and counts.get(best):
        return across
    if first is None or choices.header_row:
        return fullest(rows)
    above = [row for row in rows[:first] if sum(map(bool, texts[row])) > 1]
    above = above or [row for row in rows[:first] if not texts[row][0]]
    return fullest(above) if above else Table(grid, -1, [""] * grid.ids.shape[1])


def _with_second_row(table: Table) -> Table:
    """Join a header such as "Outwards" with a row such as "Quantity, Value" below it."""
    grid = table.grid
    if table.top >= len(grid.ids):
        return table
    below = grid.texts(table.top)
    if not any(map(is_quantity, below)) or any(map(is_number, below)):
        return table
    above = [grid.text(i) for i in filled_right(grid.ids[table.header_row])]
    texts = [
        f"{upper} {lower}".strip() if lower else own
        for own, upper, lower in zip(table.headings, above, below, strict=True)
    ]
    return Table(grid, table.top, texts)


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
