"""Zones, priority and order quantity."""

from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Zones, zones


def test_xifre_martin_example():
    buffer = zones(10, 7, 0.5, 0.5, minimum_order=20)
    net_flow = 65 + 72 - 40
    assert buffer == Zones(red=52.5, yellow=70, green=35)
    assert buffer.colour(net_flow) == "yellow"
    assert buffer.priority(net_flow) == approx(0.616, abs=5e-4)
    assert buffer.order_quantity(net_flow) == 60.5


def test_green_is_the_largest_of_three():
    assert zones(10, 7, order_cycle=5).green == 50
    assert zones(10, 7, order_cycle=5, minimum_order=60).green == 60


def test_a_boundary_belongs_to_the_zone_above():
    buffer = Zones(10, 20, 30)
    assert [buffer.colour(flow) for flow in (9, 10, 30)] == ["red", "yellow", "green"]
    assert buffer.order_quantity(30) == 0


def test_min_max_and_empty_buffers():
    assert zones(10, 7, has_yellow=False).top_of_yellow == 52.5
    assert zones(0, 7).priority(5) == 0
