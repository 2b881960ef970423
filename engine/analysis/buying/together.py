"""The coming orders of buffers that are bought together, if demand goes as forecast."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from ..projection import (
    NEGLIGIBLE,
    OpenOrder,
    PlanCase,
    Projection,
    incoming,
    levels,
    project,
)
from .assortment import Assortment
from .order import propose
from .terms import VendorTerms


def project_together(
    cases: Sequence[PlanCase], assortment: Assortment, terms: VendorTerms
) -> list[Projection]:
    """Like `project`, but each day's order is the one that `propose` finds due."""
    ordered, fixed = _orders(cases, assortment, terms), []
    for case, own in zip(cases, ordered, strict=True):
        placed = [OpenOrder(int(case.arrival[n]), own[n]) for n in np.flatnonzero(own)]
        never = np.zeros(len(own), bool)
        fixed.append(replace(case, orders=[*case.orders, *placed], reviews=never))
    return [
        one._replace(case=case, ordered=own)
        for one, case, own in zip(project(fixed), cases, ordered, strict=True)
    ]


def _orders(
    cases: Sequence[PlanCase], assortment: Assortment, terms: VendorTerms
) -> Floats:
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
    on_order, chances = coming.sum(axis=1), np.flatnonzero(reviews.any(axis=0))
    waits = dict(zip(chances, np.diff(chances, append=steps), strict=True))
    for step in range(steps):
        flow = stock + on_order - left_out[:, step]
        low = reviews[:, step] & (flow < tops[:, 1, step] - NEGLIGIBLE)
        if low.any():
            items = assortment.on(
                step,
                arrival[:, step],
                flow,
                0 * flow,
                tops[:, :, step].T,
                reviews[:, step],
            )
            items = replace(
                items, needed=items.rounded_up(low * (tops[:, 2, step] - flow))
            )
            proposal = propose(items, replace(terms, wait_days=waits[step]))
            ordered[:, step] = proposal.quantities * proposal.due
            coming[rows, np.minimum(arrival[:, step], steps)] += ordered[:, step]
        on_order += ordered[:, step] - coming[:, step]
        stock += coming[:, step]
        # Where sales are lost, only booked orders and older debts go on waiting.
        lowest = np.where(
            assortment.backorders, -np.inf, np.minimum(stock - booked[:, step], 0)
        )
        stock = np.maximum(stock - leaving[:, step], lowest)
    return ordered
