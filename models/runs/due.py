"""Which buffers a scheduled run forecasts again. The others would get the same result."""

from datetime import timedelta

from odoo import models
from odoo.tools import SQL

from ...engine import Code
from ...engine.common.calendars import period_start
from ..demand.request import read_histories
from ..results.fingerprints import history_digest, read_move_stamps
from ..results.input_changes import DRIFTING, PAUSE_DAYS, RELEASE, changed_inputs
from ..results.inputs import VERSION, is_up_to_date

UNFINISHED = (Code.OUT_OF_TIME, Code.FALLBACK_OUT_OF_TIME)


def due_buffers(selection: models.Model) -> models.Model:
    """Return the buffers that need a new forecast.

    A buffer needs one if a period has closed, if an input or its past demand has
    changed, or if its last forecast failed or ran out of time. Reading a history is
    slow, so that is done only where a stock move behind it has changed.
    """
    selection._forecast_invalidate()
    buffers = selection - _paused(selection)
    latest = _latest_results(buffers)
    current = _with_current_results(buffers, latest)
    stamps = read_move_stamps(current, [latest[b].date for b in current])
    touched = current.filtered(lambda b: latest[b].move_stamp != stamps[b])
    histories = read_histories(touched) if touched else {}
    changed = touched.filtered(
        lambda b: (
            latest[b].history_digest != history_digest(b, histories, latest[b].date)
        )
    )
    return buffers - (current - changed)


def _with_current_results(
    buffers: models.Model, latest: dict[models.Model, models.Model]
) -> models.Model:
    """Return the buffers whose ``latest`` result is of this period and has their inputs."""
    starts = {}
    for house in buffers.warehouse_id:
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
            and is_up_to_date(buffer, result)
        )

    return buffers.filtered(is_current)


def _paused(buffers: models.Model) -> models.Model:
    """Return the buffers whose last forecast never ended, and whose settings are the same.

    Each new try would cost several time-outs of a worker.
    """
    paused = buffers.browse()
    newest = _latest_results(
        buffers.filtered("forecast_failure"), skipped=("proposed",)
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
    buffers: models.Model, skipped: tuple[str, ...] = ("proposed", "failed", "replaced")
) -> dict[models.Model, models.Model]:
    """Each buffer's newest result that is not in one of the states ``skipped``."""
    if not buffers:
        return {}
    results = buffers.env["ddmrp.forecast.result"]
    results.flush_model(["buffer_id", "state"])
    rows = buffers.env.execute_query(
        SQL(
            """SELECT max(id) FROM ddmrp_forecast_result
               WHERE buffer_id = ANY(%s) AND state NOT IN %s GROUP BY buffer_id""",
            buffers.ids,
            skipped,
        )
    )
    return dict(results.browse(id_ for [id_] in rows).grouped("buffer_id"))
