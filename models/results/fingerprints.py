"""Checksums of a buffer's history and stock moves, which tell whether they have changed."""

import zlib
from collections import defaultdict
from dataclasses import fields as dataclass_fields
from datetime import date, datetime, time

import numpy as np
import pytz

from odoo import models
from odoo.tools import SQL

from ..demand.history import History, demand_products
from ..demand.request import history_sources

# A change to demand within this many days triggers a new forecast.
# An older change is picked up when the next period closes.
WATCHED_DAYS = 360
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


def history_digest(
    buffer: models.Model, histories: dict[int, History], before: date
) -> str:
    """Return a checksum of this buffer's history, and of those that it draws on."""
    ids = [buffer._origin.id, *sorted(history_sources(buffer).ids)]
    return " ".join(digest(histories[id_], before) for id_ in ids)


def read_move_stamps(
    buffers: models.Model, days: list[date]
) -> dict[models.Model, str]:
    """Return a stamp for each buffer, of the moves that decide its demand before its day."""
    buffers.env["stock.move"].flush_model()
    buffers.env["stock.location"].flush_model()
    groups: dict[tuple[models.Model, date], dict[models.Model, list[int]]] = (
        defaultdict(dict)
    )
    for buffer, day in zip(buffers, days, strict=True):
        products = demand_products(buffer).ids
        for source in history_sources(buffer):
            products += demand_products(source).ids
        groups[buffer.warehouse_id, day][buffer] = products
    stamps = {}
    for (warehouse, day), wanted in groups.items():
        zone = pytz.timezone(warehouse._forecast_timezone())
        midnight = zone.localize(datetime.combine(day, time.min))
        moment = midnight.astimezone(pytz.utc).replace(tzinfo=None)
        ids = [id_ for products in wanted.values() for id_ in products]
        sums = dict(buffers.env.execute_query(SQL(MOVE_STAMPS, ids, moment)))
        for buffer, products in wanted.items():
            stamps[buffer] = str(sum(sums.get(id_, 0) for id_ in (None, *products)))
    return stamps
