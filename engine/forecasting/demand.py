"""From daily demand on a calendar to an `Outlook`, for many buffers at once."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from ..common import calendars
from ..common.arrays import Floats
from ..common.calendars import WorkCalendar
from ..common.notes import Code, Note
from ..history.cleaning.coarse import disaggregate
from ..history.cleaning.days import Days, read_days
from ..history.cleaning.history import clean
from ..history.cleaning.lasting_fall import lasting_fall
from ..history.cleaning.unusual_order import without_unusual_order
from ..history.period_choice import choose_period
from ..history.periods import PeriodHistory, group_by_period, rates_on_grid
from .backtest_errors import BacktestErrors
from .context import NO_CONTEXT, Context
from .events.adjusting import AdjustedHistory, Adjustment
from .events.event import EventEffect
from .events.reasons import event_notes
from .methods import involved
from .options import MAX_PERIODS, Options
from .outlook import Outlook
from .partial_period import allocate_lone_sale, with_unfinished_week
from .past_overrides import PastOverrides
from .pipeline import Forecast, Job, forecast_jobs
from .rates import Rates
from .recent_changes import (
    after_burst,
    after_pause,
    last_years_peak,
    recent_burst,
    without_burst,
)
from .request import DemandRequest
from .series import Task

# The forecast reaches this many days further than asked, so that it lasts until the
# next run.
_SLACK_DAYS = 31
_NO_OPTIONS = Options()
# This many of the latest stretches of overrides are judged by a forecast of their own.
_FORECAST_STRETCHES = 3
# These methods also use what the days show. Any other stays as it is published.
_AUTOMATIC = ("auto", "thorough")
# A backtest looks one of these numbers of periods ahead. With so few choices, a small
# change of lead time seldom makes the backtest cache invalid.
_BACKTEST_STEPS = {
    "day": (14, 28, 56),
    "week": (3, 5, 8, 13, 26),
    "month": (2, 3, 6, 12),
}


def forecast_demand(requests: Sequence[DemandRequest]) -> list[Outlook]:
    """Forecast each buffer from its daily demand. No result depends on the others.

    The days are grouped into periods, cleaned, and forecast as demand per working day.
    docs/methods.md describes the methods.

    Args:
        requests: One request for each buffer. The outlooks come back in the same order.

    >>> from datetime import date
    >>> (outlook,) = forecast_demand([DemandRequest(date(2024, 1, 1), [5.0] * 70)])
    >>> outlook.period, round(outlook.adu(outlook.today, days=14), 2)
    ('week', 5.0)
    """
    histories = period_histories(requests)
    outlooks = {
        index: outlook_of(requests[index], histories[index], result)
        for index, result in forecast_periods(requests, histories)
    }
    return [outlooks[index] for index in range(len(requests))]


def period_histories(requests: Sequence[DemandRequest]) -> list[PeriodHistory]:
    """Group each request's daily demand into periods, and clean it.

    The effects of past overrides and events are taken out first.
    """
    days, overridden = _without_overrides(requests)
    adjustments = list(map(_adjustment, requests, days))
    days = [
        adjustment.without_events() if adjustment else own
        for own, adjustment in zip(days, adjustments, strict=True)
    ]
    grouped = [
        choose_period(own, request.period, request.spans)
        for own, request in zip(days, requests, strict=True)
    ]
    cleaned = (
        clean(own, history, request.cleaning, request.borrowed_days)
        for own, history, request in zip(days, grouped, requests, strict=True)
    )
    histories = [
        adjustment.attach(history) if adjustment else history
        for history, adjustment in zip(cleaned, adjustments, strict=True)
    ]
    for index, past in overridden.items():
        histories[index] = past.attach(histories[index])
    return list(map(_with_fall, requests, histories))


def _with_fall(request: DemandRequest, history: PeriodHistory) -> PeriodHistory:
    """Mark a lasting fall, unless the category fell too: that may be its season."""
    a_year = calendars.periods_a_year(request.calendar, history.period)
    fall = lasting_fall(history, a_year)
    if fall is None:
        return history
    if request.category is not None:
        bounds, _ = calendars.period_grid(
            request.calendar, history.period, history.start, len(history.rates)
        )
        spans = bounds[[max(fall.period - a_year, 0), fall.period, -1]]
        old, new = rates_on_grid(
            request.start, request.category, request.calendar, spans
        )
        if new < math.sqrt(fall.ratio) * old:
            return history
    notes = history.notes
    if fall.is_settled:
        values = {"periods": len(history.rates) - fall.period, "ratio": fall.ratio}
        notes += (Note(Code.FELL_FOR_GOOD, values),)
    return replace(history, fall=fall, notes=notes)


def _without_overrides(
    requests: Sequence[DemandRequest],
) -> tuple[list[Days], dict[int, PastOverrides]]:
    """Return each request's days without its past overrides, and those by its index."""
    days = list(map(_days_of, requests))
    overridden = {
        index: past
        for index, request in enumerate(requests)
        if request.overrides
        and (past := PastOverrides(days[index], request.overrides)).stretches
    }
    asked = [
        (past, stretch, past.request_before(requests[index], stretch))
        for index, past in overridden.items()
        for stretch in past.stretches[-_FORECAST_STRETCHES:]
    ]
    if asked:
        outlooks = forecast_demand([request for *_, request in asked])
        for (past, stretch, _), then in zip(asked, outlooks, strict=True):
            past.judge_by(stretch, then.rates())
    for index, past in overridden.items():
        days[index] = past.without()
    return days, overridden


