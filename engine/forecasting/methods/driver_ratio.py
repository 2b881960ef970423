"""Demand as a smoothed ratio to a planned driver, such as a production plan.

    forecast = planned driver * smoothed demand / smoothed past driver

>>> from ..context import Context
>>> from ..pipeline import forecast
>>> plan = Context(driver=[1, 2, 3, 10])
>>> (result,) = forecast([[2, 4, 6]], 1, 1, "driver_ratio", contexts=[plan])
>>> result.mean.round(2).tolist()
[20.0]
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..fallback import run_method
from ..method import Method, Prediction, Registry
from ..series import Series

# The ratio needs this many past periods with known demand and a driver above 0.
_LEAST_PERIODS = 3


def _predict(methods: Registry, batch: Sequence[Series]) -> list[Prediction]:

    driven = [series for series in batch if series.context.driver is not None]
    unplanned = dict(zip(driven, run_method(methods, "auto", driven), strict=True))
    return [
        Prediction.refused(series, Note(Code.FALLBACK_NO_DRIVER))
        if series.context.driver is None
        else _follow(series, np.maximum(series.context.driver, 0.0), unplanned[series])
        for series in batch
    ]


def _ratios(demand: Floats, driver: Floats, half_life: int) -> Floats:
    """Return the ratio of demand to driver. Element n uses the first n periods.

    Both are smoothed before dividing, so a period with a small driver counts little.
    """
    keep = 0.5 ** (1 / half_life)
    ratios, used, driven = [np.nan], 0.0, 0.0
    for quantity, amount in zip(demand.tolist(), driver.tolist(), strict=True):
        used, driven = keep * used + quantity, keep * driven + amount
        ratios.append(used / driven if driven else np.nan)
    return np.array(ratios)


def _follow(series: Series, driver: Floats, auto: Prediction) -> Prediction:
    """Multiply the plan by the ratio. Periods without a plan take `auto`'s forecast."""
    task, end = series.task, len(series.values)
    before = driver[:end]
    paired = ~np.isnan(series.values + before)
    seen = np.cumsum(paired)[series.origins - 1]
    ratios = _ratios(series.values[paired], before[paired], task.quarter)[seen]
    evidence = np.cumsum(paired & (before > 0))[series.origins - 1]

    padded = np.concatenate([driver, np.full(task.backtest_steps, np.nan)])
    plans = padded[series.origins[:-1, None] + np.arange(task.backtest_steps)]
    plan = driver[end:]
    planned = np.flatnonzero(~np.isnan(plan))
    notes = [Note(Code.DRIVER_FOLLOWED, {"ratio": float(ratios[-1] * series.unit)})]
    if len(planned) < task.horizon:
        notes.append(Note(Code.DRIVER_PLAN_ENDS, {"periods": len(planned)}))
    prediction = Prediction(
        np.where(np.isnan(plans), auto.past, plans * ratios[:-1, None]),
        np.where(np.isnan(plan), auto.mean, plan * ratios[-1]),
        tuple(notes),
        details={"statistics": dict(notes[0].values)},
    )
    no_plan = np.append(np.zeros(len(plans), dtype=bool), not planned.size)
    return prediction.except_at(no_plan, Note(Code.FALLBACK_NO_PLAN)).except_at(
        evidence < _LEAST_PERIODS, Note(Code.FALLBACK_NO_DRIVER)
    )


def method(methods: Registry) -> Method:
    """Return this method, which runs others from the registry `methods`."""
    return Method(partial(_predict, methods), fallback="auto", needs="driver")
