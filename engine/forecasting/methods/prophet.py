"""Prophet: a linear trend that may bend, times seasons and the warehouse's holidays."""

import logging
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ...common.calendars import DAYS_A_YEAR
from ...common.notes import Code, Note
from ..method import Prediction
from ..series import Series
from .calendar_effects import days_in_periods, event_regressors
from .refit import fitted, refitted

# The method needs at least this many known periods.
_LEAST_PERIODS = 12
# It fits at most this many of the latest years.
_YEARS = 6
# The yearly season has at most this many Fourier terms.
_MOST_HARMONICS = 10
# An event may change demand by about this many times the trend.
_EVENT_PRIOR_SCALE = 1.0
_SEED = 1

# Silence Prophet, which logs every fit and every plotting library that is missing.
for _name in ("prophet", "prophet.models", "prophet.plot", "cmdstanpy"):
    logging.getLogger(_name).addFilter(lambda line: line.levelno >= logging.CRITICAL)


def _forecast(series: Series) -> Prediction | Note:
    import pandas as pd
    from prophet import Prophet

    task, count = series.task, len(series.values)
    dates, season_days = _dates(series)
    holidays = _holidays(series, dates)
    model = Prophet(
        growth="linear",
        yearly_seasonality=False,
        weekly_seasonality=False,
        daily_seasonality=False,
        holidays=pd.DataFrame(holidays, columns=["holiday", "ds"])
        if holidays
        else None,
        seasonality_mode="multiplicative",
        seasonality_prior_scale=1.0,
        holidays_prior_scale=0.1,
        uncertainty_samples=0,
    )
    known = np.count_nonzero(~np.isnan(series.values))
    if task.season_length > 1 and known >= 2 * task.year:
        model.add_seasonality(
            "yearly", DAYS_A_YEAR, min(task.year // 2, _MOST_HARMONICS)
        )
    if 1 < task.season_length < task.year and known >= 2 * task.season_length:
        model.add_seasonality("weekly", season_days, task.season_length // 2)
    events = event_regressors(series.context, 0, count, task.horizon)
    table = pd.DataFrame({"ds": dates})
    for number, column in enumerate(events.values()):
        model.add_regressor(f"event_{number}", _EVENT_PRIOR_SCALE, standardize=False)
        table[f"event_{number}"] = column
    history = table[:count].assign(y=series.values)
    if not _fit(model, history.tail(_YEARS * task.year)):
        return Note(Code.FALLBACK_NOT_CONVERGED)
    ahead = model.predict(table[count:])
    statistics: dict[str, Any] = {
        "yearly_season": "yearly" in model.seasonalities,
        "holiday_periods": sum(
            name == "holiday" and day < dates[count] for name, day in holidays
        ),
    }
    if events:
        statistics["events"] = ", ".join(events)
    # A negative trend times a negative season is positive, but it is not demand.
    return fitted(
        series, np.where(ahead["trend"] > 0, ahead["yhat"], 0.0), (), statistics
    )


def _fit(model: Any, history: Any) -> bool:
    # Stan's output would otherwise pile up until the process ends.
    with TemporaryDirectory() as folder:
        try:
            model.fit(history, algorithm="LBFGS", seed=_SEED, output_dir=folder)
        except RuntimeError:
            return False
    return True


def _dates(series: Series) -> tuple[np.ndarray, float]:
    """Return a date for each period of history and horizon, and the days in a season.

    Months are spaced evenly. Otherwise Prophet would see a pattern in their lengths.
    """
    task, context = series.task, series.context
    periods = len(series.values) + task.horizon
    if context.dates is not None and task.year >= 52:
        dates = context.dates[:periods]
        # A backtest may reach beyond the horizon. The calendar repeats every season.
        while len(dates) < periods:
            span = dates[-1] - dates[-1 - min(task.season_length, 7)]
            dates = np.append(dates, dates[-min(task.season_length, 7) :] + span)
        return dates[:periods].astype("datetime64[s]"), 7.0
    days = DAYS_A_YEAR / task.year
    seconds = np.round(np.arange(periods) * days * 86400).astype("timedelta64[s]")
    return np.datetime64("2000-01-01T00:00:00") + seconds, days * task.season_length


def _holidays(series: Series, dates: np.ndarray) -> list[tuple[str, np.datetime64]]:
    """List each period that has a holiday and, except for months, the one after it.

    A closed day is not a period, so by day the holiday goes to the day before it.
    """
    context = series.context
    if context.dates is None or not context.holidays:
        return []
    days = np.array(sorted(context.holidays), dtype="datetime64[D]")
    periods = np.flatnonzero(days_in_periods(context, days))
    shifts = {"holiday": 0} if context.period == "month" else {"holiday": 0, "after": 1}
    return [
        (name, dates[period])
        for name, shift in shifts.items()
        for period in periods + shift
        if period < len(dates)
    ]


PROPHET = refitted(_forecast, "prophet", _LEAST_PERIODS, "prophet")
