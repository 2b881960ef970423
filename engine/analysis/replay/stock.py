"""Stock stepped through the days, for many cases at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.arrays import Flags, Floats, Ints
from ...common.calendars import business_days
from .case import ReplayCase, working_days

_SEED = 0
# Sums of floats leave crumbs, which must neither trigger an order nor enlarge one.
CRUMB = 1e-9


class Flows(NamedTuple):
    """One case's days. Stock is at night, and net flow just before ordering."""

    on_hand: Floats
    net_flow: Floats
    ordered: Floats
    received: Floats
    demand: Floats
    served: Floats


def step_through(
    cases: Sequence[ReplayCase], tops: Sequence[Floats], stocks: Sequence[float]
) -> list[Flows]:
    """Each day: receive, order if below the top of yellow, then serve demand.

    The `cases` are equally long. Each has its daily `tops` and its starting stock.
    """
    length, columns = cases[0].length, np.arange(len(cases))
    demand = np.nan_to_num(np.stack([c.request.daily[c.first :] for c in cases], 1))
    reviews = np.stack([_review_days(case) for case in cases], 1)
    arrival = np.minimum(np.stack([arrival_days(case) for case in cases], 1), length)
    _, yellow, green = np.stack(list(tops), axis=2)
    reorder = np.where(reviews, yellow - CRUMB * green, -np.inf)
    multiple = np.array([case.multiple for case in cases], float)
    pack = np.where(multiple > 0, multiple, 1)
    minimum = np.array([case.minimum_quantity for case in cases], float)
    waits = np.array([case.backorders for case in cases])

    on_hand, net_flow, ordered, served = np.zeros((4, *demand.shape))
    received = np.zeros((length + 1, len(cases)))
    stock = np.array(stocks, float)
    position = stock.copy()
    for day in range(length):
        net_flow[day] = position
        wanted = green[day] - position
        wanted = np.where(multiple > 0, np.ceil(wanted / pack - CRUMB) * pack, wanted)
        due = position < reorder[day] - CRUMB
        ordered[day] = np.where(due, np.maximum(wanted, minimum), 0)
        received[arrival[day], columns] += ordered[day]
        stock += received[day]
        served[day] = np.minimum(demand[day], np.maximum(stock, 0))
        leaving = np.where(waits, demand[day], served[day])
        stock -= leaving
        position += ordered[day] - leaving
        on_hand[day] = stock
    table = np.array([on_hand, net_flow, ordered, received[:-1], demand, served])
    return [Flows(*table[:, :, column].copy()) for column in columns]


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
