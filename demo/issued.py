"""A generated record of issued forecasts: the add-on's own run, on past Mondays."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from typing import Any
from unittest.mock import patch

import numpy as np

from odoo import fields, models

WEEKS = 16
# By product name: the change in a made-up override, and its reason.
OVERRIDES = {
    "Dust Mask": (0.15, "Featured in the catalogue (generated)"),
    "Nitrile Gloves": (0.4, "Expected a new customer (generated)"),
}


def issue_past_forecasts(buffers: models.Model) -> None:
    today = fields.Date.today()
    monday = today - timedelta(today.weekday())
    buffers = buffers.filtered("forecast_enabled")
    buffers._refresh_profile()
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
        with _as_of(buffers, monday - timedelta(weeks=weeks), today):
            results = buffers._forecast_propose()[0]
            results._settle()
            buffers._score_issued(results)


@contextmanager
def _as_of(buffers: models.Model, day: date, today: date) -> Iterator[None]:
    """Let the warehouses' day be ``day``, so that the history ends before it."""
    read_on_hand = type(buffers)._read_on_hand

    def on_hand_then(self: models.Model, days: Any) -> dict[int, Any]:
        # Stock is worked back from today's, through the moves made since.
        until_today = replace(days, daily=np.zeros((today - days.start).days + 1))
        levels = read_on_hand(self, until_today)
        return {id_: level[: len(days.daily)] for id_, level in levels.items()}

    with (
        patch.object(type(buffers.warehouse_id), "_forecast_today", lambda _self: day),
        patch.object(type(buffers), "_read_on_hand", on_hand_then),
    ):
        yield
