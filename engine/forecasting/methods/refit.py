"""What the slow methods share. They get a series without a backtest, and fit it anew."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from importlib.util import find_spec

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .seasonality import seasonal_indices

# These models take demand for a continuous quantity with noise around it. They refuse
# a history with fewer demands than this share, or with this share of equal periods.
_LEAST_DEMAND_SHARE = 0.5
_MOST_ALIKE = 0.9


@dataclass(frozen=True, eq=False)
class Past:
    """What is known at one cut, and how far to forecast."""

    series: Series
    values: Floats  # up to the cut; NaN is unknown
    steps: int

    def season(self) -> Floats:
        """The seasonal index of every period, up to the last one forecast."""
        task = self.series.task
        [indices] = seasonal_indices([self.values], task.season_length, task.year)
        periods = len(self.values) + self.steps
        return np.ones(periods) if indices is None else np.resize(indices, periods)

    def filled(self) -> Floats:
        """The values, with unknown periods interpolated along the season."""
        unknown = np.isnan(self.values)
        if not unknown.any():
            return self.values
        season, known = self.season()[: len(unknown)], np.flatnonzero(~unknown)
        line = np.interp(np.arange(len(unknown)), known, (self.values / season)[known])
        return np.where(unknown, line * season, self.values)


@dataclass(frozen=True, eq=False)
class Fitted:
    """One fit's forecast."""

    mean: Floats
    notes: tuple[Note, ...] = ()
    statistics: Mapping[str, float | str] = field(default_factory=dict)


# A note instead of a forecast says why there is none.
Forecaster = Callable[[Past], Fitted | Note]


def refitted(
    forecaster: Forecaster, library: str, least: int, package: str | None = None
) -> Method:
    """A slow method that needs `least` known periods, and the module `library`.

    `package` is what to install, if the library is optional.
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
    with _contained(library):
        return [_fit(forecaster, least, series) for series in batch]


@contextmanager
def _contained(library: str) -> Iterator[None]:
    """No warnings, and one BLAS thread: more would only slow matrices this small."""
    import_module(library)  # first, as it may add warning filters and load a BLAS
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if find_spec("threadpoolctl") is None:
            yield
        else:
            with import_module("threadpoolctl").threadpool_limits(1):
                yield


def _fit(forecaster: Forecaster, least: int, series: Series) -> Prediction:
    # An optimiser magnifies the last bits, which depend on the unit of measure.
    values = series.values.astype(np.float32).astype(np.float64)
    past = Past(series, values, series.task.horizon)
    fitted = _objection(past, least) or forecaster(past)
    if isinstance(fitted, Note):
        return Prediction.refused(series, fitted)
    untested = np.empty((0, series.task.backtest_steps))
    details = {"statistics": fitted.statistics}
    return Prediction(untested, fitted.mean, fitted.notes, details=details)


def _objection(past: Past, least: int) -> Note | None:
    series, known = past.series, past.values[~np.isnan(past.values)]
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
