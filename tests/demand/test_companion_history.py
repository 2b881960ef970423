"""Add-ons that change what counts as demand."""

from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install", "companions")
class TestDemandAddons(BufferCase):
    def test_a_replacement_inherits_the_demand_in_its_own_unit(self):
        dozen = self.env.ref("uom.product_uom_dozen")
        old = self.add_demand(
            self.make_buffer(self.make_product(uom_id=dozen.id)), [1] * 100 + [0] * 50
        )
        new = self.add_demand(self.make_buffer(), [12] * 50)
        other = self.add_demand(self.make_buffer(), [3] * 150)
        old.replaced_by_id = new
        new.demand_product_ids = (old | new).product_id
        (old | new | other).run_forecast()
        self.assertEqual(
            [self.total(buffer) for buffer in (old, new, other)], [100, 1800, 450]
        )
        self.assertEqual((new | other).mapped("adu"), [12, 3])

    def test_a_replaced_products_receipts_count_once(self):
        old, new = self.make_buffer(), self.make_buffer()
        old.replaced_by_id = new
        route = {"location_id": self.vendors.id, "location_dest_id": self.stock.id}
        self.env["stock.move"].create(
            self.move_values(old, 7, **route)
        )._action_confirm()
        (old | new).run_forecast()
        self.assertEqual((new.incoming_total_qty, new.net_flow_position), (7, 7))

    def test_excluded_moves_and_locations_are_not_demand(self):
        buffer = self.make_buffer()
        shelves = self.stock.create(
            [
                {"name": name, "location_id": self.stock.id}
                for name in ("Samples", "Old")
            ]
        )
        self.move(buffer, 1)
        self.move(buffer, 20).exclude_from_adu = True
        for shelf, quantity in zip(shelves, (300, 4000), strict=True):
            self.env["stock.quant"]._update_available_quantity(
                buffer.product_id, shelf, quantity
            )
            self.move(buffer, quantity, location_id=shelf.id)
        shelves[0].exclude_from_adu = True
        shelves[1].active = False
        self.assertEqual(self.total(buffer), 4001)
