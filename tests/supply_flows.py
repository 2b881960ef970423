"""Orders that are placed and received through Odoo's own flows, on days in the past."""

from contextlib import contextmanager
from unittest.mock import patch

from freezegun import freeze_time

from odoo import Command
from odoo.tests import Form

from ..models.results.profile import refresh_profiles
from ..models.supply.lead_time import LeadTime, read_supply_values
from .common import BufferCase


class SupplyCase(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.warehouse.forecast_tz = "UTC"

    @contextmanager
    def on(self, days_ago, hour=12):
        """Set Odoo's clock and the database's, which stamps new records."""
        moment = self.days_ago(days_ago).replace(hour=hour)
        self.env.flush_all()
        with freeze_time(moment), patch.object(self.env.cr, "_now", moment):
            yield
            self.env.flush_all()

    def request(self, product, quantity=10, vendor=None, line=None, **values):
        line = {"product_id": product.id, "product_qty": quantity, **(line or {})}
        return self.env["purchase.order"].create(
            {
                "partner_id": (vendor or self.vendor).id,
                "order_line": [Command.create(line)],
                **values,
            }
        )

    def order(self, product, days_ago, hour=12, **values):
        with self.on(days_ago, hour):
            order = self.request(product, **values)
            order.button_confirm()
        return order

    def validate(self, moves, days_ago, quantity=None, hour=12):
        """Validate the open ones of ``moves``. What is left goes to a backorder."""
        moves = moves.filtered(lambda move: move.state not in ("done", "cancel"))
        with self.on(days_ago, hour):
            for move in moves:
                move.write(
                    {"quantity": quantity or move.product_uom_qty, "picked": True}
                )
            moves.picking_id._action_done()
        return moves

    def buy(self, product, takes, first=300, **values):
        """Place an order every 20 days, and receive each after its days in ``takes``."""
        for number, days in enumerate(takes):
            placed = first - 20 * number
            order = self.order(product, placed, **values)
            self.validate(order.order_line.move_ids, placed - days)

    def replenish(self, buffer, quantity=10):
        context = {"active_model": "stock.buffer", "active_ids": buffer.ids}
        wizard = self.env["make.procurement.buffer"].with_context(**context).create({})
        wizard.item_ids.qty = quantity
        wizard.make_procurement()

    def send_back(self, move, days_ago):
        context = {"active_model": "stock.picking", "active_id": move.picking_id.id}
        with self.on(days_ago):
            wizard = Form(
                self.env["stock.return.picking"].with_context(**context)
            ).save()
            wizard.product_return_moves.quantity = move.quantity
            return wizard._create_return().move_ids

    def measured(self, buffer):
        """What Orders Measured shows, oldest first: the days counted, or why they are not."""
        action = buffer.action_view_supply_orders()
        lines = self.env[action["res_model"]].search(action["domain"])[::-1]
        return [
            line.days if line.status == "counted" else line.status for line in lines
        ]

    def lateness(self, buffer):
        refresh_profiles(buffer)
        return LeadTime(buffer).lateness()


def measured_delays(buffers):
    """By buffer id, the days that each of its latest orders came late, oldest first."""
    measured = read_supply_values(buffers)
    return {id_: values["supply_delays"] or [] for id_, values in measured.items()}
