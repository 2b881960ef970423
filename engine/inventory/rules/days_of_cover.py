"""A red zone of so many days of ADU."""

from ...common.notes import Code, Note
from ..buffer import Buffer, Choice
from . import expected_cost


def size(buffer: Buffer) -> Choice:
    adu, days = float(buffer.sizing.adu), float(buffer.sizing.cover_days)
    # Make up for the rounding of the yellow zone, so that the reorder level is right.
    red = max(adu * days + (buffer.classic.yellow - buffer.zones.yellow), 0.0)
    reason = Note(Code.DAYS_COVERED, {"days": days, "adu": adu})
    return expected_cost.priced(buffer, red, (reason,))
