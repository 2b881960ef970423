"""Generate a record of past forecasts, by running the add-on as of past Mondays."""

from contextlib import AbstractContextManager
from datetime import date, timedelta
from unittest.mock import patch

from odoo import api, fields, models

from ..models.monitoring.accuracy import score_issued
from ..models.results.profile import refresh_profiles
from .planner import WEEKS, switch_day

# By product name: the change in a made-up override, and its reason.
OVERRIDES = {
    "Dust Mask": (0.15, "Featured in the catalogue (generated)"),
    "Nitrile Gloves": (0.4, "Expected a new customer (generated)"),
}


def issue_past_forecasts(buffers: models.Model) -> None:
    today = fields.Date.today()
    monday = today - timedelta(today.weekday())
    with as_of(buffers.env, switch_day(today)):
        refresh_profiles(buffers)
    buffers.filtered(lambda buffer: not buffer.forecast_enabled)._calc_adu()
    everyone, buffers = buffers, buffers.filtered("forecast_enabled")
    buffers.env["ddmrp.forecast.override"].create(
        [
            {
                "buffer_id": buffer.id,
                "date_from": monday - timedelta(weeks=8),
                "date_to": monday - timedelta(weeks=4, days=1),
                "percent": percent,
                "reason": reason,
            }
            for name, (percent, reason) in OVERRIDES.items()
            for buffer in buffers
            if buffer.product_id.name.startswith(name)
        ]
    )
    for weeks in range(WEEKS, 0, -1):
        with as_of(buffers.env, monday - timedelta(weeks=weeks)):
            results = buffers._forecast_propose()[0]
            results._settle()
            score_issued(buffers, results)
            if weeks % 2:
                histories = everyone._forecast_history(days=2 * 365)
                buffers.env["ddmrp.forecast.month"]._record(everyone, histories)
    refresh_profiles(everyone)
    # Bring the buffers up to date, as ddmrp's daily job would have done.
    buffers._calc_adu()


def as_of(env: api.Environment, day: date) -> AbstractContextManager[object]:
    """Make the warehouses take ``day`` for today, so that the history ends before it."""
    return patch.object(type(env["stock.warehouse"]), "_forecast_today", lambda _: day)
