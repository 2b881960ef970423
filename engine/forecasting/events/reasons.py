"""The notes that tell the planner what events do to an item."""

import math
from collections.abc import Iterator, Sequence
from datetime import date

from ...common.notes import Code, Note
from .event import Event, EventEffect

# At most this many kinds are described. A country's holidays alone are a dozen.
_MOST_KINDS = 3
# If there are more, those after the first need at least this `_size`.
_LEAST_SIZE = 0.5


def _size(effect: EventEffect) -> float:
    """Return a rough measure of how much a kind has changed demand."""
    beside = abs(effect.before - 1) * effect.before_days
    beside += abs(effect.after - 1) * effect.after_days
    return abs(math.log(effect.factor)) * max(effect.count, 1) + beside / 7


def by_importance(effects: Sequence[EventEffect]) -> list[EventEffect]:
    """Sort the effects by how much they change demand, the largest first."""
    return sorted(effects, key=_size, reverse=True)


def event_notes(
    effects: Sequence[EventEffect], events: Sequence[Event], today: date
) -> tuple[Note, ...]:
    """Describe the largest effects, and the next event whose effect the planner typed."""
    coming = [event for event in events if event.last >= today]
    typed = [event for event in coming if event.factor is not None]
    learned = {event.name for event in coming if event.factor is None}
    relevant = [one for one in effects if one.count or one.name in learned]
    ranked = by_importance(relevant)
    if len(ranked) > _MOST_KINDS:
        ranked[1:] = [one for one in ranked[1:_MOST_KINDS] if _size(one) >= _LEAST_SIZE]
    notes = [
        note for effect in ranked for note in _notes_of(effect, effect.name in learned)
    ]
    if typed:
        event = min(reversed(typed), key=lambda one: one.first)
        values = {"ratio": float(event.factor or 0)}
        notes.append(Note(Code.EVENT_OVERRULED, {"event": event.name, **values}))
    return tuple(notes)


def _notes_of(effect: EventEffect, coming: bool) -> Iterator[Note]:
    def note(code: Code, ratio: float, **values: int) -> Note:
        return Note(
            code, {"event": effect.name, "ratio": float(f"{ratio:.2g}"), **values}
        )

    if effect.measured is not None:
        code = Code.EVENT_SEEN_ONCE if effect.count == 1 else Code.EVENT_MEASURED
        yield note(code, effect.measured, count=effect.count)
    if coming and effect.borrowed:
        yield note(Code.EVENT_BORROWED, effect.factor)
    elif coming and not (effect.count or effect.before_days or effect.after_days):
        yield Note(Code.EVENT_UNSEEN, {"event": effect.name})
    if effect.before_days:
        yield note(Code.EVENT_BEFORE, effect.before, days=effect.before_days)
    if effect.after_days:
        yield note(Code.EVENT_AFTER, effect.after, days=effect.after_days)
