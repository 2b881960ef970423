"""Other libraries' forecasts. This file also runs alone, in their environment."""

import json
import logging
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

FAST = ("AutoTheta", "IMAPA")
SLOW = ("AutoETS", "Holt-Winters", "Prophet")
_Model = Callable[[Any], Any]


def _model(name: str, horizon: int, season: int) -> _Model:
    if name == "Prophet":
        return _prophet(horizon, season)
    if name == "Holt-Winters":
        from statsmodels.tsa.holtwinters import ExponentialSmoothing

        form = {"trend": "add", "damped_trend": True, "seasonal_periods": season}
        return lambda y: (
            ExponentialSmoothing(y, seasonal="add", **form).fit().forecast(horizon)
        )
    from statsforecast import models

    settings = {} if name == "IMAPA" else {"season_length": season}
    model = getattr(models, name)(**settings)
    return lambda y: model.forecast(y, horizon)["mean"]


def _prophet(horizon: int, season: int) -> _Model:
    import pandas as pd
    from prophet import Prophet

    def predict(y: Any) -> Any:
        step = "MS" if season == 12 else "7D"
        dates = pd.date_range("2000-01-01", periods=len(y) + horizon, freq=step)
        model = Prophet(uncertainty_samples=0)
        model.fit(pd.DataFrame({"ds": dates[: len(y)], "y": y}))
        return model.predict(pd.DataFrame({"ds": dates[len(y) :]}))["yhat"]

    return predict


def _cpu_seconds() -> float:
    """Return the CPU time used, child processes included, since Prophet fits in one."""
    import resource

    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _attempt(model: _Model, history: Any) -> list[float] | None:
    try:
        forecast = np.asarray(model(history), dtype=float)
    except Exception:
        return None
    return forecast.tolist() if np.isfinite(forecast).all() else None


def _filled(values: list[float]) -> Any:
    """Interpolate unknown periods, because not every library accepts them."""
    history = np.array(values)
    known = np.flatnonzero(~np.isnan(history))
    return np.interp(np.arange(len(history)), known, history[known])


def _serve(file: str) -> None:
    """Replace the request in the file by the forecasts, with null for a failure."""
    logging.disable()
    with open(file) as source:
        request = json.load(source)
    model = _model(request["name"], request["horizon"], request["season"])
    warnings.simplefilter("ignore")
    histories = [_filled(values) for values in request["histories"]]
    _attempt(model, histories[0])  # Loading and compiling are not timed.
    start = _cpu_seconds()
    forecasts = [_attempt(model, history) for history in histories]
    with open(file, "w") as target:
        json.dump({"seconds": _cpu_seconds() - start, "forecasts": forecasts}, target)


if __name__ == "__main__":
    _serve(sys.argv[1])
