"""Allocate a stock budget to buffers, so that the total shortage cost is least."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..common.errors import EngineError, Refusal

# One way to size a buffer: its stock value and its shortage cost.
Option = tuple[float, float]

# The joint search keeps at most this many partial plans.
_MOST_PLANS = 2000
# The joint search covers at most this many buffers.
_MOST_REVISITED = 40


@dataclass(frozen=True)
class BudgetPlan:
    """The result of `spread_budget`.

    Args:
        choices: For each buffer, the index of its chosen option.
        stock_value: The total stock value of those options, in money.
        shortage_cost: Their total shortage cost, in money.
        within_budget: False if even the options with the least stock exceed the budget.
            Those options are then chosen.

    >>> spread_budget([[(8, 1), (5, 3)]], budget=4)
    BudgetPlan(choices=(1,), stock_value=5.0, shortage_cost=3.0, within_budget=False)
    """

    choices: tuple[int, ...]
    stock_value: float
    shortage_cost: float
    within_budget: bool


def spread_budget(options: Sequence[Sequence[Option]], budget: float) -> BudgetPlan:
    """Choose one option for each buffer, for the least shortage cost within the budget.

    This is the multiple-choice knapsack problem. It is solved in three steps:

    1. Marginal analysis spends money where it saves most, along the convex hull of
       each buffer's options.
    2. The buffers whose choice was closest are searched jointly, by dynamic programming.
       With only a few buffers, this finds the best plan.
    3. Any money left goes to the upgrades that still fit.

    Args:
        options: For each buffer, its pairs of stock value and shortage cost, in money.
        budget: The highest total stock value allowed, in money.

    >>> spread_budget([[(0, 9), (5, 1)], [(0, 4), (5, 0)]], 7).choices
    (1, 0)
    """
    _check(options, budget)
    fronts = [_pareto_front(own) for own in options]
    points = [
        [own[i] for i in front] for own, front in zip(options, fronts, strict=True)
    ]
    # Sums of money that differ only by rounding are the same.
    slack = budget + 1e-12 * abs(budget) - math.fsum(own[0][0] for own in points)
    # For each buffer, the index of its present choice in `points`.
    at = [0] * len(points)
    if slack >= 0:
        left, rate = _allocate_greedily(points, at, slack)
        if rate:
            _spend_remainder(points, at, _search_jointly(points, at, left, rate))
    chosen = [own[i] for own, i in zip(points, at, strict=True)]
    return BudgetPlan(
        tuple(front[i] for front, i in zip(fronts, at, strict=True)),
        math.fsum(value for value, _ in chosen),
        math.fsum(cost for _, cost in chosen),
        bool(slack >= 0),
    )


def efficient_steps(options: Sequence[Sequence[Option]]) -> list[tuple[int, int, int]]:
    """Return the upgrades that are worth taking, those that save most for their money first.

    Each has the index of a buffer, and those of the two options that it goes between.

    >>> efficient_steps([[(0, 4), (5, 0)], [(0, 9), (4, 8), (5, 1)]])
    [(1, 0, 2), (0, 0, 1)]
    """
    steps = []
    for buffer, own in enumerate(options):
        front = _pareto_front(own)
        hull = [front[index] for index in _convex_hull([own[i] for i in front])]
        steps += [
            (-_saving_rate(own[start], own[end]), buffer, start, end)
            for start, end in pairwise(hull)
        ]
    return [step[1:] for step in sorted(steps)]


def _check(options: Sequence[Sequence[Option]], budget: float) -> None:
    if not budget >= 0:
        raise EngineError(Refusal.NEGATIVE_BUDGET, number=budget)
    for number, own in enumerate(options, 1):
        if not len(own):
            raise EngineError(f"Buffer {number} has no option to choose.")
        if not all(len(pair) == 2 and all(map(math.isfinite, pair)) for pair in own):
            raise EngineError(
                f"Each option of buffer {number} must be two finite numbers: "
                "a stock value and a shortage cost."
            )


def _pareto_front(options: Sequence[Option]) -> list[int]:
    """Return the indexes of the options that no other beats on both counts, by stock value."""
    front: list[int] = []
    for index in sorted(range(len(options)), key=lambda i: tuple(options[i])):
        if not front or options[index][1] < options[front[-1]][1]:
            front.append(index)
    return front


def _saving_rate(smaller: Option, larger: Option) -> float:
    """Return the shortage cost that is saved for each unit of money added to stock."""
    return (smaller[1] - larger[1]) / (larger[0] - smaller[0])


def _convex_hull(points: list[Option]) -> list[int]:
    """Return the indexes of the points along which the saving rate only falls."""
    hull: list[int] = []
    for index, point in enumerate(points):
        while len(hull) > 1:
            before, last = points[hull[-2]], points[hull[-1]]
            if _saving_rate(before, last) >= _saving_rate(last, point):
                break
            hull.pop()
        hull.append(index)
    return hull


def _allocate_greedily(
    points: list[list[Option]], at: list[int], slack: float
) -> tuple[float, float]:
    """Take the steps with the highest saving rate first, and record them in `at`.

    `slack` is the money available. Return the money left, and the saving rate of the
    best step that did not fit. That rate is 0 if all steps fitted.
    """
    steps = sorted(
        (-_saving_rate(own[start], own[end]), buffer, start, end)
        for buffer, own in enumerate(points)
        for start, end in pairwise(_convex_hull(own))
    )
    refused = 0.0
    for rate, buffer, start, end in steps:
        price = points[buffer][end][0] - points[buffer][start][0]
        if at[buffer] == start and price <= slack:
            at[buffer], slack = end, slack - price
        else:
            refused = refused or -rate
    return slack, refused


def _search_jointly(
    points: list[list[Option]], at: list[int], slack: float, rate: float
) -> float:
    """Improve `at` by choosing again for several buffers at once. Return the money left.

    Each option is scored as shortage cost + `rate` * stock value. The search covers the
    buffers whose second-best option scores closest to their present one.
    """

    def regret(buffer: int) -> float:
        scores = [cost + rate * value for value, cost in points[buffer]]
        current = scores.pop(at[buffer])
        return min(scores, default=math.inf) - current

    buffers = sorted(range(len(points)), key=regret)[:_MOST_REVISITED]
    # Each plan is its stock value above the smallest options, and its shortage cost.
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
            # Keep the plan with the least stock too, so that one plan always fits.
            kept = kept[np.union1d(scores.argsort(kind="stable")[:_MOST_PLANS], [0])]
        values, costs = values[kept], costs[kept]
        trail.append(kept)
    if costs[-1] >= sum(points[b][at[b]][1] for b in buffers):
        return slack
    plan = len(costs) - 1
    for buffer, kept in zip(reversed(buffers), reversed(trail), strict=True):
        plan, at[buffer] = divmod(int(kept[plan]), len(points[buffer]))
    return float(room - values[-1])


def _spend_remainder(points: list[list[Option]], at: list[int], slack: float) -> None:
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
