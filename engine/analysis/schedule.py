"""A buffer's ADU and zones on each coming day, if demand goes as forecast.

This does ahead of time what the nightly runs will do. On a day of renewal the zones are
sized again, under the dead band. In between, the red zone stays and the others follow the
ADU. A step is a calendar day, and step 0 is today.

A sizing serves again wherever the demand of the lead time and of the weeks after it is about
the same: within the dead band for 13 weeks, and within 10% after that.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, running_total
from ..common.calendars import WorkCalendar, period_start
from ..forecasting.outlook import Outlook
from ..forecasting.rates import Rates
from ..inventory import Sizing, size_red_zones
from .daily_zones import classic_zones, with_sized
from .projection import daily_demand

# Sizing takes milliseconds, so a sizing serves again wherever the demand ahead is about the
# same: within the dead band in the coming quarter, and within a wider band after it.
_NEAR_DAYS, _LEAST_BAND, _FAR_BAND = 91, 0.01, 0.1
# A sizing looks at least this many days beyond the lead time.
_LEAST_WINDOW = 14


class Sized(NamedTuple):
    """What a result fixes until the next one. `red` is None if the red zone is classic."""

    red: float | None = None
    yellow_cap: float = math.inf
    green_cap: float = math.inf


def within(new: float, old: float, band: float) -> bool:
    """Whether `new` is within the share `band` of `old`, and so counts as the same."""
    return abs(new - old) <= band * abs(old) + 1e-3


def renewal_steps(
    calendar: WorkCalendar, period: str, made: date, today: date, steps: int
) -> list[int]:
    """Return the steps after today on which a result of the day `made` and its heirs are renewed.

    >>> renewal_steps(WorkCalendar(), "month", date(2024, 1, 29), date(2024, 1, 30), 9)
    [2, 6]
    """
    found = []
    for step in range(1, steps):
        day = today + timedelta(step)
        if made < max(period_start(calendar, one, day) for one in (period, "week")):
            found.append(step)
            made = day
    return found


def steady_adus(
    forecast: Floats, steady: float, renewals: list[int], band: float, *, frozen: bool
) -> Floats:
    """Return the forecast ADU in use on each step, given the `forecast` one.

    It stays at that of the last result, `steady` at first, while it is within the dead
    `band` of it. If `frozen`, it changes only with a result.

    >>> steady_adus(np.array([10, 10.2, 11, 12, 12.1]), 10, [3], 0.03, frozen=False).tolist()
    [10.0, 10.0, 11.0, 12.0, 12.0]
    """
    held = np.full(len(forecast), float(steady))
    for step in renewals:
        if not within(forecast[step], steady, band):
            held[step:] = steady = forecast[step]
    keep = frozen | (np.abs(forecast - held) <= band * held + 1e-3)
    return np.where(keep, held, forecast)


@dataclass(frozen=True, eq=False)
class Renewals:
    """The sizings of the coming results.

    Attributes:
        outlook: Returns the forecast. It is called only if a sizing is needed.
        rates: Its rates.
        sizing: The buffer's settings.
        today: Step 0.
        steps: The steps on which a result is made.
        dead_band: A red zone stays while the new one is within this share of it.
    """

    outlook: Callable[[], Outlook]
    rates: Rates
    sizing: Sizing
    today: date
    steps: list[int]
    dead_band: float

    def follow(self, adus: Floats, in_use: Sized, made: date | None) -> list[Sized]:
        """Return what is in use from each of the `steps` on.

        `made` is the day of the result `in_use`, or None if its settings have changed.
        """
        first = min(made or self.today, self.today)
        offset = (self.today - first).days
        ahead = self._demand_ahead(first, offset + len(adus))
        seen, sized, found = ([ahead[0]], [in_use], []) if made else ([], [], [])
        for step in self.steps:
            demand, known = ahead[offset + step], np.reshape(seen, (-1, 2))
            band = max(self.dead_band, _LEAST_BAND if step < _NEAR_DAYS else _FAR_BAND)
            gaps = (np.abs(known - demand) / (known + 1e-9)).max(axis=1)
            if len(gaps) and gaps.min() <= band:
                new = sized[gaps.argmin()]
            else:
                new = self._size(step, float(adus[step]))
                seen.append(demand)
                sized.append(new)
            if in_use.red and new.red and within(new.red, in_use.red, self.dead_band):
                new = new._replace(red=in_use.red)
            found.append(in_use := new)
        return found

    def _demand_ahead(self, first: date, days: int) -> Floats:
        """Return for each day the demand of the lead time, and of the window after it."""
        sizing, cycle = self.sizing, self.rates.calendar.cycle
        stretch = 1 if sizing.calendar_days else len(cycle) / sum(cycle)
        lead = math.ceil(stretch * (sizing.lead_time + max(sizing.lead_time_delay, 0)))
        window = max(sizing.order_cycle, lead / 2, _LEAST_WINDOW) + sizing.review_days
        end = lead + math.ceil(window)
        launch = (self.rates.stocked_for(first) - first).days
        total = running_total(
            daily_demand(self.rates, first, max(days, launch + 1) + end)
        )
        steps = np.maximum(np.arange(days), launch)
        ends = np.stack([total[steps + at] for at in (0, lead, end)], axis=1)
        return np.maximum(np.diff(ends), 0)

    def _size(self, step: int, adu: float) -> Sized:
        sizing = replace(self.sizing, on=self.today + timedelta(step), adu=adu)
        [red] = size_red_zones([self.outlook()], [sizing])
        if red.method == "classic":
            return Sized()
        caps = (red.yellow_cap, red.green_cap)
        return Sized(red.quantity, *(math.inf if cap is None else cap for cap in caps))


def zone_heights(sizing: Sizing, adus: Floats, spans: dict[int, Sized]) -> Floats:
    """Return three rows, the heights of the zones. Each of `spans` holds from its step on.

    >>> spans = {0: Sized(), 1: Sized(9, green_cap=50)}
    >>> zone_heights(Sizing("expected_cost", 7, 10), np.array([10.0, 20]), spans).T.tolist()
    [[52.5, 70.0, 35.0], [9.0, 140.0, 50.0]]
    """
    latest = np.searchsorted(list(spans), np.arange(len(adus)), "right") - 1
    fixed = np.array(list(spans.values()), float)[latest].T
    return with_sized(sizing, np.round(classic_zones(sizing, adus), 2), fixed)
