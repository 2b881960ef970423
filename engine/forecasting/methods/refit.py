"""What the slow methods share. They are fitted anew at each forecast origin.

Each fit gets a series that ends at its origin and has no backtest of its own.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .seasonality import seasonal_indices

# These models treat demand as a continuous quantity with noise. They refuse a history
# in which less than this share of the periods has demand.
_LEAST_DEMAND_SHARE = 0.5
# They also refuse a history in which this share of the periods is equal.
_MOST_ALIKE = 0.9


def seasonal_path(series: Series) -> Floats:
    """Return the seasonal index of each period of the history and the horizon."""
    task = series.task
    [indices] = seasonal_indices([series.values], task.season_length, task.year)
    periods = len(series.values) + task.horizon
    return np.ones(periods) if indices is None else np.resize(indices, periods)


def interpolated(series: Series) -> Floats:
    """Return the values, with unknown periods interpolated after seasonal adjustment.

    >>> from ..options import Options
    >>> from ..series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0, np.nan, 3.0]), task)
    >>> interpolated(series).tolist()
    [1.0, 2.0, 3.0]
    """
    values, unknown = series.values, np.isnan(series.values)
    if not unknown.any():
        return values
    season, known = seasonal_path(series)[: len(unknown)], np.flatnonzero(~unknown)
    line = np.interp(np.arange(len(unknown)), known, (values / season)[known])
    return np.where(unknown, line * season, values)


def fitted(
    series: Series,
    mean: Floats,
    notes: tuple[Note, ...],
    statistics: Mapping[str, float | str],
) -> Prediction:
    """Return the forecast of one fit as a prediction without a backtest."""
    no_backtest = np.empty((0, series.task.backtest_steps))
    return Prediction(no_backtest, mean, notes, details={"statistics": statistics})


# A forecaster fits one series. It returns a note if it cannot, to say why.
Forecaster = Callable[[Series], Prediction | Note]


def refitted(
    forecaster: Forecaster, library: str, least: int, package: str | None = None
) -> Method:
    """Make a slow method that falls back to Theta.

    Args:
        forecaster: Fits and forecasts one series.
        library: The module that the forecaster imports.
        least: The number of known periods that it needs.
        package: What the user must install, if the library is optional.
    """
    return Method(
        partial(_predict, forecaster, library, least, package),
        fallback="theta",
        seasonal=True,
        slow=True,
        requires=library.partition(".")[0] if package else None,
    )


def _predict(
    forecaster: Forecaster,
    library: str,
    least: int,
    package: str | None,
    batch: Sequence[Series],
) -> list[Prediction]:
    if package and find_spec(library.partition(".")[0]) is None:
        reason = Note(Code.FALLBACK_NOT_INSTALLED, {"package": package})
        return [Prediction.refused(series, reason) for series in batch]
    with contained(library):
        return [_fit(forecaster, least, series) for series in batch]


@contextmanager
def contained(library: str) -> Iterator[None]:
    """Silence warnings, and use one BLAS thread, which is fastest for small matrices."""
    import_module(library)  # first, as it may add warning filters and load a BLAS
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if find_spec("threadpoolctl") is None:
            yield
        else:
            with import_module("threadpoolctl").threadpool_limits(1):
                yield


def _fit(forecaster: Forecaster, least: int, series: Series) -> Prediction:
    ready = prepared(series, least)
    result = ready if isinstance(ready, Note) else forecaster(ready)
    return Prediction.refused(series, result) if isinstance(result, Note) else result


def prepared(series: Series, least: int) -> Series | Note:
    """Return the series as a model gets it, or a note on why it cannot be fitted."""
    # Round away the last bits. They depend on the unit of measure, and an optimiser
    # would magnify them.
    values = series.values.astype(np.float32).astype(np.float64)
    return _objection(series, values, least) or replace(series, values=values)


def _objection(series: Series, rounded: Floats, least: int) -> Note | None:
    known = rounded[~np.isnan(rounded)]
    if len(known) < least:
        values = {"periods": len(known), "needed": least}
        return Note(Code.FALLBACK_SHORT_HISTORY, values)
    if series.dormant[-1]:
        return Note(Code.FALLBACK_DORMANT)
    if series.demand_share[-1] < _LEAST_DEMAND_SHARE:
        return Note(Code.FALLBACK_MOSTLY_EMPTY)
    if np.mean(known == np.median(known)) >= _MOST_ALIKE:
        return Note(Code.FALLBACK_UNVARYING)
    return None
