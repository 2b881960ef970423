"""Open customer orders, set against the forecast.

An order that is already in the net flow is being covered. So it consumes what an
override or an event added to the forecast for it, or it would be covered twice. Any other
order is at least as certain as the forecast, which is therefore raised to it where it is
lower.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ..common.arrays import Floats
from ..common.calendars import add_working_days, count_working_days
from ..common.checks import MAX_QUANTITY, check_date, check_range
from ..common.notes import Code, Note
from .outlook import Outlook
from .overrides import Override
from .rates import Rates

# An order consumes extra demand that lies up to this many working days from its own date.
_NEARBY_DAYS = 3
# Orders further ahead than this many working days are left for a later run.
_FURTHEST_DAYS = 400
# A day has extra demand if that is more than this share of its usual demand.
_LEAST_EXTRA = 1e-3


@dataclass(frozen=True)
class Booking:
    """The open orders for one `day`. `in_net_flow` of their `quantity` is reserved, due
    or qualified as a spike."""

    day: date
    quantity: float
    in_net_flow: float = 0

    def __post_init__(self) -> None:
        check_date("The day of a booking", self.day)
        check_range("A booking's quantity", self.quantity, MAX_QUANTITY)
        check_range("The part in the net flow", self.in_net_flow, MAX_QUANTITY)


def with_usual_rates(outlook: Outlook) -> Outlook:
    """Return the outlook with rates that know the usual ones."""
    return outlook.with_rates(replace(outlook.rates(), usual=outlook.baseline_rates()))


def booked_rates(
    rates: Rates, bookings: Sequence[Booking], today: date, days: float
) -> Rates:
    """Return the forecast after the bookings, or `rates` itself if they change nothing.

    Args:
        rates: The forecast with its overrides.
        bookings: The open orders. Those that are overdue count as today's.
        today: The first day that is still to come.
        days: The working days over which the ADU is taken. Bookings and forecast are
            compared over spans of this length.

    A known order of 500 that was also typed as an override:

    >>> from ..common.calendars import WorkCalendar
    >>> today, day = date(2024, 1, 1), date(2024, 1, 8)
    >>> typed = (Override(day, day, quantity=510),)
    >>> rates = Rates(today, "week", WorkCalendar(), np.array([10.0]), typed)
    >>> booked_rates(rates, [Booking(day, 500, in_net_flow=500)], today, 10).adu(today, 10)
    11.0
    """
    calendar, today = rates.calendar, max(today, rates.start)
    ahead = np.array(
        [count_working_days(calendar, today, max(one.day, today)) for one in bookings],
        int,
    )
    near = ahead < _FURTHEST_DAYS
    if not near.any():
        return rates
    span = max(math.floor(days), 1)
    length = ahead[near].max() + span + _NEARBY_DAYS + 1
    quantities = np.array([(one.quantity, one.in_net_flow) for one in bookings])[near]
    booked, covered = (np.bincount(ahead[near], row, length) for row in quantities.T)
    coming = count_working_days(calendar, rates.start, today) + np.arange(length)
    planned = rates.daily(coming)
    change = np.zeros(length)
    if rates.usual or rates.overrides:
        usual = (rates.usual or replace(rates, overrides=())).daily(coming)
        usual = np.where(planned > usual * (1 + _LEAST_EXTRA), usual, planned)
        change -= _consumed(planned - usual, np.maximum(covered - usual, 0))
    waiting = np.maximum(booked - covered, 0)
    for first in range(0, length, span):
        part = slice(first, first + span)
        if (total := waiting[part].sum()) > (
            expected := (planned + change)[part].sum()
        ):
            change[part] += waiting[part] * (1 - expected / total)
    first_day = add_working_days(calendar, today - timedelta(1), 1)
    added = tuple(
        Override(day, day, added=float(change[index]))
        for index in np.flatnonzero(change).tolist()
        for day in [add_working_days(calendar, first_day, index)]
    )
    return replace(rates, overrides=rates.overrides + added) if added else rates


def booked_outlook(
    outlook: Outlook, bookings: Sequence[Booking], days: float
) -> Outlook:
    """Return the outlook with its `booked_rates`. An item with open orders is not dormant."""
    if not bookings:
        return outlook
    planned = with_usual_rates(outlook).rates()
    rates = booked_rates(planned, bookings, outlook.today, days)
    idle = (Code.DORMANT, Code.NO_DEMAND)
    notes = tuple(note for note in outlook.notes if note.code not in idle)
    changes = [one.added or 0 for one in rates.overrides[len(planned.overrides) :]]
    for code, sign in ((Code.BOOKINGS_CONSUME, -1), (Code.BOOKINGS_EXCEED, 1)):
        if quantity := sum(max(sign * change, 0) for change in changes):
            notes += (Note(code, {"quantity": float(quantity)}),)
    return replace(outlook.with_rates(rates), notes=notes)


def _consumed(extra: Floats, orders: Floats) -> Floats:
    """Take each day's `orders` off the run of days with `extra` demand that is nearest."""
    left = extra.copy()
    runs = np.cumsum(np.diff(extra > 0, prepend=False)) * (extra > 0)
    (days,) = runs.nonzero()
    for day in np.flatnonzero(orders) if days.size else ():
        nearest = days[np.abs(days - day).argmin()]
        own = runs == runs[nearest]
        if abs(nearest - day) <= _NEARBY_DAYS and (total := left[own].sum()):
            left[own] *= max(1 - orders[day] / total, 0)
    return extra - left
