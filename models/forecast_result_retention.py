"""Old results are pruned. Decisions and accuracy scores are kept apart, and stay."""

from datetime import timedelta

from odoo import api, fields, models

BATCH = 5000


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    @api.autovacuum
    def _gc_old_results(self) -> tuple[int, bool]:
        """Keep what is in use, what it reverts to, and what waits. Odoo calls it again if asked."""
        done = 0
        for [company] in self._read_group([], ["company_id"]):
            limit = fields.Datetime.now() - timedelta(days=company.ddmrp_retention_days)
            in_use = self._search(
                [("state", "=", "applied"), ("way_back_id", "!=", False)]
            )
            old = self.search(
                [
                    ("company_id", "=", company.id),
                    ("create_date", "<", limit),
                    ("state", "not in", ("applied", "held")),
                    ("id", "not in", in_use.subselect("way_back_id")),
                ],
                limit=BATCH - done,
            )
            done += len(old)
            old.unlink()
            if done == BATCH:
                return done, True
        return done, False
