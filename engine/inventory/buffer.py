"""What every rule is given, and what it answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np

from ..common import calendars
from ..common.arrays import Floats, Ints
from ..common.notes import Code, Note
from ..forecasting.outlook import Outlook
from ..forecasting.rates import Rates
from .branches import with_branches
from .distribution import Distribution
from .futures import Futures
from .sales_pattern import CUSHION
from .sizing import Fit, Sizing
from .spikes import Spikes
from .terms import FUTURES, Terms
from .tradeoff import Tradeoff, simulate_tradeoff
from .zones import whole_zones, zones

# A forecast of less than this a year is the fading trace of demand that has stopped.
_LEAST_YEARLY_DEMAND = 0.1
# A note says so if the ADU and the forecast differ by more than this factor.
_NOTABLE_GAP = 1.25
# A history is short if it holds fewer lead times, or fewer sales, than this.
_ENOUGH_LEAD_TIMES, _ENOUGH_SALES = 6, 30
_SEASONAL = (Code.SEASONAL, Code.CATEGORY_SEASON)
_PENALTY_MISSING = {
    "penalty": Code.PENALTY_MISSING,
    "parents": Code.PARENT_MARGIN_MISSING,
}
_PENALTY_SOURCE = {
    "penalty": Code.SHORTAGE_BY_PENALTY,
    "parents": Code.SHORTAGE_BY_PARENTS,
}

# Takes red zones, and returns their holding, shortage and total cost.
CostFunction = Callable[[Floats], tuple[Floats, Floats, Floats]]

# Rules that are compared on one buffer ask for the same simulation, one after another.
_tradeoff = lru_cache(maxsize=8)(simulate_tradeoff)


class Buffer:
    """A forecast and a buffer's settings, with the figures that rules share.

    `zones` holds the yellow and green zones that the red zone will stand under.
    `futures`, `tradeoff` and `demand` are None if nothing was sold. They are centred on
    the forecast, or on the buffer's ADU where that is higher: a red zone must not
    cancel what a planner added.
    """

    def __init__(self, outlook: Outlook, sizing: Sizing) -> None:
        self.outlook, self.sizing = outlook, sizing
        self.calendar = outlook.rates().calendar
        self.classic = zones(
            sizing.adu,
            sizing.lead_time,
            sizing.lead_time_factor,
            sizing.variability_factor,
            order_cycle=sizing.order_cycle,
            minimum_order=sizing.minimum_order,
            has_yellow=sizing.has_yellow,
        )
        self.whole = sizing.whole_units and sizing.method != "classic"
        self.usual_zones = self.classic
        if self.whole:
            yellow, green = whole_zones(self.classic.yellow, self.classic.green)
            self.usual_zones = replace(self.classic, yellow=yellow, green=green)
        self.zones = self.usual_zones

        # All these times are in working days.
        weekdays = self.calendar.cycle
        self.review_days = max(
            calendars.as_working_days(weekdays, sizing.review_days), 1
        )
        self.lead_days = self._working(sizing.lead_time)
        self.late_days = self._working(
            max(sizing.lead_time + sizing.lead_time_delay, 0)
        )
        self.spread_days = sizing.lead_time_spread
        if sizing.calendar_days:
            self.spread_days *= sum(weekdays) / len(weekdays)
        self.terms = Terms(
            lead_time=self.late_days,
            deviation=self.spread_days,
            review=self.review_days,
            rules=sizing.rules,
            shelf_life=calendars.as_working_days(weekdays, sizing.shelf_life),
            week=sum(self.calendar.weekdays),
            year=calendars.working_days_a_year(self.calendar),
            spikes=self._spikes(),
        )

        self._on = outlook.rates().stocked_for(sizing.on or outlook.today)
        self.forecast_adu = outlook.adu(self._on, self.lead_days)
        self._added = max(sizing.adu - self.forecast_adu, 0)
        exposure = min(self.terms.exposure, calendars.MAX_DAYS_AHEAD)
        self.daily_demand = outlook.adu(self._on, exposure) + self._added

    def _working(self, lead_time: float) -> float:
        if self.sizing.calendar_days:
            return calendars.as_working_days(self.calendar.cycle, lead_time)
        return lead_time

    def _spikes(self) -> Spikes | None:
        sizing = self.sizing
        # Very long notice is cut short, to keep the simulation short.
        useful = min(sizing.spike_horizon, 2 * (self.late_days + self.review_days) + 14)
        notice = tuple(
            int(min(calendars.as_working_days(self.calendar.cycle, days), useful))
            for days in sizing.notice
        )
        if not any(notice):
            return None
        return Spikes(notice, self.zones.yellow, sizing.adu, sizing.method != "classic")

    def lower(self, **heights: float) -> None:
        """Put a lower `yellow` or `green` zone in place of the usual one."""
        self.zones = replace(self.zones, **heights)

    @cached_property
    def futures(self) -> Futures | None:
        if not self.outlook.record.sales.size:
            return None
        peers = self.sizing.peer_deviation, self.sizing.peer_stop_rate
        return _futures(
            self.outlook,
            self._on,
            self._added,
            self.terms,
            peers,
            self.sizing.order_cycle,
        )

    @property
    def tradeoff(self) -> Tradeoff | None:
        """What each reorder level gives, under the present green zone."""
        if self.futures is None:
            return None
        rival = None
        if self.zones.green < self.usual_zones.green:
            rival = self.classic.top_of_yellow, self.usual_zones.green
        given = self.zones.green, self.least_red, FUTURES, rival
        alone = _tradeoff(self.futures, self.terms, *given)
        return with_branches(alone, self.sizing, self.daily_demand)

    @cached_property
    def demand(self) -> Distribution | None:
        """The demand over the mean lead time and the wait for a review."""
        return self.futures.total(self.terms.exposure) if self.futures else None

    @cached_property
    def least_red(self) -> float:
        """The red zone that stands in for none: one unit, or else half a day's demand."""
        if self.sizing.whole_units:
            return 1.0
        if self.futures is None:
            return self.daily_demand
        terms = self.terms
        on_arrival = self.futures.expected(terms.lead_time, terms.exposure + terms.week)
        least = min(float(on_arrival) / (terms.review + terms.week), self.daily_demand)
        return max(least, self.daily_demand / 100) / 2

    def red_for(self, level: float) -> float:
        """The red zone of a reorder level. It is 0, or else at least `least_red`."""
        red = level - self.zones.yellow
        return max(red, self.least_red) if red > 0 else 0.0

    @cached_property
    def least_risk(self) -> float:
        """The smallest risk that the history can vouch for.

        After n lead times without a surprise, Jeffreys' estimate of the probability of
        one is 1 / (2n + 2). A rare item has shown no more than its number of sales.
        """
        record = self.outlook.record
        seen = min(len(record.known_days) / self.terms.exposure, len(record.sales))
        return 1 / (2 * seen + 2)

    def risk(self, red: float) -> float | None:
        """The probability of running out in an order cycle, with this red zone."""
        if (tradeoff := self.tradeoff) is None:
            return None
        level = self._stretched(red + self.zones.yellow, 1 / self._surprise)
        return max(tradeoff.risk_at(level), self.least_risk)

    def level_for_service(self, service: float, *, by_cycle: bool = True) -> float:
        """The lowest reorder level that serves this share of cycles, or else of units."""
        tradeoff = self.tradeoff
        assert tradeoff is not None
        level = (
            tradeoff.level_for_risk(1 - service)
            if by_cycle
            else tradeoff.level_for_fill_rate(service)
        )
        stretched = self._stretched(level, self._surprise)
        return (
            float(tradeoff.grid.up(np.asarray(stretched)))
            if stretched > level
            else level
        )

    @property
    def _surprise(self) -> float:
        return self.sizing.peer_surprise or 1.0

    def _stretched(self, level: float, factor: float) -> float:
        """Multiply the safety stock: the part of `level` above the expected demand."""
        safety = level - self.daily_demand * self.terms.exposure
        return level + (factor - 1) * max(safety, 0)

    @property
    def order_size(self) -> float:
        """The green zone, but at least one sale and what is sold between two reviews."""
        sale = float(self.futures.pattern.sizes.mean()) if self.futures else 0.0
        order = float(self.terms.rules.size(self.zones.green))
        return max(order, self.daily_demand * self.review_days, sale)

    @property
    def yearly_demand(self) -> float:
        return self.daily_demand * self.terms.year

    @property
    def expects_demand(self) -> bool:
        return self.yearly_demand >= _LEAST_YEARLY_DEMAND

    @property
    def demand_notes(self) -> tuple[Note, ...]:
        """What a planner should know about the demand that was simulated."""
        record, notes = self.outlook.record, []
        days, sales = len(record.known_days), len(record.sales)
        if self.futures and self.futures.risk.trust < 1 / _NOTABLE_GAP:
            values = {"days": days, "share": self.futures.risk.trust}
            notes.append(Note(Code.YOUNG_ITEM_DOUBTED, values))
        if days < _ENOUGH_LEAD_TIMES * self.terms.exposure:
            notes.append(Note(Code.FEW_ERRORS, {"days": days}))
        elif sales < _ENOUGH_SALES:
            # An item that is back after a gap sells on most days, but has few to show.
            back = np.median(record.known_days[-_ENOUGH_SALES:]) > 0
            notes.append(
                Note(Code.FEW_ERRORS, {"days": sales})
                if back
                else Note(Code.RARE_SALES, {"sales": sales})
            )
        if spikes := self.terms.spikes:
            in_time = np.mean(np.array(spikes.notice) >= self.late_days)
            values = {"days": float(np.median(spikes.notice)), "share": float(in_time)}
            notes.append(Note(Code.SPIKES_ANNOUNCED, values))
        notes += self.timing_notes
        low, high = sorted((self.sizing.adu, self.forecast_adu))
        if high > _NOTABLE_GAP * low + 0.01:
            code = Code.ADU_ABOVE_FORECAST if self._added else Code.ADU_BELOW_FORECAST
            values = {"adu": float(self.sizing.adu), "forecast": self.forecast_adu}
            notes.append(Note(code, values))
        return tuple(notes)

    @property
    def timing_notes(self) -> tuple[Note, ...]:
        """What the red zone allows for beyond a fixed lead time and a daily review."""
        sizing = self.sizing
        return tuple(
            Note(code, {"days": float(days)})
            for code, days in (
                (Code.SUPPLY_LATE, sizing.lead_time_delay),
                (Code.SUPPLY_EARLY, -sizing.lead_time_delay),
                (Code.LEAD_TIME_VARIES, sizing.lead_time_spread),
                (Code.REVIEWED_PERIODICALLY, sizing.review_days),
            )
            if days > 0
        )

    def missing_prices(self) -> tuple[Note, ...]:
        """The figures to enter before a cost can be put on a red zone."""
        cost, price = float(self.sizing.unit_cost), float(self.sizing.unit_price)
        notes = [Note(Code.COST_MISSING)] if cost <= 0 else []
        if self.sizing.shortage_basis == "emergency":
            if self.sizing.emergency_factor <= 1:
                notes.append(Note(Code.EMERGENCY_FACTOR_MISSING))
        elif self.sizing.shortage_basis != "margin":
            if not self.sizing.shortage_penalty:
                notes.append(Note(_PENALTY_MISSING[self.sizing.shortage_basis]))
        elif price <= 0:
            notes.append(Note(Code.PRICE_MISSING))
        elif price <= cost:
            notes.append(
                Note(Code.PRICE_NOT_ABOVE_COST, {"price": price, "cost": cost})
            )
        return tuple(notes)

    def shortage_notes(self) -> tuple[Note, ...]:
        """Where the cost of a unit short comes from, if not from the margin."""
        basis = self.sizing.shortage_basis
        if basis == "emergency":
            values = {"factor": float(self.sizing.emergency_factor)}
            return (Note(Code.SHORTAGE_BY_EMERGENCY, values),)
        return () if basis == "margin" else (Note(_PENALTY_SOURCE[basis]),)


