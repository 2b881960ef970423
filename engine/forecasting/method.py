"""The interface of a forecasting method: `Method` and the `Prediction` it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from typing import Any

import numpy as np

from ..common.arrays import Flags, Floats
from ..common.notes import Code, Note
from .series import Series


@dataclass(frozen=True, eq=False)
class Prediction:
    """A method's forecasts of one series, in multiples of `Series.unit`.

    NaN in the forecast from an origin leaves that origin to the method's fallback. All
    fields except `past` describe the forecast from the end of the history.

    Attributes:
        past: The backtest's forecasts, with one row per origin and one column per step.
        mean: The forecast of each period of the horizon.
        notes: The reasons to show to the planner.
        method: The key of the method really used, if it is another one.
        refusal: The reason why `mean` is NaN.
        details: Figures to show, as JSON in the history's own units. The usual keys are
            "statistics", with numbers or text by name, and "histogram", with "edges",
            "counts" and "periods".
        memory: The method's entries for the backtest cache.
        draws: Simulates a given number of periods, with one row per period and one
            column per draw, in the history's own units. If it is set, intervals come
            from it and not from the backtest.

    >>> from .options import Options
    >>> from .series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([2.0, 4.0]), task)
    >>> naive = Prediction.flat(series, series.values[series.origins - 1])
    >>> naive.past.tolist(), naive.mean.tolist()
    ([[1.0]], [2.0, 2.0])
    """

    past: Floats
    mean: Floats
    notes: tuple[Note, ...] = ()
    method: str | None = None
    refusal: Note | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    memory: Mapping[str, Any] = field(default_factory=dict)
    draws: Callable[[int], Floats] | None = None

    @classmethod
    def flat(cls, series: Series, rates: Floats) -> "Prediction":
        """Forecast the same demand for every period ahead, from one rate per origin."""
        past = rates[:-1, None].repeat(series.task.backtest_steps, axis=1)
        return cls(past, np.full(series.task.horizon, rates[-1]))

    @classmethod
    def repeating(cls, series: Series, seasons: Floats) -> "Prediction":
        """Repeat one season, given in `seasons` as one row per origin."""
        task, length = series.task, seasons.shape[1]
        past = seasons[:-1, np.arange(task.backtest_steps) % length]
        return cls(past, seasons[-1, np.arange(task.horizon) % length])

    @classmethod
    def refused(cls, series: Series, reason: Note) -> "Prediction":
        """Forecast nothing, which leaves every origin to the fallback."""
        nothing = cls.flat(series, np.full(len(series.origins), np.nan))
        return replace(nothing, refusal=reason)

    def except_at(self, cuts: Flags, reason: Note) -> "Prediction":
        """Withdraw the forecasts from the origins that are flagged in `cuts`."""
        if not cuts.any():
            return self
        past = np.where(cuts[:-1, None], np.nan, self.past)
        if not cuts[-1]:
            return replace(self, past=past)
        return Prediction(past, np.full_like(self.mean, np.nan), refusal=reason)

    def needing(self, series: Series, periods: int) -> "Prediction":
        """Withdraw the forecasts that were made from fewer than `periods` known ones."""
        values = {"periods": int(series.known[-1]), "needed": periods}
        reason = Note(Code.FALLBACK_SHORT_HISTORY, values)
        return self.except_at(series.known < periods, reason)


@dataclass(frozen=True)
class Method:
    """A forecasting method, as it is listed in the registry `METHODS`.

    Attributes:
        predict: Takes series that share their season length and options, and returns
            one prediction for each. A prediction must not depend on the other series.
            The function may raise, and need not clip or check its numbers.
        fallback: The key of the method that takes over where this one cannot forecast.
        seasonal: It can follow a seasonal pattern.
        whole_unit: It counts units, so its result depends on the unit of measure.
        slow: It is fitted anew at each origin, so it is given only a few origins.
        dated: It needs the dates in its context. A slow method always gets them.
        requires: The import name of an optional package that it needs.
        needs: The field of `Context` without which it cannot forecast.
        composite: It runs other methods, and cannot be a member of a combination.
    """

    predict: Callable[[Sequence[Series]], list[Prediction]]
    fallback: str = "moving_average"
    seasonal: bool = False
    whole_unit: bool = False
    slow: bool = False
    dated: bool = False
    requires: str | None = None
    needs: str | None = None
    composite: bool = False

    @property
    def installed(self) -> bool:
        return self.requires is None or find_spec(self.requires) is not None

    def able(self, series: Series) -> bool:
        """Return whether its package is installed and the series has its input."""
        given = getattr(series.context, self.needs) if self.needs else series.values
        return given is not None and len(given) > 0 and self.installed


# The methods by key. A method that runs other methods gets this as an argument.
Registry = Mapping[str, Method]
