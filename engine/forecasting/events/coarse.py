"""Events that cover only a part of a weekly or monthly figure."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Flags, Floats
from ...history.cleaning.coarse import figure_numbers
from .event import Kind
from .usual import Usual


def onto_event_days(
    daily: Floats, spans: Floats, works: Flags, kinds: Sequence[Kind], hindsight: bool
) -> Floats:
    """Move what a coarse figure sold above or below the usual onto its event days.

    Such a figure arrives divided equally among its days, which would hide most of an
    event's effect. Each figure keeps its total.

    Args:
        daily: The demand of each calendar day. NaN is unknown.
        spans: For each day, the number of days that its figure was recorded over.
        works: Flags for the working days.
        kinds: The events.
        hindsight: Whether later days may tell the usual level.

    >>> daily, during = np.repeat([2.0, 4.0], 7), np.arange(14) == 8
    >>> kind = Kind("Fair", during, np.array([8]), np.array([8]))
    >>> onto_event_days(daily, np.full(14, 7.0), daily > 0, [kind], True)[7:10].round(1)
    array([ 2., 16.,  2.])
    """
    known = works & (daily >= 0) & np.logical_or.accumulate(daily > 0)
    days = np.flatnonzero(known & (spans > 1))
    if not days.size:
        return daily
    during = np.any([kind.during[: len(daily)] for kind in kinds], axis=0)
    figure = figure_numbers(daily[days], spans[days], float(works.mean()))
    share = (np.bincount(figure, during[days]) / np.bincount(figure))[figure]
    ordinary = known & ~during
    ordinary[days[share > 0]] = False
    usual = Usual(np.where(known, daily, np.nan), ordinary, hindsight)
    level, mean = usual.level(days, days), daily[days]
    mixed = (share > 0) & (share < 1) & ~np.isnan(level)
    days, share, level, mean = days[mixed], share[mixed], level[mixed], mean[mixed]
    others = np.minimum(level, mean / (1 - share))
    moved = daily.copy()
    # No day becomes zero, so that the history still begins on the same day.
    in_event = np.maximum((mean - others * (1 - share)) / share, 1e-9 * mean)
    moved[days] = np.where(during[days], in_event, others)
    return moved
