"""The classic zones, and the order that follows from them."""

from daily_demand import request

from odoo.addons.ddmrp_forecast.engine import ReplayCase, Sizing, Zones, zones
from odoo.addons.ddmrp_forecast.engine.analysis.replay.stock import step_through


def order(buffer, net_flow):
    case = ReplayCase(request([0]), Sizing("classic", 7, 10), 1)
    tops = [[buffer.red], [buffer.top_of_yellow], [buffer.top_of_green]]
    return step_through([case], [tops], [net_flow])[0].ordered[0]


def test_xifre_martin_example():
    buffer = zones(10, 7, 0.5, 0.5, minimum_order=20)
    assert buffer == Zones(red=52.5, yellow=70, green=35)
    assert order(buffer, net_flow=65 + 72 - 40) == 60.5


def test_green_is_the_largest_of_three():
    assert zones(10, 7, order_cycle=5).green == 50
    assert zones(10, 7, order_cycle=5, minimum_order=60).green == 60


def test_the_top_of_yellow_itself_orders_nothing():
    assert [order(Zones(10, 20, 30), flow) for flow in (29, 30)] == [31, 0]


def test_a_min_max_buffer_has_no_yellow_zone():
    assert zones(10, 7, has_yellow=False).top_of_yellow == 52.5
