"""Zones for demand that starts, bursts or ends. The demand is generated."""

from datetime import date

import numpy as np
import pytest
from daily_demand import codes, dates, outlook, poisson, size

from odoo.addons.ddmrp_forecast import engine


def zones_of(daily, today=date(2026, 3, 3), lead_time=14, **settings):
    forecast = outlook(daily, today=today, lead_time=lead_time, reach_days=lead_time)
    return size(forecast, lead_time=lead_time, whole_units=True, **settings)


def top(result):
    return result.quantity + result.yellow + result.green


def decembers(today, days, peak, usual, seed):
    rates = [peak if day.month == 12 else usual for day in dates(days, today)]
    return poisson(rates, days, seed)


def test_two_days_of_sales_buy_only_a_few_times_what_was_sold():
    result = zones_of([4, 4])
    assert 4 <= top(result) <= 32
    assert {"young_item_doubted", "yellow_lowered", "green_lowered_to_demand"} <= set(
        codes(result)
    )
    assert (result.yellow_cap, result.green_cap) == (result.yellow, result.green)


def test_the_green_zone_never_goes_below_the_vendors_minimum():
    assert zones_of([4, 4], minimum_order=12).green == 12


def test_a_first_week_of_filling_shelves_does_not_buy_a_years_stock():
    daily = np.concatenate((poisson(50, 7), poisson(5, 60)))
    tops = [top(zones_of(daily[:age])) for age in (1, 3, 7, 14, 28)]
    assert max(tops) < 5 * 365 * 0.75
    assert top(zones_of(daily)) < 5 * 60


@pytest.mark.parametrize("seed", range(3))
def test_the_red_zone_comes_back_after_a_burst(seed):
    quiet = poisson(2, 428, seed)
    daily = quiet.copy()
    daily[365:372] = poisson(32, 7, seed)
    after, later, usual = (zones_of(d) for d in (daily[:372], daily, quiet))
    assert top(later) < top(after)
    assert later.quantity < 4 * usual.quantity


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_ordered_that_would_arrive_after_the_season(seed):
    today = date(2026, 12, 22)
    result = zones_of(decembers(today, 900, 60, 0.2, seed), today, 30)
    # A buffer with stock for the rest of the season, or half of it, does not reorder.
    assert result.quantity + result.yellow < 300
    assert top(result) < 400
    assert "yellow_lowered" in codes(result)


@pytest.mark.parametrize("seed", range(3))
def test_a_season_is_stocked_before_it_begins(seed):
    today = date(2026, 11, 10)
    result = zones_of(decembers(today, 1200, 60, 0.2, seed), today, 30)
    assert result.quantity + result.yellow > 0.7 * 10 * 60


@pytest.mark.parametrize("seed", range(3))
def test_a_december_peak_leaves_no_large_red_zone_in_june(seed):
    today = date(2026, 6, 15)
    peaked, flat = (
        zones_of(decembers(today, 500, peak, 5, seed), today) for peak in (60, 5)
    )
    assert peaked.quantity < 2.5 * flat.quantity


def test_the_red_zone_follows_the_season():
    def red(today):
        angles = np.array([day.timetuple().tm_yday for day in dates(1460, today)])
        rates = (227 - 217 * np.cos(angles * 2 * np.pi / 365)) / 7
        noise = np.random.default_rng(0).gamma(10, 0.1, 1460)
        return zones_of(poisson(rates * noise, 1460), today).quantity

    assert red(date(2026, 6, 24)) > 5 * red(date(2025, 12, 25))


def test_a_company_whose_demand_drifts_gives_a_young_item_more_safety():
    daily = poisson(10, 42)
    calm, restless = (zones_of(daily, peer_deviation=d) for d in (0.03, 0.9))
    assert restless.quantity > 1.2 * calm.quantity


def test_a_company_whose_items_often_stop_holds_less():
    daily = poisson(10, 42)
    lasting, fleeting = (zones_of(daily, peer_stop_rate=r) for r in (0.01, 8))
    assert top(fleeting) < top(lasting)


def test_peers_show_how_demand_drifts_and_stops():
    steady = [outlook(poisson(20, 500, seed)) for seed in range(20)]
    drifting = [
        outlook(
            poisson(
                20 * np.random.default_rng(seed).lognormal(0, 0.7, 18).repeat(28), 504
            )
        )
        for seed in range(20)
    ]
    stopped = [outlook([10] * 200 + [0] * 400)] * 20
    calm, restless, ending = map(engine.learn_from_peers, (steady, drifting, stopped))
    assert calm.deviation < 0.1 < 0.25 < restless.deviation
    assert calm.stop_rate < 0.1 < 0.8 < ending.stop_rate


def test_a_short_history_promises_no_tiny_risk():
    result = zones_of(poisson(10, 140), unit_price=500)
    assert result.stockout_risk == result.least_risk > 1 / 50


@pytest.mark.parametrize("seed", range(3))
def test_a_slow_decline_is_not_expected_to_be_undone(seed):
    rates = np.interp(np.arange(1000), [0, 400, 1000], [45, 45, 3])
    forecast = outlook(np.random.default_rng(seed).poisson(rates), lead_time=35)
    result = size(forecast, lead_time=35, unit_cost=0.9, unit_price=2.6)
    assert result.quantity + result.yellow < 3 * 35 * 3
