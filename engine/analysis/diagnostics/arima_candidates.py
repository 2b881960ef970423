"""The ARIMA models that the order search tries, with their standard errors.

A result stores only the model that won. The search is therefore repeated here, on the
history that is stored with the result. That history can differ a little from the one
that was forecast, so a close contest may have another winner.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...common.notes import Note
from ...forecasting.context import Context
from ...forecasting.methods.arima import LIBRARY, Coefficient, examine
from ...forecasting.methods.arima_setup import LEAST_PERIODS, set_up
from ...forecasting.methods.arma import Fit, Order
from ...forecasting.methods.refit import contained, prepared
from ...forecasting.options import Options
from ...forecasting.outlook import Outlook
from ...forecasting.series import Series, Task
from .history import StoredHistory
from .omitted import Omitted

_ARIMAS = {"arima", "bayesian_arima"}


class Candidate(NamedTuple):
    """One model that was tried.

    Attributes:
        order: Its orders, such as "(0,1,1)(1,1,0)[12] + c".
        behind: Its AICc less that of the best model. NaN if they cannot be compared.
        ljung_box_p: The p value of the test that its errors are independent.
        coefficients: Its ARMA coefficients.
    """

    order: str
    behind: float
    ljung_box_p: float
    coefficients: tuple[Coefficient, ...]


def methods_used(outlook: Outlook, options: Options) -> set[str]:
    """Return the keys of the outlook's method, and of the methods that it averages."""
    combined = options.combination if outlook.method == "combination" else ()
    return {*outlook.method.split("+"), *outlook.details.get("weights", ()), *combined}


def arima_candidates(
    outlook: Outlook, options: Options
) -> tuple[Candidate, ...] | Omitted:
    """Return the models tried for `outlook`, the best first.

    `options` are those that it was forecast with. An entered order is the only model.
    """
    if not methods_used(outlook, options) & _ARIMAS:
        return Omitted.ARIMA_NOT_USED
    history = StoredHistory.of(outlook)
    if objection := history.objection():
        return objection
    # The method always forecasts, so the history is followed by one period.
    days = np.append(history.working_days, history.working_days[-1])
    context = Context(history.bounds, history.period, days.astype(float))
    task = Task(1, history.season_length, 1, options)
    series = prepared(
        Series.prepare(history.rates, task, context, tested=False), LEAST_PERIODS
    )
    with contained(LIBRARY), np.errstate(all="ignore"):
        try:
            setup = series if isinstance(series, Note) else set_up(series)
            if isinstance(setup, Note):
                return Omitted.ARIMA_NOT_FITTED
            used = outlook.details.get("statistics", {}).get("order")
            fits = _including(setup.tried or (setup.model.fit(),), used)
            return tuple(
                Candidate(
                    str(fit.model),
                    _behind(fit, fits[0]),
                    *examine(fit, refine=str(fit.model) == used),
                )
                for fit in fits
            )
        except np.linalg.LinAlgError:
            return Omitted.ARIMA_NOT_FITTED


def _including(fits: tuple[Fit, ...], used: str | None) -> tuple[Fit, ...]:
    """Add a fit of the model that the forecast `used`, if the search did not reach it."""
    if used is None or used in (str(fit.model) for fit in fits):
        return fits
    best = fits[0].model
    numbers = [int(number) for number in re.findall(r"\d+", used)]
    order = Order(*(numbers + [0, 0, 0, 1])[: len(Order._fields)])
    if order.seasonal_diff != best.order.seasonal_diff:
        # One of the two was fitted to a seasonally adjusted history, and the other not.
        return fits
    return (*fits, replace(best, order=order, constant=used.endswith("c")).fit())


def _behind(fit: Fit, best: Fit) -> float:
    comparable = fit.model.order.diff == best.model.order.diff
    return fit.aicc - best.aicc if comparable else np.nan
