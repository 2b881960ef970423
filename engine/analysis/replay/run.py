"""The replay: plan each day's zones, step the stock through them, and sum up."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...inventory.spikes import spike_threshold
from ..daily_zones import classic_zones
from .case import ReplayCase
from .planning import history_key, make_plans, past_adu
from .result import ReplayResult, summarise
from .stock import step_through

_STARTING_ADU_DAYS = 90


def replay(cases: Sequence[ReplayCase]) -> list[ReplayResult]:
    """Show what each case's settings would have done on its own past demand.

    Unless they say otherwise, the cases of one history start with the same stock: the
    classic top of green of the first of them, on a 90-day mean. Nothing else depends on
    the other cases.

    >>> from datetime import date
    >>> from ... import AduRule, DemandRequest, Sizing
    >>> request = DemandRequest(date(2024, 1, 1), [10] * 200)
    >>> case = ReplayCase(request, Sizing("classic", 7, 0), 30, AduRule(fixed=10))
    >>> replay([case])[0].fill_rate
    1.0
    """
    plans, stocks = make_plans(cases), _starting_stocks(cases)
    tops = [plan.tops() for plan in plans]
    thresholds = [
        spike_threshold(top[0], plan.adu * ~np.isnan(plan.sized[0]), sized=True)
        * (not plan.case.sees_all_orders)
        for plan, top in zip(plans, tops, strict=True)
    ]
    flows = step_through(cases, tops, stocks, thresholds)
    return list(map(summarise, plans, tops, stocks, flows))


def _starting_stocks(cases: Sequence[ReplayCase]) -> list[float]:
    known: dict[Hashable, float] = {}
    stocks = []
    for case in cases:
        key = history_key(case.request), case.length
        if key not in known:
            adu = past_adu(case, _STARTING_ADU_DAYS)[:1]
            known[key] = float(classic_zones(case.sizing, adu).sum())
        stocks.append(
            known[key] if case.starting_stock is None else case.starting_stock
        )
    return stocks
