"""Red zones for items that sell a few times a year, on generated demand."""

import numpy as np
import pytest
from daily_demand import codes, outlook, poisson, request, size
from pytest import approx

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.common.notes import Code

PACKS_OF_TEN = ([10] + [0] * 59) * 24


def lumps(seed, days=2200):
    generator = np.random.default_rng(seed)
    return (generator.random(days) < 1 / 50) * np.ceil(
        generator.lognormal(2, 0.7, days)
    )


def test_a_service_target_covers_a_whole_sale_even_with_next_day_delivery():
    result = size(outlook(PACKS_OF_TEN), "service_level", 1, service_target=0.85)
    assert result.quantity + result.yellow == approx(10)
    assert Code.RARE_SALES in codes(result)


def test_a_buffer_smaller_than_a_sale_is_said_to_run_out():
    assert size(outlook(PACKS_OF_TEN), "classic").stockout_risk == approx(1)


@pytest.mark.parametrize("lead_time", [5, 90])
def test_the_stated_risk_comes_true_under_fixed_zones(lead_time):
    cases, stated = [], []
    for seed in range(40):
        daily = lumps(seed, 4000)
        red = size(
            outlook(daily[:1500]), "service_level", lead_time, service_target=0.9
        )
        zones = engine.Zones(red.quantity, red.yellow, red.green)
        sizing = engine.Sizing("classic", lead_time, 0)
        cases.append(engine.ReplayCase(request(daily), sizing, 2500, typed_zones=zones))
        stated.append(red.stockout_risk)
    met = np.mean([1 - result.cycle_service for result in engine.replay(cases)])
    assert met == approx(np.mean(stated), abs=0.04)
    assert 0.06 < met < 0.14


def test_a_late_and_varying_supply_needs_more():
    forecast = outlook(lumps(0))
    usual, varying, late = (
        size(forecast, "service_level", 90, **settings).quantity
        for settings in ({}, {"lead_time_spread": 60}, {"lead_time_delay": 90})
    )
    assert usual < min(varying, late)


def test_one_sale_pays_for_stock_only_if_running_out_is_dear():
    forecast = outlook([5] + [0] * 60)
    cheap, dear = (size(forecast, unit_price=price) for price in (10, 500))
    # A red zone is never 0, because `ddmrp` would show the empty shelf as green.
    assert 0 < cheap.quantity < 0.02
    assert dear.quantity + dear.yellow + dear.green >= 5
    assert dear.cost == approx(min(dear.curve.total))


def test_sales_older_than_two_years_still_show_how_large_one_can_be():
    recent = ([2] + [0] * 199) * 4
    small, large = (
        size(outlook(([old] + [0] * 199) * 4 + recent), "service_level").quantity
        for old in (2, 40)
    )
    assert large > 5 * small


def test_a_fast_mover_back_from_a_long_gap_is_stocked_as_one():
    daily = np.concatenate((poisson(5, 200), np.zeros(720), poisson(5, 20)))
    result = size(outlook(daily))
    assert 40 < result.quantity + result.yellow < 120
    assert Code.RARE_SALES not in codes(result)


def test_a_few_tiny_sales_do_not_suggest_huge_ones():
    levels = []
    for smallest in (20, 1):
        daily = np.zeros(728)
        daily[10::30] = np.resize([smallest, 40, 50, 60], 24)
        sizing = engine.Sizing("service_level", 28, 1.4, service_target=0.995)
        levels.append(engine.size_red_zones([outlook(daily)], [sizing])[0].quantity)
    assert levels[1] < 1.1 * levels[0]
