"""Join imported totals by day, week or month with the daily demand from stock moves.

All arrays have one value for each calendar day, and end yesterday. A day is given as
its index in them. The *span* of a day is the number of days that its figure was
recorded over: 1 for a daily figure, and 7 for a part of a weekly total.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Flags, Floats, Ints, latest, running_total
from ..common.ragged import Ragged

# A gap is unknown demand if the item's other gaps give it a lower probability than this.
_UNLIKELY = 0.01
# In a daily file, a gap of up to this many days is never unknown: it may be a holiday.
_SHORT_GAP_DAYS = 14
# A gap under this share of a period is an unfinished period, and not just a short month.
_NEARLY_WHOLE = 0.9
_YEAR = 365


@dataclass(frozen=True, eq=False)
class Layer:
    """The rows that one import holds for one item.

    Args:
        first: The first day of each row.
        end: The day after the last day of each row.
        quantity: The total demand of each row, in units.
        file_end: The day after the last day that the file has for any item.
        file_wins: Whether the file replaces stock moves on days that both cover.
        gaps: What a period without a row means: "zero", "unknown", or "auto" to decide
            from the item's pattern.
        lists_sales: Whether the file lists single sales. A day between two of its rows
            then had no demand, whatever an earlier import says.
    """

    first: Ints
    end: Ints
    quantity: Floats
    file_end: int
    file_wins: bool = False
    gaps: str = "auto"
    lists_sales: bool = False


def join(
    moves: Floats,
    sources: Sequence[Sequence[Layer]],
    works: Flags,
    moves_from: int,
) -> tuple[Floats, Ints]:
    """Return the demand of each day in units, NaN if unknown, and the span of each day.

    Args:
        moves: The demand of each day according to stock moves, in units.
        sources: The imports of each source, oldest first. Sources, such as two bins, are
            added up. Within a source, a later layer replaces an earlier one.
        works: Flags for the working days. A row's total is divided equally among them.
        moves_from: The first day on which `moves` is complete. It says nothing about
            earlier days.

    >>> layer = Layer(np.array([0]), np.array([2]), np.array([10.0]), file_end=2)
    >>> daily, spans = join(np.array([0.0, 0.0, 3.0]), [[layer]], np.ones(3, bool), 2)
    >>> daily.tolist(), spans.tolist()
    ([5.0, 5.0, 3.0], [2, 2, 1])
    """
    sold = bool((moves > 0).any())
    merged = [_merge_layers(layers, works, moves_from, sold) for layers in sources]
    figures = np.array([figures for figures, _spans in merged])
    spans = np.max([spans for _figures, spans in merged], axis=0)
    blank = np.isnan(figures).all(axis=0)
    begin = min(int(layer.first.min()) for layers in sources for layer in layers)
    daily = np.where(blank, moves, np.nansum(figures, axis=0))
    daily[begin:moves_from][blank[begin:moves_from]] = np.nan
    return daily, np.where(blank, 1, spans)


def _merge_layers(
    layers: Sequence[Layer], works: Flags, moves_from: int, sold: bool
) -> tuple[Floats, Ints]:
    """Return one source's demand and span for each day. NaN marks days it does not cover."""
    figures = np.full(len(works), np.nan)
    spans = np.zeros(len(works), np.int64)
    for layer in layers:
        own, own_spans = _allocate(layer, works)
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
            # Neither the rest of the file nor Odoo has this item, so it stopped selling.
            unknown[end : layer.file_end] = False
    spans = _carry_forward(spans)
    early = figures[:moves_from]
    early[np.isnan(early) & ~unknown & (spans[:moves_from] > 0)] = 0
    return figures, np.where(np.isnan(figures), 1, np.maximum(spans, 1))


def _allocate(layer: Layer, works: Flags) -> tuple[Floats, Ints]:
    """Divide each row equally among its working days, or among all its days if it has none.

    Return the demand and the span of each day. The demand is NaN on days that the layer
    does not cover, and the span is 0 on days without a row.
    """
    lengths = layer.end - layer.first
    rows = Ragged(lengths)
    row, days = rows.owner, rows.broadcast(layer.first) + rows.position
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
    """Give each day without a row the span of the last row before it."""
    return spans[latest(spans > 0)]


def _unlikely_gaps(spans: Ints, works: Flags, files_end: int = 0) -> Flags:
    """Flag the days of gaps that are too long to be periods without demand.

    Suppose that the item's `n` other intervals between rows hold `t` empty periods in
    all. A gap of `g` periods then has the probability `(t / (t + g)) ** n`.

    A gap at the very end is judged more strictly, because nobody may have kept records
    after `files_end`. It is flagged if it is the longest gap, or an unfinished period.
    A gap that recurs one year earlier or later is an off season, and is never flagged.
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
    intervals = max(round(float((1 / spans[listed]).sum())) - 1, 1)
    others = length.sum() - length + 1
    probability = intervals * (others / (others + length)) ** (intervals - 1)
    long = (before[first] > 1) | (end - first > _SHORT_GAP_DAYS)
    unlikely = long & (probability < _UNLIKELY)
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
