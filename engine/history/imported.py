"""Imported totals by day, week or month, joined with the daily demand of stock moves.

Every array has one value for each calendar day of one axis, which ends yesterday.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Flags, Floats, Ints, latest, running_total
from ..common.ragged import Ragged

# A gap is unknown if the item's other gaps give it less than this chance.
_UNLIKELY = 0.01
# A file by day has no row for a day without sales, nor for a works holiday.
_SHORT_GAP_DAYS = 14
# Less than a period, whatever the lengths of the months.
_NEARLY_WHOLE = 0.9
_YEAR = 365


@dataclass(frozen=True, eq=False)
class Layer:
    """One import's rows for an item. Row `i` is the days from `first[i]` to `end[i]`."""

    first: Ints
    end: Ints
    quantity: Floats
    file_end: int  # the day after the file's last, whichever item that was
    file_wins: bool = False  # over stock moves
    gaps: str = "auto"  # or "zero", or "unknown"
    lists_sales: bool = False  # a day between two rows is a day without demand


def join(
    moves: Floats,
    sources: Sequence[Sequence[Layer]],
    works: Flags,
    moves_from: int,
) -> tuple[Floats, Ints]:
    """The demand of each day, and over how many days its figure was recorded.

    `sources`, such as two bins, add up. Within one, a later layer replaces an earlier.
    `moves` are complete from day `moves_from`, and say nothing of the days before.
    """
    sold = bool((moves > 0).any())
    stacks = [_stack(layers, works, moves_from, sold) for layers in sources]
    figures = np.array([figures for figures, _spans in stacks])
    spans = np.max([spans for _figures, spans in stacks], axis=0)
    blank = np.isnan(figures).all(axis=0)
    begin = min(int(layer.first.min()) for layers in sources for layer in layers)
    daily = np.where(blank, moves, np.nansum(figures, axis=0))
    daily[begin:moves_from][blank[begin:moves_from]] = np.nan
    return daily, np.where(blank, 1, spans)


def _stack(
    layers: Sequence[Layer], works: Flags, moves_from: int, sold: bool
) -> tuple[Floats, Ints]:
    """One source's figures and spans; NaN where it has none that count."""
    figures = np.full(len(works), np.nan)
    spans = np.zeros(len(works), np.int64)
    for layer in layers:
        own, own_spans = _spread(layer, works)
        covered = ~np.isnan(own)
        if not layer.file_wins:
            own[moves_from:], own_spans[moves_from:] = np.nan, 0
        figures[covered], spans[covered] = own[covered], own_spans[covered]

    files_end = max(layer.file_end for layer in layers)
    unknown = _unlikely_gaps(spans[:moves_from], works[:moves_from], files_end)
    for layer in layers:
        begin, end = layer.first.min(), layer.end.max()
        if layer.gaps == "unknown":
            unknown[begin:] = True
        elif layer.gaps == "zero":
            unknown[begin : layer.file_end] = False
        elif not sold:
            # The file goes on without this item, and so does Odoo: it stopped selling.
            unknown[end : layer.file_end] = False
    spans = _carry_forward(spans)
    early = figures[:moves_from]
    early[np.isnan(early) & ~unknown & (spans[:moves_from] > 0)] = 0
    return figures, np.where(np.isnan(figures), 1, np.maximum(spans, 1))


def _spread(layer: Layer, works: Flags) -> tuple[Floats, Ints]:
    """Each row evenly on its working days, or on all its days if none is worked.

    Figures are NaN on the days that the layer does not cover, spans 0 without a row.
    """
    lengths = layer.end - layer.first
    runs = Ragged(lengths)
    row, days = runs.owner, runs.broadcast(layer.first) + runs.position
    weights = works.take(days, mode="clip").astype(float)
    weights[np.bincount(row, weights)[row] == 0] = 1
    shares = layer.quantity[row] * weights / np.bincount(row, weights)[row]
    past = days < len(works)
    spans = np.zeros(len(works), np.int64)
    spans[days[past]] = lengths[row][past]
    totals = np.bincount(days[past], shares[past], len(works))
    covered = spans > 0
    if layer.lists_sales and layer.gaps != "unknown":
        own = slice(layer.first.min(), layer.end.max())
        covered[own] = layer.gaps == "zero" or ~_unlikely_gaps(spans[own], works[own])
    return np.where(covered, totals, np.nan), spans


def _carry_forward(spans: Ints) -> Ints:
    """A day without a row takes the span of the last row before it."""
    return spans[latest(spans > 0)]


def _unlikely_gaps(spans: Ints, works: Flags, files_end: int = 0) -> Flags:
    """The days of those gaps after the first row that the item's pattern rules out.

    If `n` other waits for a row took `t` empty periods in all, one of `g` has the
    chance `(t / (t + g)) ** n`. Nobody may have kept count from `files_end` on, so
    there a gap need only be the longest, or an unfinished period. One that recurs a
    year apart is an off season.
    """
    unknown = np.zeros(len(spans), bool)
    listed = spans > 0
    if not listed.any():
        return unknown
    before = _carry_forward(spans)
    empty = ~listed & (before > 0)
    edges = np.flatnonzero(np.diff(empty, prepend=False, append=False))
    first, end = edges[::2], edges[1::2]
    periods = running_total(np.where(before > 1, 1 / np.maximum(before, 1), works))
    length = periods[end] - periods[first]
    waits = max(round(float((1 / spans[listed]).sum())) - 1, 1)
    others = length.sum() - length + 1
    chance = waits * (others / (others + length)) ** (waits - 1)
    long = (before[first] > 1) | (end - first > _SHORT_GAP_DAYS)
    unlikely = long & (chance < _UNLIKELY)
    if empty[-1] and not unlikely[-1]:
        usual = length[:-1][~unlikely[:-1]].max(initial=0)
        unlikely[-1] = length[-1] > usual or length[-1] < _NEARLY_WHOLE
        first[-1] = min(max(first[-1], files_end), end[-1])
    for begin, stop in zip(first[unlikely], end[unlikely], strict=True):
        years = (empty[max(begin + n, 0) : max(stop + n, 0)] for n in (-_YEAR, _YEAR))
        recurs = stop - begin < _YEAR and any(
            year.sum() > (stop - begin) / 2 for year in years
        )
        unknown[begin:stop] = not recurs
    return unknown
