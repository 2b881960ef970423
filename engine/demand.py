"""From daily demand on a calendar to an `Outlook`, for many buffers at once."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np

from . import periods
from .checks import check_choice, check_date, check_range
from .context import Context, read_numbers
from .errors import EngineError
from .forecasting import Forecast, forecast
from .latest_days import spread_lone_sale, with_unfinished_week
from .methods import METHODS, involved
from .notes import Code, Note
from .options import MAX_PERIODS, Options
from .outlook import Outlook
from .period_history import PeriodHistory, group_by_period, rates_on_grid
from .periods import WorkCalendar
from .rates import Rates
from .series import Floats
from .track_record import TrackRecord

_MAX_HISTORY_DAYS = 11_000
_MAX_QUANTITY = 1e15
_LEAST_WEEKS = 4
# Months suit demand in fewer than this share of weeks, once there is a year of it.
_RARE_SHARE, _RARE_WEEKS = 0.25, 52
# Demand that changes this much more between months than within was booked by month.
_MONTHLY_STEPS, _MONTHLY_WEEKS = 4.0, 26
_CHART_PERIODS = 260
# Time that may pass before the next run, in which the forecast must still reach.
_SLACK_DAYS = 31
# Few distinct lengths of backtest keep the batches large.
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
    `related`, `driver` and `category` are daily from the same `start`.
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

    def __post_init__(self) -> None:
        check_date("The start of the history", self.start)
        try:
            daily = np.asarray(self.daily, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise EngineError(f"Daily demand must be numbers: {error}") from error
        object.__setattr__(self, "daily", daily)
        if daily.ndim != 1:
            raise EngineError("Daily demand must be one number for each day.")
        check_range("The number of days of history", len(daily), _MAX_HISTORY_DAYS)
        check_range("The forecast's reach", self.reach_days, periods.MAX_DAYS_AHEAD)
        check_range("The lead time", self.lead_time, periods.MAX_DAYS_AHEAD)
        huge = np.abs(daily) > _MAX_QUANTITY
        if huge.any():
            day = self.start + timedelta(int(huge.argmax()))
            raise EngineError(f"The demand of {day} is infinite or absurdly large.")
        check_choice("period", self.period, ("auto", *periods.PERIODS))
        check_choice("forecast method", self.method, METHODS)
        involved(self.method, self.options)
        if self.window_days is not None:
            check_range("The window in days", self.window_days, _MAX_HISTORY_DAYS, 1)
        related = tuple(self._beside("Related demand", row) for row in self.related)
        object.__setattr__(self, "related", related)
        if self.category is not None:
            category = self._beside("The category's demand", self.category)
            object.__setattr__(self, "category", category)
        if self.driver is not None:
            object.__setattr__(self, "driver", read_numbers("The driver", self.driver))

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


class _Batch(NamedTuple):
    """The arguments that requests must share to be forecast together."""

    horizon: int
    season_length: int
    method: str
    steps: int
    options: Options | None


def forecast_demand(requests: Sequence[DemandRequest]) -> list[Outlook]:
    """One outlook for each request; none depends on the others."""
    histories = period_histories(requests)
    outlooks = {
        index: outlook_of(requests[index], histories[index], result)
        for index, result in forecast_periods(requests, histories)
    }
    return [outlooks[index] for index in range(len(requests))]


def period_histories(requests: Sequence[DemandRequest]) -> list[PeriodHistory]:
    return [_choose_period(request) for request in requests]


def forecast_periods(
    requests: Sequence[DemandRequest], histories: Sequence[PeriodHistory]
) -> Iterator[tuple[int, Forecast]]:
    """Each request's index and forecast, a batch at a time."""
    batches = defaultdict(list)
    for index, request in enumerate(requests):
        batches[_batch(request, histories[index].period)].append(index)
    for batch, members in batches.items():
        forecasts = forecast(
            [histories[index].rates for index in members],
            batch.horizon,
            batch.season_length,
            batch.method,
            backtest_steps=batch.steps,
            options=batch.options,
            contexts=[
                _context(requests[index], histories[index], batch.horizon)
                for index in members
            ],
        )
        yield from zip(members, forecasts, strict=True)


