"""Estimate the factors of each kind of event from one item's history."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...common.arrays import Flags, Floats, Ints, running_total
from .event import EventEffect, Kind
from .neighbours import AFTER_DAYS, BEFORE_DAYS, LEAST_FACTOR, learn_side, sides_of
from .usual import Usual

# The prior factor counts as much as this many sales of the item's usual size.
_PRIOR_SALES = 2.0
# The prior counts half when the deviance from it is this: a clear effect is not shrunk.
_CLEAR_DEVIANCE = 10.0
# What other items show counts as much as this many of the item's own events.
_BORROWED_EVENTS = 1.0
# A past event counts half for a coming one after this many days.
_HALF_LIFE = 120
# The time between two events counts as at most this many days, so that yearly events
# are not judged by the last one alone.
_LONGEST_GAP = 30


@dataclass(frozen=True, eq=False)
class Lift:
    """One effect on the days of the history and of the forecast.

    Attributes:
        days: The days that it changes, counted from the start of the history.
        factors: Its factor on each of them.
        level: The usual demand a day, against which the factors were measured, or 0.
        name: The kind's name if these are the events' own days, and otherwise None.
    """

    days: Ints
    factors: Floats
    level: float = 0.0
    name: str | None = None


class Learner:
    """Learns all effects on one history. The results are its attributes.

    The effects before and after come first, since they would distort the usual level
    beside an event. Where kinds overlap, the shared days teach only the kind with the
    shortest events, which is measured on top of the others.

    Args:
        demand: The demand of each calendar day, not negative. NaN is unknown.
        kinds: The events.
        priors: What other items show. None means without hindsight:
            the factor of a day then rests on this item's demand up to that day.

    Attributes:
        factors: The product of all factors on each day of the history.
        lifts: Each effect, in the order in which they apply.
        effects: A summary for each kind.
    """

    def __init__(
        self,
        demand: Floats,
        kinds: Sequence[Kind],
        priors: Sequence[EventEffect] | None,
    ) -> None:
        self._demand, self._known = demand, ~np.isnan(demand)
        self._priors, count = {one.name: one for one in priors or ()}, len(demand)
        kinds = sorted(kinds, key=lambda kind: -(kind.lasts - kind.firsts).mean())
        # For each day, the position in `kinds` of the last kind that covers it.
        owner = np.full(len(kinds[0].during), -1)
        for position, kind in enumerate(kinds):
            owner[kind.during] = position
        self._free = owner < 0
        ordinary = self._known & self._free[:count]
        self.usual = Usual(demand, ordinary, hindsight=priors is not None)
        known = np.maximum(self.usual.total(self._known), 1)
        self._covered = 1 - self.usual.total(ordinary) / known
        self.factors = np.ones(count)
        self.lifts: list[Lift] = []
        beside = [self._learn_beside(kind) for kind in kinds]
        self.effects = [
            EventEffect(
                kind.name,
                **self._learn_during(kind, owner[:count] == position),
                **beside[position],
            )
            for position, kind in enumerate(kinds)
        ]

    def _add(self, lift: Lift) -> None:
        past = lift.days < len(self.factors)
        self.factors[lift.days[past]] *= lift.factors[past]
        self.lifts.append(lift)

    def _learn_beside(self, kind: Kind) -> dict[str, Any]:
        usual = self.usual
        levels = usual.level(kind.firsts - BEFORE_DAYS, kind.lasts + AFTER_DAYS)
        found: dict[str, Any] = {}
        for name, side in zip(("before", "after"), sides_of(kind), strict=True):
            factors = learn_side(side, levels, usual)
            lent = self._priors.get(kind.name)
            if lent and not self._known[kind.during[: len(self._known)]].any():
                reached = np.arange(factors.shape[1]) < getattr(lent, f"{name}_days")
                row = np.where(reached, max(getattr(lent, name), LEAST_FACTOR), 1.0)
                factors = np.broadcast_to(row, factors.shape)
            changed = side.free & (factors != 1)
            changed[changed] = self._free[side.days[changed]]
            if changed.any():
                measured = levels[(kind.firsts < len(self._known)) & (levels > 0)]
                level = float(measured.mean()) if measured.size else 0.0
                self._add(Lift(side.days[changed], factors[changed], level))
                usual.update(self._demand / self.factors)
                if (latest := factors[-1][factors[-1] != 1]).size:
                    found |= {name: float(latest.mean()), f"{name}_days": len(latest)}
        return found

    def _learn_during(self, kind: Kind, teaches: Flags) -> dict[str, Any]:
        usual, days = self.usual, np.flatnonzero(kind.during)
        past = days[days < len(self.factors)]
        plain = usual.expected(past)
        seen = teaches[past] & self._known[past] & ~np.isnan(plain)
        borrowed = self._priors.get(kind.name)
        prior = 1.0 if borrowed is None else max(borrowed.factor, LEAST_FACTOR)
        factors = np.full(len(days), prior, np.float64)
        found: dict[str, Any] = {"borrowed": borrowed is not None, "factor": prior}
        if not seen.any():
            self._add(Lift(days, factors, name=kind.name))
            return found
        sold = np.where(seen, self._demand[past], 0)
        expected = np.where(seen, plain * self.factors[past], 0)
        event, dispersion = kind.lasts.searchsorted(past), usual.dispersion[past]
        overall = _posterior(
            usual.total(sold), usual.total(expected), dispersion, np.float64(prior)
        )
        own = _posterior(
            self._by_event(sold, event),
            self._by_event(expected, event),
            dispersion,
            overall,
        )
        # Events differ in size, and that is not noise of the usual demand. But the more
        # of the history they cover, the more they must also show its level and noise.
        kept = self._covered[past]
        factors[: len(past)] = 1 / (kept / overall + (1 - kept) / own)
        if not usual.hindsight:
            self._add(Lift(days, factors))
            return found
        gaps = np.minimum(np.diff(past, append=past[-1]), _LONGEST_GAP)
        weights = 0.5 ** (gaps[::-1].cumsum()[::-1] / _HALF_LIFE) * seen
        weights /= weights.max()
        evidence = weights @ sold, weights @ expected, dispersion[-1]
        measured, factor = _posterior(*evidence, np.array([1.0, prior])).tolist()
        count = len(np.unique(event[seen]))
        if borrowed is not None:
            factor += (prior - factor) * _BORROWED_EVENTS / (count + _BORROWED_EVENTS)
        factors[len(past) :] = factor
        level = float(weights @ expected / (weights @ usual.weekday[past]))
        self._add(Lift(days, factors, level, kind.name))
        events = 1 / (1 / count + _PRIOR_SALES * dispersion[-1] / expected.sum())
        return found | {
            "count": count,
            "factor": factor,
            "measured": measured,
            "weight": float(events / (events + _BORROWED_EVENTS)),
        }

    def _by_event(self, values: Floats, event: Ints) -> Floats:
        """Return for each day the total of its event, as far as that may be known."""
        if self.usual.hindsight:
            return np.asarray(np.bincount(event, values)[event], np.float64)
        totals = running_total(values)
        return np.maximum(totals[1:] - totals[event.searchsorted(event)], 0)


def _posterior(
    sold: Floats, expected: Floats, dispersion: Floats, prior: Floats | np.float64
) -> Floats:
    """Return the factor under a gamma prior, for overdispersed Poisson demand.

        factor = (sold + k * dispersion) / (expected + k * dispersion / prior)

    The prior's strength k falls as the demand contradicts it, which gives it long tails.

    >>> _posterior(np.array([3.0, 3000]), np.array([1.0, 1000]), np.ones(2), 1).round(1)
    array([1.8, 3. ])
    """
    mean = np.maximum(prior * expected, 1e-100)
    deviance = 2 * (sold * np.log(np.maximum(sold, 1e-100) / mean) - sold + mean)
    strength = _PRIOR_SALES * dispersion / (1 + deviance / dispersion / _CLEAR_DEVIANCE)
    return np.maximum((sold + strength) / (expected + strength / prior), LEAST_FACTOR)