@lru_cache(maxsize=8)
def _futures(
    outlook: Outlook,
    on: date,
    added: float,
    terms: Terms,
    peers: tuple[float, float],
    cycle: float,
) -> Futures:
    """Sample around the forecast from the day `on`, with `added` units on every day."""
    rates = outlook.rates()
    first, today = (
        calendars.count_working_days(rates.calendar, rates.start, max(day, rates.start))
        for day in (on, outlook.today)
    )
    # Far enough for a simulation, and for the sale of what it leaves over.
    reach = 2 * terms.exposure + 3 * terms.deviation + terms.review + 2.1 * terms.year
    days = first + np.arange(math.ceil(reach + min(terms.shelf_life, 2 * terms.year)))
    plain = outlook.baseline_rates()
    planned = rates.daily(days)
    statistical = (
        plain.daily(days) if rates.overrides or outlook.event_effects else planned
    )
    if _dormant(outlook):
        # Its forecast rises with the chance that sales have resumed. If they do, the
        # next run sees it, so only the chance of the next lead time needs stock.
        soon = np.minimum(statistical, statistical[: math.ceil(terms.exposure)].max())
        planned, statistical = np.maximum(planned - statistical + soon, 0), soon
    if plain.period == "day":
        even = _by_week(statistical, terms.week)
        planned, statistical = np.maximum(planned - statistical + even, 0), even
    return Futures.around(
        outlook.record,
        statistical,
        planned + added,
        terms.exposure,
        terms.week,
        first - today,
        peers,
        _season(outlook, today, terms.week),
        cycle,
        _stated_share(rates, days[: math.ceil(terms.exposure)]),
    )


