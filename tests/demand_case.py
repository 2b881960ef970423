"""Odoo's own flows, for the tests of what counts as demand."""

from collections import Counter
from datetime import timedelta

from odoo.tests import Form

from ..models.demand.history import read_move_entries
from .common import BufferCase


class DemandCase(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.warehouse.forecast_tz = "UTC"
        cls.buffer = cls.make_buffer()
        cls.product = cls.buffer.product_id
        cls.mto = cls.env.ref("stock.route_warehouse0_mto")
        cls.mto.active = True
        cls.buy = cls.env.ref("purchase_stock.route_warehouse0_buy")

    def location(self, name, parent=None):
        parent = parent or self.warehouse.view_location_id
        return self.stock.create({"name": name, "location_id": parent.id})

    def transfer(self, source, target, quantity, days_ago, **values):
        route = {"location_id": source.id, "location_dest_id": target.id}
        return self.move(
            self.buffer, quantity, self.days_ago(days_ago), **route, **values
        )

    def procure(self, quantity, location=None, **values):
        rules, product = self.env["stock.rule"], self.product
        need = (product, quantity, product.uom_id, location or self.customers, "A", "A")
        values.setdefault("warehouse_id", self.warehouse)
        rules.run([rules.Procurement(*need, self.company, values)])

    def open_moves(self):
        domain = [("state", "not in", ("done", "cancel", "draft"))]
        return self.product.stock_move_ids.filtered_domain(domain).sorted("id")

    def finish_all(self, days_ago):
        """Validate the product's open moves, each after those it waits for. Return the last."""
        while moves := self.open_moves():
            ready = moves.filtered(lambda m: not m.move_orig_ids & moves)
            last = self.finish(ready[0], self.days_ago(days_ago))
        return last

    def deliver(self, quantity, days_ago):
        self.set_on_hand(self.buffer, 100)
        self.procure(quantity)
        return self.finish_all(days_ago)

    def return_wizard(self, move, quantity):
        context = {"active_id": move.picking_id.id, "active_model": "stock.picking"}
        wizard = Form(self.env["stock.return.picking"].with_context(**context)).save()
        wizard.product_return_moves.quantity = quantity
        return wizard

    def send_back(self, move, quantity, days_ago=1, to=None):
        picking = self.return_wizard(move, quantity)._create_return()
        if to:
            picking.location_dest_id = to
        return self.finish(picking.move_ids, self.days_ago(days_ago))

    def assert_demand(self, expected, kinds=None, buffer=None):
        """Check the demand by days ago, in the history and in the entries behind it.

        ``kinds`` is the quantity that some kinds of entry must add up to.
        """
        buffer = buffer or self.buffer
        history = {(self.TODAY - d).days: q for d, q in self.history(buffer).items()}
        self.assertEqual(history, expected)
        start = self.company._forecast_history_start(self.TODAY)
        listed, found = Counter(), Counter()
        for entry in read_move_entries(buffer):
            listed[(self.TODAY - start - timedelta(entry.day)).days] += entry.demand
            found[entry.kind] += entry.quantity
        self.assertEqual({n: q for n, q in listed.items() if q and n}, expected)
        self.assertEqual({kind: found[kind] for kind in kinds or {}}, kinds or {})

    def on_hand(self, *days_ago):
        stock = self.buffer._forecast_history()[self.buffer.id].on_hand
        return [stock[-days] for days in days_ago]