def _choose_period(request: DemandRequest) -> PeriodHistory:
    """The period asked for, or a shorter one while no closed period has demand."""
    auto = request.period == "auto"
    longest = periods.PERIODS.index("week" if auto else request.period)
    for period in periods.PERIODS[longest::-1]:
        history = group_by_period(
            request.start, request.daily, request.calendar, period
        )
        known = np.count_nonzero(~np.isnan(history.rates))
        enough = (history.rates > 0).any() and (known >= _LEAST_WEEKS or not auto)
        if enough or not history.daily.size:
            break
    if auto and period == "week" and _suits_months(request, history):
        months = group_by_period(
            request.start, request.daily, request.calendar, "month"
        )
        return months if (months.rates > 0).any() else history
    return history


def _suits_months(request: DemandRequest, weeks: PeriodHistory) -> bool:
    """Whether demand is rare, or is monthly figures spread evenly over the days."""
    rates = weeks.rates[~np.isnan(weeks.rates)]
    if len(rates) < _MONTHLY_WEEKS:
        return False
    # Demand in spells, such as a short season, is not rare while it lasts.
    sold = rates > 0
    if len(rates) >= _RARE_WEEKS and sold.mean() < _RARE_SHARE:
        return bool((sold[1:] & sold[:-1]).sum() < sold.sum() / 2)
    daily = request.daily[-7 * min(len(rates), 2 * _RARE_WEEKS) :]
    dates = np.datetime64(request.today) - np.arange(len(daily), 0, -1)
    months = dates.astype("datetime64[M]")
    changes, crosses = np.abs(daily[7:] - daily[:-7]), months[7:] != months[:-7]
    between, within = np.nansum(changes[crosses]), np.nansum(changes[~crosses])
    return bool(between * (~crosses).sum() > _MONTHLY_STEPS * within * crosses.sum())


def _batch(request: DemandRequest, period: str) -> _Batch:
    calendar = request.calendar
    reach = math.ceil(max(request.reach_days, request.lead_time)) + 1
    end = periods.add_working_days(calendar, request.today, reach)
    years = math.ceil(((end - request.today).days + _SLACK_DAYS) / 364)
    a_year = periods.periods_a_year(calendar, period)
    needed = 1 + (request.lead_time + 1) * a_year / periods.working_days_a_year(
        calendar
    )
    choices = _BACKTEST_STEPS[period]
    return _Batch(
        years * a_year + 1,
        periods.season_length(calendar, period),
        request.method,
        next((steps for steps in choices if steps >= round(needed)), choices[-1]),
        _options(request, period),
    )


def _options(request: DemandRequest, period: str) -> Options | None:
    if request.window_days is None:
        return request.options
    a_year = periods.periods_a_year(request.calendar, period)
    window = round(request.window_days * a_year / periods.DAYS_A_YEAR)
    window = min(max(window, 1), MAX_PERIODS)
    return replace(request.options or Options(), moving_average_window=window)


def _context(
    request: DemandRequest, history: PeriodHistory, horizon: int
) -> Context | None:
    """The other inputs as rates per working day, like the history itself."""
    closed = len(history.rates)
    dated = any(m.slow or m.dated for m in involved(request.method, request.options))
    driver, category = request.driver, request.category
    given = request.related or driver is not None or category is not None
    if not (closed and (given or dated)):
        return None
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
    request: DemandRequest, history: PeriodHistory, result: Forecast
) -> Outlook:
    if request.method in ("auto", "thorough"):
        result = with_unfinished_week(result, history)
        result = spread_lone_sale(result, history, request.calendar)
    calendar, period, notes = request.calendar, history.period, result.notes
    if request.period not in ("auto", period):
        values = {"period": request.period, "fallback": period}
        notes += (Note(Code.SHORTER_PERIOD, values),)
    dates, _ = periods.period_grid(calendar, period, history.start, len(history.rates))
    shown = history.totals[-_CHART_PERIODS:]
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
        _rates=Rates(dates[-1].item(), period, calendar, result.mean),
        _interval=np.array(result.interval(0.9), dtype=np.float32),
        _history_start=dates[-1 - len(shown)].item(),
        _history=shown.astype(np.float32),
        details=result.details,
        memory=result.memory,
    )
