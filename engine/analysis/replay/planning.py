"""Each day's ADU and zones, from what was known that morning."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from ...common.arrays import Floats, running_total
from ...common.calendars import as_working_days
from ...common.notes import Code, Note
from ...forecasting.demand import forecast_demand
from ...forecasting.outlook import Outlook
from ...forecasting.request import DemandRequest
from ...inventory import Sizing, size_red_zones
from ...inventory.spikes import NOTICE_DAYS, learn_notice
from ..daily_zones import classic_zones, with_sized
from .case import AduRule, ReplayCase, working_days


@dataclass(eq=False)
class Plan:
    """A case's daily ADU and sized zones.

    `sized` has three rows: the red zone, and the caps on yellow and on green. A value is
    NaN on the days when the classic zone stands.
    """

    case: ReplayCase
    adu: Floats
    sized: Floats
    notes: tuple[Note, ...] = ()

    def tops(self) -> Floats:
        """Three rows: the top of red, of yellow and of green."""
        typed = self.case.typed_zones
        if typed:
            heights = np.outer(list(vars(typed).values()), np.ones(len(self.adu)))
        else:
            sizing = self.case.sizing
            heights = with_sized(sizing, classic_zones(sizing, self.adu), self.sized)
        return np.cumsum(heights, axis=0)


def past_adu(case: ReplayCase, days: float) -> Floats:
    """Each morning's mean demand over the last working `days`, unknown ones left out."""
    daily, works = case.request.daily, working_days(case.request)
    worked = running_total(works)
    ends = np.arange(case.first, len(daily))
    begins = np.searchsorted(worked, worked[ends] - days, side="right") - 1
    demand, known = (
        sums[ends] - sums[np.maximum(begins, 0)]
        for sums in map(running_total, (np.nan_to_num(daily), works & ~np.isnan(daily)))
    )
    adu: Floats = np.maximum(demand, 0) / np.maximum(known, 1)
    return adu


def history_key(request: DemandRequest) -> Hashable:
    """The same for the requests of one buffer, whatever their method."""
    return request.start, request.daily.tobytes(), request.calendar, request.lead_time


def make_plans(cases: Sequence[ReplayCase]) -> list[Plan]:
    """Each forecast is made once, for all the cases that need it."""
    plans = [
        Plan(c, _adu_without_forecast(c), np.full((3, c.length), np.nan)) for c in cases
    ]
    sharing = defaultdict(list)
    for plan in plans:
        case = plan.case
        if not case.typed_zones and (case.adu.uses_forecast or _is_sized(case)):
            key = _fit_key(case.request), case.length, int(case.refresh_days)
            sharing[key].append(plan)
            if case.request.slow:
                values = {"method": case.request.method, "fallback": "auto"}
                plan.notes = (Note(Code.TOO_SLOW_TO_REPLAY, values),)
    due = defaultdict(list)
    for (_, length, refresh), group in sharing.items():
        for day in range(0, length, refresh):
            due[day].append((group, slice(day, min(day + refresh, length))))
    for day, groups in due.items():
        requests = [as_known(group[0].case, day) for group, _ in groups]
        for outlook, job in zip(forecast_demand(requests), groups, strict=True):
            _refresh(outlook, *job)
    return plans


def _is_sized(case: ReplayCase) -> bool:
    return case.sizing.method != "classic"


def _fit_key(request: DemandRequest) -> Hashable:
    others = (*request.related, request.driver, request.category)
    others += (request.on_hand, request.spans)
    return (
        history_key(request),
        "auto" if request.slow else request.method,
        (request.period, request.reach_days, request.options, request.window_days),
        (request.cleaning, request.corrections, request.events),
        tuple(None if row is None else row.tobytes() for row in others),
    )


def _adu_without_forecast(case: ReplayCase) -> Floats:
    rule = case.adu
    if rule.fixed is not None:
        return np.full(case.length, float(rule.fixed))
    return (1 - rule.forecast_share) * past_adu(case, rule.past_days)


def as_known(case: ReplayCase, day: int) -> DemandRequest:
    """The request as it stood on the morning of the replay's `day`.

    A driver and the dates of events are planned ahead, so they count as known. The
    effects of events do not: what other items show, or a planner typed, came later.
    """
    request = case.request.before(case.first + day)
    return replace(
        request,
        events=tuple(
            one if one.factor is None else replace(one, factor=None)
            for one in request.events
        ),
        event_priors=(),
    )


def _refresh(outlook: Outlook, plans: list[Plan], days: slice) -> None:
    """Fill in the `days` for which `outlook` is the latest forecast."""
    dates = [outlook.today + timedelta(day) for day in range(days.stop - days.start)]
    ahead: dict[float, Floats] = {}
    for plan in plans:
        rule, sizing = plan.case.adu, plan.case.supplied
        if rule.uses_forecast:
            horizon = _horizon(rule, sizing, outlook)
            if horizon not in ahead:
                ahead[horizon] = np.array([outlook.adu(on, horizon) for on in dates])
            plan.adu[days] += rule.forecast_share * ahead[horizon]
        if _is_sized(plan.case):
            sizing = replace(sizing, adu=float(plan.adu[days.start]), on=outlook.today)
            if surprises := plan.case.surprises:
                sizing = replace(sizing, peer_surprise=surprises[days.start])
            if (notice := plan.case.notice) is not None:
                known = slice(
                    max(plan.case.first + days.start - NOTICE_DAYS, 0),
                    plan.case.first + days.start,
                )
                learnt = learn_notice(plan.case.request.daily[known], notice[known])
                sizing = replace(sizing, notice=learnt)
            [red] = size_red_zones([outlook], [sizing])
            if red.method != "classic":
                zones = np.array([red.quantity, red.yellow_cap, red.green_cap], float)
                plan.sized[:, days] = zones[:, None]


def _horizon(rule: AduRule, sizing: Sizing, outlook: Outlook) -> float:
    if rule.horizon or not sizing.calendar_days:
        return rule.horizon or sizing.lead_time
    return as_working_days(outlook.rates().calendar.cycle, sizing.lead_time)
