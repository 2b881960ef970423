"""What sizing would not do unasked: stock for an unusual order, or use an unexplained level."""

from datetime import date
from typing import Any

from odoo import api, fields, models
from odoo.tools import LazyTranslate

from ...engine import Code
from ..base.bands import within
from ..base.transactions import isolate
from ..demand.history import read_move_entries
from ..results.approval import RELOAD, notification
from .kinds import Detail, exception_kind, notes_of

_lt = LazyTranslate(__name__)

# An order is not worth a question if it would move the buffer's top by less than this share.
NOTABLE = 0.2
UNEXPLAINED = (Code.LEVEL_UNEXPLAINED, Code.LEVEL_FAR_SHORT)


@exception_kind(
    "unusual_order",
    _lt("Unusual order"),
    _lt("Say whether it was a one-off. Until then, no stock is kept for another."),
    when_idle=True,
)
def _unusual_order(buffer: models.Model) -> Detail | None:
    question = buffer.forecast_result_id.order_question
    if not (question and question["asked"]):
        return None
    # The answer's own result may still be waiting for review.
    day = order_dates(question["values"])[0]
    if any(edit.date_from <= day <= edit.date_to for edit in buffer.correction_ids):
        return None
    return {"code": question["code"], "values": question["values"]}


@exception_kind(
    "unexplained_level",
    _lt("Red zone in doubt"),
    _lt(
        "Check the history, the lead time and the prices. If you expect other demand, add "
        "an override. To decide yourself, set a least or a largest red zone."
    ),
    when_idle=True,
)
def _unexplained_level(buffer: models.Model) -> Detail | None:
    notes = buffer.forecast_result_id.doubts
    return {"notes": notes} if notes else None


def order_dates(values: dict[str, Any]) -> list[date]:
    return [date.fromisoformat(day) for day in values["dates"].split()]


def _order_question(buffer: models.Model, found: dict[str, Any]) -> dict[str, Any]:
    """Describe the order that the engine ``found``, with the red zone under each answer."""
    result = buffer.forecast_result_id
    [recurring] = buffer._forecast_drafts(
        {"outlier_action": "off"}
    )._prepare_forecast_results()
    history = buffer._forecast_history()[buffer.id]
    days = [(day - history.start).days for day in order_dates(found)]
    # A day that is borrowed from another buffer is asked about there.
    is_own = days[0] >= 0 and history.daily[days[0]] > 0
    order = _largest_order(buffer, days)
    return {
        "asked": bool(is_own)
        and not within(
            recurring["top_of_green"], result._sized("top_of_green"), NOTABLE
        ),
        "code": "unusual_order" if order else "unusual_day",
        "values": {
            **found,
            **order,
            "red": result.red_zone_qty,
            "recurring": recurring["red_zone_qty"],
        },
    }


def _largest_order(buffer: models.Model, days: list[int]) -> dict[str, Any]:
    """Name the document and the customer that took most on these days. Imports have neither."""
    taken: dict[str, float] = {}
    for entry in read_move_entries(buffer):
        if entry.day in days and entry.demand > 0:
            move = buffer.env["stock.move"].browse(entry.move_id)
            customer = move.picking_id.partner_id or move.partner_id
            names = (
                move.origin or move.reference or entry.reference,
                customer.commercial_partner_id.name,
            )
            order = ", ".join(filter(None, names))
            taken[order] = taken.get(order, 0) + entry.demand
    order = max(taken, key=taken.__getitem__, default="")
    return {"order": order, "ordered": taken[order]} if order else {}


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    doubts = fields.Json(
        readonly=True, help="Why the last check moved the rule's red zone, if it did."
    )
    order_question = fields.Json(
        readonly=True,
        help="The unusual order that is left out, and the red zone under each answer.",
    )

    @api.model
    def _prepare_values(self, *args: Any) -> dict[str, Any]:
        """Keep the doubts apart, so that looking for exceptions need not load the sizing."""
        values: dict[str, Any] = super()._prepare_values(*args)
        notes = [n for n in values["sizing"]["notes"] if n["code"] in UNEXPLAINED]
        return values | {"doubts": notes or False}


class ForecastException(models.Model):
    _inherit = "ddmrp.forecast.exception"

    @api.model
    def _sync(self, buffers: models.Model) -> None:
        """Work out each result's question once, because it takes a second forecast."""

        def prepare(some: models.Model) -> None:
            for buffer in some:
                [note] = notes_of(buffer, Code.UNUSUAL_ORDER)
                buffer.forecast_result_id.order_question = _order_question(
                    buffer.with_company(buffer.company_id), note["values"]
                )

        unasked = buffers.sudo().filtered(
            lambda buffer: (
                buffer.forecast_enabled
                and notes_of(buffer, Code.UNUSUAL_ORDER)
                and not buffer.forecast_result_id.order_question
            )
        )
        if unasked:
            unasked._forecast_record_failures(isolate(unasked, prepare))
        super()._sync(buffers)

    def action_one_off(self) -> dict[str, Any] | None:
        return self._answer("one_off", self.env._("Confirmed as a one-off order"))

    def action_will_recur(self) -> dict[str, Any] | None:
        reason = self.env._("Confirmed as an order that will recur")
        return self._answer("reject", reason)

    def _answer(self, action: str, reason: str) -> dict[str, Any] | None:
        """Record the answer as corrections, which Demand History shows and can undo.

        If the zones do not follow it at once, say why.
        """
        asked = self._editable().filtered(lambda one: one.kind == "unusual_order")
        self.env["ddmrp.forecast.correction"].create(
            [
                {
                    "buffer_id": exception.buffer_id.id,
                    "date_from": day,
                    "date_to": day,
                    "action": action,
                    "reason": reason,
                }
                for exception in asked
                for day in order_dates(exception.detail["values"])
            ]
        )
        asked._sync(asked.buffer_id)
        waiting = asked.buffer_id.filtered(
            lambda buffer: buffer.held_result_id or buffer.forecast_outdated
        )
        if not waiting:
            return None
        return notification(waiting[0]._forecast_edit_note(), RELOAD)
