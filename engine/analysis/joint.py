"""Project buffers whose orders depend on each other, such as those of one vendor or source."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..common.arrays import Flags, Floats, Ints
from .projection import (
    NEGLIGIBLE,
    OpenOrder,
    PlanCase,
    Projection,
    incoming,
    levels,
    project,
)


class Day(NamedTuple):
    """The buffers on a step on which at least one of them wants to order.

    Attributes:
        tops: Three rows: the top of red, of yellow and of green.
        wanted: What brings each buffer that is due to its top of green.
        reviews: Which of them may order.
        arrival: The step on which an order arrives.
    """

    step: int
    flow: Floats
    tops: Floats
    wanted: Floats
    reviews: Flags
    arrival: Ints


def joint_orders(cases: Sequence[PlanCase], decide: Callable[[Day], Floats]) -> Floats:
    """Return each buffer's order on each step, where `decide` gives those of one day."""
    steps, rows = len(cases[0].demand), np.arange(len(cases))
    tops, reviews, arrival = (
        np.array([getattr(case, name) for case in cases])
        for name in ("tops", "reviews", "arrival")
    )
    left_out = np.array([levels(case)[2] for case in cases])
    leaving = np.array([case.demand + case.expiring for case in cases])
    booked = np.array([np.zeros(steps) + case.booked for case in cases])
    coming = np.array([incoming(case.orders, steps) for case in cases])
    stock, ordered = (
        np.array([case.stock for case in cases], float),
        np.zeros(leaving.shape),
    )
    on_order, waits = coming.sum(axis=1), [case.backorders for case in cases]
    for step in range(steps):
        flow, today = stock + on_order - left_out[:, step], tops[:, :, step].T
        if (low := reviews[:, step] & (flow < today[1] - NEGLIGIBLE)).any():
            wanted = low * (today[2] - flow)
            ordered[:, step] = decide(
                Day(step, flow, today, wanted, reviews[:, step], arrival[:, step])
            )
            coming[rows, np.minimum(arrival[:, step], steps)] += ordered[:, step]
        on_order += ordered[:, step] - coming[:, step]
        stock += coming[:, step]
        # Where sales are lost, only booked orders and older debts go on waiting.
        lowest = np.where(waits, -np.inf, np.minimum(stock - booked[:, step], 0))
        stock = np.maximum(stock - leaving[:, step], lowest)
    return ordered


def project_after(
    cases: Sequence[PlanCase], decided: Sequence[Floats]
) -> list[Projection]:
    """Like `project`, but each buffer's orders of the first steps are already `decided`."""
    fixed = []
    for case, own in zip(cases, decided, strict=True):
        placed = [OpenOrder(int(case.arrival[n]), own[n]) for n in np.flatnonzero(own)]
        free = case.reviews & (np.arange(len(case.reviews)) >= len(own))
        fixed.append(replace(case, orders=[*case.orders, *placed], reviews=free))
    return [
        one._replace(case=case, ordered=np.concatenate([own, one.ordered[len(own) :]]))
        for one, case, own in zip(project(fixed), cases, decided, strict=True)
    ]
