"""Past demand run through the simulator, for many cases at once."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.arrays import Flags, Floats, Ints
from ...common.calendars import business_days
from ...inventory.simulator import Ordering, simulate
from .case import ReplayCase, working_days

_SEED = 0


class Flows(NamedTuple):
    """One case's days. Stock is at night, and net flow just before ordering."""

    on_hand: Floats
    net_flow: Floats
    ordered: Floats
    received: Floats
    demand: Floats
    served: Floats
    expired: Floats


def step_through(
    cases: Sequence[ReplayCase],
    tops: Sequence[Floats],
    stocks: Sequence[float],
    thresholds: Sequence[Floats] | None = None,
) -> list[Flows]:
    """Simulate each case with its daily `tops` of zones and its starting stock.

    `thresholds` holds each case's daily spike threshold. Without it no spike is qualified.
    """
    alike = defaultdict(list)
    for index, case in enumerate(cases):
        shelf_life = math.ceil(case.sizing.shelf_life)
        alike[case.length, case.supplied.backorders, shelf_life].append(index)
    results = {}
    for (_, backorders, shelf_life), members in alike.items():
        own = [cases[index] for index in members]
        demand = np.nan_to_num(np.stack([c.request.daily[c.first :] for c in own], 1))
        flows = simulate(
            demand,
            _ordering(
                own,
                [tops[index] for index in members],
                [thresholds[index] for index in members] if thresholds else None,
            ),
            np.array([stocks[index] for index in members], float),
            backorders=backorders,
            shelf_life=shelf_life,
        )
        expired = np.zeros_like(demand) if flows.expired is None else flows.expired
        table = np.array([*flows[:4], demand, flows.served, expired])
        for column, index in enumerate(members):
            results[index] = Flows(*table[:, :, column].copy())
    return [results[index] for index in range(len(cases))]


def _ordering(
    cases: Sequence[ReplayCase],
    tops: Sequence[Floats],
    thresholds: Sequence[Floats] | None,
) -> Ordering:
    _, yellow, green = np.stack(list(tops), axis=2)
    reviews = np.stack([_review_days(case) for case in cases], 1)
    return Ordering.under(
        [case.supplied.rules for case in cases],
        np.where(reviews, yellow, -np.inf),
        green,
        np.stack([arrival_days(case) for case in cases], 1),
        np.stack(list(map(_qualified, cases, thresholds)), 1) if thresholds else None,
    )


def _qualified(case: ReplayCase, threshold: Floats) -> Floats:
    """Each morning's spikes: booked by then, within the horizon, and not yet shipped."""
    qualified = np.zeros(case.length)
    if case.notice is None or not case.sizing.spike_horizon:
        return qualified
    demand, notice = case.request.daily[case.first :], case.notice[case.first :]
    worked = working_days(case.request)[case.first :].cumsum()
    for day in np.flatnonzero((demand > 0) & (notice >= 1)).tolist():
        in_horizon = int(worked.searchsorted(worked[day] - case.sizing.spike_horizon))
        seen = slice(max(day - int(notice[day]), in_horizon), day + 1)
        qualified[seen] += demand[day] * (demand[day] >= threshold[seen])
    return qualified


def _review_days(case: ReplayCase) -> Flags:
    """The first working day of each review period, which is a day by default."""
    works = np.flatnonzero(working_days(case.request)[case.first :])
    _, firsts = np.unique(works // max(case.sizing.review_days, 1), return_index=True)
    reviews = np.zeros(case.length, bool)
    reviews[works[firsts]] = True
    return reviews


def arrival_days(case: ReplayCase) -> Ints:
    """The working day on which each day's order would arrive, counted from the start.

    A part of a day counts as a day. A delay depends only on the day of ordering, so
    that policies meet the same luck.
    """
    calendar = business_days(case.request.calendar)
    lead_time = case.sizing.lead_time if case.lead_time is None else case.lead_time
    lead_days = int(np.ceil(lead_time))
    dates = np.datetime64(case.start) + np.arange(case.length)
    if case.sizing.calendar_days:
        due = dates + lead_days
    else:
        due = np.busday_offset(dates, lead_days, "forward", busdaycal=calendar)
    if case.delays:
        draws = np.random.default_rng(_SEED).random(case.length)
        delays = np.sort(case.delays)[(draws * len(case.delays)).astype(np.int64)]
        due = np.maximum(due + np.rint(delays).astype(np.int64), dates)
    due = np.busday_offset(due, 0, "forward", busdaycal=calendar)
    return (due - np.datetime64(case.start)).astype(np.int64)
