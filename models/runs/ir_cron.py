"""Run the scheduled forecast without pauses, and before ``ddmrp``'s two scheduled actions.

Odoo limits the time of a scheduled action, so the forecast works in several slices.
"""

import time
from datetime import timedelta
from typing import Any

from psycopg2.errors import LockNotAvailable

from odoo import api, http, models
from odoo.sql_db import BaseCursor
from odoo.tools import SQL

FORECAST = "ddmrp_forecast.ir_cron_forecast"
OURS = (FORECAST, "ddmrp_forecast.ir_cron_runs")
THEIRS = (
    "ddmrp.ir_cron_ddmrp_adu_calculation_scheduler_action",
    "ddmrp.ir_cron_ddmrp_calculation_scheduler_action",
)
LONGEST_WAIT = timedelta(hours=1)
LOCK_TRIES = 3


class IrCron(models.Model):
    _inherit = "ir.cron"

    @classmethod
    def _process_job(cls, cron_cr: BaseCursor, job: dict[str, Any]) -> None:
        crons = api.Environment(cron_cr, api.SUPERUSER_ID, {})[cls._name]
        # An HTTP request means that a user has pressed "Run Manually".
        if not http.request and crons._waits_for_forecast(job):
            return
        if http.request or job["id"] not in crons._forecast_cron_ids(*OURS):
            super()._process_job(cron_cr, job)
            return
        for _try in range(LOCK_TRIES):
            try:
                super()._process_job(cron_cr, job)
            except LockNotAvailable:
                # One of ddmrp's jobs is running, or another worker is postponing it.
                time.sleep(0.5)
            else:
                # Wake the workers, or they sleep for a minute before the next slice.
                cron_cr.postcommit.add(crons._notifydb)
                return

    @api.model
    def _forecast_cron_ids(self, *xmlids: str) -> list[int]:
        return [self.env["ir.model.data"]._xmlid_to_res_id(name) for name in xmlids]

    @api.model
    def _forecast_is_due(self) -> bool:
        """Whether the scheduled forecast is at work, or waits for a worker."""
        query = SQL(
            "SELECT id FROM ir_cron WHERE id = %s AND %s",
            self._forecast_cron_ids(FORECAST)[0] or 0,
            self._get_ready_sql_condition(self.env.cr),
        )
        return bool(self.env.execute_query(query))

    @api.model
    def _waits_for_forecast(self, job: dict[str, Any]) -> bool:
        """Return whether ``job`` is one of ``ddmrp``'s and must wait for the forecast.

        A job that waits stays due, so a worker tries it again later.
        """
        now = self.env.cr.now()
        return (
            job["id"] in self._forecast_cron_ids(*THEIRS)
            and now - LONGEST_WAIT < job["nextcall"] <= now
            and bool(
                self._forecast_is_due()
                or self.env["ddmrp.forecast.run"]._open(scheduled=True)
            )
        )
