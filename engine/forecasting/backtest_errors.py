"""Past forecasts beside the demand that followed: the source of all risk figures."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, Ints, running_total
from ..common.packing import pack, unpack
from ..history.periods import PeriodHistory
from .backtest import Backtest

# A moving average needs at least this many known days.
_LEAST_DAYS_TO_AVERAGE = 14
# Origins are thinned out so that about this many forecast rates are stored at most.
_MOST_RATES = 1500
# A rate is stored in 16 bits, as a whole number from 0 to this.
_TICKS = 2**16 - 1
# This is more days than any history and lead time have together.
_FAR = 2**15
# The stored history reaches back far enough to hold this many sales.
_LEAST_SALES = 12
# To reach them, it may add up to this many times its usual length.
_MORE_FOR_RARE = 2


@dataclass(frozen=True, eq=False)
class BacktestErrors:
    """Recent demand per working day, and the backtest's forecasts of it.

    Attributes:
        daily: The demand of each working day, NaN if unknown.
        edges: Closed period i is `daily[edges[i]:edges[i + 1]]`.
        origins: Row j of `ticks` was forecast just before period `origins[j]`.
        ticks: The forecast of each period from an origin on, stored as a whole number.
            Demand per working day is `ticks / 65535 * peak`.
        peak: The largest forecast, in demand per working day.

    >>> daily, edges = np.float32([2, 2, 3, 5]), np.array([0, 2, 4])
    >>> errors = BacktestErrors(daily, edges, np.array([1]), np.uint16([[65535]]), 2.0)
    >>> start = np.array([2])
    >>> errors.actual(start, 2).tolist(), errors.predicted(start, 2).tolist()
    ([8.0], [4.0])
    """

    daily: NDArray[np.float32]
    edges: Ints
    origins: Ints
    ticks: NDArray[np.uint16]
    peak: float

    @classmethod
    def of(
        cls, history: PeriodHistory, backtest: Backtest, keep: int
    ) -> "BacktestErrors":
        """Keep the `keep` periods up to the last known one, and all later days.

        A rarely sold item keeps more periods, to show how large its sales can be. Nothing
        is kept from before a fall that has settled.
        """
        (known,) = (~np.isnan(history.rates)).nonzero()
        first = max(known[-1] + 1 - keep, 0) if known.size else 0
        sold = (history.daily > 0).nonzero()[0][-_LEAST_SALES:]
        if sold.size:
            oldest = int(history.edges.searchsorted(sold[0], side="right")) - 1
            first = max(min(first, oldest), first - _MORE_FOR_RARE * keep)
        if history.fall and history.fall.is_settled:
            # The period of the fall itself may hold days of both levels.
            first = max(first, history.fall.period + 1)
        (rows,) = (backtest.origins >= first).nonzero()
        steps = backtest.forecasts.shape[1]
        rows = rows[:: 1 + len(rows) * steps // _MOST_RATES]
        forecasts = backtest.forecasts.take(rows, axis=0)
        peak = float(forecasts.max(initial=0)) or 1.0
        return cls(
            history.daily[history.edges[first] :].astype(np.float32),
            history.edges[first:] - history.edges[first],
            backtest.origins[rows] - first,
            np.rint(forecasts / peak * _TICKS).astype(np.uint16),
            peak,
        )

    def before(self, day: int) -> "BacktestErrors":
        """Return the record as it stood before the working day with this index."""
        edges = self.edges[self.edges <= day]
        made = self.origins < len(edges) - 1
        return BacktestErrors(
            self.daily[:day], edges, self.origins[made], self.ticks[made], self.peak
        )

    @cached_property
    def forecasts(self) -> Floats:
        return self.ticks / _TICKS * self.peak

    @cached_property
    def known_days(self) -> Floats:
        """The demand of the days that are known, never negative."""
        return np.maximum(self.daily[~np.isnan(self.daily)], 0).astype(np.float64)

    @cached_property
    def mean(self) -> float:
        """The mean demand of a known day."""
        return float(self.known_days.sum()) / max(len(self.known_days), 1)

    @cached_property
    def sales(self) -> Floats:
        """The demand of the days that had any."""
        return self.known_days[self.known_days > 0]

    @cached_property
    def days_a_year(self) -> int:
        """Working days in a year, judged by the length of the periods."""
        usual = self.edges[-1] / max(len(self.edges) - 1, 1)
        return round(usual * (12 if usual > 7 else 52)) if usual > 1 else 364

    @cached_property
    def _running(self) -> tuple[Floats, Floats]:
        """The running totals of demand and of known days."""
        known = ~np.isnan(self.daily)
        demand = np.where(known, self.daily, 0).astype(np.float64)
        return running_total(demand), running_total(known)

    def actual(self, starts: Ints, days: float) -> Floats:
        """Return the demand of the `days` working days from each index in `starts`.

        Unknown days count as the mean of the known ones. The result is NaN if less than
        three quarters of the days are known.
        """
        demand, known = (_over_windows(sums, starts, days) for sums in self._running)
        share = known / days
        share[share < 0.75] = np.nan
        return np.maximum(demand, 0) / share

    def predicted(self, starts: Ints, days: float) -> Floats:
        """Return the forecast demand of the `days` working days from each start.

        Each start takes the latest forecast made by then, or NaN if there was none.
        Beyond its last step, a forecast continues at its mean rate.
        """
        if not self.origins.size:
            return np.full(len(starts), np.nan)
        moments, totals = self._expected_so_far
        row = self.edges[self.origins].searchsorted(starts, side="right") - 1
        begins = starts + row * _FAR
        before, after = (
            np.interp(at, moments, totals) for at in (begins, begins + days)
        )
        return np.where(row >= 0, np.maximum(after - before, 0), np.nan)

    @cached_property
    def _expected_so_far(self) -> tuple[Floats, Floats]:
        """Positions in working days, and the running total of the forecast at each.

        The forecast from origin j is shifted by j * `_FAR` days. The forecasts then do
        not overlap, and one call of `np.interp` can read them all.
        """
        rows, steps = self.forecasts.shape
        usual = max(self.edges[-1] / (len(self.edges) - 1), 1)
        later = self.edges[-1] + usual * np.arange(1, steps + 2)
        edges = np.concatenate((self.edges, later)).astype(np.float64)
        moments = edges[np.arange(steps + 2)[:, None] + self.origins]
        moments[-1] = _FAR - 1
        totals = np.zeros(moments.shape)
        totals[1:-1] = self.forecasts.T
        totals[-1] = totals.sum(axis=0) / steps
        totals[1:] *= moments[1:] - moments[:-1]
        moments += np.arange(rows) * _FAR
        return moments.T.ravel(), totals.cumsum(axis=0).T.ravel()

    def averaged(self, starts: Ints, days: float, window: int) -> Floats:
        """Return a moving average's forecast of `days` working days from each start.

        It averages the `window` working days before the start, and is NaN if too few of
        them are known.
        """
        begins = np.maximum(starts - window, 0)
        demand, count = self._running
        seen = count[starts] - count[begins]
        mean = np.maximum(demand[starts] - demand[begins], 0) / np.maximum(seen, 1)
        return np.where(seen >= _LEAST_DAYS_TO_AVERAGE, mean * days, np.nan)

    def residuals(self) -> Floats:
        """Return each closed period's latest forecast error, per working day."""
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
    def from_dict(cls, data: dict[str, Any]) -> "BacktestErrors":
        return cls(
            unpack(data["daily"]),
            running_total(unpack(data["lengths"])).astype(np.int64),
            unpack(data["origins"]).astype(np.int64),
            unpack(data["ticks"]),
            data["peak"],
        )


def _over_windows(running: Floats, starts: Ints, days: float) -> Floats:
    """Sum over `days` from each start. A fraction of a day counts in proportion."""
    whole, part = divmod(days, 1)
    ends = running.take(starts + int(whole), mode="clip")
    if part:
        ends += part * (running.take(starts + int(whole) + 1, mode="clip") - ends)
    sums: Floats = ends - running[starts]
    return sums
