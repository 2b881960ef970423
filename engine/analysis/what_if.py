"""Choices that rest on a replay, made so that they can be scored without hindsight.

Each is made twice: from what was known when the replay began, to be scored on the
replay, and from all that is known today, to be adopted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.notes import Code
from ..forecasting.demand import forecast_demand
from ..forecasting.request import DemandRequest
from ..inventory import size_red_zones
from ..inventory.green_zone import longer_cycle
from .budget import Option
from .replay import ReplayCase, ReplayResult, replay
from .replay.planning import as_known

# The methods that are tried. The first is the default.
CANDIDATES = (
    "auto",
    "moving_average",
    "ses",
    "damped",
    "holt_winters_multiplicative",
    "tsb",
)
# Another method replaces the default only if it is cheaper by this share.
_CLEAR_SAVING = 0.05


@dataclass(frozen=True, eq=False)
class MethodChoice:
    then: str  # the cheapest over as many days before the replay
    result: ReplayResult  # the replay of that method
    now: str  # the cheapest over the replay


def _cheapest(results: Sequence[ReplayResult]) -> int:
    costs = [result.total_cost for result in results]
    best = int(np.argmin(costs))
    return best if costs[best] < (1 - _CLEAR_SAVING) * costs[0] else 0


def choose_method(case: ReplayCase) -> MethodChoice:
    """Choose the forecasting method under which `case` costs least."""
    notice = None if case.notice is None else case.notice[: case.first]
    before = replace(case, request=as_known(case, 0), notice=notice)
    earlier, later = (
        replay(
            [
                replace(one, request=replace(one.request, method=key))
                for key in CANDIDATES
            ]
        )
        for one in (before, case)
    )
    then = _cheapest(earlier)
    return MethodChoice(CANDIDATES[then], later[then], CANDIDATES[_cheapest(later)])


def with_fewer_orders(case: ReplayCase) -> ReplayCase:
    """Return `case` with the cheapest order cycle as of its start, if that is far longer."""
    if not case.sizing.order_cost:
        return case
    [outlook], sizing = forecast_demand([as_known(case, 0)]), case.supplied
    adu = outlook.adu(outlook.today, sizing.lead_time)
    [red] = size_red_zones([outlook], [replace(sizing, adu=adu)])
    for note in red.notes:
        if note.code == Code.CHEAPEST_ORDER_CYCLE and (
            days := longer_cycle(note.values)
        ):
            return replace(case, sizing=replace(case.sizing, order_cycle=days))
    return case


def expected_options(cases: Sequence[ReplayCase]) -> list[list[Option]]:
    """What was expected of each of one buffer's `cases` when the replay began, and is now.

    An option is the value of the average stock, and the cost of shortages in a year.
    """
    first = cases[0]
    today = replace(as_known(first, first.length), overrides=first.request.overrides)
    return [options_at_start(cases), _options(cases, today)]


def options_at_start(cases: Sequence[ReplayCase]) -> list[Option]:
    """The first of the two rows of `expected_options`."""
    return _options(cases, as_known(cases[0], 0))


def _options(cases: Sequence[ReplayCase], request: DemandRequest) -> list[Option]:
    [outlook], sizing = forecast_demand([request]), cases[0].sizing
    adu = outlook.adu(outlook.today, sizing.lead_time)
    sizings = [replace(case.supplied, adu=adu) for case in cases]
    return [
        (
            (red.quantity + red.green / 2) * max(sizing.unit_cost, 0),
            float(np.interp(red.quantity, red.curve.red_zones, red.curve.shortage))
            if red.curve
            else 0.0,
        )
        for red in size_red_zones([outlook] * len(cases), sizings)
    ]
