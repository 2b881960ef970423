"""Floors and caps on the red zone that a rule chose."""

import math
from dataclasses import replace
from operator import itemgetter

from ..common.notes import Code, Note
from .buffer import Buffer, Choice
from .whole_units import round_up

# A limit is a tuple: the red zone, a note's code, and the setting's name and value.
_HEIGHT = itemgetter(0)


def limited(buffer: Buffer, choice: Choice) -> Choice:
    """Apply the highest floor and then the lowest cap, with a note for each that bites."""
    sizing = buffer.sizing
    floors = [
        (sizing.min_quantity, Code.FLOOR_QUANTITY, "quantity", sizing.min_quantity),
        (sizing.min_days * sizing.adu, Code.FLOOR_DAYS, "days", sizing.min_days),
        *_for_service(buffer, Code.FLOOR_SERVICE, sizing.min_service),
    ]
    caps = [
        (sizing.max_quantity, Code.CAP_QUANTITY, "quantity", sizing.max_quantity),
        (sizing.max_days * sizing.adu, Code.CAP_DAYS, "days", sizing.max_days),
        *_for_service(buffer, Code.CAP_SERVICE, sizing.max_service),
    ]
    red, notes = choice.quantity, choice.notes
    floor, code, name, setting = max(floors, key=_HEIGHT)
    floor = round_up(floor) if buffer.whole else float(floor)
    if floor > red:
        red, notes = floor, (*notes, Note(code, {name: float(setting), "wanted": red}))
    if caps := [limit for limit in caps if limit[-1]]:
        cap, code, name, setting = min(caps, key=_HEIGHT)
        cap = float(math.floor(round(cap, 9)) if buffer.whole else cap)
        if cap < red:
            red, notes = (
                cap,
                (*notes, Note(code, {name: float(setting), "wanted": red})),
            )
    return replace(choice, quantity=red, notes=notes)


def _for_service(
    buffer: Buffer, code: Code, service: float
) -> list[tuple[float, Code, str, float]]:
    """The limit that is the smallest red zone to reach a cycle service level."""
    if not service or buffer.tradeoff is None:
        return []
    red = buffer.red_for(buffer.level_for_service(service))
    return [(round_up(red) if buffer.whole else red, code, "service", service)]