def _stated_share(rates: Rates, days: Ints) -> float:
    """The share of these days' demand that overrides set, whatever the statistics say."""
    if not rates.overrides or not (planned := rates.daily(days)).any():
        return 0.0
    other = replace(rates, per_day=2 * rates.per_day + planned.max()).daily(days)
    return float(planned[np.isclose(other, planned, atol=0)].sum() / planned.sum())


def _dormant(outlook: Outlook) -> bool:
    return any(note.code == Code.DORMANT for note in outlook.notes)


def _season(outlook: Outlook, today: int, week: int) -> Floats | None:
    """The seasonal index of each working day in the year from `today`, if there is one.

    It is the forecast without its trend, which shows in the change from the first week
    to the same week a year later. A trend that bends leaves a wave behind, so no index is
    above the peak that the forecast reports. A forecast that runs out has no season.
    """
    peaks = [
        float(note.values["peak"]) for note in outlook.notes if note.code in _SEASONAL
    ]
    if not peaks or _dormant(outlook):
        return None
    year = 52 * week
    daily = outlook.baseline_rates().daily(today + np.arange(year + week))
    first, later = daily[:week].sum(), daily[year:].sum()
    if not (first and later):
        return None
    index = _by_week(daily[:year] / (later / first) ** (np.arange(year) / year), week)
    swing, most = index / index.mean() - 1, max(peaks) - 1
    return np.asarray(1 + CUSHION + swing * most / max(swing.max(), most))


def _by_week(daily: Floats, week: int) -> Floats:
    """Even out each week, because the sales pattern has the weekdays already."""
    weeks = np.arange(len(daily)) // week
    return np.asarray((np.bincount(weeks, daily) / np.bincount(weeks))[weeks])


@dataclass(frozen=True)
class Choice:
    """A rule's red zone; `cheapest` is where its `cost` is least."""

    quantity: float
    notes: tuple[Note, ...] = ()
    cost: CostFunction | None = None
    cheapest: float = 0.0
    fits: tuple[Fit, ...] = ()


@dataclass(frozen=True)
class Declined:
    """A rule cannot size this buffer, which keeps its classic red zone."""

    notes: tuple[Note, ...]
