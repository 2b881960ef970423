"""Cheap backtests: refit at a few anchors, and only update in between.

Seasonal indices and start values are costly, so they are fitted at an anchor on what
came before it, and serve every cut up to the next anchor. The end of the history is
always an anchor.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..notes import Code, Note
from ..series import Floats, Ints, Series
from .base import Prediction
from .seasonality import borrowed_indices, seasonal_indices, with_yearly

_BACKTEST_ANCHORS = 3
# Flatter patterns than this are not worth a note.
_NOTABLE_PEAK = 1.05


@dataclass(frozen=True, eq=False)
class Stretch:
    """Consecutive cuts of a series; the first is the anchor."""

    series: Series
    cuts: Ints
    steps: int  # to forecast from each cut
    broad: bool = False  # may borrow a season, and add a year's pattern to a week's

    @property
    def anchor(self) -> int:
        return int(self.cuts[0])

    @property
    def values(self) -> Floats:
        """All that the last cut may see."""
        return self.series.values[: self.cuts[-1]]

    @cached_property
    def indices(self) -> Floats | None:
        """Seasonal indices, the first for `values[0]`; None without a pattern."""
        task = self.series.task
        past = self.series.values[: self.anchor]
        if self.borrows:
            category = self.series.context.category
            assert category is not None
            unseen = len(self.series.values) - self.anchor
            seen = category[: max(len(category) - unseen, 0)]
            return borrowed_indices(past, seen, task.season_length, task.year)
        indices = seasonal_indices(past, task.season_length, task.year)
        if self.broad and 1 < task.season_length < task.year:
            return with_yearly(indices, past, task.season_length)
        return indices

    @property
    def borrows(self) -> bool:
        """Whether the season is the category's, the history being too short for one."""
        short = self.anchor < 2 * self.series.task.season_length
        return self.broad and short and self.series.context.category is not None

    @cached_property
    def season(self) -> Floats:
        """The index of every period, up to the last one forecast."""
        periods = self.cuts[-1] + self.steps
        if self.indices is None:
            return np.ones(periods)
        return self.indices[np.arange(periods) % len(self.indices)]

    def with_season(self, adjusted: Floats) -> Floats:
        """Put the season back into forecasts of shape cuts x steps."""
        if self.indices is None:
            return adjusted
        return adjusted * self.season[self.cuts[:, None] + np.arange(self.steps)]


def split(series: Series, broad: bool = False) -> list[Stretch]:
    """Cover the cuts. The last stretch is the end of the history alone."""
    task, cuts = series.task, series.cuts
    origins = len(cuts) - 1
    rows = {origins * i // _BACKTEST_ANCHORS for i in range(_BACKTEST_ANCHORS + 1)}
    # A young series should not wait for the next anchor to get its season.
    rows.add(min(int(cuts.searchsorted(2 * task.season_length)), origins))
    backtest = [
        Stretch(series, cuts[first:after], task.backtest_steps, broad)
        for first, after in pairwise(sorted(rows))
    ]
    return [*backtest, Stretch(series, cuts[-1:], task.horizon, broad)]


def join(blocks: Sequence[Floats], last: Stretch, seasonal: bool) -> Prediction:
    """Assemble a series' forecasts, given one block of cuts x steps a stretch."""
    empty = np.empty((0, last.series.task.backtest_steps))
    notes: tuple[Note, ...] = ()
    if seasonal and last.indices is not None and last.indices.max() >= _NOTABLE_PEAK:
        values = {"season_length": len(last.indices), "peak": float(last.indices.max())}
        notes = (Note(Code.CATEGORY_SEASON if last.borrows else Code.SEASONAL, values),)
    return Prediction(np.concatenate([empty, *blocks[:-1]]), blocks[-1][0], notes)
