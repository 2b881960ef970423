"""A good choice of buffers, for bills that are too large to solve exactly in time.

The search starts from simple choices, such as two whole levels of the bills. It then
changes a few buffers at a time, for as long as that lowers the stock value.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from itertools import combinations

from .parts import Parts, components_first

# Only the cheapest starts are improved, each until a round saves less than this share.
_STARTS = 2
_LEAST_GAIN = 0.005


def good_choice(parts: Parts, known: list[set[int]]) -> set[int]:
    """Return a choice that is no worse than any of the `known` or the simple ones."""
    search = _Search(parts)
    starts = dict.fromkeys(map(frozenset, [*known, *search.whole_levels()]))
    cheapest = heapq.nsmallest(_STARTS, map(set, starts), key=search.start)
    return min(map(search.improved, cheapest), key=search.start)


class _Search:
    """A choice with its lead times, in which a change is followed upward only."""

    def __init__(self, parts: Parts) -> None:
        self.parts, self.order = parts, components_first(parts)
        self.place = {key: at for at, key in enumerate(self.order)}
        self.open = {k for k, p in parts.items() if p.stock_values and not p.buffered}
        self.parents: dict[int, list[int]] = defaultdict(list)
        for key in self.order:
            for component in parts[key].components:
                self.parents[component].append(key)
        self.price = cache(lambda key, days: parts[key].price(days))
        self.wanted: set[int] = set()
        # For each part, how long its parents wait for it, and the price of its buffer.
        self.state: dict[int, tuple[float, float | None]] = {}

    def whole_levels(self) -> Iterator[set[int]]:
        """Yield all parts, and up to two levels counted from the bottom or from the top."""
        yield set(self.order)
        components = {key: part.components for key, part in self.parts.items()}
        for order, before in (self.order, components), (self.order[::-1], self.parents):
            levels: dict[int, int] = {}
            for key in order:
                levels[key] = 1 + max((levels[one] for one in before[key]), default=0)
            # No part has the level 0, so pairs with it are single levels.
            for pair in combinations(range(max(levels.values()) + 1), 2):
                yield {key for key in order if levels[key] in pair}
        yield set()

    def start(self, wanted: set[int]) -> float:
        """Take this choice, with the buffers that customers need too. Return its price."""
        self.wanted, self.state = wanted & self.open, {}
        for key in self.order:
            self.state[key] = self._state_of(key)
        return sum(price or 0 for _wait, price in self.state.values())

    def improved(self, wanted: set[int]) -> set[int]:
        total = gain = self.start(wanted)
        while gain > _LEAST_GAIN * abs(total):
            gain = sum(self._try(keys) for at in self.order for keys in self._moves(at))
        return {key for key, (_, price) in self.state.items() if price is not None}

    def _moves(self, key: int) -> Iterator[set[int]]:
        """A parent waits for its slowest component, so components also change together."""
        yield {key}
        below = set(self.parts[key].components)
        if lacking := below - self.wanted:
            yield lacking
            yield lacking | ({key} & self.wanted)
        if held := below & self.wanted:
            yield held | ({key} - self.wanted)

    def _try(self, keys: Collection[int]) -> float:
        """Switch these buffers on or off. Keep the change if it pays, and return the gain."""
        switched, old, change = self.open.intersection(keys), {}, 0.0
        self.wanted ^= switched
        waiting = sorted(self.place[key] for key in switched)
        while waiting:
            if (key := self.order[heapq.heappop(waiting)]) in old:
                continue
            wait, price = old[key] = self.state[key]
            new_wait, new_price = self.state[key] = self._state_of(key)
            change += (new_price or 0) - (price or 0)
            for parent in self.parents[key] if new_wait != wait else ():
                heapq.heappush(waiting, self.place[parent])
        if change < -1e-6:
            return -change
        self.wanted ^= switched
        self.state |= old
        return 0.0

    def _state_of(self, key: int) -> tuple[float, float | None]:
        part, state = self.parts[key], self.state
        days = part.days + max([state[one][0] for one in part.components], default=0)
        if key in self.wanted or part.needs_buffer(days):
            return 0, self.price(key, days)
        return days, None
