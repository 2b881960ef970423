"""The register of the kinds of exception. A feature adds its own with ``exception_kind``."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from odoo import models

from ...display import attention
from ...engine import Code

# What was found: the engine's ``notes``, a ``code`` with its ``values``, or both.
Detail = dict[str, Any]
Finder = Callable[[models.Model], Detail | None]


@dataclass(frozen=True)
class Kind:
    """A kind of exception.

    Attributes:
        label: Its name, as a lazy translation.
        find: Returns the detail for a buffer that has this exception.
        unless: It is suppressed while the buffer has one of these, registered before it.
        when_idle: Whether it is worth a planner's time for an item without demand.
        needs_result: Whether it is looked for only on a buffer with a result in use.
    """

    label: Any
    find: Finder
    unless: tuple[str, ...] = ()
    when_idle: bool = False
    needs_result: bool = True


KINDS: dict[str, Kind] = {}


def exception_kind(
    key: str, label: Any, advice: Any, **conditions: Any
) -> Callable[[Finder], Finder]:
    """Register the decorated function as the finder of a kind, with ``Kind``'s conditions."""

    def register(find: Finder) -> Finder:
        KINDS[key] = Kind(label, find, **conditions)
        attention.ADVICE[key] = advice
        return find

    return register


def notes_of(buffer: models.Model, *codes: str) -> list[Detail]:
    """Return the notes of the result in use that have one of these codes."""
    notes = buffer.forecast_result_id.notes or ()
    return [note for note in notes if note["code"] in codes]


def idle_notes(buffer: models.Model) -> list[Detail]:
    return notes_of(buffer, Code.DORMANT, Code.NO_DEMAND)


def find_exceptions(buffer: models.Model) -> dict[str, Detail]:
    """Return the details of the buffer's present exceptions, by kind."""
    found: dict[str, Detail] = {}
    idle = idle_notes(buffer)
    for key, kind in KINDS.items():
        suppressed = (
            (kind.needs_result and not buffer.forecast_result_id)
            or (idle and not kind.when_idle)
            or found.keys() & kind.unless
        )
        if not suppressed and (detail := kind.find(buffer)):
            found[key] = detail
    return found
