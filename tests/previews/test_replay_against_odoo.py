"""The engine's replay and a real buffer, stepped through the same three weeks."""

from datetime import timedelta

from freezegun import freeze_time

from odoo.tests import tagged

from ... import engine
from ...models.demand.request import demand_requests
from ...models.previews.replay import replay_case
from ..common import BufferCase

DAYS, LEAD_TIME = 21, 4


@tagged("post_install", "-at_install")
class TestReplayAgainstOdoo(BufferCase):
    def live_through(self, buffer, demand, stock):
        """Receive, let the scheduled actions run, order what is recommended, ship."""
        days, arriving = [], {}
        self.set_on_hand(buffer, stock)
        for day, quantity in enumerate(demand):
            now = self.days_ago(-day)
            with freeze_time(now):
                if receipt := arriving.pop(day, None):
                    self.finish(receipt, now)
                if day % 7 == 0:
                    buffer.run_forecast()
                buffer._calc_adu()
                buffer.product_id.invalidate_recordset()
                buffer.refresh_buffer()
                if ordered := buffer.procure_recommended_qty:
                    route = {
                        "location_id": self.vendors.id,
                        "location_dest_id": self.stock.id,
                    }
                    values = self.move_values(
                        buffer, ordered, date=now + timedelta(LEAD_TIME), **route
                    )
                    arriving[day + LEAD_TIME] = (
                        self.env["stock.move"]
                        .create(values)
                        ._action_confirm(merge=False)
                    )
                days.append(
                    (
                        buffer.top_of_red,
                        buffer.top_of_yellow,
                        buffer.top_of_green,
                        buffer.net_flow_position,
                        ordered,
                    )
                )
                if quantity:
                    self.move(buffer, quantity, now)
        return days

    def check(self, **values):
        demand = self.noisy(300 + DAYS).tolist()
        buffer = self.make_buffer(
            self.make_product(lead_time=LEAD_TIME),
            qty_multiple=5,
            dead_band=0,
            when_short="wait",
            **values,
        )
        self.add_demand(buffer, demand[:-DAYS])
        with freeze_time(self.days_ago(-DAYS)):
            [request] = demand_requests(buffer)
        request.daily[-DAYS:] = demand[-DAYS:]
        [result] = engine.replay([replay_case(buffer, request, DAYS, backorders=True)])
        self.assertGreater(result.orders, 3)
        real = self.live_through(buffer, demand[-DAYS:], result.starting_stock)
        names = ("top_of_red", "top_of_yellow", "top_of_green", "net_flow", "ordered")
        for day, figures in enumerate(real):
            for name, figure in zip(names, figures, strict=True):
                self.assertAlmostEqual(
                    figure,
                    getattr(result, name)[day],
                    delta=0.03,
                    msg=f"{name}, day {day}",
                )

    def test_forecast_and_expected_cost(self):
        self.check(red_zone_method="expected_cost")

    def test_past_average_and_classic_red_zone(self):
        past = self.past.copy({"horizon_past": 90})
        self.check(adu_calculation_method=past.id)
