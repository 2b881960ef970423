"""The ARIMA models that the order search tries, with their standard errors.

A result stores only the model that won. The search is therefore repeated here, on the
history that is stored with the result.
"""

from typing import NamedTuple

import numpy as np

from ...common.notes import Note
from ...forecasting.context import Context
from ...forecasting.methods.arima import LIBRARY, Coefficient, examine
from ...forecasting.methods.arima_setup import LEAST_PERIODS, set_up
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
        behind: Its AICc less that of the best model.
        ljung_box_p: The p value of the test that its errors are independent.
        coefficients: Its ARMA coefficients.
    """

    order: str
    behind: float
    ljung_box_p: float
    coefficients: tuple[Coefficient, ...]


def arima_candidates(
    outlook: Outlook, options: Options
) -> tuple[Candidate, ...] | Omitted:
    """Return the models tried for `outlook`, the best first.

    `options` are those that it was forecast with. An entered order is the only model.
    """
    members = {outlook.method, *outlook.details.get("weights", ())}
    if outlook.method == "combination":
        members.update(options.combination)
    if not members & _ARIMAS:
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
            fits = setup.tried or (setup.model.fit(),)
            return tuple(
                Candidate(
                    str(fit.model),
                    fit.aicc - fits[0].aicc,
                    *examine(fit, refine=fit is fits[0]),
                )
                for fit in fits
            )
        except np.linalg.LinAlgError:
            return Omitted.ARIMA_NOT_FITTED
