"""News from a parent or a shop counts once, and only where the parent is made."""

from datetime import timedelta

from odoo.tests import tagged

from ..common import BufferCase
from .test_network import NetworkFixtures


@tagged("post_install", "-at_install")
class TestCountedOnce(NetworkFixtures, BufferCase):
    def setUp(self):
        super().setUp()
        self.stool, self.leg = self.steady("Stool", 5), self.steady("Leg", 20)
        self.bill(self.stool.product_id, [(self.leg.product_id, 4)])

    def promote(self, buffers, first=0, last=30):
        return self.env["ddmrp.forecast.event"].create(
            {
                "name": "Promotion",
                "date_from": self.TODAY + timedelta(first),
                "date_to": self.TODAY + timedelta(last),
                "factor": 2,
                "product_ids": buffers.product_id.ids,
            }
        )

    def test_an_event_for_a_parent_and_its_component(self):
        both = self.stool | self.leg
        both.run_forecast()
        self.promote(both, 0, 4)
        self.assertAlmostEqual(self.leg.adu, 30, delta=0.5)
        self.promote(self.stool, 6, 9)
        self.assertAlmostEqual(self.leg.adu, 38, delta=0.5)

    def test_an_event_for_a_shop_and_its_warehouse(self):
        (self.shop(self.leg.product_id, 8) | self.leg).run_forecast()
        self.promote(self.leg)
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.5)

    def test_an_event_of_a_parent_that_is_forecast_by_day(self):
        self.stool.forecast_period = "day"
        (self.stool | self.leg).run_forecast()
        self.promote(self.stool)
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.5)

    def test_one_override_for_a_parent_and_its_component(self):
        both = self.stool | self.leg
        both.run_forecast()
        wizard = self.open_wizard(
            "ddmrp.forecast.bulk.override", both, percent=1, reason="Fair"
        )
        wizard.action_preview()
        wizard.action_apply()
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.5)

    def test_a_total_that_was_set_for_a_component_stays_its_total(self):
        (self.stool | self.leg).run_forecast()
        self.override(self.stool, 1)
        self.override(self.leg, 0, 0, 4).write({"kind": "quantity", "quantity": 50})
        self.assertAlmostEqual(self.leg.adu, (50 + 5 * 40) / 10, delta=0.1)

    def test_a_shop_that_sells_both_makes_nothing(self):
        stools, legs = (self.shop(b.product_id, 2) for b in (self.stool, self.leg))
        (stools | legs | self.stool | self.leg).run_forecast()
        self.override(stools, 1)
        self.assertAlmostEqual(legs.adu, 2, delta=0.1)
        self.assertAlmostEqual(self.leg.adu, 28, delta=0.1)

    def test_a_shops_news_passes_a_factory_without_a_buffer_of_the_parent(self):
        self.stool.active = False
        shop = self.shop(self.stool.product_id, 2)
        (shop | self.leg).run_forecast()
        self.override(shop, 1)
        self.assertAlmostEqual(self.leg.adu, 28, delta=0.1)

    def test_of_two_buffers_in_a_warehouse_only_one_feeds_production(self):
        counter = self.stock.create(
            {"name": "Counter", "location_id": self.warehouse.view_location_id.id}
        )
        spares = self.steady("", 1, self.leg.product_id, location_id=counter.id)
        (self.stool | self.leg | spares).run_forecast()
        self.override(self.stool, 1)
        self.assertAlmostEqual(self.leg.adu, 40, delta=0.1)
        self.assertAlmostEqual(spares.adu, 1, delta=0.1)

    def test_many_paths_to_one_parent_are_one_source(self):
        level = [self.make_product("Seat")]
        self.stool.product_id.bom_ids.unlink()
        self.bill(self.stool.product_id, [(level[0], 1)])
        for _depth in range(5):
            below = [self.make_product("Part"), self.make_product("Part")]
            for product in level:
                self.bill(product, [(part, 0.5) for part in below])
            level = below
        for product in level:
            self.bill(product, [(self.leg.product_id, 4)])
        (self.stool | self.leg).run_forecast()
        self.assertEqual(len(self.leg.demand_sources.splitlines()), 1)
        self.assertIn("Stool uses 4 each", self.leg.demand_sources)


@tagged("post_install", "-at_install")
class TestHistoryThatStillFits(NetworkFixtures, BufferCase):
    """Every bill here was saved lately, but takes what it has always taken."""

    def setUp(self):
        super().setUp()
        self.stool, self.leg = self.steady("Stool", 5), self.steady("Leg", 0)

    def produce_weekly(self, bill):
        for week in range(1, 5):
            self.produce(bill, 35, 7 * week)

    def assert_keeps_its_history(self):
        self.stool.run_forecast()
        self.leg.run_forecast()
        self.assertGreater(self.leg.adu, 10)
        self.assertNotIn("taken from them", self.leg.demand_sources or "")

    def test_a_component_of_a_second_bill(self):
        self.bill(self.stool.product_id, [(self.make_product("Other leg"), 4)])
        self.produce_weekly(
            self.bill(self.stool.product_id, [(self.leg.product_id, 4)])
        )
        self.assert_keeps_its_history()

    def test_a_parent_without_a_buffer_that_is_made_for_stock(self):
        self.produce_weekly(
            self.bill(self.make_product("Bench"), [(self.leg.product_id, 4)])
        )
        self.assert_keeps_its_history()

    def test_a_component_that_is_added_to_each_order_by_hand(self):
        bill = self.bill(self.stool.product_id, [(self.make_product("Seat"), 1)])
        self.env.flush_all()
        self.env.cr.execute(
            "UPDATE mrp_bom SET write_date = %s WHERE id = %s",
            [self.days_ago(40), bill.id],
        )
        bill.invalidate_recordset()
        for week in range(1, 5):
            self.produce(bill, 35, 7 * week, extra={self.leg.product_id: 140})
        self.assert_keeps_its_history()

    def test_a_component_with_imported_history(self):
        self.bill(self.stool.product_id, [(self.leg.product_id, 1)])
        place = {"product_id": self.leg.product_id.id, "location_id": self.stock.id}
        self.env["ddmrp.demand.history"].create(
            [
                {**place, "date": self.TODAY - timedelta(days), "quantity": 100}
                for days in range(1, 100)
            ]
        )
        self.assert_keeps_its_history()

    def test_but_a_change_above_a_level_without_a_buffer_counts(self):
        frame = self.make_product("Frame")
        upper = self.bill(self.stool.product_id, [(frame, 1)])
        self.produce_weekly(self.bill(frame, [(self.leg.product_id, 4)]))
        self.produce_weekly(upper)
        upper.bom_line_ids.product_qty = 2
        self.stool.run_forecast()
        self.leg.run_forecast()
        self.assertAlmostEqual(self.leg.adu, 8 * self.stool.adu, delta=0.5)
