"""What is known of a parent or a shop reaches the buffers that supply it."""

from datetime import timedelta

from odoo import Command
from odoo.tests import tagged

from ..common import BufferCase


class NetworkFixtures:
    def bill(self, product, lines, **values):
        return self.env["mrp.bom"].create(
            {
                "product_tmpl_id": product.product_tmpl_id.id,
                "bom_line_ids": [
                    Command.create(
                        {"product_id": part.id, "product_qty": quantity, **dict(more)}
                    )
                    for part, quantity, *more in lines
                ],
                **values,
            }
        )

    def steady(self, name, daily, product=None, **values):
        buffer = self.make_buffer(product or self.make_product(name), **values)
        return self.add_demand(buffer, [daily] * 140) if daily else buffer

    def produce(self, bill, quantity, days_ago, extra=(), **values):
        order = self.env["mrp.production"].create(
            {
                "product_id": bill.product_tmpl_id.product_variant_id.id,
                "bom_id": bill.id,
                "product_qty": quantity,
                **values,
            }
        )
        for part, used in dict(extra).items():
            move = order._get_move_raw_values(part, used, part.uom_id)
            order.move_raw_ids = [Command.create(move)]
        order.action_confirm()
        order.qty_producing = quantity
        order._set_qty_producing()
        order.with_context(skip_consumption=True).button_mark_done()
        (order.move_raw_ids | order.move_finished_ids).date = self.days_ago(days_ago)

    def shop(self, product, daily):
        """A buffer in another warehouse, which this one supplies."""
        houses = self.env["stock.warehouse"]
        house = houses.search([("code", "=", "SHP")]) or houses.create(
            {
                "name": "Shop",
                "code": "SHP",
                "calendar_id": False,
                "resupply_wh_ids": self.warehouse.ids,
            }
        )
        product.route_ids = house.resupply_route_ids
        profile = self.make_profile("replenish", "distributed")
        shop = self.make_buffer(
            product, house, buffer_profile_id=profile.id, lead_days=2
        )
        self.add_demand(shop, [daily] * 140).refresh_buffer()
        return shop

    def override(self, buffer, percent, first=0, last=200):
        return self.env["ddmrp.forecast.override"].create(
            {
                "buffer_id": buffer.id,
                "date_from": self.days_ago(-first).date(),
                "date_to": self.days_ago(-last).date(),
                "percent": percent,
                "reason": "Known",
            }
        )


