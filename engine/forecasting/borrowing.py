"""Let an item begin with the history of its predecessor, or of a similar item.

The two histories are joined on the day when the item's own sales began in earnest. Every
day keeps real demand, with its noise and its pack sizes. The forecast then moves from the
borrowed level to the item's own as it would after any other change.
"""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.checks import MAX_QUANTITY, check_range
from ..common.errors import EngineError
from ..history.cleaning.settings import Correction
from .demand import days_without_overrides, period_histories
from .request import DemandRequest

# Sales belong to one run until a silence of this many usual waits, and of this many days.
_SILENT_WAITS, _SILENT_DAYS = 5, 14
# A run is in earnest once it has this many days with a sale, or has lasted this many days.
# Less is a sample before a launch, or a straggler after an end.
_EARNEST_SALES, _EARNEST_DAYS = 5, 28
# A handover is compared with this many days before it.
_BEFORE_HANDOVER = 182


def borrow_history(
    request: DemandRequest, lender: DemandRequest, factor: float = 1
) -> DemandRequest:
    """Return `request` with the lender's demand in place of the days before its own.

    The lender's demand comes as it was corrected and cleaned, and with its past events. It
    is unknown after the lender's end, which is its end date or the day its sales stopped.

    Args:
        request: The item that borrows.
        lender: The other item, over the same days.
        factor: What the borrowed demand is multiplied by.

    >>> from datetime import date
    >>> day = date(2024, 1, 1)
    >>> new = DemandRequest(day, [0, 1] + [0] * 20 + [7] * 5)
    >>> joined = borrow_history(new, DemandRequest(day, [10] * 27), 0.5)
    >>> joined.daily[[1, 21, 22]].tolist(), joined.borrowed_days
    ([5.0, 5.0, 7.0], 22)
    """
    if (lender.start, lender.today) != (request.start, request.today):
        raise EngineError("A lender's history must cover the same days.")
    check_range("The factor for a borrowed history", factor, MAX_QUANTITY)
    # An override that still runs is part of the lender's present level.
    over = tuple(one for one in lender.overrides if one.last < lender.today)
    cleaned = replace(lender, overrides=over)
    days = days_without_overrides(cleaned)
    end = _end(days.daily, _life(lender)[1])
    lent = np.where(np.arange(len(days.daily)) < end, factor * days.daily, np.nan)
    begin = _begin(request, _usual_wait(lent))
    if not (lent[:begin] > 0).any():
        return request
    borrowed = np.arange(len(lent)) < begin
    daily = np.where(borrowed, lent, request.daily)
    if end < len(lent) and _is_handover(request.daily, lent, begin, end):
        daily[begin:end] += lent[begin:end]
    last = request.start + timedelta(begin - 1)
    own_spans, spans = (1.0 if s is None else s for s in (request.spans, days.spans))
    known = {(one.name.casefold(), one.first) for one in request.events}
    events = (
        one for one in lender.events if (one.name.casefold(), one.first) not in known
    )
    decisions = (
        replace(one, last=min(one.last, last))
        for one in _decisions(cleaned)
        if one.first <= last
    )
    return replace(
        request,
        daily=daily,
        spans=np.where(borrowed, spans, own_spans),
        # The shelf was empty before the launch, but that was no stock-out.
        on_hand=None
        if request.on_hand is None
        else np.where(borrowed, 1.0, request.on_hand),
        corrections=(*decisions, *request.corrections),
        events=(
            *(replace(e, last=min(e.last, last)) for e in events if e.first <= last),
            *request.events,
        ),
        borrowed_days=begin,
    )


def _life(request: DemandRequest) -> tuple[int | None, int]:
    """Return the index of the launch date if it is set, and that of the day after the end."""
    launch, end = None, len(request.daily)
    for one in request.overrides:
        if one.is_life_cycle:
            first, last = ((day - request.start).days for day in (one.first, one.last))
            # Of the ten idle years, the edge that is nearer to today is the product's date.
            if first + last < 2 * len(request.daily):
                launch = max(last + 1, 0)
            else:
                end = min(max(first, 0), end)
    return launch, end


def _usual_wait(daily: Floats) -> float:
    """Return the mean number of days from one sale to the next."""
    sold = np.flatnonzero(daily > 0)
    return float(np.diff(sold).mean()) if len(sold) > 1 else 0.0


def _earnest_runs(sold: Ints, wait: float) -> list[Ints]:
    """Cut the days with a sale into runs, and return those that are in earnest."""
    breaks = np.diff(sold) > max(_SILENT_WAITS * wait, _SILENT_DAYS)
    return [
        run
        for run in np.split(sold, np.flatnonzero(breaks) + 1)
        if len(run) >= _EARNEST_SALES or (run.size and np.ptp(run) >= _EARNEST_DAYS)
    ]


def _begin(request: DemandRequest, lenders_wait: float) -> int:
    """Return the index of the first day on which the item's own demand counts."""
    sold, (launch, _) = np.flatnonzero(request.daily > 0), _life(request)
    if launch is not None:
        # The planner has said which sales are samples.
        return int(sold[sold >= launch].min(initial=len(request.daily)))
    own_wait = np.median(np.diff(sold)) if len(sold) >= _EARNEST_SALES else 0
    runs = _earnest_runs(sold, max(lenders_wait, float(own_wait)))
    return int(runs[0][0]) if runs else len(request.daily)


def _end(daily: Floats, end: int) -> int:
    """Return the index of the day after the lender's last, which is `end` at the latest.

    A lender has stopped if it has never been silent for so long before.
    """
    sold = np.flatnonzero(daily[:end] > 0)
    if runs := _earnest_runs(sold, _usual_wait(daily[:end])):
        sold = sold[sold <= runs[-1][-1]]
    if len(sold) > 1 and end - sold[-1] > np.diff(sold).max():
        return int(sold[-1]) + 1
    return end


def _is_handover(own: Floats, lent: Floats, begin: int, end: int) -> bool:
    """Tell whether both items shared one demand while the lender was sold off.

    Their sum is then nearer to the lender's earlier level than the lender alone is.
    """
    stretches = (
        lent[max(begin - _BEFORE_HANDOVER, 0) : begin],
        lent[begin:end],
        own[begin:end],
    )
    if any(np.isnan(days).all() for days in stretches):
        return False
    before, left, gained = map(np.nanmean, stretches)
    return bool(before - left > gained / 2)


def _decisions(lender: DemandRequest) -> list[Correction]:
    """Return the decisions on outliers, which change no day and so must be passed on."""
    decisions = [
        one for one in lender.corrections if one.action in ("accept", "reject")
    ]
    if lender.cleaning.outliers == "correct":
        [history] = period_histories([lender])
        decisions += [
            Correction(row.first, row.last, "accept")
            for row in history.ledger.rows(lender.calendar, history.period)
            if row.reason in ("outlier", "temporary_change")
            and row.used != row.recorded
        ]
    return decisions
