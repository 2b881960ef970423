"""What several items together show of an event, for an item that has seen few."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from .event import EventEffect

# An item's factor counts as at most this, and at least its inverse. An item that sells
# only in events says nothing about one that sells all year.
_MOST_LENT = 8.0
# "No effect" counts as much as this many items with plenty of evidence.
_PRIOR_ITEMS = 0.05


def pool_event_effects(effects: Iterable[EventEffect]) -> tuple[EventEffect, ...]:
    """Return the typical effect of each kind, to pass as `DemandRequest.event_priors`.

    Factors are geometric means, weighted by each item's evidence. An effect before or
    after the event is lent only if items with half of the evidence show one.

    Args:
        effects: The effects on other items, from `event_effects` or their outlooks.

    >>> seen = [EventEffect("Fair", 3, measured=n, weight=1) for n in (2, 8)]
    >>> round(pool_event_effects(seen)[0].factor, 1)
    3.9
    """
    kinds = defaultdict(list)
    for effect in effects:
        if effect.measured is not None and effect.weight > 0:
            kinds[effect.name].append(effect)
    pooled = []
    for name, seen in sorted(kinds.items()):
        weights = [one.weight for one in seen]
        pooled.append(
            EventEffect(
                name,
                sum(one.count for one in seen),
                _mean([one.measured or 1 for one in seen], weights),
                None,
                0.0,
                True,
                *_beside([(one.before, one.before_days) for one in seen], weights),
                *_beside([(one.after, one.after_days) for one in seen], weights),
            )
        )
    return tuple(pooled)


def _mean(factors: Sequence[float], weights: Sequence[float]) -> float:
    logs = np.log(np.clip(factors, 1 / _MOST_LENT, _MOST_LENT))
    return float(np.exp(logs @ weights / (sum(weights) + _PRIOR_ITEMS)))


def _beside(
    sides: Sequence[tuple[float, int]], weights: Sequence[float]
) -> tuple[float, int]:
    """Return the typical factor and length of the effects on one side of an event."""
    factors, lengths = np.array(sides).T
    shown = np.multiply(weights, lengths > 0)
    if 2 * shown.sum() < sum(weights):
        return 1.0, 0
    return _mean(factors.tolist(), weights), round(lengths @ shown / shown.sum())
