"""Regressors for calendar effects that a fixed seasonal pattern cannot follow."""

import numpy as np

from ...common.arrays import Floats
from ..context import Context

# Easter affects demand on this many days before Easter Sunday.
_DAYS_BEFORE_EASTER = 8


def calendar_regressors(context: Context) -> dict[str, Floats]:
    """Return a value for each period of the history and the horizon, by regressor.

    "easter" is the share of the days before Easter that fall in the period, and
    "working_days" is their number. Each is left out if the context lacks its input.

    >>> context = Context(dates=["2021-03-01", "2021-04-01"], period="month")
    >>> calendar_regressors(context)["easter"].tolist()  # Easter was on 4 April
    [0.625, 0.375]
    """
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


def event_regressors(
    context: Context, start: int, count: int, horizon: int
) -> dict[str, Floats]:
    """Return the events of the periods from `start` on, in a history of `count` periods.

    An event is left out if the history cannot tell it from a constant and the others.

    >>> context = Context(events={"Eve": [0, 1, 0], "Day": [0, 1, 0], "New": [0, 0, 0, 1]})
    >>> {name: row.tolist() for name, row in event_regressors(context, 0, 3, 1).items()}
    {'Eve': [0.0, 1.0, 0.0, 0.0]}
    """
    regressors, table = {}, [np.ones(count - start)]
    for name, row in context.events.items():
        column = np.pad(row, (0, count + horizon))[start : count + horizon]
        if np.linalg.matrix_rank([*table, column[: count - start]]) > len(table):
            table.append(column[: count - start])
            regressors[name] = column
    return regressors


def days_in_periods(context: Context, days: np.ndarray) -> Floats:
    """Count the dates `days` that fall in each period of the context.

    A period lasts until the next one begins, so it includes any closed days after it.
    """
    starts = context.dates
    assert starts is not None
    if context.period == "month":
        end = (starts[-1].astype("datetime64[M]") + 1).astype(starts.dtype)
    else:
        end = starts[-1] + np.diff(starts).min()
    return np.diff(np.sort(days).searchsorted(np.append(starts, end))).astype(float)
