"""The replay: plan each day's zones, step the stock through them, and sum up."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from .case import ReplayCase
from .planning import classic_zones, history_key, make_plans, past_adu
from .result import ReplayResult, summarise
from .stock import step_through

_STARTING_ADU_DAYS = 90


def replay(cases: Sequence[ReplayCase]) -> list[ReplayResult]:
    """One result for each case.

    The cases of one history start with the same stock: the classic top of green of
    the first of them, on a 90-day mean. Nothing else depends on the other cases.
    """
    plans, stocks = make_plans(cases), _starting_stocks(cases)
    by_length = defaultdict(list)
    for index, case in enumerate(cases):
        by_length[case.length].append(index)
    results = {}
    for members in by_length.values():
        tops = [plans[index].tops() for index in members]
        flows = step_through(
            [cases[index] for index in members],
            tops,
            [stocks[index] for index in members],
        )
        for index, top, flow in zip(members, tops, flows, strict=True):
            results[index] = summarise(plans[index], top, stocks[index], flow)
    return [results[index] for index in range(len(cases))]


def _starting_stocks(cases: Sequence[ReplayCase]) -> list[float]:
    known: dict[Hashable, float] = {}
    stocks = []
    for case in cases:
        key = history_key(case.request), case.length
        if key not in known:
            adu = past_adu(case, _STARTING_ADU_DAYS)[:1]
            known[key] = float(classic_zones(case.sizing, adu).sum())
        stocks.append(known[key])
    return stocks
