"""Build an ARIMA model from a series, and convert its forecast back to demand."""

from dataclasses import dataclass, replace

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..series import Series
from .arima_search import search_orders, strong_season
from .arma import Fit, Model, Order
from .box_cox import BoxCox
from .calendar_effects import calendar_regressors, event_regressors
from .refit import interpolated, seasonal_path

# ARIMA needs at least this many known periods.
LEAST_PERIODS = 12
# Only this many periods are fitted, because time grows with the cube of their number.
_WINDOW = 156
# The search uses seasonal terms only for a season of at most this many periods.
_LONGEST_SEASON = 13
# It also needs this many seasons. Otherwise the history is seasonally adjusted.
_LEAST_SEASONS = 3
# A calendar regressor is kept if the size of its t value is above this.
_SIGNIFICANT_T = 2.0
# An order that the user entered needs this many periods beyond those that its
# differences and lags use up.
_SPARE_PERIODS = 8
# The regressor of an event is its name after this.
_EVENT = "event:"


@dataclass(frozen=True, eq=False)
class Setup:
    """A model of the latest periods, and how to convert its forecast to demand.

    Attributes:
        model: The model of the transformed, and perhaps seasonally adjusted, history.
        transform: The transformation that was applied.
        season: The seasonal index of each period ahead, or 1 without adjustment.
        calendar: The t value of each calendar regressor that was kept.
        notes: The reasons to show to the planner.
        tried: The fits of the order search, the best first. It is empty if the user
            entered the order.
    """

    model: Model
    transform: BoxCox
    season: Floats
    calendar: dict[str, float]
    notes: tuple[Note, ...]
    tried: tuple[Fit, ...] = ()

    def demand(self, center: Floats, fit: Fit) -> Floats:
        """Undo the transformation and the seasonal adjustment of the forecast `center`."""
        return self.transform.mean(center, fit.forecast_variance()) * self.season

    def describe(self, coefficients: Floats) -> dict[str, float | str]:
        """Return the order and the coefficients as statistics for the planner."""
        statistics: dict[str, float | str] = {"order": str(self.model)}
        if names := self.model.order.term_names:
            pairs = zip(names, coefficients, strict=True)
            statistics["coefficients"] = ", ".join(f"{n} {c:.3f}" for n, c in pairs)
        if self.transform.power != 1:
            statistics["box_cox_power"] = self.transform.power
        events = []
        for name, t in self.calendar.items():
            if name.startswith(_EVENT):
                events.append(name.removeprefix(_EVENT))
            else:
                statistics[f"{name}_t"] = t
        return statistics | ({"events": ", ".join(events)} if events else {})


def set_up(series: Series) -> Setup | Note:
    """Return the model that the series' options ask for, or a note on why not."""
    task = series.task
    options, length, count = task.options, task.season_length, len(series.values)
    typed = Order(*options.arima_order, length) if options.arima_order else None
    if typed and (objection := _objection(typed, series)):
        return objection
    start = max(count - _WINDOW - (typed.lost if typed else 0), 0)
    filled = interpolated(series)
    if typed:
        own_season = any(typed[3:6])
    else:
        possible = 1 < length <= min(_LONGEST_SEASON, count // _LEAST_SEASONS)
        # Seasonal indices would absorb part of a calendar effect, so prefer terms.
        wanted = options.arima_calendar
        own_season = possible and (wanted or strong_season(filled, length))
    season = (
        np.ones(count + task.horizon) if own_season or typed else seasonal_path(series)
    )
    values = (filled / season[:count])[start:]
    transform, notes = _transform(options.arima_transform, values, length)
    values = transform.apply(values)
    tried: list[Fit] = []
    if typed:
        order, constant = typed._replace(season=length if own_season else 1), True
    else:
        # Daily periods get no drift: a few months' slope must not continue for a year.
        drift = task.year <= _WINDOW
        tried = search_orders(values, length if own_season else 1, drift)
        order, constant = tried[0].model.order, tried[0].model.constant
    model = Model(values, order, constant, np.empty((len(values) + task.horizon, 0)))
    events = event_regressors(series.context, start, count, task.horizon)
    regressors = {f"{_EVENT}{name}": column for name, column in events.items()}
    if options.arima_calendar:
        for name, column in calendar_regressors(series.context).items():
            # A backtest may reach beyond the context's last period.
            padded = np.pad(column, (0, task.horizon), "mean")
            regressors[name] = padded[start : count + task.horizon]
    model, calendar = _with_calendar(model, regressors)
    return Setup(model, transform, season[count:], calendar, notes, tuple(tried))


def _objection(order: Order, series: Series) -> Note | None:
    if order.season == 1 and any(order[3:6]):
        return Note(Code.FALLBACK_NO_SEASON)
    lags = max(order.seasonal_ar, order.seasonal_ma) * order.season
    needed = order.lost + lags + order.ar + order.ma + _SPARE_PERIODS
    known = int(np.count_nonzero(~np.isnan(series.values)))
    if known < needed:
        return Note(Code.FALLBACK_SHORT_HISTORY, {"periods": known, "needed": needed})
    return None


def _transform(
    kind: str, values: Floats, season_length: int
) -> tuple[BoxCox, tuple[Note, ...]]:
    if kind == "none":
        return BoxCox(1), ()
    if values.min() <= 0:
        return BoxCox(1), (Note(Code.NOT_TRANSFORMED),)
    return BoxCox(0) if kind == "log" else BoxCox.fitted(values, season_length), ()


def _with_calendar(
    model: Model, regressors: dict[str, Floats]
) -> tuple[Model, dict[str, float]]:
    """Drop the weakest regressor until all that remain are significant."""
    names = [
        name
        for name, column in regressors.items()
        if np.ptp(model.order.difference(column[: len(model.values)])) > 0
    ]
    while names:
        trial = replace(model, regressors=np.array([regressors[n] for n in names]).T)
        t_values = trial.fit().t_values[: len(names)]
        if (np.abs(t_values) > _SIGNIFICANT_T).all():
            return trial, dict(zip(names, t_values.tolist(), strict=True))
        del names[np.abs(t_values).argmin()]
    return model, {}
