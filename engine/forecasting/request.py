"""What a caller knows of one buffer's demand, and what it asks for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..common import calendars
from ..common.arrays import Floats
from ..common.calendars import WorkCalendar
from ..common.checks import (
    MAX_HISTORY_DAYS,
    MAX_QUANTITY,
    check_choice,
    check_date,
    check_range,
    read_numbers,
)
from ..common.errors import EngineError, Refusal
from ..history.cleaning.settings import Cleaning, Correction
from .events.event import MAX_FACTOR, Event, EventEffect
from .methods import METHODS, involved
from .options import Options
from .overrides import Override


@dataclass(frozen=True, eq=False)
class DemandRequest:
    """One buffer's daily demand, and the forecast that is wanted for it.

    Element i of every array belongs to the calendar day `start + i`, and NaN means
    unknown. Bad values raise `EngineError`.

    Attributes:
        start: The first day of the history.
        daily: The demand of each calendar day, in the item's unit, up to yesterday.
        calendar: Says which days are working days.
        period: "day", "week" or "month", or "auto" to choose one.
        method: A key of `METHODS`.
        reach_days: The working days that the forecast must cover. It always covers at
            least a year.
        lead_time: The working days that the backtest looks ahead.
        options: The settings of the methods.
        window_days: The calendar days that `moving_average` averages.
        related: The daily demand of other buffers.
        driver: A daily quantity that demand follows. It continues past today, as far as
            it is planned.
        category: The total daily demand of the item's category.
        memory: The backtest cache, from the last `Outlook.memory`.
        out_of_time: Called before each slow fit. True stops the fitting.
        cleaning: How stock-outs and outliers are treated.
        on_hand: The stock at the end of each day.
        corrections: The planner's changes to the history. If two cover the same day,
            the later in the list wins.
        spans: For each day, the number of days that its figure was recorded over, such
            as 31 for a monthly total.
        overrides: The planner's changes to the forecast. What came true of their past
            days is taken out of the history.
        events: Promotions, holidays and the like, with their past and coming dates.
        event_priors: What other items show of each kind of event, from
            `pool_event_effects`. It counts most while this item has seen few. By
            default, an event that it has not seen has no effect.
        borrowed_days: So many of the first days are another item's, from `borrow_history`.
            Nothing unusual in them is reported.

    >>> DemandRequest(date(2024, 1, 1), [3, 0, 5]).today
    datetime.date(2024, 1, 4)
    """

    start: date
    daily: Floats
    calendar: WorkCalendar = WorkCalendar()
    period: str = "auto"
    method: str = "auto"
    reach_days: float = 0
    lead_time: float = 0
    options: Options | None = None
    window_days: int | None = None
    related: tuple[Floats, ...] = ()
    driver: Floats | None = None
    category: Floats | None = None
    memory: dict[str, Any] | None = None
    out_of_time: Callable[[], bool] | None = None
    cleaning: Cleaning = Cleaning()
    on_hand: Floats | None = None
    corrections: tuple[Correction, ...] = ()
    spans: Floats | None = None
    overrides: tuple[Override, ...] = ()
    events: tuple[Event, ...] = ()
    event_priors: tuple[EventEffect, ...] = ()
    borrowed_days: int = 0

    def __post_init__(self) -> None:
        check_date("The start of the history", self.start)
        try:
            daily = np.asarray(self.daily, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise EngineError(f"Daily demand must be numbers: {error}") from error
        object.__setattr__(self, "daily", daily)
        if daily.ndim != 1:
            raise EngineError("Daily demand must be one number for each day.")
        check_range("The number of days of history", len(daily), MAX_HISTORY_DAYS)
        check_range("The forecast's reach", self.reach_days, calendars.MAX_DAYS_AHEAD)
        check_range("The number of borrowed days", self.borrowed_days, MAX_HISTORY_DAYS)
        check_range("The lead time", self.lead_time, calendars.MAX_DAYS_AHEAD)
        huge = np.abs(daily) > MAX_QUANTITY
        if huge.any():
            day = self.start + timedelta(int(huge.argmax()))
            raise EngineError(Refusal.HUGE_DEMAND, day=day)
        check_choice("period", self.period, ("auto", *calendars.PERIODS))
        check_choice("forecast method", self.method, METHODS)
        involved(self.method, self.options)
        if self.window_days is not None:
            check_range("The window in days", self.window_days, MAX_HISTORY_DAYS, 1)
        related = tuple(self._beside("Related demand", row) for row in self.related)
        object.__setattr__(self, "related", related)
        if self.category is not None:
            category = self._beside("The category's demand", self.category)
            object.__setattr__(self, "category", category)
        if self.driver is not None:
            object.__setattr__(self, "driver", read_numbers("The driver", self.driver))
        if self.on_hand is not None:
            object.__setattr__(self, "on_hand", self._beside("The stock", self.on_hand))
        if self.spans is not None:
            spans = self._beside("The list of spans", self.spans)
            if not (spans >= 1).all():
                raise EngineError("A figure must span at least one day.")
            object.__setattr__(self, "spans", spans if (spans > 1).any() else None)
        object.__setattr__(self, "corrections", tuple(self.corrections))
        object.__setattr__(self, "overrides", tuple(self.overrides))
        object.__setattr__(self, "events", tuple(self.events))
        if not all(isinstance(event, Event) for event in self.events):
            raise EngineError("Each event must be an Event(name, first, last).")
        object.__setattr__(self, "event_priors", tuple(self.event_priors))
        for prior in self.event_priors:
            if not isinstance(prior, EventEffect):
                raise EngineError("Each of event_priors must be an EventEffect.")
            for factor in (prior.factor, prior.before, prior.after):
                check_range(f"A prior factor of {prior.name}", factor, MAX_FACTOR)

    def _beside(self, name: str, values: Floats) -> Floats:
        """Read an array that must have one number for each day of the history."""
        row = read_numbers(name, values)
        if len(row) != len(self.daily):
            raise EngineError(
                f"{name} has {len(row)} days, and the history {len(self.daily)}."
            )
        return row

    def before(self, day: int) -> "DemandRequest":
        """Return the request for the first `day` days: a quick method, and no overrides."""
        today = self.start + timedelta(day)
        return replace(
            self,
            daily=self.daily[:day],
            method="auto" if self.slow else self.method,
            related=tuple(row[:day] for row in self.related),
            category=None if self.category is None else self.category[:day],
            on_hand=None if self.on_hand is None else self.on_hand[:day],
            spans=None if self.spans is None else self.spans[:day],
            corrections=tuple(one for one in self.corrections if one.last < today),
            overrides=(),
            memory=None,
            out_of_time=None,
        )

    @property
    def slow(self) -> bool:
        """Whether it runs a slow method, and so uses `memory` and `out_of_time`."""
        return any(method.slow for method in involved(self.method, self.options))

    @property
    def today(self) -> date:
        return self.start + timedelta(len(self.daily))
