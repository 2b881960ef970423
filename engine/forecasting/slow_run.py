"""A slow method's fits of one series, made one at a time while the budget lasts."""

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
    """Each origin is fitted on a series that ends there, so none can see the future."""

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
        """In the series' unit; NaN where there is no forecast."""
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
        series = self._series
        for origin in self.missing[:most]:
            if self._out_of_time():
                return
            result = self._fit(series.up_to(origin, series.task.backtest_steps))
            if result.refusal and result.refusal.code == Code.FALLBACK_FAILED:
                # The cause may pass, so the next run tries again.
                self._failed.add(origin)
            else:
                self._done[origin] = result.mean * series.unit

    def fit_final(self) -> None:
        series = self._series
        if not self._out_of_time():
            self.final = self._fit(
                series.up_to(len(series.values), series.task.horizon)
            )

    def alone(self) -> Prediction:
        """The prediction of a pinned method: today's forecast first, then the tests."""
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
