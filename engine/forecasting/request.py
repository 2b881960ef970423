"""What a caller knows of one buffer's demand, and what it asks for."""

from collections.abc import Callable
from dataclasses import dataclass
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
from ..common.errors import EngineError
from ..history.cleaning.settings import Cleaning, Correction
from .methods import METHODS, involved
from .options import Options
from .overrides import Override


@dataclass(frozen=True, eq=False)
class DemandRequest:
    """`daily[i]` is the demand of calendar day `start + i`, NaN if unknown.

    The day after the last is today. The forecast reaches at least `reach_days`
    working days and at least a year; the backtest looks `lead_time` days ahead.
    `related`, `driver`, `category`, `on_hand` and `spans` are daily from the same
    `start`. Of `corrections` for the same day, the later wins.
    """

    start: date
    daily: Floats
    calendar: WorkCalendar = WorkCalendar()
    period: str = "auto"
    method: str = "auto"
    reach_days: float = 0
    lead_time: float = 0
    options: Options | None = None
    window_days: int | None = None  # calendar days that `moving_average` averages
    related: tuple[Floats, ...] = ()  # other buffers' demand
    driver: Floats | None = None  # goes on past today, as far as it is planned
    category: Floats | None = None  # the category's total demand
    memory: dict[str, Any] | None = None  # the last outlook's
    out_of_time: Callable[[], bool] | None = None  # asked between slow fits
    cleaning: Cleaning = Cleaning()
    on_hand: Floats | None = None  # at the end of each day; NaN if unknown
    corrections: tuple[Correction, ...] = ()
    spans: Floats | None = None  # the days over which each day's figure was recorded
    overrides: tuple[Override, ...] = ()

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
        check_range("The lead time", self.lead_time, calendars.MAX_DAYS_AHEAD)
        huge = np.abs(daily) > MAX_QUANTITY
        if huge.any():
            day = self.start + timedelta(int(huge.argmax()))
            raise EngineError(f"The demand of {day} is infinite or absurdly large.")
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

    def _beside(self, name: str, values: Floats) -> Floats:
        row = read_numbers(name, values)
        if len(row) != len(self.daily):
            raise EngineError(
                f"{name} has {len(row)} days, and the history {len(self.daily)}."
            )
        return row

    @property
    def slow(self) -> bool:
        """Whether it runs a slow method, and so uses `memory` and `out_of_time`."""
        return any(method.slow for method in involved(self.method, self.options))

    @property
    def today(self) -> date:
        return self.start + timedelta(len(self.daily))
