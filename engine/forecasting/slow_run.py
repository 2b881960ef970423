"""The fits of one slow method for one series, made one by one while time remains."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..common.arrays import Floats
from ..common.notes import Code, Note
from .backtest_cache import BacktestCache
from .method import Prediction
from .series import Series


class SlowRun:
    """Fits the origins that the backtest cache does not hold yet.

    Each fit gets a series that ends at its origin, so it cannot see the future.
    """

    def __init__(
        self,
        key: str,
        series: Series,
        fit: Callable[[Series], Prediction],
        installed: bool,
    ):
        self.key, self._series, self._fit = key, series, fit
        self._cache = BacktestCache(key, series, installed)
        self._done = self._cache.recall()
        self._failed: set[int] = set()
        self.final: Prediction | None = None

    @property
    def missing(self) -> list[int]:
        """The origins still to fit, the latest first."""
        origins = self._series.origins[-2::-1].tolist()
        return [c for c in origins if c not in self._done and c not in self._failed]

    @property
    def past(self) -> Floats:
        """The backtest's forecasts so far, in the series' unit, and NaN for the rest."""
        series = self._series
        past = np.full((len(series.origins) - 1, series.task.backtest_steps), np.nan)
        for row, origin in enumerate(series.origins[:-1].tolist()):
            if origin in self._done:
                past[row] = self._done[origin] / series.unit
        return past

    @property
    def cache_entry(self) -> dict[str, Any]:
        return self._cache.store(self._done)

    def fit_origins(self, most: int | None = None) -> None:
        """Fit the missing origins, or `most` of them, until time runs out."""
        series = self._series
        for origin in self.missing[:most]:
            if self._out_of_time():
                return
            result = self._fit(series.up_to(origin, series.task.backtest_steps))
            if result.refusal and result.refusal.code == Code.FALLBACK_FAILED:
                # The failure may be temporary. It is not cached, so the next run tries
                # again.
                self._failed.add(origin)
            else:
                self._done[origin] = result.mean * series.unit

    def fit_final(self) -> None:
        """Fit the forecast from the end of the history, unless time has run out."""
        series = self._series
        if not self._out_of_time():
            self.final = self._fit(
                series.up_to(len(series.values), series.task.horizon)
            )

    def alone(self) -> Prediction:
        """Predict with this method alone. Fit today's forecast before the backtest."""
        self.fit_final()
        self.fit_origins()
        late = Note(Code.FALLBACK_OUT_OF_TIME)
        final = self.final or Prediction.refused(self._series, late)
        notes = final.notes
        if self.missing:
            notes += (Note(Code.OUT_OF_TIME, {"fits": len(self.missing)}),)
        return replace(final, past=self.past, notes=notes, memory=self.cache_entry)

    def _out_of_time(self) -> bool:
        ask = self._series.context.out_of_time
        return ask is not None and bool(ask())
