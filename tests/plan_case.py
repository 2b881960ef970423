"""Lets days pass in Odoo, with demand as planned and orders as ddmrp recommends them."""

from datetime import datetime, time, timedelta

from freezegun import freeze_time

from odoo import Command

from .common import BufferCase


class PlanCase(BufferCase):
    def steady(self, on_hand=200, **values):
        """A buffer with a forecast of 10 a day, and a lead time of 10 days."""
        buffer = self.add_demand(self.make_buffer(**values), [10] * 120)
        buffer.run_forecast()
        self.set_on_hand(buffer, on_hand)
        return buffer

    def day(self, step):
        return self.TODAY + timedelta(step)

    def on(self, step):
        return freeze_time(datetime.combine(self.day(step), time(9)))

    def buy(self, buffer, quantity, step, confirm=True):
        line = {
            "product_id": buffer.product_id.id,
            "product_qty": quantity,
            "date_planned": datetime.combine(self.day(step), time(0)),
        }
        order = self.env["purchase.order"].create(
            {"partner_id": self.vendor.id, "order_line": [Command.create(line)]}
        )
        if confirm:
            order.button_confirm()
        buffer.refresh_buffer()
        return order

    def close(self, first, last, **values):
        values = values or {"partner_id": self.vendor.id}
        days = {"date_from": self.day(first), "date_to": self.day(last)}
        closures = self.env["ddmrp.forecast.closure"].with_user(self.maintainer)
        return closures.create({"name": "Holiday", **days, **values})

    def planned(self, buffer, days):
        return [
            (one["order_date"], one["quantity"]) for one in buffer.planned_orders(days)
        ]

    def live_through(self, buffer, days, arrival=lambda step: step + 10):
        """Return what ddmrp recommends while 10 a day are sold, and the lowest stock."""
        recommended, due, lowest = [], {}, float("inf")
        for step in range(days):
            with self.on(step):
                buffer._calc_adu()
                buffer.refresh_buffer()
                if quantity := buffer.procure_recommended_qty:
                    recommended.append((self.day(step), quantity))
                    order = self.buy(buffer, quantity, arrival(step))
                    due.setdefault(arrival(step), []).append(order)
                for order in due.pop(step, ()):
                    order.picking_ids.move_ids.picked = True
                    order.picking_ids._action_done()
                self.env["stock.quant"]._update_available_quantity(
                    buffer.product_id, buffer.location_id, -10
                )
                buffer.product_id.invalidate_recordset()
                lowest = min(lowest, buffer.product_id.qty_available)
        return recommended, lowest
