"""Large orders that are booked ahead, which `ddmrp` takes off the net flow at once.

A day's booked demand is a *spike* if it reaches the buffer's threshold and falls within
its spike horizon. The buffer then orders for it in advance, so the red zone need not
cover it as well.
"""

from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats, Ints
from .simulator import Quantities

# Under a sized red zone, an order is no spike unless it exceeds this many days of usage.
# Otherwise a small red zone would make every ordinary order a spike.
LEAST_SPIKE_DAYS = 3
# The notice is learnt from this many days of the past.
NOTICE_DAYS = 730
# The notice of large orders is summed up in so many equally likely values.
_NOTICES = 8
# One order that was booked early shows no habit, so this many unannounced ones are added.
_UNANNOUNCED = 0.5


def spike_threshold(red: Floats, adu: Floats | float, *, sized: bool) -> Floats:
    """Return the least spike: half the red zone, and for a `sized` one some days of usage.

    >>> spike_threshold(np.array([10.0, 100.0]), 4, sized=True).tolist()
    [12.0, 50.0]
    """
    return np.asarray(np.maximum(red / 2, LEAST_SPIKE_DAYS * adu * sized))


def learn_notice(daily: Floats, notice: Floats) -> tuple[float, ...]:
    """Return the equally likely notices that an item's large orders give.

    Args:
        daily: The demand of each past day, NaN if unknown.
        notice: How many days ahead most of each day's demand was booked.

    A day counts if it could be a spike, and by its quantity. The result is in whole days,
    and is empty if no large order was announced.

    >>> daily = np.tile([1.0] * 29 + [100.0], 12)
    >>> learn_notice(daily, np.where(daily > 1, 20, 0))[:2]
    (20.0, 20.0)
    """
    known = ~np.isnan(daily)
    if not (daily[known] > 0).any():
        return ()
    launched = known & (np.cumsum(daily > 0) > 0)
    large = daily >= LEAST_SPIKE_DAYS * max(daily[launched].mean(), 1e-300)
    if not notice[large].any():
        return ()
    order = notice[large].argsort()
    days = np.append(0, notice[large][order])
    weights = np.append(
        _UNANNOUNCED * daily[large].mean(), daily[large][order]
    ).cumsum()
    shares = (np.arange(_NOTICES) + 0.5) / _NOTICES
    found = np.floor(days[weights.searchsorted(shares * weights[-1])])
    return tuple(found.astype(float).tolist()) if found.any() else ()


@dataclass(frozen=True)
class Spikes:
    """What sizing must know to qualify spikes. Times are in working days."""

    notice: tuple[int, ...]  # equally likely, and never beyond the spike horizon
    yellow: float  # the zone that a reorder level has above its red zone
    adu: float
    sized: bool

    def qualified(self, daily: Quantities, levels: Floats, days: Ints) -> Quantities:
        """Return the spikes that are known on each of the `days`, that day's included.

        Args:
            daily: Demand, with a row a day and a column a future. It must reach the
                longest notice beyond the last of the `days`.
            levels: Reorder levels, which make the middle axis of the result.
            days: Rows of `daily`.
        """
        least = spike_threshold(levels - self.yellow, self.adu, sized=self.sized)
        spikes = daily[:, None] * (daily[:, None] >= least[:, None])
        totals = np.concatenate((np.zeros_like(spikes[:1]), spikes.cumsum(axis=0)))
        known = np.zeros((len(days), *spikes.shape[1:]), daily.dtype)
        # The futures take turns at having each notice.
        for turn, notice in enumerate(self.notice):
            if notice:
                own = np.s_[:, :, turn :: len(self.notice)]
                known[own] = totals[own][days + notice + 1] - totals[own][days]
        return known

    def unannounced(self, daily: Quantities, lead_time: float) -> Quantities:
        """Return `daily` without the spikes that could be ordered for in time."""
        in_time = np.resize(np.array(self.notice) >= lead_time, daily.shape[1])
        return daily * ~(in_time & (daily >= LEAST_SPIKE_DAYS * self.adu))
