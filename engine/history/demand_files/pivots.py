"""Turn a pivot table with nested labels into a plain table.

Odoo and Excel put all the row labels of a pivot table into its first column, indented by
level, and give each group a row with its subtotal:

    Total              9            Date           Product
      January 2025     9     ->     January 2025   [A] Axe    4
        [A] Axe        4            January 2025   [B] Bolt   5
        [B] Bolt       5

Indentation alone proves nothing, because stray spaces are common. A table counts as
nested only if each group's figure is the sum of the rows below it, or if groups without
figures alternate with dates.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...common.arrays import latest
from .dates import is_plain_date, lacks_year, parse_date, with_year
from .findings import FileCode, Log
from .grid import HEAD_ROWS, Cell, Grid, Ids, Mask, filled_right
from .headings import ITEM_WORD_RANK, rank
from .quantities import amounts, is_number
from .words import CODED, COUNTED, is_total, mentions_total


def flatten_pivot(grid: Grid, log: Log) -> Grid:
    """Return the grid as a plain table if it is a pivot table, and otherwise as it is."""
    if grid.ids.shape[1] < 2:
        return grid
    for top, depths in _outlines(grid):
        is_group = np.append(depths[1:] > depths[:-1], False)
        if not _is_outline(grid, top, depths, is_group):
            continue
        grid.report(log, FileCode.TOTAL, top + np.flatnonzero(is_group))
        rooted = is_total(grid.text(grid.ids[top, 0]))
        labels = _levels(grid.ids[top:, 0], depths)[~is_group, int(rooted) :]
        rows = top + np.flatnonzero(~is_group)
        if rooted and _has_odoo_header(grid, top):
            return _unpivot(grid, top, rows, labels)
        return _with_level_columns(grid, top, rows, labels)
    last = len(grid.ids) - 1
    if 1 < last < HEAD_ROWS and _has_odoo_header(grid, last):
        # All the groups run across, and "Total" is the only row.
        return _unpivot(grid, last, np.array([last]), np.zeros((1, 0), int))
    return grid


def _outlines(grid: Grid) -> list[tuple[int, Ids]]:
    """List the possible outlines: the row of the first group, and the depth of each row."""
    indents = grid.indents
    if indents[:HEAD_ROWS].any():
        top = int((indents > 0).argmax()) - 1
        return [(top, np.unique(indents[top:], return_inverse=True)[1])] * (top > 0)
    # Saved as CSV, an outline has no indents. But dates and other labels still alternate.
    head = [is_plain_date(grid.values[i]) for i in grid.ids[:HEAD_ROWS, 0]]
    if not any(head) or all(head[head.index(True) :]):
        return []
    first, labels = head.index(True), grid.ids[:, 0]
    dated, totals = grid.test(is_plain_date, labels), grid.test(is_total, labels)
    outlines = []
    for top, inner in ((first, ~dated), (first - 1, dated)):
        if top > 1 and totals[top - 1] and is_number(grid.values[grid.ids[top - 1, 1]]):
            outlines.append((top - 1, np.append(0, 1 + inner[top:])))
        elif top > 0:
            outlines.append((top, (inner & ~totals)[top:].astype(int)))
    return outlines


def _is_outline(grid: Grid, top: int, depths: Ids, is_group: Mask) -> bool:
    if not is_group[0] or 2 * np.count_nonzero(~is_group & (depths == 0)) > len(depths):
        return False
    labels, figures = grid.ids[top:, 0], grid.ids[top:, 1:][is_group]
    if grid.test(lambda cell: COUNTED.fullmatch(str(cell)), labels[is_group]).all():
        return False  # This is a grouped list of Odoo, whose rows are complete.
    if figures.any():
        has_own_date = grid.test(is_plain_date, figures).any()
        return not has_own_date and _adds_up(grid, top, depths, is_group)
    dated = grid.test(is_plain_date, labels)
    has_dates = dated[is_group].all() or dated[~is_group & (depths > 0)].all()
    measured = any(rank("quantity", text) for text in grid.texts(top - 1))
    return bool(has_dates and measured)


def _adds_up(grid: Grid, top: int, depths: Ids, is_group: Mask) -> bool:
    """Tell whether, in some column, each group's figure is the sum of its rows."""
    body = grid.ids[top:, 1:]
    values = amounts(grid, body)
    sums = np.cumsum(np.where(is_group[:, None], 0, values), axis=0)
    groups = np.flatnonzero(is_group)
    ends = np.empty(len(groups), int)
    for depth in np.unique(depths[groups]):
        own = depths[groups] == depth
        stops = np.append(np.flatnonzero(depths <= depth), len(depths))
        ends[own] = stops[stops.searchsorted(groups[own], "right")] - 1
    fits = np.isclose(sums[ends] - sums[groups], values[groups], rtol=1e-3)
    return bool((fits.all(axis=0) & values[groups].any(axis=0)).any())


