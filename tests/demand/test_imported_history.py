from datetime import date, datetime, timedelta

import numpy as np
from dateutil.relativedelta import relativedelta

from odoo.exceptions import AccessError, UserError, ValidationError
from odoo.tests import new_test_user, tagged

from ...models.demand.lent_seasons import category_patterns
from ..common import MAINTAINER, BufferCase

JANUARY = date(2024, 1, 1)


def monthly(quantities, first=JANUARY):
    """Rows from ``first`` on; None is a month without a row."""
    months = enumerate(quantities)
    return [(first + relativedelta(months=n), q) for n, q in months if q is not None]


@tagged("post_install", "-at_install")
class TestImportedHistory(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.make_buffer(cls.make_product(default_code="W1"))
        cls.rows = cls.env["ddmrp.demand.history"].with_user(cls.maintainer)
        cls.imports = cls.env["ddmrp.demand.import"].with_user(cls.maintainer)

    def bring(self, rows, period="month", buffer=None, location=None, **rules):
        record = self.imports.create({"name": "file", **rules})
        record._insert_rows(
            location or self.stock,
            period,
            np.full(len(rows), (buffer or self.buffer).product_id.id),
            np.array([day for day, _ in rows], "datetime64[D]"),
            np.array([quantity for _, quantity in rows], float),
        )
        return record

    def between(self, first, end, name="daily"):
        history = self.buffer._forecast_history()[self.buffer.id]
        days = slice((first - history.start).days, (end - history.start).days)
        return getattr(history, name)[days]

    def month(self, number, name="daily"):
        first = JANUARY + relativedelta(months=number)
        return self.between(first, first + relativedelta(months=1), name)

    def test_a_month_is_spread_over_its_working_days(self):
        self.warehouse.calendar_id = self.company.resource_calendar_id
        self.bring(monthly([230]))
        self.assertEqual(list(self.month(0)[:7]), [10] * 5 + [0] * 2)
        self.assertEqual(self.month(0).sum(), 230)
        self.assertEqual(set(self.month(0, "spans")), {31})

    def test_stock_moves_win_from_their_first_demand(self):
        self.move(self.buffer, 7, datetime(2024, 2, 11, 12))
        self.bring(monthly([310, 290, 310]))
        self.assertEqual([self.month(n).sum() for n in range(3)], [310, 107, 0])
        self.assertEqual(list(self.month(1, "spans")), [29] * 10 + [1] * 19)

    def test_the_file_wins_if_asked(self):
        self.move(self.buffer, 7, datetime(2024, 2, 11, 12))
        self.move(self.buffer, 5, datetime(2024, 3, 11, 12))
        self.bring(monthly([310, 290]), overlap="file")
        self.assertEqual([self.month(n).sum() for n in range(3)], [310, 290, 5])

    def test_a_short_window_agrees_with_the_whole_history(self):
        self.move(self.buffer, 7, datetime(2025, 2, 11, 12))
        self.bring(monthly([300] * 29))
        self.assertFalse(self.buffer._forecast_history(120)[self.buffer.id].daily.any())

    def test_the_newest_import_wins_until_it_is_undone(self):
        self.bring(monthly([310, 290]))
        sales = [(JANUARY, 4), (date(2024, 1, 31), 6)]
        self.bring(sales, "day")
        newest = self.bring(monthly([62]))
        self.assertEqual([self.month(n).sum() for n in range(2)], [62, 290])
        newest.action_undo()
        self.assertEqual([self.month(n).sum() for n in range(2)], [10, 290])
        with self.assertRaisesRegex(UserError, "already"):
            newest.action_undo()

    def test_rows_that_no_longer_count_are_marked(self):
        def marks(record):
            rows = self.rows.search([("import_id", "=", record.id)], order="date")
            return rows.mapped("replaced")

        old = self.bring(monthly([310, 290, 310, 300]))
        new = self.bring([(JANUARY + timedelta(7 * n), 4) for n in range(7)], "day")
        shelf = self.stock.create({"name": "Shelf", "location_id": self.stock.id})
        self.bring(monthly([1, 1, 1, 1]), location=shelf)
        self.assertEqual(marks(old), ["wholly", "partly", False, False])
        self.assertFalse(any(marks(new)))
        new.action_undo()
        self.assertFalse(any(marks(old)))
        march = {"date": date(2024, 3, 1), "period": "month", "quantity": 5}
        typed = self.rows.create(
            [{**march, "product_id": self.buffer.product_id.id}] * 2
        )
        self.assertEqual(marks(old), [False, False, "wholly", False])
        self.assertEqual(typed.mapped("replaced"), ["wholly", False])

    def test_a_hole_in_steady_demand_is_unknown(self):
        self.bring(monthly([100] * 10 + [None] + [100] * 18))
        self.assertTrue(np.isnan(self.month(10)).all())
        self.bring(monthly([100] * 10 + [None] + [100] * 18), gaps="zero")
        self.assertEqual(self.month(10).sum(), 0)

    def test_the_gaps_of_a_slow_mover_are_no_demand(self):
        rows = monthly([2, None, None, 1, None, 3, None, None, None, 1] * 2)
        self.bring(rows)
        self.assertEqual(self.month(7).sum(), 0)
        self.bring(rows, gaps="unknown")
        self.assertTrue(np.isnan(self.month(7)).all())

    def test_a_slow_mover_sold_nothing_for_as_long_as_the_file_goes_on(self):
        self.bring(monthly([2])).date_to = date(2024, 12, 31)
        self.move(self.buffer, 1)
        self.assertEqual(self.month(11).sum(), 0)
        self.assertTrue(np.isnan(self.month(12)).all())

    def test_an_off_season_is_no_demand(self):
        self.bring(monthly(([100] * 11 + [None]) * 3 + [100] * 5, date(2023, 1, 1)))
        self.assertEqual(self.month(11).sum(), 0)

    def test_the_wait_for_the_first_stock_move_is_unknown(self):
        self.bring(monthly([300] * 24))
        self.add_demand(self.buffer, [10] * 20)
        self.assertTrue(np.isnan(self.month(25)).all())
        self.buffer._calc_adu()
        self.assertAlmostEqual(self.buffer.adu, 10)
        self.buffer.run_forecast()
        self.assertFalse(self.buffer.forecast_failure)
        self.assertAlmostEqual(self.buffer.adu, 10, delta=1)
        self.assertAlmostEqual(self.buffer.usage_value, 36000, delta=500)

    def test_stocked_and_never_delivered_is_no_demand(self):
        self.bring(monthly([300] * 12))
        self.buffer._calc_adu()
        self.assertAlmostEqual(self.buffer.adu, 10, delta=0.3)
        receipt = {"location_id": self.vendors.id, "location_dest_id": self.stock.id}
        self.move(self.buffer, 50, datetime(2025, 3, 1, 12), **receipt)
        self.assertTrue(np.isnan(self.month(13)).all())
        self.assertEqual(self.month(14).sum(), 0)

    def test_a_lender_with_unknown_days_still_lends_its_season(self):
        category = self.env["product.category"].create({"name": "Toys"})
        self.company.ddmrp_borrow_season = True
        self.buffer.product_id.categ_id = category
        young = self.make_buffer(self.make_product(categ_id=category.id))
        self.bring(monthly([100] * 10 + [None] + [100] * 18))
        pattern = category_patterns(young)[young.id]
        self.assertEqual(np.isnan(pattern).sum(), 30 + 2)

    def test_bins_add_up_and_other_places_do_not_count(self):
        locations = self.env["stock.location"]
        inside = locations.create({"name": "Bin", "location_id": self.stock.id})
        beside = inside.copy({"location_id": self.warehouse.view_location_id.id})
        for location in (self.stock, inside, beside):
            self.bring(monthly([31]), location=location)
        self.assertEqual(self.month(0).sum(), 62)

    def test_a_change_of_history_gives_a_new_forecast(self):
        self.bring(monthly([300] * 29))
        self.buffer.run_forecast()
        adu = self.buffer.adu
        second = self.bring(monthly([600] * 29))
        self.assertAlmostEqual(self.buffer.adu, 2 * adu, delta=0.1)
        second.with_user(self.maintainer).action_undo()
        self.assertEqual(self.buffer.adu, adu)
        self.assertEqual(
            second.action_forecast()["context"]["active_ids"], self.buffer.ids
        )
        result = self.buffer.forecast_result_id
        self.rows.search([], limit=1).quantity = 1
        self.assertNotEqual(self.buffer.forecast_result_id, result)
        self.assertFalse(self.buffer.forecast_outdated)

    def test_undo_takes_back_the_advice_of_a_buffer_without_a_forecast(self):
        record = self.bring(monthly([300] * 29))
        self.assertTrue(self.buffer.adu and self.buffer.procure_recommended_qty)
        record.with_user(self.maintainer).action_undo()
        self.assertEqual((self.buffer.adu, self.buffer.procure_recommended_qty), (0, 0))

    def test_queries_do_not_grow_with_the_buffers(self):
        buffers = self.buffer.union(*(self.make_buffer() for _ in range(5)))
        for buffer in buffers:
            self.bring(monthly([31]), buffer=buffer)

        def queries(ids):
            self.env.invalidate_all()
            before = self.env.cr.sql_log_count
            buffers.browse(ids)._forecast_history()
            self.assertTrue(all(buffers.browse(ids).mapped("imported_stamp")))
            return self.env.cr.sql_log_count - before

        queries(buffers.ids)
        self.assertEqual(
            queries(buffers.ids), queries(buffers.ids[:2]) + 4 * self.domain_queries
        )

    def test_a_typed_row_corrects_an_import(self):
        typed = {"product_id": self.buffer.product_id.id, "period": "month"}
        self.bring(monthly([310]))
        for quantity in (31, 62):
            self.rows.create({**typed, "date": date(2024, 1, 15), "quantity": quantity})
        self.assertEqual(self.month(0).sum(), 62)
        with self.assertRaisesRegex(ValidationError, "not ended"):
            self.rows.create(
                {**typed, "date": self.TODAY - timedelta(1), "quantity": 1}
            )

    def test_the_standard_import_twice_and_in_batches(self):
        names = ["product_id", "date", "quantity"]
        for _ in range(2):
            upload = self.rows.env["base_import.import"].create(
                {
                    "res_model": self.rows._name,
                    "file": b"W1,2024-01-05,3\nW1,2024-01-09,4\nW1,2024-01-09,5\n",
                    "file_name": "old.csv",
                    "file_type": "text/csv",
                }
            )
            for skip in (0, 2):
                options = {"quoting": '"', "separator": ",", "limit": 2, "skip": skip}
                result = upload.execute_import(names, names, options)
                self.assertFalse(result["messages"])
            self.assertEqual(np.nansum(self.month(0)), 12)
        found = self.imports.search([]).mapped(lambda i: (i.name, i.row_count))
        self.assertEqual(found, [("old.csv", 3)] * 2)
        self.assertTrue(self.rows.load(names, [["W1", "2024-01-05", "1"]])["ids"])
        self.assertEqual(np.nansum(self.month(0)), 10)

    def test_access(self):
        record = self.bring(monthly([31]))
        row = self.rows.search([])
        other = self.env["res.company"].create({"name": "Other"})
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        outsider = new_test_user(
            self.env, "out", groups=MAINTAINER, company_id=other.id
        )
        self.assertEqual(row.with_user(worker).quantity, 31)
        self.assertFalse(row.with_user(worker).has_access("write"))
        self.assertFalse(row.with_user(outsider).has_access("read"))
        for user in (worker, outsider):
            with self.assertRaises(AccessError):
                record.with_user(user).action_undo()
        elsewhere = self.env["stock.location"].create(
            {"name": "Elsewhere", "company_id": other.id}
        )
        with self.assertRaises(AccessError):
            row.location_id = elsewhere
        with self.assertRaisesRegex(ValidationError, "location"):
            row.sudo().location_id = elsewhere


@tagged("post_install", "-at_install", "companions")
class TestImportedHistoryOfAReplacedProduct(BufferCase):
    def test_it_counts_for_the_replacing_buffer(self):
        old, buffer = self.make_product("Old", default_code="OLD"), self.make_buffer()
        buffer.demand_product_ids = old | buffer.product_id
        rows = self.env["ddmrp.demand.history"]
        ids = rows.load(
            ["product_id", "date", "quantity"], [["OLD", "2026-06-02", "4"]]
        )["ids"]
        self.assertEqual(self.total(buffer), 4)
        self.assertEqual(rows.browse(ids).import_id.buffer_ids, buffer)
