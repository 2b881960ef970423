"""Find the subtotals that look like items: they are neither indented nor called a total.

Such a row is, in every period, the sum of the rows just above it or just below it. Small
figures may add up by chance. So the groups must make up most of the table, and either
their totals look different from their rows, or the figures rule out a chance.
"""

import re
from dataclasses import dataclass

import numpy as np

from ...common.arrays import Floats
from .grid import Ids

# Figures that add up in this many periods need no further evidence.
_ENOUGH_PERIODS = 4
# Totals with fewer binary digits than this, such as 1 and 2, add up by chance too often.
_LEAST_BITS = 5


@dataclass(frozen=True)
class Profile:
    """What is compared of one item.

    Args:
        key: The id of its name in the grid.
        name: Its name.
        details: How many other cells its first row fills, such as a description.
        periods: In how many periods it has a quantity.
        bits: The binary digits of its quantities, added up.
        checksum: A weighted sum of its quantities. That of a total is the sum of its rows'.
        shape: A number that is equal for items whose quantities are in proportion.
    """

    key: int
    name: str
    details: int
    periods: int
    bits: float
    checksum: int
    shape: float


def profiles(
    items: Ids, days: Ids, quantities: Floats, details: Ids, names: list[str]
) -> list[Profile]:
    """Describe the items that have a quantity, in the order of the file.

    `names` has the name of each distinct item, by ascending id.
    """
    keys, firsts, item = np.unique(items, return_index=True, return_inverse=True)
    day = days - days.min()
    span = int(day.max()) + 1
    weights = np.random.default_rng(0).integers(1, 2**31, (2, span))[:, day]
    checksums = np.zeros(len(keys), np.int64)
    np.add.at(checksums, item, np.rint(quantities * 1000).astype(np.int64) * weights[0])
    one, other = (np.bincount(item, quantities * row) for row in weights)
    cells = np.unique((item * span + day)[quantities != 0])
    periods = np.bincount(cells // span, minlength=len(keys))
    bits = np.bincount(item, np.log2(1 + np.abs(quantities)))
    return [
        Profile(
            int(keys[at]),
            names[at],
            int(details[firsts[at]]),
            int(periods[at]),
            float(bits[at]),
            int(checksums[at]),
            round(float(one[at] / other[at]), 9),
        )
        for at in np.argsort(firsts)
        if checksums[at] and other[at]
    ]


def find_subtotals(rows: list[Profile]) -> list[Profile]:
    """Return those of `rows` that sum up their neighbours."""
    below = _closing_totals(rows)
    # A grand total may close a table whose groups begin with their totals.
    above = _closing_totals([row for row in rows[::-1] if row not in below])
    found = max(below | above, _closing_totals(rows[::-1]), key=len)
    return [row for row in rows if row in found]


def _closing_totals(rows: list[Profile]) -> set[Profile]:
    """Return the totals that stand after their groups."""
    parts: list[Profile] = []
    totals: set[Profile] = set()
    running, starts, ends = 0, {0: 0}, {0}
    spans, convincing = [], False
    for row in rows:
        start = starts.get(running - row.checksum, len(parts))
        if len(group := parts[start:]) > 1 and not _is_coded_like(row, group):
            varied = len({one.shape for one in group}) > 1
            apart = _stands_out(row, group) and row.periods > 1
            sure = apart or (varied and row.periods >= _ENOUGH_PERIODS)
            if sure or start in ends or _are_pairs(parts[max(ends) : start]):
                totals.add(row)
                ends.add(len(parts))
                spans.append((start, len(parts)))
                convincing |= apart or varied
                continue
        parts.append(row)
        running += row.checksum
        starts[running] = len(parts)
    grouped = np.zeros(len(parts), bool)
    for start, end in spans:
        grouped[start:end] = True
    # A group of one is a pair of equal rows, between the larger groups.
    edges = np.flatnonzero(np.diff(grouped, prepend=True, append=True))
    for start, end in edges.reshape(-1, 2):
        if _are_pairs(rest := parts[start:end]):
            totals.update(rest[1::2])
            grouped[start:end] = True
    convincing |= len(spans) > 1 and bool(grouped.all())
    convincing &= sum(row.bits for row in totals) >= _LEAST_BITS
    return totals if convincing and grouped.mean() >= 0.5 else set()


def _are_pairs(rows: list[Profile]) -> bool:
    """Tell whether each second row repeats the figures of the one before."""
    return len(rows) % 2 == 0 and all(
        one.checksum == total.checksum and not _is_coded_like(total, [one])
        for one, total in zip(rows[::2], rows[1::2], strict=True)
    )


def _has_digit(row: Profile) -> bool:
    return bool(re.search(r"\d", row.name))


def _stands_out(row: Profile, group: list[Profile]) -> bool:
    """Tell whether a row lacks the code or the details that all of its group have."""
    uncoded = not _has_digit(row) and all(map(_has_digit, group))
    return uncoded or all(row.details < one.details for one in group)


def _is_coded_like(row: Profile, group: list[Profile]) -> bool:
    """Tell whether a row is named as its group is, like "A-3" after "A-1" and "A-2"."""

    def form(one: Profile) -> str:
        return re.sub(r"\b[^\W\d]\b", "a", re.sub(r"\d+", "9", one.name))

    return not _stands_out(row, group) and all(form(row) == form(one) for one in group)
