"""Chen and Liu's (1993) joint search for outliers, on an ARIMA(0,1,1) model."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Floats
from ..ledger import Reason

# An event is significant if its size is at least this many standard errors.
_CRITICAL = 4.0
# The search stops after this many events.
_MOST_EVENTS = 20
# The model is fitted this many times, each time without the events found before.
_ROUNDS = 2
# The values that are tried for the model's moving-average parameter.
_THETAS = np.array([0.2, 0.4, 0.6, 0.7, 0.8, 0.9])
# After this many periods, an event no longer affects the residuals.
_TRACE = 60
# The share of each kind of event that is left a period later.
_DECAY = {Reason.OUTLIER: 0.0, Reason.TEMPORARY_CHANGE: 0.7, Reason.LEVEL_SHIFT: 1.0}


class Event(NamedTuple):
    """A disturbance that begins in period `at` with this `size`, and fades by its kind."""

    at: int
    kind: Reason
    size: float

    def effect(self, count: int) -> Floats:
        """Return what the event adds to each of `count` periods."""
        after = self.size * _DECAY[self.kind] ** np.arange(count - self.at)
        return np.concatenate((np.zeros(self.at), after))


def find_events(values: Floats, least_noise: float) -> list[Event]:
    """Find additive outliers, temporary changes and level shifts (Chen and Liu, 1993).

    Each round fits the model, locates events one at a time, and then estimates their
    sizes together.

    Args:
        values: The series, without its season and without unknown periods.
        least_noise: The lowest standard deviation to assume, in the unit of `values`.

    >>> (event,) = find_events(np.array([3.0] * 8 + [9] + [3] * 8), 0.1)
    >>> event.at, event.kind.name, round(event.size)
    (8, 'OUTLIER', 6)
    """
    events: list[Event] = []
    for _ in range(_ROUNDS):
        cleaned = values - sum(event.effect(len(values)) for event in events)
        theta = min(_THETAS, key=lambda t: np.square(_residuals(cleaned, t)).sum())
        deviation = 1.483 * float(np.median(np.abs(_residuals(cleaned, theta))))
        noise, residuals = max(deviation, least_noise), _residuals(values, theta)
        events = _estimate(_locate(residuals, theta, noise), residuals, theta, noise)
        if not events:
            break
    return events


def _filter(values: Floats, theta: float, before: float = 0) -> Floats:
    """Apply the filter (1 - B) / (1 - theta B), where B is the backshift operator."""
    changes = np.diff(values, prepend=before)
    return np.convolve(changes, theta ** np.arange(_TRACE))[: len(values)]


def _residuals(values: Floats, theta: float) -> Floats:
    return _filter(values, theta, float(np.median(values[:5])))


def _locate(residuals: Floats, theta: float, noise: float) -> list[Event]:
    """Take the most significant event out of the residuals, until none is left."""
    count, left, kinds = len(residuals), residuals.copy(), list(_DECAY)
    traces = [_filter(Event(0, k, 1).effect(min(count, _TRACE)), theta) for k in kinds]
    seen = np.minimum(count - np.arange(count), _TRACE) - 1
    energy = np.array([np.cumsum(np.square(trace))[seen] for trace in traces])
    free, events = np.ones(count), []
    for _ in range(min(_MOST_EVENTS, count // 4)):
        sums = np.array([np.correlate(left, t, "full")[len(t) - 1 :] for t in traces])
        statistics = free * np.abs(sums) / np.sqrt(energy) / noise
        # In the last period all kinds look alike. It then counts as a single outlier.
        kind, at = divmod(int(statistics.argmax()), count)
        if statistics[kind, at] < _CRITICAL:
            break
        size = sums[kind, at] / energy[kind, at]
        left[at : at + _TRACE] -= size * traces[kind][: count - at]
        free[at] = 0
        events.append(Event(at, kinds[kind], size))
    return events


def _estimate(
    events: list[Event], residuals: Floats, theta: float, noise: float
) -> list[Event]:
    """Regress on all events at once, dropping the weakest until all are significant."""
    units = [event._replace(size=1).effect(len(residuals)) for event in events]
    design = np.array([_filter(unit, theta) for unit in units])
    while events:
        inverse = np.linalg.pinv(design @ design.T)
        sizes = inverse @ design @ residuals
        statistics = np.abs(sizes) / np.sqrt(np.diag(inverse)) / noise
        weakest = int(statistics.argmin())
        if statistics[weakest] >= _CRITICAL:
            return [e._replace(size=s) for e, s in zip(events, sizes, strict=True)]
        events = events[:weakest] + events[weakest + 1 :]
        design = np.delete(design, weakest, axis=0)
    return []