@tagged("post_install", "-at_install")
class TestNetwork(NetworkFixtures, BufferCase):
    def setUp(self):
        super().setUp()
        self.stool, self.leg = self.steady("Stool", 5), self.steady("Leg", 20)

    def test_doubling_a_stool_doubles_its_legs_at_once_and_undoing_it_undoes_that(self):
        self.bill(self.stool.product_id, [(self.leg.product_id, 4)])
        (self.stool | self.leg).run_forecast()
        self.assertAlmostEqual(self.leg.adu, 20, delta=0.1)
        override = self.override(self.stool, 1)
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.1)
        self.assertFalse(self.leg.forecast_outdated)
        self.assertIn("Stool uses 4 each", self.leg.demand_sources)
        self.assertIn("more than usual", self.leg.demand_sources)
        override.unlink()
        self.assertAlmostEqual(self.leg.adu, 20, delta=0.1)

    def test_news_passes_kits_unbuffered_levels_and_units_and_is_counted_once(self):
        frame, kit = self.make_product("Frame"), self.make_product("Kit")
        screw = self.steady("Screw", 120)
        dozen = ("product_uom_id", self.env.ref("uom.product_uom_dozen").id)
        self.bill(self.stool.product_id, [(frame, 2)])
        self.bill(frame, [(kit, 6)], product_qty=3)
        self.bill(kit, [(self.leg.product_id, 1)], type="phantom")
        self.bill(self.leg.product_id, [(screw.product_id, 0.5, dozen)])
        (self.stool | self.leg | screw).run_forecast()
        self.override(self.stool, 1)
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.1)
        self.assertAlmostEqual(screw.adu, 240, delta=0.5)

    def test_components_are_needed_earlier_by_the_time_of_making(self):
        self.bill(self.stool.product_id, [(self.leg.product_id, 4)], produce_delay=15)
        (self.stool | self.leg).run_forecast()
        self.override(self.stool, 1, first=20, last=24)
        self.assertAlmostEqual(self.stool.adu, 5, delta=0.1)
        self.assertAlmostEqual(self.leg.adu, 20 + 5 * 20 / 10, delta=0.1)

    def test_a_line_for_one_variant_follows_only_that_variant(self):
        colour = self.env["product.attribute"].create(
            {
                "name": "Colour",
                "value_ids": [Command.create({"name": n}) for n in ("Red", "Blue")],
            }
        )
        line = {"attribute_id": colour.id, "value_ids": colour.value_ids.ids}
        chair = self.env["product.template"].create(
            {
                "name": "Chair",
                "is_storable": True,
                "attribute_line_ids": [Command.create(line)],
            }
        )
        red, blue = (
            self.steady("", 5, variant, extra_lead_time=5)
            for variant in chair.product_variant_ids
        )
        only = red.product_id.product_template_attribute_value_ids.ids
        self.bill(
            red.product_id,
            [
                (
                    self.leg.product_id,
                    4,
                    ("bom_product_template_attribute_value_ids", only),
                )
            ],
        )
        (red | blue | self.leg).run_forecast()
        self.override(blue, 1)
        self.assertAlmostEqual(self.leg.adu, 20, delta=0.1)
        self.override(red, 1)
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.1)

    def test_a_new_component_takes_over_from_the_one_that_left_the_bill(self):
        old, new = self.steady("Old foot", 0), self.steady("New foot", 0)
        bill = self.bill(self.stool.product_id, [(old.product_id, 4)])
        for week in range(1, 9):
            self.produce(bill, 35, 7 * week)
        (self.stool | old).run_forecast()
        self.assertGreater(old.adu, 10)
        self.assertFalse(old.inherited_demand["replaced"])
        bill.write(
            {
                "bom_line_ids": [
                    Command.update(
                        bill.bom_line_ids.id, {"product_id": new.product_id.id}
                    )
                ]
            }
        )
        (old | new).run_forecast()
        self.assertAlmostEqual(new.adu, 20, delta=0.1)
        self.assertEqual(old.adu, 0)
        self.assertIn("taken from them", new.demand_sources)
        self.override(self.stool, 0.5)
        self.assertIn("bills of materials", self.override(new, 0.5).note)
        self.assertAlmostEqual(new.adu, 30, delta=0.1)

    def test_the_end_of_a_parent_ends_its_components_demand(self):
        self.bill(self.stool.product_id, [(self.leg.product_id, 4)])
        (self.stool | self.leg).run_forecast()
        self.stool.demand_end_date = self.TODAY + timedelta(4)
        self.assertAlmostEqual(self.leg.adu, 10, delta=0.1)

    def test_a_shops_promotion_reaches_the_warehouse_that_supplies_it(self):
        shop = self.shop(self.leg.product_id, 8)
        (shop | self.leg).run_forecast()
        self.override(shop, 1)
        self.assertAlmostEqual(self.leg.adu, 28, delta=0.1)
        self.assertIn("SHP/Stock takes", self.leg.demand_sources)

    def test_a_circle_in_the_bills_is_named_and_stops_no_other_buffer(self):
        other = self.steady("Other", 3)
        self.bill(self.stool.product_id, [(self.leg.product_id, 4)])
        bill = self.bill(self.leg.product_id, [(other.product_id, 1)])
        self.env.flush_all()
        # Odoo refuses a circle when it is typed, but an import through SQL can make one.
        self.env.cr.execute(
            "UPDATE mrp_bom_line SET product_id = %s WHERE bom_id = %s",
            [self.stool.product_id.id, bill.id],
        )
        self.env.invalidate_all()
        (self.leg | other).run_forecast()
        self.assertIn("circle: Leg → Stool → Leg", self.leg.forecast_failure)
        self.assertEqual(self.leg.demand_sources, self.leg.forecast_failure)
        self.assertEqual(other.adu, 3)
