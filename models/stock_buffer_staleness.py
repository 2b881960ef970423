"""When a buffer's result is out of date, and which buffers a scheduled run forecasts."""

import zlib
from datetime import date

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.tools import SQL

from ..engine import Code
from ..engine.common.calendars import period_start
from .stock_buffer import OPTED_IN
from .stock_buffer_history import History

# A change to demand within this many days triggers a new forecast.
# An older change is picked up when the next period closes.
WATCHED_DAYS = 360
UNFINISHED = (Code.OUT_OF_TIME, Code.FALLBACK_OUT_OF_TIME)


def digest(history: History, before: date) -> str:
    """Return a checksum of the demand in the ``WATCHED_DAYS`` before the date ``before``."""
    end = max((before - history.start).days, 0)
    watched = history.daily[max(end - WATCHED_DAYS, 0) : end]
    return f"{zlib.crc32(watched.round(6).tobytes()):08x}"


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_outdated = fields.Boolean(
        string="Needs a New Forecast",
        compute="_compute_forecast_outdated",
        search="_search_forecast_outdated",
        help="No forecast has run yet, or a lead time, cost or setting has changed since.",
    )

    @api.depends(
        "forecast_enabled",
        "forecast_result_id",
        "sizing_cost",
        "sizing_price",
        "top_of_green",
    )
    def _compute_forecast_outdated(self) -> None:
        for buffer in self:
            result = buffer.sudo().forecast_result_id
            buffer.forecast_outdated = buffer.forecast_enabled and not (
                result and result._matches(buffer.sudo())
            )

    def _search_forecast_outdated(self, operator: str, value: object) -> Domain:
        if operator != "in":
            return NotImplemented
        buffers = self.search(OPTED_IN)
        buffers._forecast_invalidate()
        return Domain("id", "in", buffers.filtered("forecast_outdated").ids)

    def _forecast_invalidate(self) -> None:
        """Clear the cached fields whose dependencies the ORM does not fully know."""
        names = ["dlt", "sizing_cost", "sizing_price", "forecast_outdated"]
        self.invalidate_recordset([*names, "forecast_methods_in_use"])

    @api.model
    def _cron_forecast(self) -> None:
        """The scheduled action: refresh every opted-in buffer, in committed chunks."""
        runs = self.env["ddmrp.forecast.run"]._open(scheduled=True)
        if runs or self._refresh_due_profiles():
            (runs or runs._start(self.search(OPTED_IN)))._work()

    def _forecast_due(self) -> models.Model:
        """Return the buffers that need a new forecast. The others would get the same result.

        A buffer needs one if a period has closed, if an input or its past demand has
        changed, or if its last forecast failed or ran out of time.
        """
        self._forecast_invalidate()
        latest = self._latest_results()
        today = {house: house._forecast_today() for house in self.warehouse_id}
        calendars = {house: house._forecast_calendar() for house in self.warehouse_id}

        def is_current(buffer: models.Model) -> bool:
            result, house = latest.get(buffer), buffer.warehouse_id
            return bool(
                result
                and not buffer.forecast_failure
                and result.date
                >= period_start(calendars[house], result.period, today[house])
                and not any(note["code"] in UNFINISHED for note in result.notes or ())
                and result._matches(buffer)
            )

        current = self.filtered(is_current)
        histories = current._forecast_history()
        return self - current.filtered(
            lambda b: (
                latest[b].history_digest == digest(histories[b.id], latest[b].date)
            )
        )

    def _latest_results(self) -> dict[models.Model, models.Model]:
        """Each buffer's newest result that a run settled, whether or not it is in use."""
        results = self.env["ddmrp.forecast.result"]
        results.flush_model(["buffer_id", "state"])
        rows = self.env.execute_query(
            SQL(
                """SELECT max(id) FROM ddmrp_forecast_result
                   WHERE buffer_id = ANY(%s) AND state NOT IN ('proposed', 'failed', 'replaced')
                   GROUP BY buffer_id""",
                self.ids,
            )
        )
        return dict(results.browse(id_ for [id_] in rows).grouped("buffer_id"))
