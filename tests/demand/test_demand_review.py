"""What is made of the history: the list of moves, late bookings, schedules and blends."""

from datetime import timedelta

import numpy as np

from odoo import Command
from odoo.exceptions import AccessError
from odoo.tests import new_test_user, tagged

from ..common import MAINTAINER
from ..demand_case import DemandCase


@tagged("post_install", "-at_install")
class TestDemandReview(DemandCase):
    def periods(self, buffer):
        action = buffer.with_user(self.maintainer).action_review_history()
        reviews = self.env["ddmrp.forecast.review"].with_user(self.maintainer)
        return reviews.browse(action["res_id"]).period_ids.sorted("date_from")

    def lines(self, period):
        action = period.action_view_moves()
        return period.env[action["res_model"]].search(action["domain"])

    def import_days(self, days_ago, quantity):
        place = {"product_id": self.product.id, "location_id": self.stock.id}
        self.env["ddmrp.demand.history"].create(
            [
                {**place, "date": self.TODAY - timedelta(n), "quantity": quantity}
                for n in days_ago
            ]
        )

    def test_every_period_is_the_sum_of_its_lines(self):
        self.buffer.forecast_period = "week"
        self.import_days(range(21, 40), 2)
        delivery = self.deliver(10, 19)
        self.send_back(delivery, 3, 12)
        self.send_back(delivery, 1, 11, to=self.location("Quarantine"))
        self.transfer(self.stock, self.vendors, 5, 11)
        self.deliver(6, 10)
        periods = self.periods(self.buffer)
        self.assertEqual(periods.mapped("recorded"), [4, 14, 14, 13, 6, 0])
        lines = [self.lines(period) for period in periods]
        self.assertEqual(
            [sum(each.mapped("demand")) for each in lines], periods.mapped("recorded")
        )
        self.assertEqual(
            [[(line.kind, line.quantity) for line in each] for each in lines[3:5]],
            [
                [("imported", 6), ("delivery", 10), ("return", 3)],
                [
                    ("delivery", 6),
                    ("other_period", 3),
                    ("returned_elsewhere", 1),
                    ("to_vendor", 5),
                ],
            ],
        )
        self.assertEqual(
            lines[3][1].action_open_document()["res_id"], delivery.picking_id.id
        )
        colleague = new_test_user(self.env, "colleague", groups=MAINTAINER)
        with self.assertRaises(AccessError):
            periods[3].with_user(colleague).action_view_moves()
        with self.assertRaises(AccessError):
            lines[3][1].with_user(colleague).action_open_document()

    def test_a_holidays_shipment_is_listed_where_it_counts(self):
        self.warehouse.calendar_id = calendar = self.company.resource_calendar_id.copy()
        closed = self.days_ago(6)
        hours = {
            "date_from": closed.replace(hour=0),
            "date_to": closed.replace(hour=23),
        }
        calendar.leave_ids = [Command.create({"name": "Holiday", **hours})]
        self.buffer.forecast_period = "day"
        self.add_demand(self.buffer, [5, 5, 5, 7, 5, 0, 0, 5, 5])
        periods = self.periods(self.buffer)
        self.assertEqual(sum(periods.mapped("recorded")), 37)
        for period in periods:
            self.assertEqual(sum(self.lines(period).mapped("demand")), period.recorded)

    def test_sales_booked_late_neither_sink_the_adu_nor_inflate_the_red_zone(self):
        daily = self.noisy(210)
        still_open, closed = daily.copy(), daily.copy()
        still_open[-12:] = 0
        closed[-14:-2] = [0] * 11 + [daily[-14:-2].sum()]
        buffers = self.buffer.browse()
        for demand in (daily, still_open, closed):
            buffers |= self.add_demand(
                self.make_buffer(red_zone_method="expected_cost"), demand
            )
            self.set_on_hand(buffers[-1], 500)
        buffers.run_forecast()
        right, *late = buffers
        self.assertNotIn("late_booking", right.exception_ids.mapped("kind"))
        for buffer, words in zip(late, ("booked for 12 days", "one lump"), strict=True):
            self.assertAlmostEqual(buffer.adu / right.adu, 1, delta=0.15)
            self.assertLess(buffer.red_zone_qty, 1.2 * right.red_zone_qty)
            exception = buffer.exception_ids.grouped("kind")["late_booking"]
            self.assertIn(words, exception.finding)
            self.assertIn("till", exception.advice)
        self.periods(late[1]).filtered(lambda p: p.reason == "late_booking")[
            -1
        ].action_reject()
        self.assertNotIn("late_booking", late[1].exception_ids.mapped("kind"))

    def test_a_two_week_schedule(self):
        calendar = self.company.resource_calendar_id.copy()
        calendar.switch_calendar_type()
        saturday = {"name": "Saturday", "dayofweek": "5", "hour_from": 8, "hour_to": 12}
        calendar.attendance_ids = [
            Command.create({**saturday, "week_type": "0", "sequence": 1})
        ]
        self.warehouse.calendar_id = calendar
        week_type = calendar.attendance_ids.get_week_type
        days = [self.TODAY - timedelta(n) for n in range(364, 0, -1)]
        worked = [
            d.weekday() < 5 or (d.weekday(), week_type(d)) == (5, 0) for d in days
        ]
        self.add_demand(self.buffer, 10 * np.array(worked))
        for period in ("day", "week", "month"):
            self.buffer.forecast_period = period
            self.buffer.run_forecast()
            self.assertAlmostEqual(self.buffer.adu, 10, places=1)
        self.buffer.adu_calculation_method = self.env.ref(
            "ddmrp_forecast.adu_method_blended"
        )
        self.assertEqual(self.buffer._calc_adu_past_demand(), 10)

    def test_a_blend_reads_the_history_and_a_past_adu_stays_ddmrps(self):
        self.import_days(range(1, 60), 10)
        self.transfer(self.stock, self.vendors, 240, 70)
        self.import_days(range(60, 366), 10)
        self.buffer.adu_calculation_method = self.env.ref(
            "ddmrp_forecast.adu_method_blended"
        )
        self.buffer.run_forecast()
        self.assertAlmostEqual(self.buffer.adu, 10, places=2)
        self.buffer.adu_calculation_method = self.past
        self.assertEqual(self.buffer.adu, 2)
