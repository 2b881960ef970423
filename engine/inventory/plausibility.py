"""A last check of the reorder level, by plain sums that owe nothing to the simulator.

The level is compared with what the item sold in the time that an order must cover. One
that is far outside that is moved to the edge of what can be explained, with a note.
"""

import math
from dataclasses import replace

import numpy as np

from ..common import calendars
from ..common.arrays import Floats, running_total
from ..common.notes import Code, Note
from .buffer import Buffer, Choice

# A level is far from what a long history explains if they differ by this factor.
_FAR = 3
# The check looks back a year, or further until it has seen this many sales.
_LEAST_SALES = 12


def not_too_high(buffer: Buffer, choice: Choice) -> Choice:
    """Hold the level under a multiple of the most that was sold, and of any coming rise.

    What the planner typed needs no explanation: days of cover, a least red zone, and the
    factors of the classic zones. The limit is the same for any margin or target, so a
    higher one of these never lowers the level.
    """
    sizing, yellow = buffer.sizing, buffer.zones.yellow
    typed = max(
        buffer.classic.top_of_yellow - yellow,
        sizing.min_quantity,
        sizing.min_days * sizing.adu,
    )
    if sizing.method == "days_of_cover" or choice.quantity <= typed:
        return choice
    if not buffer.outlook.record.sales.size:
        return choice
    lead_time = max(buffer.lead_days, buffer.late_days) + 2 * buffer.spread_days
    days = min(math.ceil(lead_time + buffer.review_days), calendars.MAX_DAYS_AHEAD)
    daily = _recent_demand(buffer)
    most = float(_totals(daily, days).max())
    # An order also lasts for its green zone, so a peak just after these days counts too.
    expected = max(sizing.adu, _forecast(buffer, days), _forecast(buffer, 2 * days))
    explained = most + days * max(expected - daily.mean(), 0)
    limit = float(max(_far(daily) * explained - yellow, typed))
    limit = float(math.ceil(limit)) if buffer.whole else limit
    if choice.quantity <= limit:
        return choice
    return _moved(choice, limit, Code.LEVEL_UNEXPLAINED, most=most, days=days)


def not_too_low(buffer: Buffer, choice: Choice) -> Choice:
    """Raise a level that the item's own past shows to be far short of its service target.

    Only a promised share of cycles can be read from the past. A low level may well be the
    cheapest, and large orders that are booked ahead need no stock.
    """
    sizing = buffer.sizing
    promise = sizing.method, sizing.service_measure, sizing.service_basis
    if promise != ("service_level", "cycle", "simulated") or any(sizing.notice):
        return choice
    days = min(math.floor(buffer.late_days), calendars.MAX_DAYS_AHEAD)
    if not (days and buffer.outlook.record.sales.size):
        return choice
    daily = _recent_demand(buffer)
    needed = float(np.quantile(_totals(daily, days), sizing.service_target))
    fallen = min(_forecast(buffer, days) / daily.mean(), 1)
    limit = float(fallen * needed / _far(daily) - buffer.zones.yellow)
    limit = float(math.floor(limit)) if buffer.whole else limit
    if limit <= max(choice.quantity, buffer.least_red):
        return choice
    return _moved(choice, limit, Code.LEVEL_FAR_SHORT, sold=needed, days=days)


def _moved(choice: Choice, limit: float, code: Code, **values: float) -> Choice:
    note = Note(code, {"wanted": choice.quantity, "quantity": limit, **values})
    return replace(choice, quantity=limit, notes=(*choice.notes, note))


def _far(daily: Floats) -> float:
    """Few sales show little of what an item can do, so they leave a rule more room."""
    return _FAR * (1 + 2 / math.sqrt(np.count_nonzero(daily)))


def _recent_demand(buffer: Buffer) -> Floats:
    daily = buffer.outlook.record.known_days
    year = round(calendars.working_days_a_year(buffer.calendar))
    oldest_sale = daily.nonzero()[0][-_LEAST_SALES:][0]
    return daily[max(min(len(daily) - year, oldest_sale), 0) :]


def _totals(daily: Floats, days: int) -> Floats:
    """Return what was sold in each run of `days`. A shorter history is scaled up.

    >>> _totals(np.array([1.0, 5, 2]), 2).tolist(), _totals(np.ones(3), 6).tolist()
    ([6.0, 7.0], [6.0])
    """
    width, totals = min(days, len(daily)), running_total(daily)
    return np.asarray((totals[width:] - totals[:-width]) * days / width)


def _forecast(buffer: Buffer, days: int) -> float:
    """The demand a day in the coming `days`, with events and overrides."""
    outlook = buffer.outlook
    on = outlook.rates().stocked_for(buffer.sizing.on or outlook.today)
    return outlook.adu(on, min(days, calendars.MAX_DAYS_AHEAD))