def _adjustment(request: DemandRequest, days: Days) -> Adjustment | None:
    if not request.events:
        return None
    months, _, _ = _lengths(
        request.calendar, request.today, "month", request.reach_days, request.lead_time
    )
    return Adjustment(days, request.events, request.event_priors, 31 * months)


def event_effects(request: DemandRequest) -> tuple[EventEffect, ...]:
    """Return what events do to an item, as its outlook would, without forecasting it."""
    adjustment = _adjustment(request, days_without_overrides(request))
    return adjustment.effects if adjustment else ()


def days_without_overrides(request: DemandRequest) -> Days:
    """Return the days with their stock-outs and corrections, less what overrides made."""
    [days], _ = _without_overrides([request])
    return days


def _days_of(request: DemandRequest) -> Days:
    days = read_days(
        request.start,
        request.calendar,
        request.daily,
        on_hand=request.on_hand if request.cleaning.stockouts else None,
        spans=request.spans,
        corrections=request.corrections,
    )
    if request.cleaning.outliers == "off":
        return days
    known = [(one.first, one.last) for one in request.events]
    known += [(one.first, one.last) for one in request.overrides]
    if request.borrowed_days:
        # The lender has been asked about these days already.
        last = request.start + timedelta(request.borrowed_days - 1)
        known.append((request.start, last))
    return without_unusual_order(days, known)


def forecast_periods(
    requests: Sequence[DemandRequest], histories: Sequence[PeriodHistory]
) -> Iterator[tuple[int, Forecast]]:
    """Yield the index and the forecast of each request, one batch after another.

    A history with events or corrected outliers is forecast twice. The history that was
    corrected with hindsight gives the forecast, and the other gives the backtest. The
    automatic methods also forecast a history without its latest burst, and then allow
    for the latest days.
    """
    batches: dict[tuple[str, int, Options], list[_Run]] = defaultdict(list)
    for index, (request, history) in enumerate(zip(requests, histories, strict=True)):
        task = _task(request, history.period)
        then, now = _categories(request)
        job = Job(history.rates, task, _context(request, history, task.horizon, then))
        today = job
        if now is not then:
            today = job._replace(context=_context(request, history, task.horizon, now))
            if history.corrected is None:
                history = replace(history, corrected=history.rates)
        batches[request.method, task.season_length, task.options].append(
            _Run(index, request, history, job, today)
        )
    for (method, *_), runs in batches.items():
        forecasts = iter(forecast_jobs([j for run in runs for j in run.jobs], method))
        for run in runs:
            yield run.index, run.result(forecasts)


class _Run:
    """The one to four forecasts that a request needs, and how they become one."""

    def __init__(
        self,
        index: int,
        request: DemandRequest,
        history: PeriodHistory,
        job: Job,
        today: Job,
    ):
        # Other methods stay as they are published, or are too slow for one more backtest.
        self.rescaled = history.fall is not None and request.method == "auto"
        self.fall, self.jobs = history.fall, [job]
        if self.rescaled:
            history = history.at_new_level()
            self.jobs.append(job._replace(history=history.rates))
        self.index, self.history, self.calendar = index, history, request.calendar
        self.automatic = request.method in _AUTOMATIC
        self.burst = recent_burst(history, self.calendar) if self.automatic else None
        self.calm = without_burst(history, self.burst) if self.burst else None
        # Other methods may weigh their members by a backtest, so they always get one.
        tested = request.method != "auto"
        self.jobs += [
            today._replace(history=one.corrected, tested=tested)
            for one in (history, self.calm)
            if one and one.corrected is not None
        ]

    def result(self, forecasts: Iterator[Forecast]) -> Forecast:
        """Take the forecasts of `jobs` from `forecasts`, and return the final one."""
        if self.rescaled:
            recorded = next(forecasts)
            result = self._adjusted(forecasts)
            return replace(
                _with_tests_of(recorded, result), _filled=result.risk_backtest
            )
        result = self._adjusted(forecasts)
        if self.fall is None:
            return result
        past = result.risk_backtest.rescaled(self.fall.period, self.fall.factor)
        return replace(result, _filled=past)

    def _adjusted(self, forecasts: Iterator[Forecast]) -> Forecast:
        history, calendar = self.history, self.calendar
        result = tested = next(forecasts)
        if history.corrected is not None:
            result = _with_tests_of(tested, next(forecasts))
        if not self.automatic:
            return result
        if self.burst and self.calm:
            calm = _with_tests_of(tested, next(forecasts))
            if better := after_burst(result, calm, self.burst, history, calendar):
                result, history = better, self.calm
        if not history.ends_in_outlier:
            result = with_unfinished_week(result, history)
        result = after_pause(result, self.history, calendar)
        return allocate_lone_sale(result, self.history, calendar)


