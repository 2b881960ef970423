"""Where to decouple a bill of materials (Ptak and Smith, 2016, step 1).

A buffer serves its parents at once, so it cuts its own lead time out of theirs. What is
left is a part's *decoupled lead time*: its own days, plus the longest wait for a component
without a buffer. A shorter one needs a smaller buffer, or none if customers will wait.

The buffers with the least stock value are found by a mixed-integer program. This is the
guaranteed-service model of Graves and Willems (2000), with each part either served from
stock or not stocked at all. Where that takes too long, `position_search` finds a good choice.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from .parts import Part as Part
from .parts import Parts as Parts
from .parts import components_first as components_first
from .position_search import good_choice


@dataclass(frozen=True)
class Effect:
    """What one part's buffer does, with all other buffers as they are chosen.

    `shortened` has each parent's decoupled lead time without the buffer and with it.
    `stock_change` is its own stock value, less what the parents' buffers then save.
    """

    shortened: dict[int, tuple[float, float]]
    stock_change: float


@dataclass(frozen=True)
class Choice:
    """The parts that get a buffer, and whether no other choice can hold less stock."""

    buffered: set[int]
    is_best: bool


def lead_times(parts: Parts, buffered: Collection[int]) -> dict[int, float]:
    """Return each part's decoupled lead time, if the `buffered` parts have a buffer.

    >>> parts = {1: Part(2, (2, 3)), 2: Part(30), 3: Part(5)}
    >>> lead_times(parts, ())[1], lead_times(parts, {2})[1]
    (32, 7)
    """
    times: dict[int, float] = {}
    for key in components_first(parts):
        waits = (times[one] for one in parts[key].components if one not in buffered)
        times[key] = parts[key].days + max(waits, default=0)
    return times


def choose_buffers(parts: Parts, seconds: float | None = None) -> set[int]:
    """Return the buffers with the least stock value that keep no customer waiting too long.

    Args:
        parts: By key.
        seconds: The solver's time. `choose` tells whether it was enough.

    Buffering the cheap, slow component lets the dear product be made to order:

    >>> stool = Part(2, (2,), ((2, 500), (32, 4000)), tolerance=5)
    >>> choose_buffers({1: stool, 2: Part(30, (), ((30, 300),))})
    {2}
    """
    return choose(parts, seconds).buffered


def choose(parts: Parts, seconds: float | None = None) -> Choice:
    """Like `choose_buffers`, but also tell whether the choice is sure to be the best."""
    groups = list(_groups(parts))
    linked = sum(len(group) for group in groups if len(group) > 1) or 1
    # Groups share the time by their size. A small one needs far less than its tenth.
    choices = [
        _solve(group, seconds and seconds * max(len(group) / linked, 0.1))
        for group in groups
    ]
    return Choice(
        {key for choice in choices for key in choice.buffered},
        all(choice.is_best for choice in choices),
    )


def effects(parts: Parts, buffered: Collection[int]) -> dict[int, Effect]:
    """Return the effect of each part's buffer, whether it is among the `buffered` or not."""
    times = lead_times(parts, buffered)
    place = {key: index for index, key in enumerate(times)}
    parents = defaultdict(list)
    for key, part in parts.items():
        for component in part.components:
            parents[component].append(key)
    found = {}
    for key, part in parts.items():
        # Switch this one buffer on or off, and follow the change upward.
        changed: dict[int, float] = {}
        waiting = set(parents[key])
        while waiting:
            waiting.remove(above := min(waiting, key=place.__getitem__))
            waits = (
                changed.get(one, times[one])
                for one in parts[above].components
                if (one in buffered) == (one == key)
            )
            if (time := parts[above].days + max(waits, default=0)) != times[above]:
                changed[above] = time
                waiting.update(() if above in buffered else parents[above])
        shortened = {
            one: (max(time, times[one]), min(time, times[one]))
            for one, time in changed.items()
        }
        saved = sum(
            parts[one].stock_value(long) - parts[one].stock_value(short)
            for one, (long, short) in shortened.items()
            if one in buffered
        )
        found[key] = Effect(shortened, part.stock_value(times[key]) - saved)
    return found


def _groups(parts: Parts) -> Iterator[dict[int, Part]]:
    """Yield the groups of parts whose choices do not affect each other."""
    from scipy.cluster.hierarchy import DisjointSet

    linked = DisjointSet(parts)
    for key, part in parts.items():
        for component in part.components:
            if not parts[component].buffered:
                linked.merge(key, component)
    for keys in linked.subsets():
        yield {
            key: replace(
                parts[key],
                components=tuple(
                    one for one in parts[key].components if not parts[one].buffered
                ),
            )
            for key in sorted(keys)
        }


def _possible_times(parts: Parts) -> dict[int, list[float]]:
    """Return every decoupled lead time that each part can have, ascending."""
    times: dict[int, list[float]] = {}
    for key in components_first(parts):
        waits = {0.0, *(time for one in parts[key].components for time in times[one])}
        times[key] = sorted(parts[key].days + wait for wait in waits)
    return times


def _solve(parts: Parts, seconds: float | None) -> Choice:
    """Choose the buffers of one group.

    Each part has a variable for the days that its parents wait for it. It also has a yes or
    no for each possible lead time, which says that it has a buffer sized for that time.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    times = _possible_times(parts)
    if len(parts) == 1:
        # Most groups are a single part, for which the solver is not worth starting.
        return Choice({k for k, p in parts.items() if p.needs_buffer(p.days)}, True)
    wait = {key: column for column, key in enumerate(parts)}
    costs, highest = [0.0] * len(parts), [times[key][-1] for key in parts]
    options: dict[int, range] = {}
    rows: list[tuple[dict[int, float], float, float]] = []
    for key, part in parts.items():
        sizes = times[key] if part.stock_values or part.buffered else []
        options[key] = own = range(len(costs), len(costs) + len(sizes))
        costs += map(part.price, sizes)
        highest += [1] * len(sizes)
        if sizes and part.tolerance is not None:
            highest[wait[key]] = min(part.tolerance, times[key][-1])
        rows.append((dict.fromkeys(own, 1.0), float(part.buffered), 1))
        # A part that has a buffer keeps nobody waiting.
        longest = times[key][-1]
        rows.append(({wait[key]: 1.0} | dict.fromkeys(own, longest), -np.inf, longest))
        # The wait, or else the buffer, covers its own days and the wait for each component.
        cover = {wait[key]: 1.0} | dict(zip(own, sizes, strict=True))
        for below in [{wait[one]: -1.0} for one in part.components] or [{}]:
            rows.append((cover | below, part.days, np.inf))
    cells = [(n, *cell) for n, row in enumerate(rows) for cell in row[0].items()]
    row_of, column_of, factors = zip(*cells, strict=True)
    matrix = coo_array((factors, (row_of, column_of)), (len(rows), len(costs)))
    found = milp(
        costs,
        integrality=np.arange(len(costs)) >= len(parts),
        bounds=Bounds(0, highest),
        constraints=LinearConstraint(
            matrix, [row[1] for row in rows], [row[2] for row in rows]
        ),
        options={"mip_rel_gap": 1e-6, **({"time_limit": seconds} if seconds else {})},
    )
    if found.x is None:
        return Choice(good_choice(parts, []), False)
    chosen = {key for key, own in options.items() if found.x[own].sum() > 0.5}
    return Choice(
        chosen if found.success else good_choice(parts, [chosen]), found.success
    )
