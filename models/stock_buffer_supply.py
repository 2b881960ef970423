"""A buffer's lead time, and how late its receipts and manufacturing orders really are."""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from odoo import fields, models
from odoo.exceptions import UserError

from ..display import sentences
from .product_adu_calculation_method import MAX_HORIZON_DAYS

LOOK_BACK = timedelta(days=730)
LATEST_ORDERS = 30
LEAST_ORDERS = 4
# A delay is capped at the lead time, or at this many days if that is more.
# Otherwise one forgotten order could decide the size of the buffer.
LEAST_CAP_DAYS = 30


def _days(start: datetime, end: datetime) -> float:
    return float(round((end - start) / timedelta(days=1)))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    supply_delays = fields.Json(
        readonly=True,
        copy=False,
        help="How many days late each of the latest orders came.",
    )
    supply_summary = fields.Char(
        string="Measured",
        compute="_compute_supply_summary",
        help="How late the latest receipts or manufacturing orders of the last two years were. "
        "A receipt is measured against its expected arrival.",
    )

    def _compute_supply_summary(self) -> None:
        for buffer in self:
            count = len(buffer.supply_delays or ())
            lateness, deviation = buffer._measured_lateness()
            buffer.supply_summary = (
                self.env._(
                    "Days late: %(lateness)s on average, give or take %(spread)s, "
                    "over %(count)s orders",
                    lateness=sentences.quantity(self.env, lateness, 1),
                    spread=sentences.quantity(self.env, deviation, 1),
                    count=count,
                )
                if count >= LEAST_ORDERS
                else self.env._("Too few past orders to tell")
            )

    def _forecast_supply_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` that describe the lead time."""
        settings = self._settings()
        if settings["lead_time_source"] == "measured":
            delay, deviation = self._measured_lateness()
        else:
            delay, deviation = settings["typed_lateness"], settings["typed_spread"]
        return {
            "lead_time": self._sizing_lead_time(),
            "lead_time_delay": delay,
            "lead_time_spread": deviation,
            "calendar_days": self.item_type == "purchased",
        }

    def _sizing_lead_time(self) -> float:
        """The days that ``ddmrp`` sizes zones on. Works on a draft of a saved buffer."""
        return max(float((self._origin or self).dlt + self.extra_lead_time), 0.0)

    def _check_sizing_lead_time(self, days: float) -> None:
        if days > MAX_HORIZON_DAYS:
            raise UserError(
                self.env._("The lead time can be at most %s days.", MAX_HORIZON_DAYS)
            )

    def _measured_lateness(self) -> tuple[float, float]:
        """Return the mean and standard deviation of the delays, in days.

        A mean below zero counts as zero, so early supply does not lower the red zone.
        """
        delays = self.supply_delays or ()
        if len(delays) < LEAST_ORDERS:
            return 0.0, 0.0
        return round(max(float(np.mean(delays)), 0.0), 2), round(
            float(np.std(delays, ddof=1)), 2
        )

    def _read_supply_delays(self) -> dict[int, list[float]]:
        """By buffer id, the days that each of its latest orders came late, oldest first."""
        since = fields.Datetime.now() - LOOK_BACK
        by_type = self.grouped("item_type")
        found = by_type.get("purchased", self.browse())._receipt_delays(since)
        found |= by_type.get("manufactured", self.browse())._production_delays(since)
        delays = {}
        for buffer in self:
            latest = found.get((buffer.product_id.id, buffer.warehouse_id.id), [])[
                -LATEST_ORDERS:
            ]
            cap = max(buffer.dlt, LEAST_CAP_DAYS) if latest else 0
            delays[buffer.id] = [min(max(delay, -buffer.dlt), cap) for delay in latest]
        return delays

    def _receipt_delays(self, since: datetime) -> dict[tuple[int, int], list[float]]:
        """Return the delays of receipts in days, by product id and warehouse id.

        For an order line received in parts, the delay is the average weighted by quantity.
        """
        moves = self.env["stock.move"].search_fetch(
            [
                ("product_id", "in", self.product_id.ids),
                ("state", "=", "done"),
                ("date", ">=", since),
                ("purchase_line_id.date_planned", "!=", False),
                # A subcontractor's location is internal, but in no warehouse.
                "|",
                ("location_id.usage", "!=", "internal"),
                ("location_id.warehouse_id", "=", False),
                ("origin_returned_move_id", "=", False),
                ("quantity_product_uom", ">", 0),
            ],
            [
                "product_id",
                "date",
                "purchase_line_id",
                "location_dest_id",
                "quantity_product_uom",
            ],
            order="date",
        )
        moves.purchase_line_id.fetch(["date_planned"])
        delays = defaultdict(list)
        for line, parts in moves.grouped("purchase_line_id").items():
            late = [_days(line.date_planned, part.date) for part in parts]
            average = np.average(late, weights=parts.mapped("quantity_product_uom"))
            place = (parts[0].product_id.id, parts[0].location_dest_id.warehouse_id.id)
            delays[place].append(round(float(average), 1))
        return delays

    def _production_delays(self, since: datetime) -> dict[tuple[int, int], list[float]]:
        """Return the delays of manufacturing orders in days, by product id and warehouse id.

        An order is due at its deadline. Without one, it is due one lead time after its start.
        """
        orders = self.env["mrp.production"].search_fetch(
            [
                ("product_id", "in", self.product_id.ids),
                ("state", "=", "done"),
                ("date_finished", ">=", since),
            ],
            [
                "product_id",
                "location_dest_id",
                "bom_id",
                "date_start",
                "date_deadline",
                "date_finished",
            ],
            order="date_finished",
        )
        delays = defaultdict(list)
        for order in orders:
            due = order.date_deadline or order.date_start + timedelta(
                order.bom_id.produce_delay
            )
            place = (order.product_id.id, order.location_dest_id.warehouse_id.id)
            delays[place].append(_days(due, order.date_finished))
        return delays

    def _find_supply_exceptions(self) -> dict[str, dict[str, Any]]:
        return {}
