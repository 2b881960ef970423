"""After the scheduled run, each planner gets one activity for all that waits for them."""

from collections import Counter

from odoo import models

from .planners import responsible_planner

TO_DO = "mail.mail_activity_data_todo"


class ForecastRun(models.Model):
    _inherit = "ddmrp.forecast.run"

    def _conclude(self) -> None:
        super()._conclude()
        if not self._wizard():
            self._tell_planners()

    def _tell_planners(self) -> None:
        """Give each planner one activity, and remove the activities of earlier runs."""
        self.ensure_one()
        mine = [
            ("company_id", "=", self.company_id.id),
            ("buffer_id.active", "=", True),
        ]
        earlier = self.search(
            [("company_id", "=", self.company_id.id), ("activity_ids", "!=", False)]
        )
        earlier.activity_unlink([TO_DO])
        exceptions = self.env["ddmrp.forecast.exception"]._read_group(
            [*mine, ("state", "=", "open")], ["planner_id"], ["__count"]
        )
        held = self.env["ddmrp.forecast.result"].search_fetch(
            [*mine, ("state", "=", "held")], ["buffer_id"]
        )
        open_counts = Counter(dict(exceptions))
        held_counts = Counter(responsible_planner(buffer) for buffer in held.buffer_id)
        for planner in filter(None, open_counts + held_counts):
            run = self.with_context(lang=planner.lang, mail_activity_quick_update=True)
            summary = run.env._(
                "Results to review: %(held)s, open exceptions: %(exceptions)s",
                held=held_counts[planner],
                exceptions=open_counts[planner],
            )
            run.activity_schedule(TO_DO, summary=summary, user_id=planner.id)
