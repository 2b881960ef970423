"""Regressors for what the calendar does to demand and a fixed season cannot follow."""

import numpy as np

from ...common.arrays import Floats
from ..context import Context

_DAYS_BEFORE_EASTER = 8


def calendar_regressors(context: Context) -> dict[str, Floats]:
    """Those that the context can give, for every period of the history and horizon."""
    regressors = {}
    if context.dates is not None:
        from dateutil.easter import easter

        years = range(context.dates[0].item().year, context.dates[-1].item().year + 1)
        sundays = np.array([easter(year) for year in years], dtype="datetime64[D]")
        days = sundays[:, None] - np.arange(1, _DAYS_BEFORE_EASTER + 1)
        regressors["easter"] = days_in_periods(context, days.ravel()) / days.shape[1]
    if context.working_days is not None:
        regressors["working_days"] = context.working_days
    return regressors


def days_in_periods(context: Context, days: np.ndarray) -> Floats:
    """How many of `days` fall from each period's first day up to the next one's."""
    starts = context.dates
    assert starts is not None
    if context.period == "month":
        end = (starts[-1].astype("datetime64[M]") + 1).astype(starts.dtype)
    else:
        end = starts[-1] + np.diff(starts).min()
    return np.diff(np.sort(days).searchsorted(np.append(starts, end))).astype(float)
