"""Cheap backtests: refit at a few anchors, and only update in between.

Seasonal indices and start values are costly, so they are fitted at an anchor on what
came before it, and serve every cut up to the next anchor. The end of the history is
always an anchor.

A whole batch is worked on at once. Its series' stretches lie end to end, as do the
stretches' cuts, and the periods forecast from each cut. `Paths` are forecasts of these.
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
from .seasonality import borrowed_indices, seasonal_indices, with_yearly

Paths = Floats

_BACKTEST_REFITS = 3
# Flatter patterns than this are not worth a note.
_NOTABLE_PEAK = 1.05


class Tracks(NamedTuple):
    """Histories beside their seasonal indices, a row each, without unknown periods."""

    values: Floats
    season: Floats
    of_origin: Ints  # the row that serves each cut


class RefitWindows:
    """The cuts of a batch, in stretches that each begin with an anchor.

    If `broad`, a stretch may borrow a season, and add a year's pattern to a week's.
    """

    def __init__(self, batch: Sequence[Series], broad: bool = False):
        self.batch, self.broad = batch, broad
        self.season_length, self.year = batch[0].task.season_length, batch[0].task.year
        self.by_series, self.origins = Ragged.joining(
            [series.origins for series in batch]
        )
        self.last: Ints = self.by_series.ends - 1  # each series' cut at its end
        refit_points = self._refit_positions()
        self.by_window = Ragged(np.diff(refit_points, append=len(self.origins)))
        self.owner: Ints = self.by_series.owner[refit_points]  # each stretch's series
        self.refit_points: Ints = self.origins[refit_points]
        steps = self.by_series.broadcast(
            np.array([s.task.backtest_steps for s in batch])
        )
        steps[self.last] = [series.task.horizon for series in batch]
        self.by_origin = Ragged(steps)

    def _refit_positions(self) -> Ints:
        first, counts = self.by_series.starts, self.by_series.counts - 1
        even = counts * np.arange(_BACKTEST_REFITS + 1)[:, None] // _BACKTEST_REFITS
        # A young series should not wait for the next anchor to get its season.
        young = self.by_series.sum(self.origins < 2 * self.season_length).astype(
            np.int64
        )
        return np.union1d(first + even, first + np.minimum(young, counts))

    def _gathered(self, name: str) -> NDArray[Any]:
        return np.concatenate([getattr(series, name) for series in self.batch])

    # The properties of `Series`, for the cuts of the whole batch.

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
        """A row a series, padded with unknown periods."""
        runs, values = Ragged.joining([series.values for series in self.batch])
        return runs.table(values, np.nan)

    @cached_property
    def known_values(self) -> Floats:
        """A row a series, without unknown periods."""
        return packed(self.values, ~np.isnan(self.values))

    def at_origins(self, table: NDArray[Any], counts: Ints) -> NDArray[Any]:
        """Read a row a series at each cut, after so many of its columns."""
        return table[..., self.by_series.owner, counts - 1]

    @cached_property
    def indices(self) -> list[Floats | None]:
        """Each stretch's seasonal indices from its series' first period, if it has any."""
        pasts = [
            self.batch[owner].values[:refit_point]
            for owner, refit_point in zip(self.owner, self.refit_points, strict=True)
        ]
        indices = seasonal_indices(pasts, self.season_length, self.year)
        if self.broad and 1 < self.season_length < self.year:
            indices = with_yearly(indices, pasts, self.season_length)
        borrowers = np.flatnonzero(self._borrows).tolist()
        categories = [self._category(window) for window in borrowers]
        lent = seasonal_indices(categories, self.season_length, self.year)
        for window, category, theirs in zip(borrowers, categories, lent, strict=True):
            indices[window] = borrowed_indices(pasts[window], len(category), theirs)
        return indices

    @cached_property
    def _borrows(self) -> Flags:
        """Whether the season is the category's, the history being too short for one."""
        offered = np.array([s.context.category is not None for s in self.batch])
        short = self.refit_points < 2 * self.season_length
        return short & offered[self.owner] & self.broad

    def _category(self, window: int) -> Floats:
        series = self.batch[self.owner[window]]
        category = series.context.category
        assert category is not None
        unseen = len(series.values) - self.refit_points[window]
        return np.maximum(category[: max(len(category) - unseen, 0)], 0.0)

    @cached_property
    def seasonal(self) -> Flags:
        """Which stretches have indices."""
        return np.array([indices is not None for indices in self.indices])

    @cached_property
    def pattern(self) -> Floats:
        """A row a stretch: its indices over the longest season there can be."""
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
        """A row a stretch: the index of each of `values`."""
        return self._season[:, : self.values.shape[1]]

    @cached_property
    def season_ahead(self) -> Paths:
        """The index of each period that is forecast."""
        first = self.by_window.owner * self._season.shape[1] + self.origins
        return self._season.take(
            self.by_origin.broadcast(first) + self.by_origin.position
        )

    @cached_property
    def tracks(self) -> Tracks:
        """One for each stretch with a season. The others of a series share one."""
        own = self.seasonal | np.append(True, self.seasonal[:-1])
        own[1:] |= self.owner[1:] != self.owner[:-1]
        owner = self.owner[own]
        return Tracks(
            self.known_values[owner],
            packed(self.season[own], ~np.isnan(self.values)[owner], 1),
            self.by_window.broadcast(own.cumsum() - 1),
        )

    def for_some(self, chosen: Flags, predict: Callable[["Stretches"], Paths]) -> Paths:
        """Predict only the series with a flagged cut. The others get 0."""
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
        """Each series' part of the paths. If `seasonal`, a note tells of its season."""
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
        code = Code.CATEGORY_SEASON if self._borrows[window] else Code.SEASONAL
        return (Note(code, {"season_length": len(indices), "peak": peak}),)
