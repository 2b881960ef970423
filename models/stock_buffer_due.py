"""Which buffers a scheduled run forecasts again. The others would get the same result."""

import zlib
from collections import defaultdict
from dataclasses import fields as dataclass_fields
from datetime import date, datetime, time, timedelta

import numpy as np
import pytz

from odoo import models
from odoo.tools import SQL

from ..engine import Code
from ..engine.common.calendars import period_start
from .input_changes import DRIFTING, PAUSE_DAYS, RELEASE, changed_inputs
from .pipeline import VERSION
from .stock_buffer_history import History

# A change to demand within this many days triggers a new forecast.
# An older change is picked up when the next period closes.
WATCHED_DAYS = 360
UNFINISHED = (Code.OUT_OF_TIME, Code.FALLBACK_OUT_OF_TIME)
# PostgreSQL gives a row a new address (``ctid``) whenever it is written. So the sum changes
# with any column of any move, also with those that other add-ons use to define demand.
# A return or a cancellation can change the demand of a day before its own date.
MOVE_STAMPS = """
    SELECT product_id, sum(hashtid(ctid)) FROM stock_move
     WHERE product_id = ANY(%s)
       AND (LEAST(date, date_deadline) < %s
            OR origin_returned_move_id IS NOT NULL OR state = 'cancel')
     GROUP BY product_id
     UNION ALL
    SELECT NULL, sum(hashtid(ctid)) FROM stock_location
"""


def digest(history: History, before: date) -> str:
    """Return a checksum of every daily figure in the ``WATCHED_DAYS`` before ``before``."""
    end = max((before - history.start).days, 0)
    checksum = 0
    for field in dataclass_fields(history):
        if isinstance(daily := getattr(history, field.name), np.ndarray):
            # Adding 0.0 turns -0.0 into 0.0, which has other bytes.
            watched = (daily[max(end - WATCHED_DAYS, 0) : end] + 0.0).round(6) + 0.0
            checksum = zlib.crc32(watched.tobytes(), checksum)
    return f"{checksum:08x}"


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_due(self) -> models.Model:
        """Return the buffers that need a new forecast.

        A buffer needs one if a period has closed, if an input or its past demand has
        changed, or if its last forecast failed or ran out of time. Reading a history is
        slow, so that is done only where a stock move behind it has changed.
        """
        self._forecast_invalidate()
        buffers = self - self._forecast_paused()
        latest = buffers._latest_results()
        current = buffers._with_current_results(latest)
        stamps = current._read_move_stamps([latest[b].date for b in current])
        touched = current.filtered(lambda b: latest[b].move_stamp != stamps[b])
        histories = touched._read_forecast_histories() if touched else {}
        changed = touched.filtered(
            lambda b: (
                latest[b].history_digest != b._history_digest(histories, latest[b].date)
            )
        )
        return buffers - (current - changed)

    def _with_current_results(
        self, latest: dict[models.Model, models.Model]
    ) -> models.Model:
        """Return the buffers whose ``latest`` result is of this period and has their inputs."""
        starts = {}
        for house in self.warehouse_id:
            calendar, today = house._forecast_calendar(), house._forecast_today()
            for period in ("day", "week", "month"):
                starts[house, period] = period_start(calendar, period, today)

        def is_current(buffer: models.Model) -> bool:
            result, house = latest.get(buffer), buffer.warehouse_id
            return bool(
                result
                and not buffer.forecast_failure
                and result.inputs.get(RELEASE) == VERSION
                and result.date >= starts[house, result.period]
                # Sized zones hold for the coming lead time, so a month is too long for them.
                and (
                    result.red_zone_method == "classic"
                    or result.date >= starts[house, "week"]
                )
                and not any(note["code"] in UNFINISHED for note in result.notes or ())
                and buffer._fits(result)
            )

        return self.filtered(is_current)

    def _forecast_paused(self) -> models.Model:
        """Return the buffers whose last forecast never ended, and whose settings are the same.

        Each new try would cost several time-outs of a worker.
        """
        paused = self.browse()
        newest = self.filtered("forecast_failure")._latest_results(
            skipped=("proposed",)
        )
        for buffer, result in newest.items():
            if (
                result.interrupted
                and buffer.warehouse_id._forecast_today()
                < result.date + timedelta(PAUSE_DAYS)
                and changed_inputs(result.inputs, buffer._forecast_inputs()) <= DRIFTING
            ):
                paused |= buffer
        return paused

    def _latest_results(
        self, skipped: tuple[str, ...] = ("proposed", "failed", "replaced")
    ) -> dict[models.Model, models.Model]:
        """Each buffer's newest result that is not in one of the states ``skipped``."""
        if not self:
            return {}
        results = self.env["ddmrp.forecast.result"]
        results.flush_model(["buffer_id", "state"])
        rows = self.env.execute_query(
            SQL(
                """SELECT max(id) FROM ddmrp_forecast_result
                   WHERE buffer_id = ANY(%s) AND state NOT IN %s GROUP BY buffer_id""",
                self.ids,
                skipped,
            )
        )
        return dict(results.browse(id_ for [id_] in rows).grouped("buffer_id"))

    def _history_digest(self, histories: dict[int, History], before: date) -> str:
        """Return a checksum of this buffer's history, and of those that it draws on."""
        ids = [self._origin.id, *sorted(self._forecast_sources().ids)]
        return " ".join(digest(histories[id_], before) for id_ in ids)

    def _read_move_stamps(self, days: list[date]) -> dict[models.Model, str]:
        """Return a stamp for each buffer, of the moves that decide its demand before its day."""
        self.env["stock.move"].flush_model()
        self.env["stock.location"].flush_model()
        groups: dict[tuple[models.Model, date], dict[models.Model, list[int]]] = (
            defaultdict(dict)
        )
        for buffer, day in zip(self, days, strict=True):
            products = buffer._imported_products().ids
            for source in buffer._forecast_sources():
                products += source._imported_products().ids
            groups[buffer.warehouse_id, day][buffer] = products
        stamps = {}
        for (warehouse, day), wanted in groups.items():
            zone = pytz.timezone(warehouse._forecast_timezone())
            midnight = zone.localize(datetime.combine(day, time.min))
            moment = midnight.astimezone(pytz.utc).replace(tzinfo=None)
            ids = [id_ for products in wanted.values() for id_ in products]
            sums = dict(self.env.execute_query(SQL(MOVE_STAMPS, ids, moment)))
            for buffer, products in wanted.items():
                stamps[buffer] = str(sum(sums.get(id_, 0) for id_ in (None, *products)))
        return stamps
