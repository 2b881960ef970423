"""Transfers between warehouses: from a source that is short, and from one that has too much."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats
from .joint import Day, joint_orders
from .projection import NEGLIGIBLE, PlanCase
from .sharing import Claim, share_shortage

# A red zone is taken to hold this many standard deviations of a lead time's demand.
_DEVIATIONS = 2
# Spare stock is taken to lie for this many days at most.
_LONGEST_IDLE = 365


class Usage(NamedTuple):
    """A place's demand of a day, its red zone, and the days that its supply takes."""

    daily: float
    red: float
    lead_days: float

    def claim(self, asked: float, position: float, days: float) -> Claim:
        deviation = self.red / _DEVIATIONS * math.sqrt(days / max(self.lead_days, 1))
        return Claim(asked, position, self.daily * days, deviation)


def ration(
    stock: float,
    wait: float,
    own: Usage,
    branches: Sequence[tuple[Usage, float, float]],
    unit: float,
) -> Floats:
    """Return what each branch gets of a source's `stock`, which must last for `wait` days.

    `own` is the usage of the source's own customers. Each branch is its usage, what it asks
    for, and its net flow.

    >>> branches = [(Usage(6, 20, 3), 67, 5), (Usage(2, 8, 3), 26, 9)]
    >>> ration(200, 18, Usage(1, 5, 21), branches, 1).tolist()
    [67.0, 26.0]
    >>> ration(50, 18, Usage(1, 5, 21), branches, 1).tolist()
    [39.0, 5.0]
    """
    claims = [
        one.claim(asked, flow, wait + one.lead_days) for one, asked, flow in branches
    ]
    kept = own.claim(0, 0, wait)
    claims.append(own.claim(kept.demand + kept.deviation * bool(kept.demand), 0, wait))
    if stock + sum(one.position for one in claims) < sum(one.demand for one in claims):
        # All are likely to run out. Then each gets the same part of its demand.
        claims = [replace(one, deviation=one.demand) for one in claims]
    return share_shortage(stock, claims, unit)[:-1]


def rationed_orders(
    cases: Sequence[PlanCase],
    usages: Sequence[Usage],
    supply: Floats,
    own: Usage,
    unit: float,
) -> Floats:
    """Return each branch's orders by step, as far as their source can fill them.

    `supply` is what the source has today, and what it receives on each later step. After
    the last of them, it can have what it orders itself.
    """
    stock, done = 0.0, 0

    def decide(day: Day) -> Floats:
        nonlocal stock, done
        for step in range(done, day.step + 1):
            left = stock - own.daily * (step > 0)
            stock = max(left, min(stock, 0)) + supply[step]
        done = day.step + 1
        receipts = np.flatnonzero(supply[done:] > 0)
        wait = 1 + receipts[0] if receipts.size else len(supply) - day.step
        asked = [
            float(case.rules.size(units)) * (units > 0)
            for case, units in zip(cases, day.wanted, strict=True)
        ]
        given = ration(
            stock, wait, own, list(zip(usages, asked, day.flow, strict=True)), unit
        )
        stock -= given.sum()
        return given

    return joint_orders(cases, decide)


@dataclass(frozen=True)
class Place:
    """One product in one warehouse.

    Attributes:
        spare: The units that it can give away, and still have what it needs.
        wanted: The units that would be bought or made for it, or that its source lacks.
        short: The units that it will be short of before those arrive.
        daily: Its demand of a day.
        margin, holding: What a unit short loses, and what a unit costs to hold for a day.
    """

    spare: float = 0
    wanted: float = 0
    short: float = 0
    daily: float = 0
    margin: float = 0
    holding: float = 0


class Move(NamedTuple):
    """`units` from one place to another, of which `short` avoid a shortage."""

    giver: int
    taker: int
    units: float
    short: float


def rebalance(
    places: Sequence[Place],
    cost: float,
    unit: float,
    barred: Collection[tuple[int, int]] = (),
) -> list[Move]:
    """Return the moves that save more holding and margin than the `cost` of each.

    Shortages are served first, each from the largest surplus. A pair of giver and taker
    may be `barred`. Quantities are multiples of `unit`.

    >>> places = [Place(spare=350, daily=2, holding=0.01), Place(wanted=50, short=8, margin=5),
    ...           Place(wanted=1)]
    >>> rebalance(places, cost=5, unit=1)
    [Move(giver=0, taker=1, units=50.0, short=8)]
    """
    spare, moves = [place.spare * (not place.wanted) for place in places], []
    for taker in sorted(
        range(len(places)), key=lambda n: (-places[n].short, -places[n].wanted)
    ):
        wanted, short = places[taker].wanted, places[taker].short
        for giver in (
            sorted(range(len(places)), key=lambda n: -spare[n]) if wanted else ()
        ):
            units = (
                1.0 * math.floor(min(spare[giver], wanted) / unit + NEGLIGIBLE) * unit
            )
            if units <= 0 or (giver, taker) in barred:
                continue
            idle = (spare[giver] - units / 2) / max(places[giver].daily, NEGLIGIBLE)
            saving = units * places[giver].holding * min(idle, _LONGEST_IDLE)
            # Without a unit cost, the saving is unknown, and the buyer must judge.
            if saving + min(units, short) * places[taker].margin > cost or not saving:
                moves.append(Move(giver, taker, units, min(units, short)))
                spare[giver] -= units
                wanted, short = wanted - units, max(short - units, 0)
    return moves
