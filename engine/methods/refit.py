"""The loop of the slow methods, which fit a model anew at every cut."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec

import numpy as np

from ..notes import Code, Note
from ..series import Floats, Series
from .base import Method, Prediction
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
        return [_from_every_cut(forecaster, least, series) for series in batch]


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


def _from_every_cut(forecaster: Forecaster, least: int, series: Series) -> Prediction:
    # An optimiser magnifies the last bits, which depend on the unit of measure.
    values = series.values.astype(np.float32).astype(np.float64)

    def fit(row: int, steps: int) -> Fitted | Note:
        past = Past(series, values[: series.cuts[row]], steps)
        try:
            return _objection(past, row, least) or forecaster(past)
        except (ArithmeticError, RuntimeError, ValueError) as error:
            cause = f"{type(error).__name__}: {error}"
            return Note(Code.FALLBACK_FAILED, {"error": cause})

    task = series.task
    backtest = np.full((len(series.cuts) - 1, task.backtest_steps), np.nan)
    for row in range(len(backtest)):
        if isinstance(earlier := fit(row, task.backtest_steps), Fitted):
            backtest[row] = earlier.mean
    last = fit(-1, task.horizon)
    if isinstance(last, Note):
        return replace(Prediction.refused(series, last), past=backtest)
    details = {"statistics": last.statistics}
    return Prediction(backtest, last.mean, last.notes, details=details)


def _objection(past: Past, row: int, least: int) -> Note | None:
    series, known = past.series, past.values[~np.isnan(past.values)]
    if len(known) < least:
        values = {"periods": len(known), "needed": least}
        return Note(Code.FALLBACK_SHORT_HISTORY, values)
    if series.dormant[row]:
        return Note(Code.FALLBACK_DORMANT)
    if series.demand_share[row] < _LEAST_DEMAND_SHARE:
        return Note(Code.FALLBACK_MOSTLY_EMPTY)
    if np.mean(known == np.median(known)) >= _MOST_ALIKE:
        return Note(Code.FALLBACK_UNVARYING)
    return None
