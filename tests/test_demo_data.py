# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""The demo's generated demand, its supply and the files it reads; no database."""

import gzip
import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from odoo.tests import BaseCase, tagged

from ..demo.files import file_items
from ..demo.generated import generated_items
from ..demo.supply import plan_flows

TODAY = date(2028, 2, 29)
HEADER = "item,date,quantity\n"


def last_day(item):
    return item.start + timedelta(days=len(item.demand) - 1)


@tagged("post_install", "-at_install")
class TestDemoGenerated(BaseCase):
    def test_demand_is_seeded_and_ends_yesterday(self):
        items = generated_items(TODAY)
        for item, again in zip(items, generated_items(TODAY), strict=True):
            self.assertEqual(last_day(item), TODAY - timedelta(days=1))
            np.testing.assert_array_equal(item.demand, again.demand)

    def test_apparel_keeps_its_months(self):
        apparel = generated_items(TODAY)[-1]
        self.assertEqual(apparel.start, date(2019, 1, 1))
        self.assertEqual(apparel.demand[:31].sum(), 400346)

    def test_little_demand_is_lost_and_lots_can_be_ordered(self):
        for months in (0, 7):
            today = TODAY + timedelta(days=30 * months)
            for flow in plan_flows(generated_items(today), today):
                item = flow.item
                lost = item.demand - flow.shipped
                self.assertGreaterEqual(lost.min(), 0, item.code)
                self.assertTrue(lost.any() or not item.outage, item.code)
                share = 0.25 if item.may_run_out else 0
                self.assertLessEqual(lost.sum(), share * item.demand.sum(), item.code)
                for lot in flow.lots:
                    self.assertTrue(lot.ordered < lot.arrived < today, item.code)
                    self.assertGreaterEqual(lot.quantity, item.minimum)
                    self.assertEqual(lot.quantity % item.multiple, 0)


@tagged("post_install", "-at_install")
class TestDemoFiles(BaseCase):
    def read(self, history, items=None, today=TODAY):
        with tempfile.TemporaryDirectory() as folder:
            sales, details = Path(folder, "sales.csv"), Path(folder, "items.csv")
            sales.write_bytes(history.encode() if isinstance(history, str) else history)
            details.write_text(items or "")
            found = file_items(sales, details if items else None, today)
        return {item.code: item for item in found}

    def test_days_move_by_whole_weeks_and_reach_yesterday(self):
        text = HEADER + "007,2020-01-01,2\nNA,2020-01-31,5\n007,2020-01-01,1\n"
        text += "NA,2020-01-02,4\n"
        for days in range(7):
            today = TODAY + timedelta(days=days)
            items = self.read(gzip.compress(text.encode()), today=today)
            self.assertEqual(set(items), {"007", "NA"})
            self.assertEqual(items["007"].start.weekday(), date(2020, 1, 1).weekday())
            self.assertEqual(items["007"].demand.sum(), 3)
            self.assertIn((today - last_day(items["007"])).days, (0, 1))

    def test_weeks_and_months_are_spread_over_their_days(self):
        weekly = self.read(HEADER + "A,2020-01-06,700\nA,2020-01-13,70\n")["A"]
        self.assertEqual(weekly.start.weekday(), 0)
        self.assertEqual(weekly.demand[:7].sum(), 700)
        self.assertTrue(weekly.demand[:7].all())
        monthly = self.read(HEADER + "A,2020-02-01,290.5\nA,2020-03-01,0\n")["A"]
        self.assertAlmostEqual(monthly.demand.sum(), 290.5)
        self.assertEqual(np.flatnonzero(monthly.demand).tolist(), list(range(29)))

    def test_quarters_and_years_are_spread_over_their_days(self):
        for periods, days in (("Q1 2021,Q2 2021", 90), ("2021,2022", 365)):
            item = self.read(f"item,{periods}\nA,900.5,0\n")["A"]
            self.assertEqual(np.flatnonzero(item.demand).tolist(), list(range(days)))

    def test_complete_series_each_end_now(self):
        text = "A,1990-01-01,310\nA,1990-02-01,280\nB,2020-01-01,3\nB,2020-02-01,0\n"
        self.assertLess((TODAY - self.read(HEADER + text)["A"].start).days, 60)

    def test_item_list_and_its_defaults(self):
        items = self.read(
            HEADER + "".join(f"{code},2020-01-01,1\n" for code in "ABCD"),
            "item,price,cost,lead_time,category,lead_time_unit,description\n"
            "A,20,,2,Tools,months,Gouge\nB,,14,0,,,\nC,0,3,,,weeks,\n",
        )
        self.assertEqual(
            [
                (i.name, i.category, i.price, i.cost, i.lead_time)
                for i in items.values()
            ],
            [
                ("Gouge", "Tools", 20, 14, 60),
                ("B", "Imported", 20, 14, 0),
                ("C", "Imported", 0, 3, 14),
                ("D", "Imported", 10, 7, 14),
            ],
        )

    def test_bad_files_name_the_cause(self):
        good = HEADER + "A,2020-01-01,1\n"
        for history, items, cause in (
            ("", None, "sales.csv cannot be read"),
            (gzip.compress(good.encode())[:-12], None, "cannot be read"),
            (good + "A,2020-01-02,1,5\n", None, "Line 3"),
            ("item,date\nA,2020-01-01\n", None, "column of quantities"),
            (HEADER + "A,2020-01-01,0\n", None, "no demand"),
            (good + "\nA,31/02/2020,1\n", None, "Line 4: '31/02/2020'"),
            (good + "A,1920-01-01,1\n", None, "from 1920 to 2020"),
            (good + "A,2020-01-02,ten\n", None, "'ten' is not a quantity"),
            (good + "A,2020-01-02,-1\n", None, "is negative"),
            (good + "A,2020-01-02\n", None, "'' is not a quantity"),
            (good + ",2020-01-02,1\n", None, "has no item"),
            (good, "item,price\nA,inf\n", "items.csv, line 2: price"),
            (good, "item,price\nA,1\nA,2\n", "listed twice"),
            (good, "item,lead_time,lead_time_unit\nA,1,moons\n", "'moons' is not"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(ValueError, cause):
                self.read(history, items)
