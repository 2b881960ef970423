from datetime import timedelta
from typing import Any

from odoo import fields, models
from odoo.exceptions import UserError

from ...models.demand.correction import ACTIONS
from ...models.demand.events.peaks import record_peak

FLAGGED = ("outlier", "temporary_change")


class ReviewHistoryPeriod(models.TransientModel):
    _name = "ddmrp.forecast.review.period"
    _inherit = "ddmrp.forecast.guard"
    _description = "Period of Demand History"

    review_id = fields.Many2one(
        comodel_name="ddmrp.forecast.review",
        required=True,
        index=True,
        ondelete="cascade",
        help="The history that this period is part of.",
    )
    company_id = fields.Many2one(related="review_id.company_id")
    date_from = fields.Date(string="From", help="The period's first day.")
    date_to = fields.Date(string="To", help="The period's last day.")
    recorded = fields.Float(
        digits="Product Unit", help="What the stock moves or imports say."
    )
    correction = fields.Float(
        digits="Product Unit", help="What was added or taken off."
    )
    used = fields.Float(
        string="As Cleaned",
        digits="Product Unit",
        help="What the forecast is made from.",
    )
    reason = fields.Selection(
        selection=[
            ("outlier", "Outlier"),
            ("temporary_change", "Temporary change"),
            ("level_shift", "New level"),
            ("event", "Event"),
            ("override", "Foretold by an override"),
            ("stockout", "Out of stock"),
            ("late_booking", "Booked late"),
            ("unknown", "Unknown, filled in"),
            ("negative", "More returns than demand"),
            ("accepted", "Outlier, usual level used"),
            ("one_off", "One-off, usual level used"),
            ("rejected", "Real demand, kept"),
            ("excluded", "Left out as unknown"),
            ("retyped", "Your quantity used"),
        ],
        help="Why the period is flagged, or not used as it was recorded.",
    )
    decision_ids = fields.Many2many(
        comodel_name="ddmrp.forecast.correction",
        string="Decisions",
        help="Your decisions that touch this period.",
    )
    action = fields.Selection(
        selection=ACTIONS, string="This Period Is", help="What to make of this period."
    )
    quantity = fields.Float(
        digits="Product Unit", help="The total to use for this period."
    )
    comment = fields.Char(help="Why you decided so, for whoever looks at this later.")

    def _check_planner(self) -> None:
        """Whoever reads a buffer may see its history, but not correct it."""
        self.check_access("write")
        self.review_id.buffer_id.check_access("write")

    def _decide(self, action: str, reason: str) -> None:
        self.ensure_one()
        self._check_planner()
        review = self.review_id
        self.env["ddmrp.forecast.correction"].create(
            {
                "buffer_id": review.buffer_id.id,
                "date_from": self.date_from,
                "date_to": self.date_to,
                "action": action,
                "quantity": self.quantity if action == "retype" else 0,
                "reason": reason,
            }
        )
        review._load_periods()

    def action_accept(self) -> None:
        self._decide("accept", self.env._("Confirmed as an outlier"))

    def action_reject(self) -> None:
        self._decide("reject", self.env._("Confirmed as real demand"))

    def action_record_event(self) -> None:
        """Record this period's peak, with the flagged periods beside it, as a promotion."""
        self.ensure_one()
        self._check_planner()
        review, first, last = self.review_id, self.date_from, self.date_to
        flagged = review.period_ids.filtered(lambda period: period.reason in FLAGGED)
        for period in flagged.sorted("date_from"):
            if period.date_from == last + timedelta(1):
                last = period.date_to
        for period in flagged.sorted("date_from", reverse=True):
            if period.date_to == first - timedelta(1):
                first = period.date_from
        record_peak(review.buffer_id, first, last, {"name": self.env._("Promotion")})
        review._load_periods()

    def action_edit(self) -> dict[str, Any]:
        self.ensure_one()
        self._check_planner()
        title = self.env._("Correct a Period")
        return dict(
            self.with_context(dialog_size="medium")._get_records_action(
                name=title, target="new"
            )
        )

    def action_view_moves(self) -> dict[str, Any]:
        """List the moves behind this period, with those that were left out."""
        self.ensure_one()
        self.check_access("write")
        return dict(self.env["ddmrp.forecast.move"]._open_for(self))

    def action_save(self) -> None:
        self.ensure_one()
        if not (self.action and self.comment):
            raise UserError(self.env._("Say what this period is, and why."))
        self._decide(self.action, self.comment)

    def action_undo(self) -> None:
        self.ensure_one()
        self._check_planner()
        review = self.review_id
        self.decision_ids.unlink()
        review._load_periods()
