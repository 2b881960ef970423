"""The scheduled action that opens the nightly runs.

Odoo calls it once for each slice of time, until it reports that nothing remains.
"""

import logging
from datetime import datetime, timedelta

import psycopg2

from odoo import api, fields, models
from odoo.fields import Domain

from .ddmrp_forecast_run import NIGHTLY
from .ir_cron import FORECAST
from .stock_buffer import OPTED_IN
from .transactions import commit

_logger = logging.getLogger(__name__)

# If the server stood still for this long after a run was cancelled, it is the next night.
LONGEST_NIGHT = timedelta(hours=12)


class ForecastRun(models.Model):
    _inherit = "ddmrp.forecast.run"

    @api.model
    def _last_call(self) -> datetime | bool:
        """Return when the scheduled action last finished. It stays the same between slices."""
        cron = self.env.ref(FORECAST, raise_if_not_found=False)
        return cron.sudo().lastcall if cron else False

    @api.model
    def _cancelled_tonight(self) -> bool:
        tonight = [
            ("state", "=", "cancelled"),
            ("previous_call", "=", self._last_call()),
            ("date_done", ">", fields.Datetime.now() - LONGEST_NIGHT),
        ]
        return bool(self.search_count(NIGHTLY & Domain(tonight), limit=1))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    @api.model
    def _cron_forecast(self) -> None:
        """The scheduled action: refresh every opted-in buffer, in committed chunks."""
        runs = self.env["ddmrp.forecast.run"]._open(scheduled=True)
        if not runs and not runs._cancelled_tonight():
            if not self._try_refreshing_profiles():
                return
            runs = runs._start(self.search(OPTED_IN))
        runs._work()

    @api.model
    def _try_refreshing_profiles(self) -> bool:
        """Refresh the weekly classes. Return False if that needs another slice.

        Last week's classes are good enough to forecast with, so a failure stops no run.
        """
        commit(self.env)
        try:
            return bool(self._refresh_due_profiles())
        except psycopg2.InterfaceError:
            raise
        except Exception:
            _logger.exception("The classes of the buffers could not be refreshed.")
            self.env.cr.rollback()
            return True
