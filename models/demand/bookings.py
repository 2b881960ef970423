"""Orders that are booked ahead: those still open, and the notice that past ones gave."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from odoo import fields, models
from odoo.tools import SQL

from ... import engine
from ...engine.common.arrays import Floats
from ...engine.inventory.spikes import NOTICE_DAYS
from .history import History, demand_places, demand_products, unit_factor

OPEN = ("waiting", "confirmed", "partially_available", "assigned")
# Each day's quantity by the days of notice that it gave. A move is made when its order is
# confirmed, and is in sight of the net flow from then until it is done.
NOTICES = """
    SELECT product_id, %(day)s, date::date - create_date::date, sum(quantity_product_uom)::float8
      FROM stock_move
     WHERE state = 'done' AND date >= %(since)s AND date::date > create_date::date
       AND %(covered)s AND %(left)s AND NOT %(arrived)s
     GROUP BY 1, 2, 3 ORDER BY 3 DESC
"""


def has_own_supply(buffer: models.Model, move: models.Model) -> bool:
    """Whether goods are bought, made or fetched for this move, and only pass through.

    ``ddmrp`` knows only those that are bought, and a classic buffer keeps to that.
    """
    if move._ddmrp_is_mto():
        return True
    if not (move.procure_method == move.rule_id.procure_method == "make_to_order"):
        return False
    path = buffer.location_id.parent_path
    return buffer.forecast_enabled and any(
        supply.state != "cancel" and not supply.location_id.parent_path.startswith(path)
        for supply in move.move_orig_ids
    )


def is_demand_on(buffer: models.Model, move: models.Model) -> bool:
    """Whether this open move is demand on the buffer, by ``ddmrp``'s rule."""
    path = buffer.location_id.parent_path
    ends = move.location_dest_id | move.location_final_id
    return bool(
        path
        and move.product_qty > 0
        and move.location_id.parent_path.startswith(path)
        and not all(end.parent_path.startswith(path) for end in ends)
        and not has_own_supply(buffer, move)
    )


def booked_orders(record: models.Model) -> list[engine.Booking]:
    """Return the open orders, each with the part that the net flow already holds."""
    buffer = record._origin.sudo()
    if not buffer.open_bookings:
        return []
    warehouse, bookings = buffer.warehouse_id, []
    today = warehouse._forecast_today()
    horizon = warehouse.wh_plan_days(datetime.now(), buffer.order_spike_horizon).date()
    for text, quantity, reserved in buffer.open_bookings:
        day = date.fromisoformat(text)
        spike = day <= horizon and quantity - reserved >= buffer.order_spike_threshold
        bookings.append(
            engine.Booking(
                day, quantity, quantity if spike or day <= today else reserved
            )
        )
    return bookings


def spike_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the arguments of ``engine.Sizing`` with which it qualifies spikes."""
    horizon = max(buffer.order_spike_horizon, 0)
    return {
        "spike_horizon": horizon,
        "notice": (horizon and buffer.spike_notice) or [],
    }


def read_notice_values(
    buffers: models.Model, histories: dict[int, History]
) -> dict[int, dict[str, Any]]:
    """Return by buffer id the value of ``spike_notice`` that its history shows."""
    notices, values = read_notices(buffers, histories), {}
    for buffer in buffers:
        recent = slice(-NOTICE_DAYS, None)
        daily = histories[buffer.id].daily
        learnt = engine.learn_notice(daily[recent], notices[buffer.id][recent])
        values[buffer.id] = {"spike_notice": list(learnt) or False}
    return values


def read_notices(
    buffers: models.Model, histories: dict[int, History]
) -> dict[int, Floats]:
    """Return by buffer id how many days ahead most of each day's demand was booked."""
    notices = {b.id: np.zeros(len(histories[b.id].daily)) for b in buffers}
    for place, _products in demand_places(buffers, NOTICE_DAYS + 366):
        query = SQL(
            NOTICES,
            day=place.day("date"),
            since=place.since,
            covered=place.covers("stock_move"),
            left=place.inside("location_id"),
            arrived=place.inside("location_dest_id"),
        )
        rows = defaultdict(list)
        for product_id, *row in place.fetch(query):
            rows[product_id].append(row)
        for buffer in place.buffers:
            history, notice = histories[buffer.id], notices[buffer.id]
            booked = np.zeros(len(notice))
            # The longest notices come first, until they make up half of the day.
            for day, days, quantity in rows[buffer.product_id.id]:
                index = (place.start + timedelta(day) - history.start).days
                if 0 <= index < len(notice) and not notice[index]:
                    booked[index] += quantity
                    notice[index] = days * (2 * booked[index] >= history.daily[index])
    return notices


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    spike_notice = fields.Json(
        readonly=True,
        copy=False,
        help="The days of notice that large orders gave, as equally likely values.",
    )
    open_bookings = fields.Json(
        compute="_compute_forecast_open_bookings",
        compute_sudo=True,
        help="The open demand of each day: its date, quantity, and the part that is reserved.",
    )

    def _compute_forecast_open_bookings(self) -> None:
        """Read the moves that ``ddmrp`` could qualify, however far ahead they are."""
        moves = self.env["stock.move"].search_fetch(
            [
                ("product_id", "in", demand_products(self).ids),
                ("state", "in", OPEN),
            ],
            [
                "product_id",
                "procure_method",
                "location_id",
                "location_dest_id",
                "location_final_id",
                "date",
            ],
        )
        by_product = moves.grouped("product_id")
        for buffer in self:
            days: dict[date, Floats] = defaultdict(lambda: np.zeros(2))
            for product in demand_products(buffer):
                for move in (
                    m for m in by_product.get(product, ()) if is_demand_on(buffer, m)
                ):
                    reserved = move.product_uom._compute_quantity(
                        move.quantity, product.uom_id
                    )
                    units = np.array(
                        [move.product_qty, min(reserved, move.product_qty)]
                    )
                    day = buffer.warehouse_id._forecast_day(move.date)
                    days[day] += units * unit_factor(buffer, product.id)
            buffer.open_bookings = [
                [str(day), *days[day].tolist()] for day in sorted(days)
            ]

    def _calc_adu(self) -> bool:
        """Read the open orders again, for all these buffers at once."""
        self.invalidate_model(["open_bookings"])
        return bool(super()._calc_adu())
