"""Many edits in one call, such as an import, update their buffers once, at the end."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from odoo import api, models

# The ids of the buffers, by the name of the method that is still to be called on them.
Postponed = dict[str, set[int]]
_POSTPONED: ContextVar[Postponed | None] = ContextVar("postponed", default=None)


@contextmanager
def edits_together(env: api.Environment) -> Iterator[None]:
    """Collect what the block's edits ``postpone``, and do it when the outermost block ends."""
    if _POSTPONED.get() is not None:
        yield
        return
    postponed: Postponed = defaultdict(set)
    token = _POSTPONED.set(postponed)
    try:
        yield
    finally:
        _POSTPONED.reset(token)
    for method, ids in sorted(postponed.items()):
        getattr(env["stock.buffer"].sudo().browse(sorted(ids)), method)()


def postpone(buffers: models.Model, method: str) -> bool:
    """Within ``edits_together``, put off the call of ``method``. Return whether it was."""
    if (postponed := _POSTPONED.get()) is not None:
        postponed[method].update(buffers.ids)
    return postponed is not None


class Base(models.AbstractModel):
    _inherit = "base"

    @api.model
    def load(self, fields: list[str], data: list[list[str]]) -> dict[str, Any]:
        """Odoo writes an import row by row, and the rows of any model can hold our lines."""
        with edits_together(self.env):
            return dict(super().load(fields, data))
