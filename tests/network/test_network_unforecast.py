"""Kits and parents without a forecast pass their events and their end on to their parts."""

from datetime import timedelta

from odoo import Command
from odoo.tests import tagged

from ..common import BufferCase
from .test_network import NetworkFixtures


@tagged("post_install", "-at_install")
class TestParentsWithoutAForecast(NetworkFixtures, BufferCase):
    def setUp(self):
        super().setUp()
        self.mug, self.spoon = self.steady("Mug", 10), self.make_product("Spoon")
        self.gift = self.make_product("Gift box")
        parts = [(self.mug.product_id, 2), (self.spoon, 1)]
        self.kit = self.bill(self.gift, parts, type="phantom")

    def sell_weekly(self, product, quantity):
        """Deliver a product in each of the 13 weeks before this one."""
        for week in range(1, 14):
            values = self.move_values(
                self.mug,
                quantity,
                product_id=product.id,
                picking_type_id=self.warehouse.out_type_id.id,
            )
            moves = self.env["stock.move"].create(values).action_explode()
            self.finish(moves, self.days_ago(7 * week))

    def promote(self, products, first=0, last=30, factor=2):
        return self.env["ddmrp.forecast.event"].create(
            {
                "name": "Promotion",
                "date_from": self.TODAY + timedelta(first),
                "date_to": self.TODAY + timedelta(last),
                "factor": factor,
                "product_ids": products.ids,
            }
        )

    def usual_adu(self):
        self.mug.forecast_period = "week"
        self.mug.run_forecast()
        self.assertFalse(self.mug.inherited_demand["replaced"])
        return self.mug.adu

    def test_a_promotion_of_a_kit_raises_only_its_share_of_a_part(self):
        self.sell_weekly(self.gift, 21)
        usual = self.usual_adu()
        self.assertIn("Gift box uses 2 each, and about 546", self.mug.demand_sources)
        event = self.promote(self.gift)
        self.assertAlmostEqual(self.mug.adu, usual + 6, delta=0.1)
        self.assertFalse(self.mug.forecast_outdated)
        event.unlink()
        self.assertAlmostEqual(self.mug.adu, usual, delta=0.1)

    def test_a_promotion_of_both_counts_once(self):
        self.sell_weekly(self.gift, 21)
        usual = self.usual_adu()
        self.promote(self.gift | self.mug.product_id)
        self.assertAlmostEqual(self.mug.adu, 2 * usual, delta=0.5)

    def test_the_end_of_a_kit_ends_its_share(self):
        self.sell_weekly(self.gift, 21)
        usual = self.usual_adu()
        self.gift.demand_end_date = self.TODAY - timedelta(1)
        self.assertAlmostEqual(self.mug.adu, usual - 6, delta=0.1)

    def test_a_kit_within_a_kit_is_counted_once(self):
        hamper = self.make_product("Hamper")
        self.bill(
            hamper, [(self.gift, 3), (self.make_product("Jam"), 1)], type="phantom"
        )
        self.sell_weekly(hamper, 7)
        self.sell_weekly(self.gift, 7)
        usual = self.usual_adu()
        self.promote(hamper)
        self.assertAlmostEqual(self.mug.adu, usual + 6, delta=0.1)
        self.promote(self.gift)
        self.assertAlmostEqual(self.mug.adu, usual + 8, delta=0.1)

    def test_a_part_that_joins_a_kit_gets_its_demand_from_it(self):
        self.sell_weekly(self.gift, 21)
        card = self.steady("Card", 0)
        line = {"product_id": card.product_id.id, "product_qty": 4}
        self.kit.write({"bom_line_ids": [Command.create(line)]})
        card.run_forecast()
        self.assertAlmostEqual(card.adu, 12, delta=0.1)

    def test_a_parent_that_is_made_to_order_needs_its_parts_earlier(self):
        self.kit.write({"type": "normal", "produce_delay": 15})
        self.sell_weekly(self.gift, 21)
        usual = self.usual_adu()
        self.promote(self.gift, 20, 24)
        self.assertAlmostEqual(self.mug.adu, usual + 5 * 6 / 10, delta=0.1)

    def test_a_part_learns_what_a_parents_promotions_did_to_it(self):
        lid = self.steady("Lid", 0)
        jar = self.make_product("Jar")
        self.bill(jar, [(lid.product_id, 1)], produce_delay=7)
        daily = [10] * 280
        for first in (-231, -161, -91):
            daily[first - 7 : first] = [30] * 7
            self.promote(jar, first, first + 6, factor=0)
        self.add_demand(lid, daily).run_forecast()
        self.assertAlmostEqual(lid.adu, 10, delta=0.5)
        self.promote(jar, 7, 13, factor=0)
        self.assertAlmostEqual(lid.adu, (7 * 30 + 3 * 10) / 10, delta=3)
