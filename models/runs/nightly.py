"""The scheduled action that opens the nightly runs.

Odoo calls it once for each slice of time, until it reports that nothing remains.
"""

import logging
import time
from datetime import datetime, timedelta
from typing import Any

import psycopg2

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.tools import split_every

from ..base.bulk import in_batches
from ..base.transactions import commit, skip_on_concurrency_error
from ..results.held import compare_with_buffer
from ..results.profile import classify, rank_abc
from ..settings.stock_buffer import OPTED_IN
from ..supply.lead_time import LeadTime
from .ir_cron import FORECAST
from .run import NIGHTLY

_logger = logging.getLogger(__name__)
# If the server stood still for this long after a run was cancelled, it is the next night.
LONGEST_NIGHT = timedelta(hours=12)
SECOND_CALL = timedelta(hours=1)
REFRESH_DAYS = 7
BATCH = 1000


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

    def _forecast_soon(self) -> None:
        super()._forecast_soon()
        if cron := self.env.ref(FORECAST, raise_if_not_found=False):
            calls = [now := fields.Datetime.now()]
            if self.env["ddmrp.forecast.run"].sudo()._open(scheduled=True):
                # The run that is under way takes the first call, and may be past our buffers.
                calls.append(now + SECOND_CALL)
            cron.sudo()._trigger(calls)

    @api.model
    def _cron_forecast(self) -> None:
        """The scheduled action: refresh every opted-in buffer, in committed chunks."""
        runs = self.env["ddmrp.forecast.run"]._open(scheduled=True)
        if not runs and not runs._cancelled_tonight():
            if not _try_refreshing_profiles(self):
                return
            runs = runs._start(self.search(OPTED_IN))
        runs._work()

    @api.model
    def cron_ddmrp_adu(self, automatic: bool = False, domain: Any = None) -> bool:
        """This job follows the forecast, and moves the zones that To Review shows as old."""
        done = bool(super().cron_ddmrp_adu(automatic=automatic, domain=domain))
        waiting = [("state", "=", "held"), ("buffer_id", "any", domain or [])]
        for results in in_batches(self.env["ddmrp.forecast.result"].search(waiting)):
            results.buffer_id.check_access("write")
            for result in results.sudo():
                compare_with_buffer(result)
        return done


def _try_refreshing_profiles(buffers: models.Model) -> bool:
    """Refresh the weekly classes. Return False if that needs another slice.

    Last week's classes are good enough to forecast with, so a failure stops no run.
    """
    commit(buffers.env)
    try:
        return bool(refresh_due_profiles(buffers))
    except psycopg2.InterfaceError:
        raise
    except Exception:
        _logger.exception("The classes of the buffers could not be refreshed.")
        buffers.env.cr.rollback()
        return True


def refresh_due_profiles(selection: models.Model) -> bool:
    """Refresh old classes in committed batches. Return False if time ran out first."""
    deadline = selection.env.context.get("cron_end_time", float("inf"))
    limit = fields.Date.today() - timedelta(days=REFRESH_DAYS)
    due = Domain("classified_on", "=", False) | Domain("classified_on", "<=", limit)
    recent = OPTED_IN & Domain("classified_on", ">", limit)
    due |= Domain("id", "in", _changed_source_ids(selection, recent))
    last_id = 0
    while buffers := selection.search(
        due & Domain("id", ">", last_id), order="id", limit=BATCH
    ):
        if time.monotonic() >= deadline:
            commit(selection.env, remaining=1)
            return False
        last_id = buffers[-1].id
        with skip_on_concurrency_error(selection.env):
            classify(buffers.try_lock_for_update(allow_referencing=True))
        commit(selection.env, processed=1, remaining=1)
        selection.env.invalidate_all()
    with skip_on_concurrency_error(selection.env):
        rank_abc(selection.search([("classified_on", "!=", False)], order="id"))
        for (company,) in selection._read_group(OPTED_IN, ["company_id"]):
            company._forecast_learn_from_peers()
    commit(selection.env)
    return True


def _changed_source_ids(selection: models.Model, domain: Domain) -> list[int]:
    """Return the buffers in ``domain`` whose lead time was measured for another source."""
    ids = []
    for buffers in split_every(BATCH, selection.search(domain).ids, selection.browse):
        ids += buffers.filtered(lambda b: not LeadTime(b).is_current()).ids
        selection.env.invalidate_all()
    return ids
