"""Spread a budget for stock over buffers, for the least total shortage cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..common.errors import EngineError

Option = tuple[float, float]

# How many partial plans the search keeps, and for how many buffers it looks again.
_MOST_PLANS = 2000
_MOST_REVISITED = 40


@dataclass(frozen=True)
class BudgetPlan:
    """The index of each buffer's chosen option, and the totals.

    If not `within_budget`, even the leanest options cost too much, and they are chosen.
    """

    choices: tuple[int, ...]
    stock_value: float
    shortage_cost: float
    within_budget: bool


def spread_budget(options: Sequence[Sequence[Option]], budget: float) -> BudgetPlan:
    """Choose one (stock value, shortage cost) option for each buffer.

    Money goes first where it saves most, along each buffer's convex hull. The buffers
    nearest to the point where it ran out are then searched together, which for a few
    buffers finds the best plan. What is left goes to any upgrade that fits.

    >>> spread_budget([[(0, 9), (5, 1)], [(0, 4), (5, 0)]], 7).choices
    (1, 0)
    """
    _check(options, budget)
    fronts = [_front(own) for own in options]
    points = [
        [own[i] for i in front] for own, front in zip(options, fronts, strict=True)
    ]
    # Sums of money that differ only by rounding are the same.
    slack = budget + 1e-12 * abs(budget) - math.fsum(own[0][0] for own in points)
    at = [0] * len(points)
    if slack >= 0:
        left, rate = _climb_hulls(points, at, slack)
        if rate:
            _use_up(points, at, _revisit(points, at, left, rate))
    chosen = [own[i] for own, i in zip(points, at, strict=True)]
    return BudgetPlan(
        tuple(front[i] for front, i in zip(fronts, at, strict=True)),
        math.fsum(value for value, _ in chosen),
        math.fsum(cost for _, cost in chosen),
        bool(slack >= 0),
    )


def _check(options: Sequence[Sequence[Option]], budget: float) -> None:
    if not budget >= 0:
        raise EngineError(f"The budget must be 0 or more, not {budget}.")
    for number, own in enumerate(options, 1):
        if not len(own):
            raise EngineError(f"Buffer {number} has no option to choose.")
        if not all(len(pair) == 2 and all(map(math.isfinite, pair)) for pair in own):
            raise EngineError(
                f"Each option of buffer {number} must be two finite numbers: "
                "a stock value and a shortage cost."
            )


def _front(options: Sequence[Option]) -> list[int]:
    """The options that no other beats on both counts, leanest first."""
    front: list[int] = []
    for index in sorted(range(len(options)), key=lambda i: tuple(options[i])):
        if not front or options[index][1] < options[front[-1]][1]:
            front.append(index)
    return front


def _saving_rate(lean: Option, rich: Option) -> float:
    return (lean[1] - rich[1]) / (rich[0] - lean[0])


def _hull(points: list[Option]) -> list[int]:
    hull: list[int] = []
    for index, point in enumerate(points):
        while len(hull) > 1:
            before, last = points[hull[-2]], points[hull[-1]]
            if _saving_rate(before, last) >= _saving_rate(last, point):
                break
            hull.pop()
        hull.append(index)
    return hull


def _climb_hulls(
    points: list[list[Option]], at: list[int], slack: float
) -> tuple[float, float]:
    """Move `at` up. Gives the money left, and the saving rate of the best step that
    did not fit, or 0 if all did."""
    steps = sorted(
        (-_saving_rate(own[start], own[end]), buffer, start, end)
        for buffer, own in enumerate(points)
        for start, end in pairwise(_hull(own))
    )
    refused = 0.0
    for rate, buffer, start, end in steps:
        price = points[buffer][end][0] - points[buffer][start][0]
        if at[buffer] == start and price <= slack:
            at[buffer], slack = end, slack - price
        else:
            refused = refused or -rate
    return slack, refused


def _revisit(
    points: list[list[Option]], at: list[int], slack: float, rate: float
) -> float:
    """Choose again, together, for the buffers with the closest second choice when
    money is worth `rate`. Gives the money left."""

    def regret(buffer: int) -> float:
        scores = [cost + rate * value for value, cost in points[buffer]]
        current = scores.pop(at[buffer])
        return min(scores, default=math.inf) - current

    buffers = sorted(range(len(points)), key=regret)[:_MOST_REVISITED]
    # Each plan is its stock value above the leanest options, and its shortage cost.
    room = slack + sum(points[b][at[b]][0] - points[b][0][0] for b in buffers)
    values, costs, trail = np.zeros(1), np.zeros(1), []
    for buffer in buffers:
        own = np.array(points[buffer], dtype=np.float64)
        values = np.add.outer(values, own[:, 0] - own[0, 0]).ravel()
        costs = np.add.outer(costs, own[:, 1]).ravel()
        kept = np.lexsort((costs, values))
        kept = kept[values[kept] <= room]
        kept = kept[np.diff(np.minimum.accumulate(costs[kept]), prepend=np.inf) < 0]
        if len(kept) > _MOST_PLANS:
            scores = costs[kept] + rate * values[kept]
            # The leanest plan stays, so that one always fits.
            kept = kept[np.union1d(scores.argsort(kind="stable")[:_MOST_PLANS], [0])]
        values, costs = values[kept], costs[kept]
        trail.append(kept)
    if costs[-1] >= sum(points[b][at[b]][1] for b in buffers):
        return slack
    plan = len(costs) - 1
    for buffer, kept in zip(reversed(buffers), reversed(trail), strict=True):
        plan, at[buffer] = divmod(int(kept[plan]), len(points[buffer]))
    return float(room - values[-1])


def _use_up(points: list[list[Option]], at: list[int], slack: float) -> None:
    """Take the upgrades that still fit, largest saving first."""
    upgrades = sorted(
        (own[end][1] - own[at[buffer]][1], buffer, end)
        for buffer, own in enumerate(points)
        for end in range(at[buffer] + 1, len(own))
    )
    for _, buffer, end in upgrades:
        price = points[buffer][end][0] - points[buffer][at[buffer]][0]
        if 0 < price <= slack:
            at[buffer], slack = end, slack - price
