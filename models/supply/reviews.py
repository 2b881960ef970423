"""A buffer asks for an order only on its vendor's order days, and its own days of review.

A review that finds a need stays open until the order is placed, so a planner who is away
on the day loses no order. The rhythm is kept all the same.
"""

from datetime import date, timedelta

import numpy as np

from odoo import api, fields, models

from ...engine.common.arrays import Flags
from ...engine.common.calendars import working_flags
from .terms import OrderTerms


def is_open(upcoming: date | None, today: date, days: int) -> bool:
    """Whether a review is due. On its own day it stays open after an order."""
    return not upcoming or upcoming <= today or upcoming == today + timedelta(days)


def vendor_days(terms: OrderTerms, steps: int) -> Flags:
    """Flag the coming days on which the vendor takes an order."""
    if not terms.rhythm:
        return np.ones(steps, bool)
    calendar = terms.buffer.warehouse_id._forecast_calendar()
    return terms.rhythm.flags(calendar, terms.today, steps)


def order_days(terms: OrderTerms, steps: int) -> Flags:
    """Flag the coming days on which the buffer can order.

    A planner orders today and on working days, and a scheduled action on every day.
    """
    buffer, today = terms.buffer, terms.today
    able = vendor_days(terms, steps)
    if not (terms.rhythm or buffer.auto_procure or terms.vendor().ddmrp_auto_order):
        able[1:] = working_flags(
            buffer.warehouse_id._forecast_calendar(), today, steps
        )[1:]
    if not (days := terms.review_days):
        return able
    first = ((buffer.next_review_date or today) - today).days
    due = [step for step in range(first, steps, days) if step > 0]
    due += [0] * is_open(buffer.next_review_date, today, days)
    chances, reviews = np.flatnonzero(able), np.zeros(steps + 1, bool)
    reviews[np.append(chances, steps)[np.searchsorted(chances, due)]] = True
    return reviews[:-1]


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    next_review_date = fields.Date(
        string="Next Review",
        help="With Review Every, the buffer asks for no order before this day. Change it to "
        "move the reviews to another day.",
    )

    @api.depends("own_settings", "next_review_date")
    def _compute_procure_recommended_qty(self) -> None:
        super()._compute_procure_recommended_qty()
        for buffer in self:
            terms, upcoming = OrderTerms(buffer), buffer.next_review_date
            in_play = buffer.procure_recommended_qty or terms.review_days
            if in_play and not vendor_days(terms, 1)[0]:
                buffer.procure_recommended_qty = 0
            elif not buffer.forecast_enabled:
                continue
            elif not (days := terms.review_days):
                upcoming = False
            elif not is_open(upcoming, terms.today, days):
                buffer.procure_recommended_qty = 0
            else:
                latest = terms.today - timedelta(
                    (terms.today - (upcoming or terms.today)).days % days
                )
                settled = not buffer.procure_recommended_qty
                upcoming = latest + timedelta(days * settled)
            if buffer.id and upcoming != buffer.next_review_date:
                with self.env.protecting([self._fields["next_review_date"]], buffer):
                    buffer.next_review_date = upcoming
