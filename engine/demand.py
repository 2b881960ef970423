"""From daily demand on a calendar to an `Outlook`, for many buffers at once."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from . import periods
from .checks import (
    MAX_HISTORY_DAYS,
    MAX_QUANTITY,
    check_choice,
    check_date,
    check_range,
)
from .cleaning.coarse import roughen
from .cleaning.days import read_days
from .cleaning.history import CleanedHistory, clean
from .cleaning.settings import Cleaning, Correction
from .context import NO_CONTEXT, Context, read_numbers
from .errors import EngineError
from .forecasting import Forecast, Job, forecast_jobs
from .latest_days import spread_lone_sale, with_unfinished_week
from .methods import METHODS, involved
from .notes import Code, Note
from .options import MAX_PERIODS, Options
from .outlook import Outlook
from .overrides import Override
from .period_choice import choose_period
from .period_history import PeriodHistory, group_by_period, rates_on_grid
from .periods import WorkCalendar
from .rates import Rates
from .series import Floats, Task
from .track_record import TrackRecord

# Time that may pass before the next run, in which the forecast must still reach.
_SLACK_DAYS = 31
_NO_OPTIONS = Options()
# Few distinct lengths of backtest let a slow method reuse it when a lead time changes.
_BACKTEST_STEPS = {
    "day": (14, 28, 56),
    "week": (3, 5, 8, 13, 26),
    "month": (2, 3, 6, 12),
}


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
        check_range("The forecast's reach", self.reach_days, periods.MAX_DAYS_AHEAD)
        check_range("The lead time", self.lead_time, periods.MAX_DAYS_AHEAD)
        huge = np.abs(daily) > MAX_QUANTITY
        if huge.any():
            day = self.start + timedelta(int(huge.argmax()))
            raise EngineError(f"The demand of {day} is infinite or absurdly large.")
        check_choice("period", self.period, ("auto", *periods.PERIODS))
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


def forecast_demand(requests: Sequence[DemandRequest]) -> list[Outlook]:
    """One outlook for each request; none depends on the others."""
    histories = period_histories(requests)
    outlooks = {
        index: outlook_of(requests[index], histories[index], result)
        for index, result in forecast_periods(requests, histories)
    }
    return [outlooks[index] for index in range(len(requests))]


def period_histories(requests: Sequence[DemandRequest]) -> list[CleanedHistory]:
    days = [read_days(request) for request in requests]
    grouped = [
        choose_period(own, request.period, request.spans)
        for own, request in zip(days, requests, strict=True)
    ]
    return list(map(clean, days, grouped, (request.cleaning for request in requests)))


def forecast_periods(
    requests: Sequence[DemandRequest], histories: Sequence[CleanedHistory]
) -> Iterator[tuple[int, Forecast]]:
    """Each request's index and forecast, a batch at a time."""
    batches: dict[tuple[str, int, Options], list[tuple[int, Job]]] = defaultdict(list)
    for index, (request, history) in enumerate(zip(requests, histories, strict=True)):
        task = _task(request, history.period)
        context = _context(request, history, task.horizon)
        batches[request.method, task.season_length, task.options] += [
            (index, Job(rates, task, context))
            for rates in (history.rates, history.corrected)
            if rates is not None
        ]
    for (method, *_), runs in batches.items():
        forecasts = forecast_jobs([job for _, job in runs], method)
        results: dict[int, Forecast] = {}
        for (index, _), result in zip(runs, forecasts, strict=True):
            tested = results.get(index)
            results[index] = _with_tests_of(tested, result) if tested else result
        yield from results.items()


def _with_tests_of(tested: Forecast, corrected: Forecast) -> Forecast:
    """Outliers are corrected with hindsight, which no backtest may have."""
    return replace(
        corrected,
        backtest=tested.backtest,
        scores=tested.scores,
        baseline_scores=tested.baseline_scores,
        _filled=tested.risk_backtest,
        memory=tested.memory,
    )


def _task(request: DemandRequest, period: str) -> Task:
    calendar = request.calendar
    reach = math.ceil(max(request.reach_days, request.lead_time)) + 1
    end = periods.add_working_days(calendar, request.today, reach)
    years = math.ceil(((end - request.today).days + _SLACK_DAYS) / 364)
    a_year = periods.periods_a_year(calendar, period)
    needed = 1 + (request.lead_time + 1) * a_year / periods.working_days_a_year(
        calendar
    )
    choices = _BACKTEST_STEPS[period]
    return Task(
        years * a_year + 1,
        periods.season_length(calendar, period),
        next((steps for steps in choices if steps >= round(needed)), choices[-1]),
        _options(request, period),
    )


def _options(request: DemandRequest, period: str) -> Options:
    options = request.options or _NO_OPTIONS
    if request.window_days is None:
        return options
    a_year = periods.periods_a_year(request.calendar, period)
    window = round(request.window_days * a_year / periods.DAYS_A_YEAR)
    window = min(max(window, 1), MAX_PERIODS)
    return replace(options, moving_average_window=window)


def _context(request: DemandRequest, history: PeriodHistory, horizon: int) -> Context:
    """The other inputs as rates per working day, like the history itself."""
    closed = len(history.rates)
    dated = any(m.slow or m.dated for m in involved(request.method, request.options))
    driver, category = request.driver, request.category
    given = request.related or driver is not None or category is not None
    if not (closed and (given or dated)):
        return NO_CONTEXT
    start, calendar, period = request.start, request.calendar, history.period
    bounds, edges = periods.period_grid(
        calendar, period, history.start, closed + horizon
    )
    if driver is not None:
        driver = rates_on_grid(start, driver, calendar, bounds)
    if category is not None:
        category = group_by_period(start, category, calendar, period).rates
    return Context(
        dates=bounds[:-1],
        period=period,
        working_days=np.diff(edges).astype(np.float64),
        holidays=calendar.holidays,
        related=tuple(
            rates_on_grid(start, row, calendar, bounds[: closed + 1])
            for row in request.related
        ),
        driver=driver,
        category=category,
        memory=request.memory,
        out_of_time=request.out_of_time,
    )


def outlook_of(
    request: DemandRequest, history: CleanedHistory, result: Forecast
) -> Outlook:
    if request.method in ("auto", "thorough"):
        if not history.ends_in_outlier:
            result = with_unfinished_week(result, history)
        result = spread_lone_sale(result, history, request.calendar)
    calendar, period, notes = request.calendar, history.period, result.notes
    notes += history.notes
    if request.period not in ("auto", period):
        values = {"period": request.period, "fallback": period}
        notes += (Note(Code.SHORTER_PERIOD, values),)
    dates, _ = periods.period_grid(calendar, period, history.start, len(history.rates))
    start = dates[-1].item()
    overrides = tuple(one for one in request.overrides if one.last >= start)
    if history.spans is not None:
        rough = roughen(history.daily, history.spans, sum(calendar.weekdays) / 7)
        history = replace(history, daily=rough)
    return Outlook(
        today=request.today,
        method=result.method,
        notes=notes,
        demand_class=result.demand_class,
        scores=result.scores,
        baseline_scores=result.baseline_scores,
        record=TrackRecord.of(
            history, result.risk_backtest, 2 * periods.periods_a_year(calendar, period)
        ),
        _rates=Rates(start, period, calendar, result.mean, overrides),
        _interval=np.array(result.interval(0.9), dtype=np.float32),
        _ledger=history.ledger,
        details=result.details,
        memory=result.memory,
    )
