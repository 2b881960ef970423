# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Generated promotions and a holiday, with the demand that they made."""

from datetime import timedelta

import numpy as np

from odoo import Command, fields, models

from ..models.demand.events.effects import _dated_events
from .history import RECEIVED, SHIPPED, _write
from .item import random_for

# The second product is new, so it leans on what the first has shown.
PROMOTED = ("WOR-304", "LIG-205")
# The days from today to the start of each promotion. Each lasts a week.
STARTS = (-640, -540, -230, -170, -60, 3)
PROMOTION_FACTOR = 2.1
HOLIDAY_CATEGORY, HOLIDAY_FACTOR = "Power Tools", 3.0
# An event multiplies the mean demand of this many days before it.
USUAL_DAYS = 28


def add_events(buffers: models.Model) -> None:
    """Record the events, and ship what the past ones sold on top of the usual demand.

    The extra goods come in on the same morning, so the stock stays as it is.
    """
    env, today = buffers.env, fields.Date.today()
    promoted = buffers.product_id.filtered(lambda p: p.default_code in PROMOTED)
    category = buffers.product_categ_id.filtered(lambda c: c.name == HOLIDAY_CATEGORY)
    events = [
        {
            "name": "Promotion (generated)",
            "date_from": today + timedelta(start),
            "date_to": today + timedelta(start + 6),
            "product_ids": [Command.set(promoted.ids)],
        }
        for start in (STARTS if promoted else ())
    ]
    if category:
        events.append(
            {
                "name": "Black Friday (generated)",
                "repeat": "black_friday",
                "category_ids": [Command.set(category.ids)],
            }
        )
    env["ddmrp.forecast.event"].create(events)
    buffers = buffers.filtered("events_stamp")
    histories, extra = buffers._forecast_history(), []
    dated = _dated_events(buffers, histories)
    for buffer in buffers:
        history, product = histories[buffer.id], buffer.product_id
        factor = PROMOTION_FACTOR if product in promoted else HOLIDAY_FACTOR
        mean = np.zeros(len(history.daily))
        for event in dated[buffer.id]:
            begin, last = ((d - history.start).days for d in (event.first, event.last))
            if USUAL_DAYS <= begin < len(mean):
                usual = history.daily[begin - USUAL_DAYS : begin].mean()
                mean[begin : last + 1] = (factor - 1) * max(usual, 0)
        sold = random_for(product.default_code).poisson(mean).astype(float)
        days = np.flatnonzero(sold)
        extra.append((product.id, np.datetime64(history.start) + days, sold[days]))
    vendors = env.ref("stock.stock_location_suppliers")
    customers = env.ref("stock.stock_location_customers")
    _write(vendors, buffers.location_id, extra, RECEIVED, "Generated receipt")
    _write(buffers.location_id, customers, extra, SHIPPED, "Demo delivery")
