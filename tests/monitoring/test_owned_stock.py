"""Values cover only the stock that the company owns."""

from odoo.tests import tagged

from ...models.results.profile import refresh_profiles
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestOwnedStock(BufferCase):
    def test_a_vendors_goods_are_on_hand_but_have_no_value(self):
        buffer = self.make_buffer()
        shelf = self.stock.create({"name": "Shelf", "location_id": self.stock.id})
        route = {"location_id": self.vendors.id, "location_dest_id": shelf.id}
        for quantity, owner, days in (
            (5, self.vendor.browse(), 90),
            (2, self.company.partner_id, 90),
            (100, self.vendor, 20),
        ):
            move = self.move(buffer, quantity, self.days_ago(days), **route)
            move.move_line_ids.owner_id = owner
        buffer.refresh_buffer()
        self.assertEqual(buffer.product_location_qty_available_not_res, 107)
        self.assertEqual(buffer.on_hand_value, 70)
        total = buffer._read_group([("id", "=", buffer.id)], [], ["on_hand_value:sum"])
        self.assertEqual(total, [(70,)])
        refresh_profiles(buffer)
        months = self.env["ddmrp.forecast.month"].search(
            [("buffer_id", "=", buffer.id)]
        )
        self.assertEqual(set(months.mapped("stock_value")), {70})
