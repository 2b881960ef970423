"""What a forecasting method is, and what it hands back."""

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
    """A method's forecasts of one series, in the series' unit.

    NaN in a row leaves that row to the method's fallback. All but `past` speak of
    the forecast from the end of the history.
    """

    past: Floats  # origins x backtest steps
    mean: Floats  # horizon
    notes: tuple[Note, ...] = ()
    method: str | None = None  # what was used, if not the method itself
    refusal: Note | None = None  # why `mean` is NaN
    # What the method has to show, as JSON in the history's own units. By convention
    # "statistics": {key: number or text}; "histogram": {"edges", "counts", "periods"}.
    details: Mapping[str, Any] = field(default_factory=dict)
    memory: Mapping[str, Any] = field(default_factory=dict)  # see memory.py
    # Simulates so many periods ahead, as periods x draws in the history's own units.
    # Intervals then come from these and not from the backtest.
    draws: Callable[[int], Floats] | None = None

    @classmethod
    def flat(cls, series: Series, rates: Floats) -> "Prediction":
        """The same demand in every period ahead, given one rate a cut."""
        past = rates[:-1, None].repeat(series.task.backtest_steps, axis=1)
        return cls(past, np.full(series.task.horizon, rates[-1]))

    @classmethod
    def repeating(cls, series: Series, seasons: Floats) -> "Prediction":
        """One season over and over, given the season that follows each cut."""
        task, length = series.task, seasons.shape[1]
        past = seasons[:-1, np.arange(task.backtest_steps) % length]
        return cls(past, seasons[-1, np.arange(task.horizon) % length])

    @classmethod
    def refused(cls, series: Series, reason: Note) -> "Prediction":
        """No forecast from any cut."""
        nothing = cls.flat(series, np.full(len(series.origins), np.nan))
        return replace(nothing, refusal=reason)

    def except_at(self, cuts: Flags, reason: Note) -> "Prediction":
        """Withdraw the forecasts from the flagged cuts."""
        if not cuts.any():
            return self
        past = np.where(cuts[:-1, None], np.nan, self.past)
        if not cuts[-1]:
            return replace(self, past=past)
        return Prediction(past, np.full_like(self.mean, np.nan), refusal=reason)

    def needing(self, series: Series, periods: int) -> "Prediction":
        """Withdraw the forecasts made from fewer known periods than this."""
        values = {"periods": int(series.known[-1]), "needed": periods}
        reason = Note(Code.FALLBACK_SHORT_HISTORY, values)
        return self.except_at(series.known < periods, reason)


@dataclass(frozen=True)
class Method:
    """An entry of the registry.

    `predict` gets one or more series with the same season length and options. It
    returns one prediction each, which must not depend on the other series. It may
    raise, and need not clip or check its numbers.
    """

    predict: Callable[[Sequence[Series]], list[Prediction]]
    fallback: str = "moving_average"  # the key that takes over where this one cannot
    seasonal: bool = False  # can follow a seasonal pattern
    whole_unit: bool = False  # counts units, so it does not scale with the history
    slow: bool = False  # fitted anew at each origin, so it is given only a few
    dated: bool = False  # wants its context's dates, which a slow method gets anyway
    requires: str | None = None  # the import name of an optional package
    needs: str | None = None  # the input of its context that it cannot do without
    composite: bool = False  # runs other methods, and cannot be a member itself

    @property
    def installed(self) -> bool:
        return self.requires is None or find_spec(self.requires) is not None

    def able(self, series: Series) -> bool:
        """Whether its package and its input are there."""
        given = getattr(series.context, self.needs) if self.needs else series.values
        return given is not None and len(given) > 0 and self.installed


# The methods by key. One that runs others is given the registry as an argument.
Registry = Mapping[str, Method]
