from odoo import models

from ...engine import Code
from ...models.monitoring.doubts import order_dates
from ...models.monitoring.kinds import notes_of


class ReviewHistoryPeriod(models.TransientModel):
    _inherit = "ddmrp.forecast.review.period"

    def action_accept(self) -> None:
        """Use Usual Level must not be what makes the red zone allow for an unusual order."""
        self.ensure_one()
        notes = notes_of(self.review_id.buffer_id, Code.UNUSUAL_ORDER)
        days = (day for note in notes for day in order_dates(note["values"]))
        if any(self.date_from <= day <= self.date_to for day in days):
            self._decide("one_off", self.env._("Confirmed as a one-off order"))
        else:
            super().action_accept()
