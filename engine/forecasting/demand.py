"""From daily demand on a calendar to an `Outlook`, for many buffers at once."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..common import calendars
from ..common.notes import Code, Note
from ..history.cleaning.coarse import disaggregate
from ..history.cleaning.days import Days, read_days
from ..history.cleaning.history import clean
from ..history.period_choice import choose_period
from ..history.periods import PeriodHistory, group_by_period, rates_on_grid
from .backtest_errors import BacktestErrors
from .context import NO_CONTEXT, Context
from .methods import involved
from .options import MAX_PERIODS, Options
from .outlook import Outlook
from .partial_period import allocate_lone_sale, with_unfinished_week
from .pipeline import Forecast, Job, forecast_jobs
from .rates import Rates
from .request import DemandRequest
from .series import Task

# Time that may pass before the next run, in which the forecast must still reach.
_SLACK_DAYS = 31
_NO_OPTIONS = Options()
# Few distinct lengths of backtest let a slow method reuse it when a lead time changes.
_BACKTEST_STEPS = {
    "day": (14, 28, 56),
    "week": (3, 5, 8, 13, 26),
    "month": (2, 3, 6, 12),
}


def forecast_demand(requests: Sequence[DemandRequest]) -> list[Outlook]:
    """One outlook for each request; none depends on the others."""
    histories = period_histories(requests)
    outlooks = {
        index: outlook_of(requests[index], histories[index], result)
        for index, result in forecast_periods(requests, histories)
    }
    return [outlooks[index] for index in range(len(requests))]


def period_histories(requests: Sequence[DemandRequest]) -> list[PeriodHistory]:
    days = list(map(_days_of, requests))
    grouped = [
        choose_period(own, request.period, request.spans)
        for own, request in zip(days, requests, strict=True)
    ]
    return list(map(clean, days, grouped, (request.cleaning for request in requests)))


def _days_of(request: DemandRequest) -> Days:
    return read_days(
        request.start,
        request.calendar,
        request.daily,
        on_hand=request.on_hand if request.cleaning.stockouts else None,
        spans=request.spans,
        corrections=request.corrections,
    )


def forecast_periods(
    requests: Sequence[DemandRequest], histories: Sequence[PeriodHistory]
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
    end = calendars.add_working_days(calendar, request.today, reach)
    years = math.ceil(((end - request.today).days + _SLACK_DAYS) / 364)
    a_year = calendars.periods_a_year(calendar, period)
    needed = 1 + (request.lead_time + 1) * a_year / calendars.working_days_a_year(
        calendar
    )
    choices = _BACKTEST_STEPS[period]
    return Task(
        years * a_year + 1,
        calendars.season_length(calendar, period),
        next((steps for steps in choices if steps >= round(needed)), choices[-1]),
        _options(request, period),
    )


def _options(request: DemandRequest, period: str) -> Options:
    options = request.options or _NO_OPTIONS
    if request.window_days is None:
        return options
    a_year = calendars.periods_a_year(request.calendar, period)
    window = round(request.window_days * a_year / calendars.DAYS_A_YEAR)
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
    bounds, edges = calendars.period_grid(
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
    request: DemandRequest, history: PeriodHistory, result: Forecast
) -> Outlook:
    if request.method in ("auto", "thorough"):
        if not history.ends_in_outlier:
            result = with_unfinished_week(result, history)
        result = allocate_lone_sale(result, history, request.calendar)
    calendar, period, notes = request.calendar, history.period, result.notes
    notes += history.notes
    if request.period not in ("auto", period):
        values = {"period": request.period, "fallback": period}
        notes += (Note(Code.SHORTER_PERIOD, values),)
    dates, _ = calendars.period_grid(
        calendar, period, history.start, len(history.rates)
    )
    start = dates[-1].item()
    overrides = tuple(one for one in request.overrides if one.last >= start)
    if history.spans is not None:
        daily = disaggregate(history.daily, history.spans, sum(calendar.weekdays) / 7)
        history = replace(history, daily=daily)
    return Outlook(
        today=request.today,
        method=result.method,
        notes=notes,
        demand_class=result.demand_class,
        scores=result.scores,
        baseline_scores=result.baseline_scores,
        record=BacktestErrors.of(
            history,
            result.risk_backtest,
            2 * calendars.periods_a_year(calendar, period),
        ),
        _rates=Rates(start, period, calendar, result.mean, overrides),
        _interval=np.array(result.interval(0.9), dtype=np.float32),
        _ledger=history.ledger,
        details=result.details,
        memory=result.memory,
    )
