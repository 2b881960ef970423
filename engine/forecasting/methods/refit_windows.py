"""Cheap backtests: refit at a few origins, and only update the state between them.

Seasonal indices and start values are costly to fit. They are fitted at a refit point,
from the periods before it, and serve every origin up to the next refit point. Those
origins are a refit window. The end of the history is always a refit point.

A whole batch is computed at once, in flat arrays. They hold the windows of all series
end to end, and likewise the origins of all windows and the periods forecast from all
origins.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Flags, Floats, Ints
from ...common.notes import Code, Note
from ...common.ragged import Ragged, packed
from ..method import Prediction
from ..series import Series
from .category_season import borrowed_indices, category_indices
from .seasonality import seasonal_indices, with_yearly

# One value for each period that is forecast, from every origin of a batch.
Paths = Floats

# A backtest has this many evenly spaced refit points.
_BACKTEST_REFITS = 3
# A season gets a note only if its highest index is at least this.
_NOTABLE_PEAK = 1.05


class Tracks(NamedTuple):
    """Histories without their unknown periods, one per row, and their seasonal indices."""

    values: Floats
    season: Floats
    of_origin: Ints  # the row that serves each origin


class RefitWindows:
    """The origins of a batch, grouped into refit windows.

    If `broad` is set, a history may borrow its category's season, and a daily
    history gets a yearly pattern as well as its weekday pattern.

    Attributes:
        origins: The forecast origins of all series, end to end.
        by_series: Groups the origins by series.
        by_window: Groups the origins by refit window.
        by_origin: Groups the periods that are forecast by origin.
        last: For each series, the index in `origins` of the end of its history.
        owner: For each window, the index of its series.
        refit_points: For each window, its first origin.

    >>> from ..options import Options
    >>> from ..series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([1.0] * 10), task)
    >>> RefitWindows([series]).refit_points.tolist()
    [1, 2, 4, 7, 10]
    """

    def __init__(self, batch: Sequence[Series], broad: bool = False):
        self.batch, self.broad = batch, broad
        self.season_length, self.year = batch[0].task.season_length, batch[0].task.year
        self.by_series, self.origins = Ragged.joining(
            [series.origins for series in batch]
        )
        self.last: Ints = self.by_series.ends - 1
        refit_points = self._refit_positions()
        self.by_window = Ragged(np.diff(refit_points, append=len(self.origins)))
        self.owner: Ints = self.by_series.owner[refit_points]
        self.refit_points: Ints = self.origins[refit_points]
        steps = self.by_series.broadcast(
            np.array([s.task.backtest_steps for s in batch])
        )
        steps[self.last] = [series.task.horizon for series in batch]
        self.by_origin = Ragged(steps)

    def _refit_positions(self) -> Ints:
        first, counts = self.by_series.starts, self.by_series.counts - 1
        even = counts * np.arange(_BACKTEST_REFITS + 1)[:, None] // _BACKTEST_REFITS
        # Also refit as soon as a series has the two seasons that its indices need.
        young = self.by_series.sum(self.origins < 2 * self.season_length).astype(
            np.int64
        )
        return np.union1d(first + even, first + np.minimum(young, counts))

    def _gathered(self, name: str) -> NDArray[Any]:
        return np.concatenate([getattr(series, name) for series in self.batch])

    # The properties of `Series`, for the origins of the whole batch.

    @cached_property
    def known(self) -> Ints:
        return self._gathered("known")

    @cached_property
    def demands(self) -> Ints:
        return self._gathered("demands")

    @cached_property
    def idle_lead(self) -> Ints:
        return self._gathered("idle_lead")

    @cached_property
    def dormant(self) -> Ints:
        return self._gathered("dormant")

    @cached_property
    def demand_share(self) -> Floats:
        return self._gathered("demand_share")

    @cached_property
    def sparse(self) -> Flags:
        return self._gathered("sparse")

    @cached_property
    def values(self) -> Floats:
        """The values, with one row per series, padded with NaN."""
        runs, values = Ragged.joining([series.values for series in self.batch])
        return runs.table(values, np.nan)

    @cached_property
    def known_values(self) -> Floats:
        """The values without unknown periods, with one row per series."""
        return packed(self.values, ~np.isnan(self.values))

    def at_origins(self, table: NDArray[Any], counts: Ints) -> NDArray[Any]:
        """For each origin, read column `counts - 1` of its series' row in `table`."""
        return table[..., self.by_series.owner, counts - 1]

    @cached_property
    def indices(self) -> list[Floats | None]:
        """Each window's seasonal indices, or None. The first is for `values[0]`.

            index = borrowed index * the item's own index of what that leaves

        The item's own part is shrunk by its noise, so a noisy item keeps close to its
        category, and a busy one follows its own season.
        """
        pasts = self._pasts
        borrowed, rests = self._borrowed, list(pasts)
        for window, lent in borrowed.items():
            rests[window] = pasts[window] / np.resize(lent, len(pasts[window]))
        indices = seasonal_indices(rests, self.season_length, self.year)
        for window, lent in borrowed.items():
            own = indices[window]
            both = lent if own is None else lent * own
            indices[window] = both / both.mean()
        if self.broad and 1 < self.season_length < self.year:
            indices = with_yearly(indices, pasts, self.season_length)
        return indices

    @cached_property
    def _pasts(self) -> list[Floats]:
        """Each window's values before its refit point."""
        return [
            self.batch[owner].values[:refit_point]
            for owner, refit_point in zip(self.owner, self.refit_points, strict=True)
        ]

    @cached_property
    def _borrowed(self) -> dict[int, Floats]:
        """The indices that windows take from their category, by window."""
        borrowed = {}
        for window, past in enumerate(self._pasts if self.broad else ()):
            if self.batch[self.owner[window]].context.category is not None:
                category = self._category(window)
                theirs = category_indices(category, self.season_length, self.year)
                if (lent := borrowed_indices(past, len(category), theirs)) is not None:
                    borrowed[window] = lent
        return borrowed

    def _category(self, window: int) -> Floats:
        series = self.batch[self.owner[window]]
        category = series.context.category
        assert category is not None
        unseen = len(series.values) - self.refit_points[window]
        return np.maximum(category[: max(len(category) - unseen, 0)], 0.0)

    @cached_property
    def seasonal(self) -> Flags:
        """Flags the windows that have seasonal indices."""
        return np.array([indices is not None for indices in self.indices])

    @cached_property
    def pattern(self) -> Floats:
        """One row per window: its indices, repeated over the longest possible season."""
        length = self.season_length
        if self.broad and 1 < length < self.year:
            length = self.year
        pattern = np.ones((len(self.indices), length))
        for row, indices in zip(pattern, self.indices, strict=True):
            if indices is not None:
                row.reshape(-1, len(indices))[:] = indices
        return pattern

    @cached_property
    def _season(self) -> Floats:
        periods = self.values.shape[1] + self.by_origin.counts.max()
        return np.tile(self.pattern, -(-periods // self.pattern.shape[1]))

    @property
    def season(self) -> Floats:
        """One row per window: the seasonal index of each period of `values`."""
        return self._season[:, : self.values.shape[1]]

    @cached_property
    def season_ahead(self) -> Paths:
        """The seasonal index of each period that is forecast."""
        first = self.by_window.owner * self._season.shape[1] + self.origins
        return self._season.take(
            self.by_origin.broadcast(first) + self.by_origin.position
        )

    @cached_property
    def tracks(self) -> Tracks:
        """One track per seasonal window. Neighbours without a season share a track."""
        own = self.seasonal | np.append(True, self.seasonal[:-1])
        own[1:] |= self.owner[1:] != self.owner[:-1]
        owner = self.owner[own]
        return Tracks(
            self.known_values[owner],
            packed(self.season[own], ~np.isnan(self.values)[owner], 1),
            self.by_window.broadcast(own.cumsum() - 1),
        )

    def for_some(
        self, chosen: Flags, predict: Callable[["RefitWindows"], Paths]
    ) -> Paths:
        """Predict only the series that have a `chosen` origin. The others get 0."""
        wanted = self.by_series.sum(chosen) > 0
        if wanted.all():
            return predict(self)
        paths = np.zeros(self.by_origin.ends[-1])
        if wanted.any():
            some = RefitWindows(list(compress(self.batch, wanted)), self.broad)
            some.indices = list(compress(self.indices, wanted[self.owner]))
            paths[self.by_origin.broadcast(self.by_series.broadcast(wanted))] = predict(
                some
            )
        return paths

    def predictions(self, paths: Paths, seasonal: bool) -> list[Prediction]:
        """Split `paths` by series. If `seasonal`, add a note on each series' season."""
        bounds = (
            self.by_origin.starts[self.by_series.starts].tolist(),
            self.by_origin.starts[self.last].tolist(),
            self.by_origin.ends[self.last].tolist(),
            self.by_window.owner[self.last].tolist(),
        )
        return [
            Prediction(
                paths[begin:today].reshape(-1, series.task.backtest_steps),
                paths[today:end],
                self._season_notes(window) if seasonal else (),
            )
            for series, begin, today, end, window in zip(
                self.batch, *bounds, strict=True
            )
        ]

    def _season_notes(self, window: int) -> tuple[Note, ...]:
        indices = self.indices[window]
        if indices is None or (peak := float(indices.max())) < _NOTABLE_PEAK:
            return ()
        short = self.refit_points[window] < 2 * self.season_length
        code = (
            Code.CATEGORY_SEASON
            if short and window in self._borrowed
            else Code.SEASONAL
        )
        return (Note(code, {"season_length": len(indices), "peak": peak}),)