def _with_tests_of(tested: Forecast, corrected: Forecast) -> Forecast:
    """Give the `corrected` forecast the backtest and the scores of `tested`.

    Outliers are corrected with hindsight, which a backtest must not have.
    """
    return replace(
        corrected,
        backtest=tested.backtest,
        scores=tested.scores,
        baseline_scores=tested.baseline_scores,
        _filled=tested.risk_backtest,
        memory=tested.memory,
    )


def _task(request: DemandRequest, period: str) -> Task:
    """Choose a horizon of whole years, and backtest steps that cover the lead time."""
    lengths = _lengths(
        request.calendar, request.today, period, request.reach_days, request.lead_time
    )
    return Task(*lengths, _options(request, period))


@lru_cache(maxsize=1024)
def _lengths(
    calendar: WorkCalendar,
    today: date,
    period: str,
    reach_days: float,
    lead_time: float,
) -> tuple[int, int, int]:
    """Return the horizon, the season length and the backtest steps, in periods."""
    reach = math.ceil(max(reach_days, lead_time)) + 1
    end = calendars.add_working_days(calendar, today, reach)
    years = math.ceil(((end - today).days + _SLACK_DAYS) / 364)
    a_year = calendars.periods_a_year(calendar, period)
    needed = 1 + (lead_time + 1) * a_year / calendars.working_days_a_year(calendar)
    choices = _BACKTEST_STEPS[period]
    return (
        years * a_year + 1,
        calendars.season_length(calendar, period),
        next((steps for steps in choices if steps >= round(needed)), choices[-1]),
    )


def _options(request: DemandRequest, period: str) -> Options:
    options = request.options or _NO_OPTIONS
    if request.window_days is None:
        return options
    a_year = calendars.periods_a_year(request.calendar, period)
    window = round(request.window_days * a_year / calendars.DAYS_A_YEAR)
    window = min(max(window, 1), MAX_PERIODS)
    return replace(options, moving_average_window=window)


def _categories(request: DemandRequest) -> tuple[Floats | None, Floats | None]:
    """Return the category's demand without events, as it was known and with hindsight.

    An event that stayed in the category's season would be forecast twice.
    """
    category = request.category
    if category is None or not request.events:
        return category, category
    days = Days(request.start, request.calendar, category, category)
    adjustment = Adjustment(days, request.events, (), 0)
    return adjustment.as_known(), adjustment.without_events().daily


def _context(
    request: DemandRequest,
    history: PeriodHistory,
    horizon: int,
    category: Floats | None,
) -> Context:
    """Convert the other inputs to rates per working day, like the history itself."""
    closed = len(history.rates)
    dated = any(m.slow or m.dated for m in involved(request.method, request.options))
    driver = request.driver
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
        events=history.adjustment.regressors(bounds)
        if dated and isinstance(history, AdjustedHistory)
        else {},
        memory=request.memory,
        out_of_time=request.out_of_time,
    )


def outlook_of(
    request: DemandRequest, history: PeriodHistory, result: Forecast
) -> Outlook:
    """Put `result` on the calendar, and keep what later steps need."""
    calendar, period, notes = request.calendar, history.period, result.notes
    notes += history.notes
    if any(note.code in (Code.BURST_ENDED, Code.LAUNCH_ENDED) for note in notes):
        # Cleaning sees only closed periods, and may take the burst for a new level.
        notes = tuple(note for note in notes if note.code != Code.LEVEL_SHIFT)
    if request.period not in ("auto", period):
        values = {"period": request.period, "fallback": period}
        notes += (Note(Code.SHORTER_PERIOD, values),)
    dates, _ = calendars.period_grid(
        calendar, period, history.start, len(history.rates)
    )
    start = dates[-1].item()
    overrides = tuple(one for one in request.overrides if one.last >= start)
    rates = Rates(start, period, calendar, result.mean, overrides)
    # A peak in borrowed days is the lender's to answer for.
    own_year = len(request.daily) - calendars.DAYS_A_YEAR >= request.borrowed_days
    if request.method in _AUTOMATIC and (own_year or not request.borrowed_days):
        notes += last_years_peak(history, rates, request.lead_time)
    baseline: Rates | None = None
    effects: tuple[EventEffect, ...] = ()
    if isinstance(history, AdjustedHistory):
        effects = history.adjustment.effects
        notes += event_notes(effects, request.events, request.today)
        if with_events := history.adjustment.with_events(rates):
            rates, baseline = with_events, replace(rates, overrides=())
        history = replace(history, daily=history.tested_daily)
    if history.spans is not None:
        daily = disaggregate(history.daily, history.spans, sum(calendar.weekdays) / 7)
        history = replace(history, daily=daily)
    history = history.at_new_level()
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
        _rates=rates,
        _interval=np.array(result.interval(0.9), dtype=np.float32),
        _ledger=history.ledger,
        details=result.details,
        memory=result.memory,
        event_effects=effects,
        _baseline=baseline,
        events=tuple(one for one in request.events if one.last >= history.ledger.start),
    )
