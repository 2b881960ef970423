"""The exception for a confirmed purchase that Orders to Change would cut or put off."""

from contextlib import suppress

from odoo import models
from odoo.exceptions import UserError
from odoo.tools import LazyTranslate

from ...engine import EngineError
from ..monitoring.kinds import Detail, exception_kind
from .changes import line_changes

_lt = LazyTranslate(__name__)


def _expects_too_much(buffer: models.Model) -> bool:
    """Tell from ``ddmrp``'s stored figures, so that most buffers cost a run nothing."""
    coming = buffer.incoming_total_qty
    total = buffer.product_location_qty_available_not_res + coming
    return bool(coming and total > buffer.top_of_green)


@exception_kind(
    "needless_order",
    _lt("Order not needed"),
    _lt("Cancel or postpone it under Buffers > Orders > Orders to Change."),
    when_idle=True,
)
def _needless_order(buffer: models.Model) -> Detail | None:
    changes = []
    if _expects_too_much(buffer):
        # The buffer's own forecast fails on the same figures, and says why.
        with suppress(UserError, EngineError):
            changes = line_changes(buffer.with_company(buffer.company_id))
    for action, code in (("cancel", "needless"), ("postpone", "early")):
        if asked := [change for change in changes if change.action == action]:
            asked.sort(key=lambda change: -change.at_stake)
            orders = dict.fromkeys(change.line.order_id.name for change in asked)
            return {
                "code": code,
                "partner_id": asked[0].line.partner_id.commercial_partner_id.id,
                "values": {
                    "order": ", ".join(orders),
                    "cost": sum(change.at_stake for change in asked),
                },
            }
    return None
