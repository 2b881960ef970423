"""The rule that chooses among the ways in which a file could be read.

Each candidate gets a score, and the highest score wins. A score may be a tuple, in which
stronger evidence comes first, so that no amount of weaker evidence can outweigh it.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

T = TypeVar("T")


def leaders(candidates: Iterable[T], score: Callable[[T], Any]) -> list[T]:
    """Return the candidates that share the highest score. A score of None rules one out.

    They keep their order, so the first is the likeliest. If another would read the file
    differently, the caller has a question to ask.

    >>> leaders(["Qty", "Item", "Date"], len)
    ['Item', 'Date']
    """
    scored = [(c, points) for c in candidates if (points := score(c)) is not None]
    best = max((points for _candidate, points in scored), default=None)
    return [candidate for candidate, points in scored if points == best]
