"""Take the effects of events out of a history, and put them on a forecast."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from ...common import calendars
from ...common.arrays import Flags, Floats, Ints, running_total
from ...history.cleaning.days import Days
from ...history.ledger import Ledger
from ...history.periods import PeriodHistory
from ..rates import Rates
from .coarse import onto_event_days
from .event import Event, EventEffect, kinds_of
from .learning import Learner, Lift
from .neighbours import BEFORE_DAYS

# The three constants of `_raised`.
_NOISE_DAYS = 3.0
_MOST_MULTIPLIED = 8.0
_MOST_OVER_PROPORTION = 3.0
# A day is left out of the backtest errors if its factor, as it was known on that day,
# differs from today's by more than this ratio.
_MISJUDGED = 1.5
# A day on which an event leaves under this share of the demand does not show the usual.
_NEARLY_CLOSED = 0.25


class Adjustment:
    """The effects of events on one item.

    Args:
        days: The item's history.
        events: Past and coming events.
        priors: What other items show.
        ahead: The calendar days after the history that the forecast may cover.
    """

    def __init__(
        self,
        days: Days,
        events: tuple[Event, ...],
        priors: Sequence[EventEffect],
        ahead: int,
    ) -> None:
        self._days, self._events, count = days, events, len(days.daily)
        self._length = count + ahead + BEFORE_DAYS
        self.kinds = kinds_of(events, days.start, self._length)
        self.effects: tuple[EventEffect, ...] = ()
        self._lifts: list[Lift] = []
        # Each day's demand over its usual demand, with hindsight and without.
        self._now = self._then = np.ones(count)
        self._weekday, self._dispersion = np.ones(7), 0.0
        if not (self.kinds and (days.daily > 0).any()):
            return
        learned, self._now = self._learn(priors)
        self._then = self._learn(None)[1]
        self._lifts = learned.lifts
        self.effects = tuple(sorted(learned.effects, key=lambda one: one.name))
        self._dispersion = float(learned.usual.dispersion[-1])
        if count >= 7:
            weights = learned.usual.weekday[:7]
            worked = np.roll(days.calendar.weekdays, -days.start.weekday())
            self._weekday = weights / weights[worked].mean()

    def _learn(self, priors: Sequence[EventEffect] | None) -> tuple[Learner, Floats]:
        """Return what was learned, and each day's demand divided by its usual demand.

        Without priors, nothing is learned with hindsight. The ratio is NaN on a day that
        an event all but closed.
        """
        days = self._days
        daily, first = days.daily, int((days.daily > 0).argmax())
        works = calendars.working_flags(days.calendar, days.start, len(daily))
        if days.spans is not None:
            daily = onto_event_days(
                daily, days.spans, works, self.kinds, priors is not None
            )
        demand = np.where(works, np.maximum(daily, 0), np.nan)
        demand[:first] = np.nan
        learned = Learner(demand, self.kinds, priors)
        ratios = learned.factors.copy()
        ratios[first + 1 :][ratios[first + 1 :] < _NEARLY_CLOSED] = np.nan
        ratios[daily > 0] *= days.daily[daily > 0] / daily[daily > 0]
        return learned, ratios

    def without_events(self) -> Days:
        """Return the days as they would have been without events."""
        days = self._days
        recorded = days.recorded / np.nan_to_num(self._now, nan=1)
        return replace(days, recorded=recorded, daily=days.daily / self._now)

    def as_known(self) -> Floats:
        """Return the demand of each day, adjusted with what was known by that day."""
        return self._days.daily / self._then

    def attach(self, history: PeriodHistory) -> "AdjustedHistory":
        """Give the cleaned history of `without_events` its rates for the backtest."""
        days, period = self._days, history.period
        tested = history
        errors = history.daily
        if not np.array_equal(self._now, self._then, equal_nan=True):
            tested = days.grouped(period, self.as_known())
            ratio = self._now / self._then
            misjudged = ~((ratio < _MISJUDGED) & (ratio > 1 / _MISJUDGED))
            errors = tested.daily.copy()
            errors[misjudged[self._working_days(history.start, len(errors))]] = np.nan
        corrected = history.corrected
        if corrected is None and tested is not history:
            corrected = history.rates
        changes: dict[str, Any] = {
            "rates": tested.rates,
            "corrected": corrected,
            "ledger": self._ledger(history),
        }
        return AdjustedHistory(
            **(vars(history) | changes), adjustment=self, tested_daily=errors
        )

    def _working_days(self, first: date, count: int) -> Ints:
        """Return `count` working days from `first`, as days since the history's start."""
        days = self._days
        worked = calendars.business_days(days.calendar)
        dates = np.busday_offset([first], np.arange(count), "forward", busdaycal=worked)
        return np.maximum((dates - np.datetime64(days.start)).astype(np.int64), 0)

    def _ledger(self, history: PeriodHistory) -> Ledger:
        """Restore the recorded demand in the ledger, and note the part that events made."""
        days, ledger = self._days, history.ledger
        if not ledger.recorded.size or (self._now == 1).all():
            return ledger
        bounds = ledger.bounds(days.calendar, history.period, days.start)
        made = np.nan_to_num(days.recorded - days.recorded / self._now)
        made = np.add.reduceat(made[: max(bounds[-1], 1)], bounds[:-1])
        return replace(
            ledger,
            recorded=(ledger.recorded + made).astype(np.float32),
            from_events=made.astype(np.float32),
        )

    def with_events(self, rates: Rates) -> Rates | None:
        """Return `rates` by day with the coming effects, or None if there are none."""
        calendar, count = rates.calendar, len(rates.per_day)
        dates, edges = calendars.period_grid(calendar, rates.period, rates.start, count)
        days = self._working_days(rates.start, edges[-1])
        usual = np.repeat(rates.per_day, np.diff(edges))
        demand = usual.copy()
        for lift in self._lifts:
            factors, typed = self._factors_of(lift, days, by_day=rates.period == "day")
            learned = (factors > 1) & ~typed & (lift.level > 0)
            raised = self._raised(demand[learned], factors[learned], lift.level)
            demand = demand * factors
            demand[learned] = raised
        if (demand == usual).all():
            return None
        # The rates end with one usual week, which is what continues after them.
        start = calendars.period_start(calendar, "day", rates.start)
        end = dates[-1].item() + timedelta(7)
        count = calendars.count_periods(calendar, "day", start, end)
        _, edges = calendars.period_grid(calendar, "day", start, count)
        beyond = replace(rates, overrides=()).daily(np.array([len(demand)]))
        per_day = np.append(demand, beyond).take(edges[:-1], mode="clip")
        return replace(rates, start=start, period="day", per_day=per_day)

    def _raised(self, usual: Floats, factors: Floats, level: float) -> Floats:
        """Add to `usual` what past events added, scaled by how the usual has changed.

            added = (factor - 1) * level * (usual + c) / (level + c)

        With c = 0 this is a plain factor. But multiplying also multiplies the forecast's
        error, so c grows with the item's noise, and with a factor so large that the item
        sells little outside events. The second limit lets a dying item's events die too.
        """
        added = (factors - 1) * level
        apart = np.maximum(added - _MOST_MULTIPLIED * level, 0)
        steady = apart + _NOISE_DAYS * self._dispersion
        scale = np.minimum(
            (usual + steady) / (level + steady),
            (_MOST_OVER_PROPORTION * usual + apart) / (level + apart),
        )
        return usual + added * scale

    def _factors_of(self, lift: Lift, days: Ints, by_day: bool) -> tuple[Floats, Flags]:
        """Return the factors on `days`, and flags for those that the planner typed."""
        factors, typed = np.ones(self._length), np.zeros(self._length, bool)
        factors[lift.days] = lift.factors
        start, today = self._days.start, len(self._now)
        for event in self._events:
            if event.factor is not None and event.name == lift.name:
                begin = max((event.first - start).days, today)
                end = max((event.last - start).days + 1, 0)
                factors[begin:end], typed[begin:end] = event.factor, True
        factors, typed = factors.take(days, mode="clip"), typed.take(days, mode="clip")
        if not by_day and factors.size:
            # The forecast is flat within a week, so an event on busy weekdays counts more.
            run = np.cumsum(np.diff(factors, prepend=1) != 0)
            sizes = np.maximum(np.bincount(run), 1)
            weight = (np.bincount(run, self._weekday[days % 7]) / sizes)[run]
            factors = np.where(
                typed, factors, np.maximum(1 + (factors - 1) * weight, 0)
            )
        return factors, typed

    def regressors(self, bounds: calendars.Dates) -> dict[str, Floats]:
        """Return the share of each period's days that each kind of event covers."""
        edges = (bounds - np.datetime64(self._days.start)).astype(np.int64)
        return {
            kind.name: np.diff(running_total(kind.during).take(edges, mode="clip"))
            / np.diff(edges)
            for kind in self.kinds
        }


@dataclass(frozen=True, kw_only=True)
class AdjustedHistory(PeriodHistory):
    """A history without the effects of events.

    `rates` is adjusted with what was known at the time, and all else with hindsight.

    Attributes:
        adjustment: The effects.
        tested_daily: The days behind `rates`. Those whose effect was not yet known are
            NaN, since that surprise will not come again.
    """

    adjustment: Adjustment
    tested_daily: Floats
