"""Past forecasts beside the demand that followed: the source of all risk figures."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .backtest import Backtest
from .packing import pack, unpack
from .period_history import PeriodHistory
from .series import Floats, Ints, running_total

_LEAST_DAYS_TO_AVERAGE = 14
# To keep a stored record small: how many past rates it holds, and how finely.
_MOST_RATES = 1500
_TICKS = 2**16 - 1
# A record reaches back for this many sales, by up to so many times its usual length.
_LEAST_SALES, _MORE_FOR_RARE = 12, 2


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """Recent demand per working day, and the backtest's forecasts of it.

    Closed period `i` is `daily[edges[i]:edges[i + 1]]`. Row `j` of `ticks` was
    made just before period `origins[j]`, and holds a rate for each period from it,
    as a whole number of ticks up to the `peak` rate.
    """

    daily: NDArray[np.float32]
    edges: Ints
    origins: Ints
    ticks: NDArray[np.uint16]
    peak: float

    @classmethod
    def of(cls, history: PeriodHistory, backtest: Backtest, keep: int) -> "TrackRecord":
        """Keep `keep` periods up to the last known one, and all that follows.

        A rare item keeps more, to show how large its sales can be.
        """
        known = np.flatnonzero(~np.isnan(history.rates))
        first = max(known[-1] + 1 - keep, 0) if known.size else 0
        sold = np.flatnonzero(history.daily > 0)[-_LEAST_SALES:]
        if sold.size:
            oldest = int(np.searchsorted(history.edges, sold[0], side="right")) - 1
            first = max(min(first, oldest), first - _MORE_FOR_RARE * keep)
        rows = np.flatnonzero(backtest.origins >= first)
        steps = backtest.forecasts.shape[1]
        rows = rows[:: 1 + len(rows) * steps // _MOST_RATES]
        peak = float(backtest.forecasts[rows].max(initial=0)) or 1.0
        return cls(
            history.daily[history.edges[first] :].astype(np.float32),
            history.edges[first:] - history.edges[first],
            backtest.origins[rows] - first,
            np.rint(backtest.forecasts[rows] / peak * _TICKS).astype(np.uint16),
            peak,
        )

    @cached_property
    def forecasts(self) -> Floats:
        return self.ticks / _TICKS * self.peak

    @cached_property
    def known_days(self) -> Floats:
        """The demand of the days that are known, never negative."""
        return np.maximum(self.daily[~np.isnan(self.daily)], 0).astype(np.float64)

    @cached_property
    def days_a_year(self) -> int:
        """Working days in a year, judged by the length of the periods."""
        usual = self.edges[-1] / max(len(self.edges) - 1, 1)
        return round(usual * (12 if usual > 7 else 52)) if usual > 1 else 364

    @cached_property
    def _running(self) -> tuple[Floats, Floats]:
        """Demand so far and known days so far, at each position."""
        known = ~np.isnan(self.daily)
        demand = np.where(known, self.daily, 0).astype(np.float64)
        return running_total(demand), running_total(known)

    def actual(self, starts: Ints, days: float) -> Floats:
        """Demand over `days` from each start; NaN if under 3/4 of it is known."""
        demand, known = (_over_windows(sums, starts, days) for sums in self._running)
        share = known / days
        return np.where(
            share >= 0.75, np.maximum(demand, 0) / np.maximum(share, 0.75), np.nan
        )

    def predicted(self, starts: Ints, days: float) -> Floats:
        """What the latest forecast at each start expected over `days`.

        NaN before the first forecast. Past its last step, a forecast's mean goes on.
        """
        if not self.origins.size:
            return np.full(len(starts), np.nan)
        steps = self.forecasts.shape[1]
        row = np.searchsorted(self.edges[self.origins], starts, side="right") - 1
        usual = max(self.edges[-1] / (len(self.edges) - 1), 1)
        edges = np.concatenate(
            (self.edges, self.edges[-1] + usual * np.arange(1, steps + 1))
        )
        bounds = edges[self.origins[:, None] + np.arange(steps + 1)]
        rates = np.column_stack((self.forecasts, self.forecasts.mean(axis=1)))
        so_far = np.zeros(rates.shape)
        so_far[:, 1:] = np.cumsum(np.diff(bounds) * self.forecasts, axis=1)
        moments = np.array([starts, starts + days])
        period = np.searchsorted(edges, moments, side="right") - 1
        cell = np.clip(period - self.origins[row], 0, steps) + row * (steps + 1)
        totals = so_far.take(cell) + (moments - bounds.take(cell)) * rates.take(cell)
        return np.where(row >= 0, np.maximum(totals[1] - totals[0], 0), np.nan)

    def averaged(self, starts: Ints, days: float, window: int) -> Floats:
        """What the mean of the `window` days before each start expected."""
        begins = np.maximum(starts - window, 0)
        demand, count = self._running
        seen = count[starts] - count[begins]
        mean = np.maximum(demand[starts] - demand[begins], 0) / np.maximum(seen, 1)
        return np.where(seen >= _LEAST_DAYS_TO_AVERAGE, mean * days, np.nan)

    def residuals(self) -> Floats:
        """Each closed period's error per day, against its latest forecast."""
        if not self.origins.size:
            return np.empty(0)
        period = np.arange(self.origins[0], len(self.edges) - 1)
        row = np.searchsorted(self.origins, period, side="right") - 1
        step = period - self.origins[row]
        totals, known = (np.diff(sums[self.edges]) for sums in self._running)
        use = (step < self.forecasts.shape[1]) & (2 * known > np.diff(self.edges))[
            period
        ]
        period, row, step = period[use], row[use], step[use]
        rates = np.maximum(totals[period], 0) / known[period]
        errors: Floats = rates - self.forecasts[row, step]
        return errors

    def to_dict(self) -> dict[str, Any]:
        return {
            "daily": pack(self.daily),
            "lengths": pack(np.diff(self.edges).astype(np.uint8)),
            "origins": pack(self.origins.astype(np.uint16)),
            "ticks": pack(self.ticks),
            "peak": self.peak,
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "TrackRecord":
        return cls(
            unpack(data["daily"]),
            running_total(unpack(data["lengths"])).astype(np.int64),
            unpack(data["origins"]).astype(np.int64),
            unpack(data["ticks"]),
            data["peak"],
        )


def _over_windows(running: Floats, starts: Ints, days: float) -> Floats:
    """Sums over `days` from each start; a last part of a day counts in proportion."""
    ends = np.interp(starts + days, np.arange(len(running)), running)
    sums: Floats = ends - running[starts]
    return sums
