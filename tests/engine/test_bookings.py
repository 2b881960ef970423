"""Open orders against the forecast, and the notice that large orders give."""

from datetime import timedelta

import numpy as np
import pytest
from daily_demand import TODAY, outlook, poisson, request, size
from pytest import approx

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import Booking, Override

NEXT_WEEK = TODAY + timedelta(7)


def adu(bookings, overrides=()):
    rates = outlook([10] * 200, overrides=overrides).rates()
    return engine.booked_rates(rates, bookings, TODAY, 10).adu(TODAY, 10)


def with_monthly_orders():
    daily = poisson(10, 730).astype(float)
    daily[np.cumsum(np.random.default_rng(2).integers(20, 40, 22))] += 300
    return daily


@pytest.mark.parametrize(("booked", "expected"), [(0, 10), (99, 10), (300, 30)])
def test_orders_consume_the_forecast_and_raise_it_only_beyond_that(booked, expected):
    assert adu([Booking(NEXT_WEEK, booked)]) == approx(expected)


def test_an_order_in_the_net_flow_does_not_raise_the_forecast():
    assert adu([Booking(NEXT_WEEK, 300, in_net_flow=300)]) == approx(10)


@pytest.mark.parametrize(("days_apart", "expected"), [(0, 11), (2, 11), (-6, 60)])
def test_it_consumes_only_an_override_that_is_near(days_apart, expected):
    typed = (Override(NEXT_WEEK, NEXT_WEEK, quantity=510),)
    order = Booking(NEXT_WEEK + timedelta(days_apart), 500, in_net_flow=500)
    assert adu([order], typed) == approx(expected)


def test_a_negative_booking_is_refused():
    with pytest.raises(engine.EngineError, match="booking's quantity"):
        Booking(TODAY, -1)


def test_orders_announced_beyond_the_lead_time_need_no_red_zone():
    forecast = outlook(with_monthly_orders())
    unknown, late, early = (
        size(forecast, spike_horizon=21, notice=notice).quantity
        for notice in ((), (1.0,), (20.0,))
    )
    assert early < 0.4 * unknown
    assert late == approx(unknown, rel=0.25)


def test_the_classic_replay_qualifies_spikes_too():
    daily, sizing = (
        with_monthly_orders(),
        engine.Sizing("classic", 7, 0, spike_horizon=21),
    )
    surprised, warned = engine.replay(
        [
            engine.ReplayCase(request(daily), sizing, 365, notice=notice)
            for notice in (None, np.where(daily > 250, 20.0, 0.0))
        ]
    )
    assert surprised.fill_rate < 0.9 and warned.fill_rate > 0.98
