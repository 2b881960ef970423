"""Successors and moved warehouses, which borrow another buffer's history."""

from datetime import timedelta

from odoo import Command
from odoo.tests import tagged

from ...models.demand.request import demand_requests
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestBorrowedHistory(BufferCase):
    def test_edits_to_the_lender_reach_the_borrower_at_once(self):
        old, day = self.sized_buffer(), self.TODAY - timedelta(30)
        new = self.make_buffer(
            history_lender_id=old.id, red_zone_method="expected_cost"
        )
        new.run_forecast()
        usual = new.adu
        values = {"date_from": day, "date_to": self.TODAY, "reason": "Sold off"}
        values |= {"action": "retype", "quantity": 31 * 3 * usual}
        old.with_user(self.maintainer).correction_ids = [Command.create(values)]
        self.assertGreater(new.adu, 2 * usual)
        old.active = False
        old.product_id.demand_end_date = day - timedelta(1)
        self.assertAlmostEqual(new.adu, usual, delta=0.15 * usual)
        self.assertFalse(new.forecast_outdated)

    def test_the_stock_that_moved_to_a_new_warehouse_is_no_demand(self):
        site = self.env["stock.warehouse"].create({"name": "New site", "code": "NEW"})
        old = self.add_demand(self.make_buffer(), [10] * 100 + [0] * 21)
        self.move(old, 40, self.days_ago(22), location_dest_id=site.lot_stock_id.id)
        new = self.make_buffer(old.product_id, site, history_lender_id=old.id)
        self.add_demand(new, [10] * 21)
        old.active = False
        [request] = demand_requests(new)
        self.assertEqual({day for day in request.daily if day > 0}, {10})