def _levels(labels: Ids, depths: Ids) -> Ids:
    """Return a column for each level, with each row's own label and those above it."""
    levels = [
        np.where(depths >= depth, labels[latest(depths == depth)], 0)
        for depth in range(depths.max() + 1)
    ]
    return np.column_stack(levels)


def _name_levels(grid: Grid, labels: Ids) -> tuple[list[str], Ids]:
    """Give the levels headings. Of several levels of dates, only the finest is kept."""

    def share(test: Callable[[Cell], object], ids: Ids) -> float:
        return float(grid.test(test, ids[ids != 0]).mean()) if ids.any() else 0

    dates, others, year = None, [], None
    for ids in labels.T:
        if year is not None and share(lacks_year, ids) > 0.5:
            dates = grid.join(with_year, year, ids)
        elif share(_is_year, ids) > 0.5:
            year = ids
            dates = ids if dates is None else dates
        elif share(is_plain_date, ids) > 0.5:
            dates = ids
        else:
            others.append(ids)
    coded = [share(lambda cell: CODED.match(str(cell)), ids) for ids in others]
    names = [f"Level {number}" for number in range(1, len(others) + 1)]
    if len(others) == 1 or any(coded):
        names[len(coded) - 1 - int(np.argmax(coded[::-1]))] = "Product"
    elif others:
        # Under categories, each product occurs once. Customers would recur.
        leaves = filled_right(np.column_stack(others))[:, -1]
        paths = np.unique(np.column_stack(others), axis=0)
        if len(paths) == len(np.unique(leaves)):
            names[-1], others[-1] = "Product", leaves
    if dates is not None:
        names, others = ["Date", *names], [dates, *others]
    return names, np.column_stack(others) if others else labels


def _is_year(cell: Cell) -> bool:
    stamp = parse_date(cell)
    return stamp is not None and stamp.period == "year"


def _with_level_columns(grid: Grid, top: int, rows: Ids, labels: Ids) -> Grid:
    """Replace the first column by one for each level, and keep the other columns."""
    closing = grid.test(is_total, grid.ids[rows, 0])
    for at in np.flatnonzero(grid.test(mentions_total, grid.ids[rows, 0])):
        # "January Total" repeats the name of a group. "Total Care Shampoo" does not.
        own, before = grid.text(grid.ids[rows[at], 0]), labels[at - 1]
        closing[at] |= any(i and own != grid.text(i) in own for i in before)
    rows, labels = rows[~closing], labels[~closing]
    names, labels = _name_levels(grid, labels)
    if any(rank("item", text) >= ITEM_WORD_RANK for text in grid.texts(top - 1)[1:]):
        names = [name.replace("Product", "Group") for name in names]
    head = np.zeros((top, len(names)), int)
    head[:, 0] = grid.ids[:top, 0]
    head[-1] = grid.add(names)
    kept = np.concatenate((np.arange(top), rows))
    ids = np.hstack((np.vstack((head, labels)), grid.ids[kept, 1:]))
    return _rebuilt(grid, ids, kept)


def _has_odoo_header(grid: Grid, top: int) -> bool:
    """Tell whether "Total" stands alone over all columns, with a row of measures below."""
    first = grid.ids[0]
    return bool(
        top > 1
        and not grid.ids[:top, 0].any()
        and np.flatnonzero(first).tolist() == [1]
        and is_total(grid.text(first[1]))
        and grid.ids[top - 1, 1:].all()
    )


def _unpivot(grid: Grid, top: int, rows: Ids, labels: Ids) -> Grid:
    """Give each cell of an Odoo pivot table a row, with a column for each measure."""
    measures = grid.ids[top - 1, 1:]
    width = int(np.append(measures[1:] == measures[0], True).argmax()) + 1
    starts = np.arange(1, len(measures) - width + 2, width)
    groups = grid.ids[1 : top - 1, starts].T.copy()
    if groups.size:
        # The columns without any label hold the totals of the rows.
        starts, groups = starts[groups.any(axis=1)], groups[groups.any(axis=1)]
    for index in range(1, len(groups) if groups.size else 0):
        inherited = int((groups[index] != 0).argmax())
        groups[index, :inherited] = groups[index - 1, :inherited]
    cells = grid.ids[rows][:, starts[:, None] + np.arange(width)]
    row, group = np.nonzero(cells.any(axis=2))
    names, labels = _name_levels(grid, np.hstack((labels[row], groups[group])))
    head = np.concatenate((grid.add(names), measures[:width]))
    ids = np.vstack((head, np.hstack((labels, cells[row, group]))))
    return _rebuilt(grid, ids, np.append(top - 1, rows[row]))


def _rebuilt(grid: Grid, ids: Ids, sources: Ids) -> Grid:
    """Return a grid of `ids`, whose rows keep the line numbers of their `sources`."""
    return replace(
        grid,
        ids=ids,
        lines=grid.lines[sources],
        widths=np.full(len(ids), ids.shape[1]),
        indents=np.zeros(len(ids), int),
    )
