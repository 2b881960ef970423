"""Effects on the days before and after an event, such as a run-up or a dip.

    demand = usual demand * (1 + size * shape)

The shape is flat, or grows toward the event, and lasts up to some weeks. The shape that
fits best is used, but only if the evidence for it is strong: most events have no such
effect, and in a year of holidays nearly every day is close to one.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from ...common.arrays import Flags, Floats, Ints
from .event import Kind
from .usual import Usual

# An effect begins at most this many days before an event.
BEFORE_DAYS = 28
# It ends at most this many days after it.
AFTER_DAYS = 14
# An effect is used if its squared z-score is above this.
_LEAST_EVIDENCE = 12.0
# The same for a second z-score, to which a single day adds at most 1, however large.
_LEAST_DAYS = 7.5
# Once several events were seen, an effect must rest on more than this many of them.
_LEAST_EVENTS = 1.5
# No effect takes demand below this share of the usual.
LEAST_FACTOR = 0.02


class Side(NamedTuple):
    """The days on one side of each event of a kind. Row i belongs to event i.

    Attributes:
        days: Column j is the day that lies j + 1 days away from the event.
        free: Flags for those days that come before the kind's neighbouring event.
    """

    days: Ints
    free: Flags


def sides_of(kind: Kind) -> tuple[Side, Side]:
    """Return the days before, and the days after."""
    before = kind.firsts[:, None] - np.arange(1, BEFORE_DAYS + 1)
    after = kind.lasts[:, None] + np.arange(1, AFTER_DAYS + 1)
    return (
        Side(before, before > np.append(-1, kind.lasts[:-1])[:, None]),
        Side(after, after < np.append(kind.firsts[1:], len(kind.during))[:, None]),
    )


@cache
def _shapes(reach: int) -> Floats:
    """Return a row for each flat shape and each slope, by distance from the event."""
    share = np.arange(reach) / np.arange(1, reach + 1)[:, None]
    return np.vstack([share < 1, np.maximum(1 - share[2:], 0)])


def learn_side(side: Side, levels: Floats, usual: Usual) -> Floats:
    """Return the factors by distance from the event, with one row for each event.

    Without hindsight, an event's row is learned from the events before it.

    Args:
        side: The days to judge.
        levels: The usual level around each event.
        usual: The history.
    """
    days = np.minimum(np.maximum(side.days, 0), len(usual.demand) - 1)
    seen = side.free & (days == side.days) & usual.ordinary[days]
    seen &= ~np.isnan(levels)[:, None]
    expected = np.where(seen, levels[:, None] * usual.weekday[days], 0)
    errors = np.where(seen, usual.demand[days] - expected, 0)
    shapes = _shapes(days.shape[1])
    squares = np.square(shapes).T
    excess, size = errors @ shapes.T, expected @ squares
    noise = (expected * usual.dispersion[days]) @ squares
    table = np.array(
        [excess, size, noise, np.square(errors) @ squares, np.square(excess), size > 0]
    )
    if usual.hindsight:
        sums = table.sum(axis=1, keepdims=True)
    else:
        sums = np.zeros(table.shape)
        table[:, :-1].cumsum(axis=1, out=sums[:, 1:])
    best = (np.square(sums[0]) / np.maximum(sums[1], 1e-200)).argmax(axis=1)
    excess, size, noise, by_day, by_event, events = sums[:, np.arange(len(best)), best]
    square = np.square(excess)
    clear = (square > _LEAST_EVIDENCE * noise) & (square > _LEAST_DAYS * by_day)
    clear &= (events < 2) | (square > _LEAST_EVENTS * by_event)
    change = np.divide(excess, size, out=np.zeros(len(best)), where=clear)
    factors = np.maximum(1 + change[:, None] * shapes[best], LEAST_FACTOR)
    return np.broadcast_to(factors, days.shape)
