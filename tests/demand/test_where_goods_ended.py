"""A transfer is judged by where its goods ended, and a silence by the count that ended it."""

from odoo.tests import tagged

from ..demand_case import DemandCase


class SellingCase(DemandCase):
    """The buffer got 1,000, and sold 10 on each of the days in ``SOLD``."""

    SOLD = dict.fromkeys((32, 31, 30), 10)

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        receipt = {"location_id": cls.vendors.id, "location_dest_id": cls.stock.id}
        cls.move(cls.buffer, 1000, cls.days_ago(90), **receipt)
        for days, quantity in cls.SOLD.items():
            cls.move(cls.buffer, quantity, cls.days_ago(days))

    def quants(self, location):
        return self.env["stock.quant"]._gather(self.product, location, strict=True)

    def date_latest(self, days_ago):
        mine = [("product_id", "=", self.product.id)]
        latest = self.env["stock.move"].search(mine, order="id desc", limit=1)
        latest.date = self.days_ago(days_ago)

    def count(self, location, quantity, days_ago):
        quant = self.quants(location)
        quant.inventory_quantity = quantity
        quant.action_apply_inventory()
        self.date_latest(days_ago)


@tagged("post_install", "-at_install")
class TestWhereGoodsEnded(SellingCase):
    def setUp(self):
        super().setUp()
        self.cage = self.location("Quarantine")

    def scrap(self, location, quantity, days_ago):
        values = {"product_id": self.product.id, "location_id": location.id}
        self.env["stock.scrap"].create({**values, "scrap_qty": quantity}).do_scrap()
        self.date_latest(days_ago)

    def relocate(self, location, days_ago):
        values = {"quant_ids": self.quants(self.stock).ids}
        self.env["stock.quant.relocate"].create(
            {**values, "dest_location_id": location.id}
        ).action_relocate_quants()
        self.date_latest(days_ago)

    def test_a_blocked_batch_is_scrapped_returned_lost_or_released(self):
        self.transfer(self.stock, self.cage, 600, 16)
        self.assert_demand(self.SOLD, {"relocated": 600})
        self.scrap(self.cage, 300, 14)
        self.transfer(self.cage, self.vendors, 200, 13)
        self.transfer(self.cage, self.stock, 60, 12)
        self.count(self.cage, 0, 11)
        ended = {"scrap_left_out": 300, "to_vendor": 200, "count": 40}
        self.assert_demand(self.SOLD, ended)
        self.company.ddmrp_adu_calc_include_scrap = True
        self.assert_demand({**self.SOLD, 14: 300})

    def test_goods_are_followed_through_several_places(self):
        rejects = self.location("Rejects")
        self.transfer(self.stock, self.cage, 8, 16)
        self.transfer(self.cage, rejects, 5, 15)
        self.scrap(rejects, 5, 14)
        self.transfer(self.cage, self.stock, 2, 13)
        self.assert_demand({**self.SOLD, 16: 1}, {"scrap_left_out": 5, "leftover": 2})

    def test_the_scrap_of_other_goods_takes_nothing_off(self):
        self.transfer(self.stock, self.cage, 8, 16)
        self.transfer(self.customers, self.cage, 3, 15)
        self.scrap(self.cage, 3, 14)
        self.assert_demand({**self.SOLD, 16: 8})

    def test_what_breaks_at_the_dock_and_is_picked_again_counts_once(self):
        self.warehouse.delivery_steps = "pick_ship"
        dock = self.warehouse.wh_output_stock_loc_id
        self.procure(10)
        self.finish(self.open_moves(), self.days_ago(9))
        self.scrap(dock, 4, 8)
        self.transfer(self.stock, dock, 4, 8)
        self.finish_all(7)
        self.assert_demand({**self.SOLD, 9: 6, 8: 4})

    def test_relocated_goods_count_when_they_are_used(self):
        self.relocate(self.cage, 20)
        self.transfer(self.cage, self.customers, 7, 15)
        self.transfer(self.cage, self.stock, 900, 10)
        self.assert_demand({**self.SOLD, 15: 7}, {"used_elsewhere": 7})

    def test_a_place_that_books_its_use_by_counting_is_still_supplied(self):
        sent = dict.fromkeys((20, 15, 10, 5), 100)
        for days, quantity in sent.items():
            self.transfer(self.stock, self.cage, quantity, days)
        self.count(self.cage, 30, 2)
        self.assert_demand(self.SOLD | sent)

    def test_another_warehouse_is_supplied_unless_the_stock_moves_there(self):
        site = self.warehouse.create({"name": "Site", "code": "SIT"}).lot_stock_id
        self.transfer(self.stock, site, 100, 20)
        self.scrap(site, 30, 18)
        self.assert_demand({**self.SOLD, 20: 100})
        with self.env.cr.savepoint() as savepoint:
            self.relocate(site, 10)
            self.assert_demand({**self.SOLD, 20: 100}, {"relocated": 870})
            savepoint.rollback()
        self.transfer(self.stock, site, 870, 10)
        self.assert_demand({**self.SOLD, 20: 100}, {"relocated": 870})


@tagged("post_install", "-at_install")
class TestPhantomStock(SellingCase):
    def test_a_count_to_zero_empties_the_silence_before_it(self):
        self.count(self.stock, 900, 10)
        self.assertEqual(self.on_hand(31, 30, 11, 10), [980, 970, 970, 900])
        self.count(self.stock, 0, 0)
        self.assertEqual(self.on_hand(31, 30, 11, 1), [980, 0, 0, 0])

    def test_earlier_silences_at_the_missing_quantity_were_empty_too(self):
        self.transfer(self.vendors, self.stock, 20, 20)
        self.move(self.buffer, 20, self.days_ago(15))
        self.count(self.stock, 0, 5)
        self.transfer(self.vendors, self.stock, 50, 5)
        self.assertEqual(self.on_hand(31, 25, 18, 10, 5), [980, 0, 990, 0, 50])

    def test_the_forecast_of_a_daily_seller_recovers_with_the_count(self):
        self.add_demand(self.buffer, [10] * 55 + [0] * 30)
        self.set_on_hand(self.buffer, 80)
        self.count(self.stock, 0, 1)
        self.buffer.run_forecast()
        self.assertGreater(self.buffer.adu, 9.5)
