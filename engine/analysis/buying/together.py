"""The coming orders of buffers that are bought together, if demand goes as forecast."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from ..joint import Day, joint_orders, project_after
from ..projection import PlanCase, Projection
from .assortment import Assortment
from .order import propose
from .terms import VendorTerms


def project_together(
    cases: Sequence[PlanCase], assortment: Assortment, terms: VendorTerms
) -> list[Projection]:
    """Like `project`, but each day's order is the one that `propose` finds due."""
    chances = np.flatnonzero(np.any([case.reviews for case in cases], axis=0))
    waits = dict(
        zip(chances, np.diff(chances, append=len(cases[0].demand)), strict=True)
    )

    def decide(day: Day) -> Floats:
        items = assortment.on(
            day.step, day.arrival, day.flow, day.wanted, day.tops, day.reviews
        )
        items = replace(items, needed=items.rounded_up(day.wanted))
        proposal = propose(items, replace(terms, wait_days=waits[day.step]))
        return proposal.quantities * proposal.due

    return project_after(cases, list(joint_orders(cases, decide)))
