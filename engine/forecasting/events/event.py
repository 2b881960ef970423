"""An event's dates, and what was learned about its kind."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np

from ...common.arrays import Flags, Ints
from ...common.checks import check_dates, check_range
from ...common.errors import EngineError, Refusal

# An event may multiply demand by at most this.
MAX_FACTOR = 1000


@dataclass(frozen=True)
class Event:
    """A promotion, holiday or other event, past or coming.

    Attributes:
        name: Events of one name are one kind, and share their effect.
        first: The first day.
        last: The last day.
        factor: The planner's own figure, which replaces the learned one from today on.
            2 means twice the usual demand.

    >>> Event("Promotion", date(2024, 5, 1), date(2024, 5, 7)).last.day
    7
    """

    name: str
    first: date
    last: date
    factor: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise EngineError(Refusal.UNNAMED_EVENT)
        check_dates("an event", self.first, self.last)
        if self.factor is not None:
            check_range("An event's factor", self.factor, MAX_FACTOR)

    def to_list(self) -> list[Any]:
        factor = None if self.factor is None else float(self.factor)
        return [self.name, self.first.isoformat(), self.last.isoformat(), factor]

    @classmethod
    def from_list(cls, data: list[Any]) -> "Event":
        name, first, last, factor = data
        return cls(name, date.fromisoformat(first), date.fromisoformat(last), factor)


@dataclass(frozen=True)
class EventEffect:
    """What one kind of event does to an item. A factor of 2 means twice the usual.

    Attributes:
        name: The kind of event.
        count: The number of these events that the item's history shows.
        factor: The factor on the event's own days, as the forecast uses it.
        measured: The factor that this item alone has shown, or None if it has seen none.
        weight: The evidence for `measured`, from 0 for none to 1 for plenty.
        borrowed: Whether `factor` also leans on other items.
        before: The mean factor on the `before_days` days before the event.
        after: The mean factor on the `after_days` days after it.

    >>> EventEffect("Promotion", count=6, factor=2.1).before
    1.0
    """

    name: str
    count: int = 0
    factor: float = 1.0
    measured: float | None = None
    weight: float = 0.0
    borrowed: bool = False
    before: float = 1.0
    before_days: int = 0
    after: float = 1.0
    after_days: int = 0


@dataclass(frozen=True, eq=False)
class Kind:
    """The events of one name, in days from the start of the history.

    Events that overlap or touch count as one.

    Attributes:
        name: Their name.
        during: Flags for their days.
        firsts: The first day of each event.
        lasts: The last day of each event.
    """

    name: str
    during: Flags
    firsts: Ints
    lasts: Ints


@lru_cache(maxsize=64)
def kinds_of(events: tuple[Event, ...], start: date, days: int) -> tuple[Kind, ...]:
    """Group the events that touch the `days` from `start` by name, in order of name.

    >>> day = date(2024, 1, 3)
    >>> kinds_of((Event("Fair", day, day),), date(2024, 1, 1), 5)[0].firsts.tolist()
    [2]
    """
    flags: dict[str, Flags] = defaultdict(lambda: np.zeros(days, bool))
    for event in events:
        begin, end = (event.first - start).days, (event.last - start).days + 1
        if end > 0 and begin < days:
            flags[event.name][max(begin, 0) : end] = True
    kinds = []
    for name, during in sorted(flags.items()):
        edges = np.flatnonzero(np.diff(during, prepend=False, append=False))
        kinds.append(Kind(name, during, edges[::2], edges[1::2] - 1))
    return tuple(kinds)
